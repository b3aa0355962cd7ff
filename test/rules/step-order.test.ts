import { ruleTable, STEPS } from "../support/handlers.js";

ruleTable("step-order", {
  valid: {
    "an early forward when the queue is empty": {
      before: `if (IsQueueEmpty(filter.SendQueue)) { ${STEPS.forward} return; }`,
    },
  },
  invalid: {
    "a forward before the walk": [
      { before: STEPS.forward, forward: "" },
      "forwarded-early",
      STEPS.forward.slice(0, -1),
      true,
    ],
    "a forward between unlinking and completing": [
      { unlock: STEPS.unlock + STEPS.forward, forward: "" },
      "forwarded-early",
      STEPS.forward.slice(0, -1),
      true,
    ],
  },
});
