import type { CrashFault, PointerFlaw } from "../src/results/faults.js";
import type { Rule } from "./rule.js";

/** What is wrong with a pointer, and the cure. */
const FLAWS: Record<PointerFlaw, [what: string, cure: string]> = {
  null: ["is NULL", "test for NULL first: a queue can be empty, and a chain ends"],
  unset: ["was never given a value", "give it a value where it is declared, or on every path to here"],
  stray: ["points at no object", "look at where it gets its value, and at any cast on the way"],
  freed: ["points at memory that was freed", "read all that you need before the free, and keep no pointer to it after"],
  returned: ["points at a variable of a function that has returned", "leave no pointer to a local variable behind"],
  bounds: ["points outside its object", "test the index or the length against the object's size"],
  index: [
    "lies outside its array",
    "test the index first: a queue can be of any length, so work in batches or link the lists",
  ],
  "not-allocated": ["is not the start of an allocation", "free the very pointer that the allocation returned"],
  "unset-lock": ["is a lock that was never set up", "call NdisAllocateSpinLock or KeInitializeSpinLock on it first"],
};

export const crash: Rule<"crash", CrashFault> = {
  id: "crash",
  severity: "error",
  criterion: "safety",
  summary: "Do not throw, or run out of stack or memory.",
  page: {
    checks:
      "No error leaves the checked code, no function of the shim is given a value that it cannot take, and the code stays within the sandbox's stack and memory. In C, nothing is read or written through NULL or an uninitialised pointer, outside an object, or after a free or a return.",
    why: "In a driver, each of these stops the whole system.",
    wrong: "const first = filter.SendQueue.Head!;\nDbgPrint(first.Status);",
    right: "const first = filter.SendQueue.Head;\nif (first !== null) DbgPrint(first.Status);",
  },
  messages: {
    throws: {
      text: ({ error, role }) => `The code crashes${role === "load" ? " while it loads" : ""}: ${error}`,
      help: ({ error }, spell) => {
        if (/null|undefined/.test(error))
          return `test for ${spell.null} first: a queue can be empty, a chain ends, and a list may have no ID`;
        if (/read-only|not extensible|cannot be replaced/.test(error))
          return "the built-ins and the shim cannot be changed";
        return /not defined|require\(\)/.test(error)
          ? "a driver has only the shim, its own files and the language's built-ins"
          : undefined;
      },
      group: "throws",
      isOfValue: true,
    },
    "bad-memory": {
      text: ({ access, pointer, flaw }) =>
        `The code ${access} ${access === "frees" ? "" : "through "}${pointer}, which ${FLAWS[flaw][0]}`,
      note: ({ history }) => history,
      help: ({ flaw }) => FLAWS[flaw][1],
      group: "throws",
      explains: ["bad-chain"],
    },
    "out-of-stack": {
      text: "The code runs out of stack",
      help: "make sure that the recursion ends, or use a loop",
      group: "stack",
    },
    "out-of-memory": {
      text: "The code runs out of memory",
      help: (_, spell) => spell.stopGrowing,
      group: "memory",
      explains: ["endless"],
    },
  },
};
