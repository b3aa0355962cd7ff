import { edited, ruleTable, STEPS } from "../support/handlers.js";

const COMPLETE = STEPS.complete.slice(0, -1);

ruleTable("complete-aborted", {
  valid: {
    "the status as a number": { status: "nbl.Status = 0xc023000c;" },
    "a wrong status that is put right": { status: `nbl.Status = STATUS_CANCELLED; ${STEPS.status}` },
  },
  invalid: {
    "the status for requests": [
      { status: "nbl.Status = NDIS_STATUS_REQUEST_ABORTED;" },
      "wrong-status",
      "NDIS_STATUS_REQUEST_ABORTED",
      true,
    ],
    "a wrong constant, where it is named": [
      { top: "const ABORTED = STATUS_CANCELLED;", status: "nbl.Status = ABORTED;" },
      "wrong-status",
      "STATUS_CANCELLED",
      true,
    ],
    success: [{ status: "nbl.Status = 0;" }, "wrong-status", "0", true],
    "no status": [{ status: "" }, "no-status", COMPLETE, true],
    "a status that is set too late": [
      { status: "", complete: `${STEPS.complete} ${STEPS.status} DbgPrint(nbl.Next);` },
      "no-status",
      COMPLETE,
      true,
    ],
    "a null chain": [
      { before: "NdisFSendNetBufferListsComplete(filter.FilterHandle, null!, 0);" },
      "null-chain",
      "null!",
      true,
    ],
    "the context for a handle": [
      { complete: "NdisFSendNetBufferListsComplete(filter, nbl, 0);" },
      "complete-handle",
      "filter",
      true,
    ],
    "a chain in a circle": [{ status: `${STEPS.status} nbl.Next = nbl;` }, "bad-chain", "nbl"],
    "no completion": [{ complete: "" }, "not-completed", "Cancel", true],
    "completing only the first": [
      { complete: `${STEPS.complete} break;` },
      "not-completed",
      "RemoveHeadQueue(filter.SendQueue)",
    ],
    "a whole filter that drops its matches": [
      edited("filters/shaper.ts", ["for (const nbl of cancelled) finish(module, nbl, NDIS_STATUS_SEND_ABORTED);", ""]),
      "not-completed",
      "NDIS_GET_NET_BUFFER_LIST_CANCEL_ID(queue[i]!)",
    ],
    "a whole filter's wrong status": [
      edited("filters/window.ts", ["giveBack(module, NDIS_STATUS_SEND_ABORTED", "giveBack(module, NDIS_STATUS_PAUSED"]),
      "wrong-status",
      "NDIS_STATUS_PAUSED",
      true,
    ],
  },
});
