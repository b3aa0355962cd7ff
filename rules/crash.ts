import type { Rule } from "./rule.js";

export const crash: Rule<"crash"> = {
  id: "crash",
  severity: "error",
  criterion: "safety",
  summary: "Do not throw, or run out of stack or memory.",
  page: {
    checks:
      "No error leaves the checked code, no function of the shim is given a value that it cannot take, and the code stays within the sandbox's stack and memory.",
    why: "In a driver, each of these stops the whole system.",
    wrong: "const first = filter.SendQueue.Head!;\nDbgPrint(first.Status);",
    right: "const first = filter.SendQueue.Head;\nif (first !== null) DbgPrint(first.Status);",
  },
  messages: {
    throws: {
      text: ({ detail, role }) => `The code crashes${role === "load" ? " while it loads" : ""}: ${detail}`,
      help: ({ detail = "" }) => {
        if (/null|undefined/.test(detail))
          return "test for null first: a queue can be empty, a chain ends, and a list may have no ID";
        if (/read-only|not extensible|cannot be replaced/.test(detail))
          return "the built-ins and the shim cannot be changed";
        return /not defined|require\(\)/.test(detail)
          ? "a driver has only the shim, its own files and the language's built-ins"
          : undefined;
      },
      group: "throws",
      isOfValue: true,
    },
    "out-of-stack": {
      text: "The code runs out of stack",
      help: "make sure that the recursion ends, or use a loop",
      group: "stack",
    },
    "out-of-memory": {
      text: "The code runs out of memory",
      help: "look for a loop that keeps adding to an array or a string",
      group: "memory",
      explains: ["endless"],
    },
  },
};
