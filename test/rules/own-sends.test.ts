import { edited, ruleTable } from "../support/handlers.js";

ruleTable("own-sends", {
  invalid: {
    "a copy that is completed when it comes back": [
      edited("filters/shaper.ts", [/if \(nbl.SourceHandle.*/, ""]),
      "completes-own",
      "NdisFSendNetBufferListsComplete(module.handle, nbl, 0)",
    ],
  },
});
