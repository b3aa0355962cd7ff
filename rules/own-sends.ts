import type { OwnSendFault } from "../src/results/faults.js";
import type { Rule } from "./rule.js";

export const ownSends: Rule<"own-sends", OwnSendFault> = {
  id: "own-sends",
  severity: "error",
  criterion: "safety",
  summary: "Free the filter's own lists; never complete them upward.",
  page: {
    checks:
      "A list that the filter allocated is never passed to NdisFSendNetBufferListsComplete. When a cancel unlinks one, the filter frees it, or keeps it for reuse.",
    why: "The driver above never sent that list, and will treat it as one of its own.",
    wrong: "nbl.Status = NDIS_STATUS_SEND_ABORTED;\nNdisFSendNetBufferListsComplete(module.handle, nbl, 0);",
    right:
      "nbl.Status = NDIS_STATUS_SEND_ABORTED;\nif (nbl.SourceHandle === module.handle) NdisFreeNetBufferList(nbl);\nelse NdisFSendNetBufferListsComplete(module.handle, nbl, 0);",
  },
  messages: {
    "completes-own": {
      text: ({ list }) => `${list} is the filter's own list, and is completed to the driver above`,
      help: "when SourceHandle is the filter's handle, call NdisFreeNetBufferList instead",
    },
  },
};
