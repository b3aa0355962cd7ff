import type { Rule } from "./rule.js";

const FATES: Record<string, string> = { above: "completed", below: "sent down", freed: "freed" };

export const nblOwnership: Rule<"nbl-ownership"> = {
  id: "nbl-ownership",
  severity: "error",
  criterion: "safety",
  summary: "Give each list back exactly once, and leave it alone afterwards.",
  page: {
    checks:
      "No list is touched, completed or sent again after it was completed, sent down or freed. A list of another driver's is never freed and keeps its ID. In a whole filter, every list from above comes back, and a pause gives back all that is queued.",
    why: "A list belongs to one driver at a time. The moment that it is handed on, the new owner may reuse or free it, on another processor.",
    wrong: "for (let nbl = aborted; nbl; nbl = nbl.Next) NdisFSendNetBufferListsComplete(handle, nbl, 0);",
    right: "if (aborted) NdisFSendNetBufferListsComplete(handle, aborted, 0); // takes the whole chain",
  },
  messages: {
    "used-after": {
      text: ({ list, detail = "" }) => `${list} is touched after it was ${FATES[detail]}`,
      note: "It no longer belongs to this filter, and may already be in use again.",
      help: "read all that you need from a list before handing it on, and keep no pointer into the queue across a release of the lock",
      group: "after",
      explains: ["not-completed"],
    },
    "given-twice": {
      text: ({ list, detail = "" }) => `${list} is handed on again after it was ${FATES[detail]}`,
      help: "a call takes the whole chain: clear Next before passing one list alone, and keep collected lists in local variables",
      group: "after",
      explains: ["not-completed"],
    },
    "frees-foreign": {
      text: ({ list }) => `${list} is freed, though it belongs to the driver above`,
      help: "give it back with NdisFSendNetBufferListsComplete; free only the lists that this filter allocated",
      explains: ["not-completed", "used-after", "given-twice"],
    },
    "changes-id": {
      text: ({ list }) => `The cancel ID of ${list} is changed, though another driver originated it`,
      help: "set an ID only on lists that this filter allocated",
    },
    "send-handle": {
      text: ({ list }) => `${list} is sent down with something other than its module's filter handle`,
      help: "keep the handle from the attach handler in each module's context",
    },
    dropped: {
      text: ({ list, role }) => `The ${role} handler loses ${list}: it never comes back to the driver above`,
      help: "go through the whole chain, and queue, send or complete each list of it",
      group: "dropped",
      explains: ["lost", "not-completed", "pause-keeps", "never-read"],
      spoilsQueue: true,
    },
    "pause-keeps": {
      text: ({ list }) => `${list} is still queued when the filter has been paused`,
      help: "in the pause handler, take every list out of every queue and complete it with NDIS_STATUS_PAUSED",
      explains: ["lost"],
      spoilsQueue: true,
    },
  },
};
