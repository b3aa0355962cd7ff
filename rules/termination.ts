import type { TerminationFault } from "../src/results/faults.js";
import { certain, eventsOf } from "./paths.js";
import type { Rule } from "./rule.js";

export const termination: Rule<"termination", TerminationFault> = {
  id: "termination",
  severity: "error",
  criterion: "safety",
  summary: "Return within the budget of steps.",
  page: {
    checks:
      "Each call into the checked code returns within its budget of loop turns and function calls. The budget grows with the square of the queue's length. No wait is for something that can never come: while the code waits, the drivers below complete and timers fire.",
    why: "At DISPATCH_LEVEL nothing else can run on the processor, so a loop that never ends hangs the machine.",
    wrong: "while (nbl) {\n  if (!matches(nbl)) continue;\n  …\n}",
    right: "for (let next; nbl; nbl = next) {\n  next = nbl.Next;\n  if (!matches(nbl)) continue;\n  …\n}",
  },
  messages: {
    "waits-for-ever": {
      text: ({ callee, role }) =>
        callee.includes("Wait")
          ? `The ${role} handler waits for an event that nothing will set`
          : `The ${role} handler polls for a change that nothing will make`,
      label: "still waiting here",
      note: "Every send below has been completed, and no timer ends the wait.",
      help: "count each list as it goes and as it comes back, on every path, and end the wait when the last is back or none was out",
      group: "endless",
    },
    "stands-still": {
      text: "This loop can repeat for ever, with nothing changed",
      help: "move on to the next list on every path through the loop",
      group: "endless",
    },
    endless: {
      text: ({ role }) =>
        role === "load"
          ? "The top level of the file never finishes"
          : "The code does not return within its budget of steps",
      label: "still running here",
      help: ({ cause }) =>
        cause === "built-in"
          ? "a built-in, such as a regular expression, is doing far too much work"
          : "move on to the next list on every path through the loop, and do not put lists back on the queue that you are draining",
      group: "endless",
    },
  },
  check: (handler) =>
    certain(handler, (path) => eventsOf(path, "repeat").map(({ at }) => ({ kind: "stands-still", at }))),
};
