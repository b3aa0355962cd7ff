import type { CFault } from "../src/results/faults.js";
import type { Rule } from "./rule.js";

/** Help by Clang's words, and then by the line that they are about. */
const HINTS: [message: RegExp, line: RegExp, help: string][] = [
  [/./, /\b_{0,2}asm\b/, "x64 Windows has no inline assembly, and the checker cannot run any"],
  [/./, /^\s*(?:`{3}|~{3})/, "this is a Markdown code fence: keep only what is between the lines of three backticks"],
  [/./, /[“”‘’]/, "use straight quotes, and write code in a text editor"],
  [/./, /^\{\\rtf/, "the file is rich text (RTF): save it as plain text"],
  [/./, /[=!]==/, "C compares with == and !="],
  [/undeclared identifier '(?:null|nullptr)'/, /./, "write NULL"],
  [/undeclared identifier '(?:true|false)'/, /./, "write TRUE or FALSE"],
  [
    /undeclared.*'(?:printf|puts|malloc|calloc|free)'/,
    /./,
    "a driver has no C library: use DbgPrint, and ExAllocatePool2 with ExFreePool",
  ],
  [/'NDIS_SPIN_LOCK'.*take the address with &/, /./, "pass the lock's address, as in &Filter->Lock"],
  [
    /conflicting types/,
    /cancel/i,
    "the role type fixes the signature: VOID (NDIS_HANDLE, PVOID). Cast the context inside the handler",
  ],
  [/base type 'void'/, /./, "cast the context first: PFILTER_MODULE Filter = (PFILTER_MODULE)FilterModuleContext"],
];

export const c: Rule<"c", CFault> = {
  id: "c",
  severity: "error",
  criterion: "declaration",
  needsNoRun: true,
  summary: "Compile as C for x64 Windows.",
  page: {
    checks:
      "The driver's own code compiles. If it does not, the verdict is `error`. An outside header or name that the checker does not know is guessed at, and is no error, but in a file that includes `ndis-check.h`. A lone handler that only lacks that include is checked as if it had it.",
    why: "Code that does not compile cannot be judged.",
    wrong: "NdisAcquireSpinLock(Filter->Lock);",
    right: "NdisAcquireSpinLock(&Filter->Lock);",
  },
  messages: {
    "compile-error": {
      text: ({ diagnostic }) => diagnostic,
      help: ({ diagnostic, line, cure }) =>
        cure ?? HINTS.find(([inMessage, inLine]) => inMessage.test(diagnostic) && inLine.test(line))?.[2],
    },
    "missing-include": {
      text: "The standard context is used, but its header is not included",
      help: "add #include <ndis-check.h>",
      slip: "certain",
    },
  },
};
