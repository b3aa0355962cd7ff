import { ruleTable } from "../support/handlers.js";

ruleTable("termination", {
  valid: {
    "a handler that is quadratic in every list": {
      test: "all.filter((other) => other === nbl).length === 1 && NDIS_GET_NET_BUFFER_LIST_CANCEL_ID(nbl) === CancelId",
    },
  },
  invalid: {
    "the loop that never ends, and not the one inside it": [
      { before: "while (filter.SendQueue.Head) { for (let i = 0; i < 9; i++) DbgPrint(i); }" },
      "endless",
      "while (filter.SendQueue.Head)",
    ],
    "the loop that never ends, and not the one around it": [
      { before: "for (const i of [1, 2]) { do {} while (i > 0); }" },
      "endless",
      "i > 0",
    ],
  },
});
