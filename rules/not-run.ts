import type { Rule } from "./rule.js";

export const notRun: Rule<"not-run"> = {
  id: "not-run",
  severity: "warning",
  summary: "Let the simulator reach the cancel handler's work on the queue.",
  page: {
    checks:
      "If a whole filter's cancel handler has code that reads IDs or completes lists, the simulator was able to take it there.",
    why: "A handler that only ever met an empty queue has not been tested, and its pass says nothing of matching, unlinking or completing.",
    wrong: "const module: Module = { handle, holding: false }; // only a request from outside sets it",
    right: "const module: Module = { handle, holding: true };",
  },
  messages: {
    "not-run": {
      text: ({ name }) => `${name} has code for a queue, and the simulator could not take it there`,
      note: ({ detail }) =>
        detail === "restart"
          ? "The restart never finished, so no send could come."
          : "The filter passed on or completed every send at once, so there was never one to cancel.",
      help: ({ detail }) =>
        detail === "restart"
          ? "finish the restart, with NDIS_STATUS_SUCCESS or NdisFRestartComplete"
          : "turn on whatever makes the filter hold sends, in its attach or restart handler; if it never holds one, the handler need only forward",
    },
  },
};
