import type { Destination, OwnershipFault } from "../src/results/faults.js";
import { certain, eventsOf } from "./paths.js";
import type { Rule } from "./rule.js";

const FATES: Record<Destination, string> = { above: "completed", below: "sent down", freed: "freed" };

/** The analysis knows only that a list is gone, and not where to. */
function fateOf(went: Destination | undefined): string {
  return went ? FATES[went] : "given away";
}

export const nblOwnership: Rule<"nbl-ownership", OwnershipFault> = {
  id: "nbl-ownership",
  severity: "error",
  criterion: "safety",
  summary: "Give each list back exactly once, and leave it alone afterwards.",
  page: {
    checks:
      "No list is touched, completed or sent again after it was completed, sent down or freed. A list of another driver's is never freed, and goes back up with the SourceHandle that it came with; the filter's own go down with the filter's handle. Changing an ID that another driver set is a warning. In a whole filter, every list from above comes back, and a pause gives back all that is queued.",
    why: "A list belongs to one driver at a time. The moment that it is handed on, the new owner may reuse or free it, on another processor.",
    wrong: "for (let nbl = aborted; nbl; nbl = nbl.Next) NdisFSendNetBufferListsComplete(handle, nbl, 0);",
    right: "if (aborted) NdisFSendNetBufferListsComplete(handle, aborted, 0); // takes the whole chain",
  },
  messages: {
    "used-after": {
      text: ({ list = "A list", went }) => `${list} is touched after it was ${fateOf(went)}`,
      note: "It no longer belongs to this filter, and may already be in use again.",
      help: "read all that you need from a list before handing it on, and keep no pointer into the queue across a release of the lock",
      group: "after",
      explains: ["not-completed"],
    },
    "given-twice": {
      text: ({ list = "A list", went }) => `${list} is handed on again after it was ${fateOf(went)}`,
      help: "a call takes the whole chain: clear Next before passing one list alone, and keep collected lists in local variables",
      group: "after",
      explains: ["not-completed"],
    },
    "kept-after-giving": {
      text: ({ list, role, went }) =>
        `${list} is ${fateOf(went)} by the ${role} handler, but the filter still keeps it`,
      note: ({ list, foundBy }) =>
        `The ${foundBy} handler then finds ${list}, and uses a list that is no longer the filter's.`,
      help: "take a list out of every queue before handing it on, or do not queue it",
      raceHelp: "this is a race: take a list out of the queue, under the lock, before handing it on",
      group: "after",
      explains: ["not-completed", "used-after", "given-twice", "completed-queued", "left-queued"],
      spoilsQueue: true,
    },
    "foreign-source": {
      text: ({ list }) => `${list} goes back up with another SourceHandle than its originator gave it`,
      note: "NDIS finds the driver to give it to by that handle.",
      help: "leave SourceHandle alone on another driver's list, or put the old value back before completing it",
      group: "source",
    },
    "own-source": {
      text: ({ list }) =>
        `${list} is the filter's own list, and goes down without the filter's handle as its SourceHandle`,
      note: "Its completion would go to another driver.",
      help: (_, spell) => spell.setSource,
      explains: ["completes-own", "list-left"],
      spoilsQueue: true,
    },
    "frees-foreign": {
      text: ({ list }) => `${list} is freed, though it belongs to the driver above`,
      help: "give it back with NdisFSendNetBufferListsComplete; free only the lists that this filter allocated",
      explains: ["not-completed", "used-after", "given-twice"],
    },
    "changes-id": {
      text: ({ list }) => `The cancel ID of ${list} is changed, though another driver originated it`,
      note: "Its originator can no longer cancel it.",
      help: "set an ID only on a list that has none, or that this filter allocated",
      severity: "warning",
    },
    "send-handle": {
      isOfValue: true,
      text: ({ list }) => `${list} is sent down with something other than its module's filter handle`,
      help: "keep the handle from the attach handler in each module's context",
    },
    dropped: {
      text: ({ list, role }) => `The ${role} handler loses ${list}: it never comes back to the driver above`,
      help: ({ role }) =>
        role === "timer"
          ? "send or complete each list that is taken out of the queue"
          : "go through the whole chain, and queue, send or complete each list of it",
      group: "dropped",
      isShared: true,
      explains: ["lost", "not-completed", "pause-keeps", "never-read", "list-left"],
      spoilsQueue: true,
    },
    "pause-keeps": {
      text: ({ list }) => `${list} is still queued when the filter has been paused`,
      help: "in the pause handler, take every list out of every queue and complete it with NDIS_STATUS_PAUSED",
      explains: ["lost", "list-left"],
      spoilsQueue: true,
    },
  },
  check: (handler) =>
    certain(handler, (path) =>
      eventsOf(path, "use-after").map(({ at, isGiven }) => ({
        kind: isGiven ? "given-twice" : "used-after",
        at,
      })),
    ),
};
