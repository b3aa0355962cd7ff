import { edited, ruleTable, STEPS } from "../support/handlers.js";

ruleTable("nbl-ownership", {
  valid: {
    "printing a list that was completed": { complete: `${STEPS.complete} DbgPrint(nbl);` },
    "a list of its own": {
      before:
        "const own = NdisAllocateNetBufferList(filter.FilterHandle); NDIS_SET_NET_BUFFER_LIST_CANCEL_ID(own, 1n); NdisFreeNetBufferList(own);",
    },
  },
  invalid: {
    "a read after completing": [{ complete: `${STEPS.complete} DbgPrint(nbl.Status);` }, "used-after", "nbl.Status"],
    "two completions": [{ complete: STEPS.complete.repeat(2) }, "given-twice", STEPS.complete.slice(0, -1)],
    "a free": [{ complete: "NdisFreeNetBufferList(nbl);" }, "frees-foreign", "NdisFreeNetBufferList(nbl)"],
    "clearing the ID": [
      { status: `${STEPS.status} NDIS_SET_NET_BUFFER_LIST_CANCEL_ID(nbl, null);` },
      "changes-id",
      "NDIS_SET_NET_BUFFER_LIST_CANCEL_ID(nbl, null)",
    ],
    "a send path that queues only the head of a chain": [
      edited("filters/window.ts", ["of unchain(chain))", "of unchain(chain).slice(0, 1))"]),
      "dropped",
      "Send",
    ],
    "a complete path that gives nothing back": [
      edited("filters/window.ts", ["NdisFSendNetBufferListsComplete(module.handle, chain, flags);", ""]),
      "dropped",
      "SendComplete",
    ],
    "a pause that leaves the window to drain": [
      edited("filters/window.ts", ["giveBack(module, NDIS_STATUS_PAUSED, () => true);", ""]),
      "pause-keeps",
      "Pause",
    ],
    "a pause that only stops the timer": [
      edited("filters/shaper.ts", ["module.queues.flatMap((queue) => queue.splice(0))", "[] as NET_BUFFER_LIST[]"]),
      "pause-keeps",
      "Pause",
    ],
    "a send with the context for a handle": [
      edited("filters/pass-through.ts", ["NdisFSendNetBufferLists(module.handle", "NdisFSendNetBufferLists(module"]),
      "send-handle",
      "module",
    ],
  },
});
