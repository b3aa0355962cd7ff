// What `init` writes for TypeScript.
import { readFileSync } from "node:fs";
import { assetPath } from "../assets.js";
import type { Starter } from "../results/language.js";
import { toJson } from "../results/text.js";
import { SHIM } from "./load/units.js";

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

/** A copy, so that the folder works in an editor on a machine that does not have the package. */
const TYPES = ".ndis-check/ndis.d.ts";

export function starter(): Starter {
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
  const ifKept = `for an editor to find the shim, it needs "paths": { "${SHIM}": ["./${TYPES}"] }`;
  return {
    handler: "cancel.ts",
    files: {
      "cancel.ts": { text: STARTER },
      "tsconfig.json": { text: toJson({ compilerOptions }), ifKept },
      [TYPES]: { text: readFileSync(assetPath("types/src/shim/ndis.d.ts"), "utf8") },
    },
  };
}
