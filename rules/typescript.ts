import type { Rule } from "./rule.js";

export const typescript: Rule<"typescript"> = {
  id: "typescript",
  severity: "error",
  criterion: "declaration",
  needsNoRun: true,
  summary: "Compile under `strict`.",
  page: {
    checks:
      "The file and those that it imports compile under `strict`, leaving out reports of an implicit `any`. A handler with a type error is still checked and run. A syntax error, or an import that cannot be resolved, gives the verdict `error`.",
    why: "The types catch a null chain or a wrong argument before anything runs.",
    wrong: "NdisFSendNetBufferListsComplete(filter.FilterHandle, aborted, 0); // aborted may be null",
    right: "if (aborted !== null) NdisFSendNetBufferListsComplete(filter.FilterHandle, aborted, 0);",
  },
  messages: {
    "type-error": { text: ({ detail }) => detail },
    "syntax-error": { text: ({ detail }) => `Syntax error: ${detail}` },
    "unresolved-import": {
      text: ({ detail }) => `The import "${detail}" cannot be resolved`,
      help: ({ detail = "" }) =>
        detail.startsWith(".")
          ? "no TypeScript file is there: check the path, and that the file is included"
          : 'a handler can import only "ndis-check/ndis" and its own files, by relative path',
    },
  },
};
