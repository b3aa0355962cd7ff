// Starts a folder for writing a handler. Nothing that exists is overwritten.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { assetPath } from "../assets.js";
import { CONFIG_NAME } from "../check/config.js";
import { cannotWrite } from "../check/usage-error.js";
import { toSlashes } from "../load/files.js";
import { SHIM } from "../load/units.js";
import { printable, toJson } from "../results/text.js";
import { print } from "./output.js";

const STARTER = `import {
  NDIS_GET_NET_BUFFER_LIST_CANCEL_ID,
  NDIS_STATUS_SEND_ABORTED,
  NdisAcquireSpinLock,
  NdisFCancelSendNetBufferLists,
  NdisFSendNetBufferListsComplete,
  NdisReleaseSpinLock,
  type FILTER_CANCEL_SEND_NET_BUFFER_LISTS,
  type PNET_BUFFER_LIST,
} from "${SHIM}";

/**
 * NDIS calls this at any IRQL up to DISPATCH_LEVEL. Check it with: ndis-check cancel.ts
 * @_Use_decl_annotations_
 */
export const FilterCancelSend: FILTER_CANCEL_SEND_NET_BUFFER_LISTS = (filter, CancelId) => {
  // 1. Match. Holding filter.Lock, walk filter.SendQueue from Head through Next,
  //    and compare each list's cancel ID with CancelId.
  //
  // 2. Unlink. Take each match out of the queue. Keep Head, Tail and the order of the others right.
  //
  // 3. Complete. With the lock released, give the matches back with the status for an aborted send.
  //
  // 4. Forward. Pass CancelId to the drivers below, whether or not anything matched here.
};
`;

/** Copies, so that the folder works in an editor on a machine that does not have the package. */
const TYPES = ".ndis-check/ndis.d.ts";
const SCHEMA = ".ndis-check/config.schema.json";

function starterFiles(): Record<string, string> {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    target: "es2022",
    module: "esnext",
    moduleResolution: "bundler",
    allowImportingTsExtensions: true,
    lib: ["esnext", "dom"],
    types: [],
    paths: { [SHIM]: [`./${TYPES}`] },
  };
  return {
    "cancel.ts": STARTER,
    "tsconfig.json": toJson({ compilerOptions }),
    [CONFIG_NAME]: toJson({ $schema: `./${SCHEMA}`, rules: {}, ignore: [] }),
    [TYPES]: readFileSync(assetPath("types/src/shim/ndis.d.ts"), "utf8"),
    [SCHEMA]: readFileSync(assetPath("../schemas/config.schema.json"), "utf8"),
  };
}

function create(file: string, content: string): boolean {
  try {
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, content, { flag: "wx" });
    return true;
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (code === "EEXIST" && syscall === "open") return false;
    throw cannotWrite(file, error);
  }
}

export function runInit(folder = "."): number {
  const shown = (name: string): string => printable(toSlashes(path.join(folder, name)));
  for (const [name, content] of Object.entries(starterFiles())) {
    const created = create(path.join(folder, name), content);
    print(created ? `created  ${shown(name)}\n` : `kept     ${shown(name)} (it already exists)\n`);
    if (!created && name === "tsconfig.json")
      print(`         for an editor to find the shim, it needs "paths": { "${SHIM}": ["./${TYPES}"] }\n`);
  }
  print(`\nFill in the four steps in ${shown("cancel.ts")}, and run ndis-check on it.\n`);
  return 0;
}
