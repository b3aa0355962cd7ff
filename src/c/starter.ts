// What `init` writes for C.

import { readdirSync, readFileSync } from "node:fs";
import { assetPath } from "../assets.js";
import type { Starter } from "../results/language.js";
import { toJson } from "../results/text.js";
import { SHIM_FOLDER } from "./clang/run.js";

const STARTER = `#include <ndis.h>
#include <ndis-check.h>

FILTER_CANCEL_SEND_NET_BUFFER_LISTS FilterCancelSend;

// NDIS calls this at any IRQL up to DISPATCH_LEVEL.
// Check it with: ndis-check cancel.c
_Use_decl_annotations_
VOID FilterCancelSend(NDIS_HANDLE FilterModuleContext, PVOID CancelId)
{
    PFILTER_MODULE Filter = (PFILTER_MODULE)FilterModuleContext;

    // 1. Match. Holding Filter->Lock, walk Filter->SendQueue from Head through Next,
    //    and compare each list's cancel ID with CancelId.
    //
    // 2. Unlink. Take each match out of the queue. Keep Head, Tail and the order of the others right.
    //
    // 3. Complete. With the lock released, give the matches back with the status for an aborted send.
    //
    // 4. Forward. Pass CancelId to the drivers below, whether or not anything matched here.
}
`;

/** Copies, so that the folder works in an editor on a machine that does not have the package. */
const HEADERS = ".ndis-check/include";

export function starter(): Starter {
  const headers = readdirSync(assetPath(SHIM_FOLDER)).filter((name) => /^(?:ndis|std|limits)/.test(name));
  const flags = [
    "--target=x86_64-pc-windows-msvc",
    "-fms-extensions",
    "-fms-compatibility",
    "-nostdinc",
    "-DNDIS_CHECK",
    `-I${HEADERS}`,
  ];
  const configuration = {
    name: "ndis-check",
    includePath: [`\${workspaceFolder}/${HEADERS}`],
    defines: ["NDIS_CHECK"],
    intelliSenseMode: "windows-msvc-x64",
    compilerPath: "",
  };
  return {
    handler: "cancel.c",
    files: {
      "cancel.c": { text: STARTER },
      "compile_flags.txt": {
        text: `${flags.join("\n")}\n`,
        ifKept: `for clangd to find the headers, it needs the line -I${HEADERS}`,
      },
      ".vscode/c_cpp_properties.json": {
        text: toJson({ version: 4, configurations: [configuration] }),
        ifKept: `for VS Code to find the headers, its includePath needs ${HEADERS}`,
      },
      ...Object.fromEntries(
        headers.map((name) => [
          `${HEADERS}/${name}`,
          { text: readFileSync(assetPath(`${SHIM_FOLDER}/${name}`), "utf8") },
        ]),
      ),
    },
  };
}
