import { edited, ruleTable } from "../support/handlers.js";

const WALK = "conforming/previous-and-current.ts";
const REMOVE = "RemoveHeadQueue(filter.SendQueue)";

ruleTable("unlink-matches", {
  valid: {
    "a queue that is unsound only while the lock is held": {
      unlock:
        "const { Tail } = filter.SendQueue; filter.SendQueue.Tail = null; filter.SendQueue.Tail = Tail; NdisReleaseSpinLock(filter.Lock);",
    },
  },
  invalid: {
    "a stale Tail": [edited(WALK, [/if \(queue.Tail === nbl\).*/, ""]), "stale-tail", "queue.Head = next"],
    "a Tail that is cleared": [
      edited(WALK, ["queue.Tail = previous", "queue.Tail = null"]),
      "null-tail",
      "queue.Tail = null",
    ],
    "Next read after relinking": [edited(WALK, ["nbl = next;", "nbl = nbl.Next;"]), "next-after-relink", "nbl.Next"],
    "a previous pointer that never moves": [
      edited(WALK, ["previous = nbl;", "previous = previous as PNET_BUFFER_LIST;"]),
      "lost",
      "queue.Head = next",
    ],
    "a chain that runs on into the queue": [
      edited(WALK, ["nbl.Next = aborted;", ""]),
      "chain-not-cut",
      "NdisFSendNetBufferListsComplete(filter.FilterHandle, aborted, 0)",
    ],
    "others that are not put back": [{ keep: "" }, "lost", REMOVE],
    "others that are sent down": [
      {
        keep: "others.push(nbl);",
        before: "const others: NET_BUFFER_LIST[] = [];",
        forward:
          "for (const nbl of others) NdisFSendNetBufferLists(filter.FilterHandle, nbl, 0, 0); NdisFCancelSendNetBufferLists(filter.FilterHandle, CancelId);",
      },
      "lost",
      "NdisFSendNetBufferLists(filter.FilterHandle, nbl, 0, 0)",
    ],
    "others put back at the front": [
      { keep: "nbl.Next = filter.SendQueue.Head; filter.SendQueue.Head = nbl; filter.SendQueue.Tail ??= nbl;" },
      "reordered",
      REMOVE,
    ],
    "a circle": [
      { keep: "InsertTailQueue(filter.SendQueue, nbl); nbl.Next = filter.SendQueue.Head;" },
      "broken-queue",
      "nbl.Next = filter.SendQueue.Head",
    ],
    "a counter of eight bits": [
      { test: "NDIS_GET_NET_BUFFER_LIST_CANCEL_ID(nbl) === CancelId && matches.length < 255" },
      "left-queued",
      "NDIS_GET_NET_BUFFER_LIST_CANCEL_ID(nbl)",
    ],
    "a walk that misses the last list": [
      edited(WALK, ["while (nbl !== null)", "while (nbl !== null && nbl.Next !== null)"]),
      "left-queued",
      "FilterCancelSend",
    ],
    "completing without unlinking": [
      edited("faulty/completes-without-unlinking.ts", ["matches.push", "matches.unshift"]),
      "completed-queued",
      "NdisFSendNetBufferListsComplete(filter.FilterHandle, nbl, 0)",
      true,
    ],
  },
});
