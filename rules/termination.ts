import type { Rule } from "./rule.js";

export const termination: Rule<"termination"> = {
  id: "termination",
  severity: "error",
  criterion: "safety",
  summary: "Return within the budget of steps.",
  page: {
    checks:
      "Each call into the checked code returns within its budget of loop turns and function calls. The budget grows with the square of the queue's length.",
    why: "At DISPATCH_LEVEL nothing else can run on the processor, so a loop that never ends hangs the machine.",
    wrong: "while (nbl) {\n  if (!matches(nbl)) continue;\n  …\n}",
    right: "for (let next; nbl; nbl = next) {\n  next = nbl.Next;\n  if (!matches(nbl)) continue;\n  …\n}",
  },
  messages: {
    endless: {
      text: ({ role }) =>
        role === "load"
          ? "The top level of the file never finishes"
          : "The code does not return within its budget of steps",
      label: "still running here",
      help: ({ detail }) =>
        detail
          ? "a built-in, such as a regular expression, is doing far too much work"
          : "move on to the next list on every path through the loop, and do not put lists back on the queue that you are draining",
      group: "endless",
    },
  },
};
