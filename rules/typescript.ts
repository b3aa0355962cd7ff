import type { Habit, TypeScriptFault } from "../src/results/faults.js";
import type { Rule } from "./rule.js";

/** What lies behind a syntax error, and what to write. */
const HABITS: Record<Habit, [cause: string, cure: string]> = {
  arrow: ["-> is C's way to reach a field", "write a dot, as in nbl.Next"],
  address: ["TypeScript has no & to take an address", "pass the object itself, as in NdisAcquireSpinLock(filter.Lock)"],
  dereference: [
    "TypeScript has no * to follow a pointer",
    "use the object itself; in place of a pointer to a link, keep the previous list",
  ],
  "c-declaration": [
    "this is declared as in C, with the type first",
    "put the type after the name: let nbl: PNET_BUFFER_LIST, or function f(id: PVOID): void",
  ],
  "c-cast": ["this is a cast as C writes it", "put the type after the value, as in context as FILTER_MODULE"],
  directive: [
    "TypeScript has no preprocessor",
    'write import { … } from "ndis-check/ndis" for #include, and const for #define',
  ],
  goto: ["TypeScript has no goto", "use break, a helper that returns early, or try and finally"],
  suffix: [
    "a number cannot end in C's U or L",
    "write a 64-bit number with n, as in 0xffn, and any other with nothing",
  ],
  "curly-quotes": [
    "these are curly quotes, as a word processor makes them",
    "use straight quotes, and write code in a text editor",
  ],
  entities: [
    "this was copied as HTML, with &lt; or &gt; for a sign",
    "put the signs back, or copy the code as plain text",
  ],
  fence: [
    "this is a Markdown code fence, pasted with the code",
    "keep only what is between the lines of three backticks",
  ],
  "rich-text": [
    "the file is rich text (RTF), not plain text",
    "save it as plain text; in TextEdit, choose Format, Make Plain Text",
  ],
};

/** Help for a type error whose fix is not obvious, by the compiler's words. */
const HINTS: [RegExp, string][] = [
  [/(?=.*'(?:number|0)')(?=.*NET_BUFFER_LIST)/, "the end of a chain is null, not 0"],
  [
    /(?=.*'(?:number|\d+)')(?=.*'(?:PVOID|bigint))/,
    "an ID is a bigint or null: compare it with CancelId itself, and write a constant with n",
  ],
  [
    /name '(?:(?:NT_)?ASSERT|assert|PAGED_CODE|KdPrint)'/,
    "the shim has none of C's debugging macros; take it out, or use DbgPrint",
  ],
  [/name '(?:malloc|free|sizeof|ExAllocatePool\w*)'/, "memory needs no allocating here: make an object or an array"],
  [/TS2364/, "a call cannot be assigned to; an ID is set with NDIS_SET_NET_BUFFER_LIST_CANCEL_ID"],
];

export const typescript: Rule<"typescript", TypeScriptFault> = {
  id: "typescript",
  severity: "error",
  criterion: "declaration",
  needsNoRun: true,
  summary: "Compile under `strict`.",
  page: {
    checks:
      "The file and those that it imports compile under `strict`, leaving out reports of an implicit `any`. A handler with a type error is still checked and run; where the error is a slip with one obvious mend, such as a missing import or `NULL`, it is run as if mended. A syntax error, or an import that cannot be resolved, gives the verdict `error`.",
    why: "The types catch a null chain or a wrong argument before anything runs.",
    wrong: "NdisFSendNetBufferListsComplete(filter.FilterHandle, aborted, 0); // aborted may be null",
    right: "if (aborted !== null) NdisFSendNetBufferListsComplete(filter.FilterHandle, aborted, 0);",
  },
  messages: {
    "type-error": {
      text: ({ diagnostic }) => diagnostic,
      help: ({ diagnostic }) => HINTS.find(([sign]) => sign.test(diagnostic))?.[1],
    },
    "syntax-error": {
      text: ({ cause }) => `Syntax error: ${"habit" in cause ? HABITS[cause.habit][0] : cause.diagnostic}`,
      help: ({ cause }) => ("habit" in cause ? HABITS[cause.habit][1] : undefined),
    },
    "missing-import": {
      text: ({ names }) => `${names.join(", ")} ${names.length > 1 ? "are" : "is"} used, but not imported`,
      help: ({ names, spelling }) =>
        spelling
          ? `write ${spelling}, as the file's import has it`
          : `add import { ${names.join(", ")} } from "ndis-check/ndis"`,
      slip: "certain",
    },
    "imported-as-type": {
      text: "A function or constant is imported as a type, and so cannot be used",
      help: "take the word type out of this import",
      slip: "certain",
    },
    "c-name": {
      text: ({ wrong }) => `${wrong} is a name from C, which TypeScript does not have`,
      help: ({ right }) => (right ? `write ${right}` : "take it out"),
      slip: "certain",
    },
    "bare-annotation": {
      text: "An annotation is written as code, as it is in C",
      help: ({ comment }) => `write it in a doc comment: ${comment}`,
      slip: "certain",
    },
    "wrong-case": {
      text: ({ wrong, right }) => `There is no ${wrong}, but there is ${right}`,
      help: ({ right }) => `write ${right}: capitals matter`,
      slip: "likely",
    },
    "macro-assignment": {
      text: ({ macro }) => `${macro} is a macro in C, but a function here, and cannot be assigned to`,
      help: ({ field }) => `assign to the field: ${field} = …`,
      slip: "likely",
    },
    "unresolved-import": {
      text: ({ specifier }) => `The import "${specifier}" cannot be resolved`,
      help: ({ specifier }) =>
        specifier.startsWith(".")
          ? "no TypeScript or JSON file is there: check the path, and that the file is included"
          : 'a handler can import "ndis-check/ndis", and its own files by relative path or by the paths of tsconfig.json; from a package, only with import type',
    },
  },
};
