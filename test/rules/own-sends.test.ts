import { edited, ruleTable } from "../support/handlers.js";

ruleTable("own-sends", {
  invalid: {
    "a copy that is completed when it comes back": [
      edited("filters/shaper.ts", [/if \(nbl.SourceHandle.*/, ""]),
      "completes-own",
      "NdisFSendNetBufferListsComplete(module.handle, nbl, 0)",
    ],
    "a copy that is unlinked and forgotten": [
      edited("filters/shaper.ts", [
        "of cancelled) finish",
        "of cancelled) if (nbl.SourceHandle !== module.handle) finish",
      ]),
      "leaks-own",
      "NDIS_GET_NET_BUFFER_LIST_CANCEL_ID(queue[i]!)",
    ],
  },
});
