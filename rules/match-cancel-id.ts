import type { CompletedList } from "../src/results/events.js";
import type { MatchFault } from "../src/results/faults.js";
import type { Spellings } from "../src/results/language.js";
import { NDIS_STATUS_SEND_ABORTED } from "../src/shim/ndis.js";
import { certain, eventsOf, never } from "./paths.js";
import type { Effect, Observation, Rule } from "./rule.js";

function compareEach({ equals }: Spellings): string {
  return `compare NDIS_GET_NET_BUFFER_LIST_CANCEL_ID(nbl) with CancelId, using ${equals}, for each queued list`;
}

/** In a context of unknown contents, where the path's own comparison says what each list is. */
function judgePicked({ match, comparedAt: at, status }: CompletedList): Observation<MatchFault>[] {
  if (!at) return [];
  switch (match) {
    case "yes":
      return [];
    case "no":
      return status?.value === NDIS_STATUS_SEND_ABORTED ? [{ kind: "aborts-other", isUnread: false, at }] : [];
    case "unknown":
      return [{ kind: "partial-compare", difference: "in bits that are not compared", at }];
  }
}

function readHere({ list }: { list?: string }): string {
  return list ? `the ID of ${list} is read here` : "its ID is read here";
}

/** A match that the walk never came to was not passed over by the comparison. */
function isUnread({ fault, lists = 0 }: Effect): boolean {
  return fault.kind === "left-queued" && fault.isUnread && lists > 1;
}

export const matchCancelId: Rule<"match-cancel-id", MatchFault> = {
  id: "match-cancel-id",
  severity: "error",
  criterion: "match",
  summary: "Step 1: compare each queued list's ID, read with the getter, with CancelId.",
  page: {
    checks:
      "The handler reads the ID of each queued list with NDIS_GET_NET_BUFFER_LIST_CANCEL_ID, compares all 64 bits of it with CancelId, and aborts no list that has another ID or none.",
    why: "The queue holds the sends of every driver above. Drivers keep their IDs apart by the top byte, so a partial or missing comparison drops other drivers' packets. Where the ID is stored is NDIS's business, which is why there is a getter.",
    wrong: "if (Number(nbl.NetBufferListInfo[NetBufferListCancelId]) === Number(CancelId)) abort(nbl);",
    right: "if (NDIS_GET_NET_BUFFER_LIST_CANCEL_ID(nbl) === CancelId) abort(nbl);",
  },
  messages: {
    "direct-read": {
      text: "The cancel ID is read straight from NetBufferListInfo",
      help: "read it with NDIS_GET_NET_BUFFER_LIST_CANCEL_ID(nbl)",
    },
    "never-read": {
      text: "The handler never reads the ID of a queued list",
      note: "It cannot tell the cancelled sends from the others.",
      help: (_, spell) => `walk the queue, and ${compareEach(spell)}`,
      group: "compare",
      explains: ["left-queued"],
    },
    "never-compared": {
      isOfValue: true,
      text: "The IDs of the queued lists are never compared with CancelId",
      label: "the ID is read here",
      help: (_, spell) => compareEach(spell),
      group: "compare",
      explains: ["left-queued"],
    },
    "aborts-other": {
      isOfValue: true,
      text: ({ list = "A list", isUnread }) =>
        `${list} is aborted, though ${isUnread ? "its ID was never read" : "its ID is not CancelId"}`,
      label: (fault) => (fault.isUnread ? undefined : readHere(fault)),
      note: "A send that nobody cancelled is thrown away.",
      help: "abort a list only when its own ID equals CancelId",
      group: "compare",
      explains: ["left-queued"],
      spares: isUnread,
    },
    "partial-compare": {
      isOfValue: true,
      text: ({ list = "A list", difference }) =>
        `${list} is aborted, though its ID differs from CancelId ${difference}`,
      label: readHere,
      help: (_, spell) => spell.compareWhole,
      group: "compare",
      explains: ["left-queued"],
      spares: (effect) => effect.tookMatch || isUnread(effect),
    },
    "aborts-unmarked": {
      isOfValue: true,
      text: ({ list }) => `${list} is aborted, though it has no cancel ID`,
      label: readHere,
      help: (_, spell) => `a list whose ID is ${spell.null} cannot be cancelled; leave it in the queue`,
      group: "compare",
      explains: ["left-queued"],
      spares: (effect) => effect.tookMatch || isUnread(effect),
    },
    "unread-in-chain": {
      text: ({ first, follower }) =>
        `Only the first list of a chain is compared: ${follower} is aborted along with ${first}`,
      label: ({ first }) => `the ID of ${first} is read here, and not those that follow it`,
      note: "The lists of one chain can have different IDs, so a match behind another is missed too.",
      help: "compare every list of each chain, or split each chain into single lists as it is queued",
      group: "compare",
      explains: ["left-queued", "chain-not-cut"],
    },
    "aborts-by-copy": {
      text: ({ list, copy }) =>
        `${list} is aborted, though its ID was not cancelled: its copy ${copy} went down with one that was`,
      label: ({ copy }) => `${copy} got that ID here`,
      help: "give a copy the ID of its original every time that it is used, as NdisCopySendNetBufferListInfo does",
      raceHelp: null,
      explains: ["left-queued"],
      spoilsQueue: true,
    },
    "aborts-other-module": {
      text: ({ list }) => `${list} is aborted, though it was sent to another filter module`,
      help: "keep each module's queue in its own context, and walk only the context that NDIS passes in",
      group: "compare",
      explains: ["left-queued", "complete-handle", "send-handle"],
      spoilsQueue: true,
    },
    "aborts-uncancelled": {
      text: ({ list, role }) => `The ${role} handler aborts ${list}, which no cancel has asked for`,
      help: "a cancel covers only the lists that are queued when it comes; do not keep its ID for later sends",
    },
  },
  check(handler) {
    const direct = certain(handler, (path) =>
      eventsOf(path, "read-id")
        .filter((event) => event.direct)
        .map(({ at }): Observation<MatchFault> => ({ kind: "direct-read", at, fixKind: "use-getter" })),
    );
    const picked = certain(handler, (path) =>
      eventsOf(path, "complete").flatMap(({ chain = [] }) => chain.flatMap(judgePicked)),
    );
    if (!never(handler, ({ type }) => type === "use-cancel-id")) return [...direct, ...picked];
    const readsNone = never(handler, ({ type }) => type === "read-id");
    const uncompared = certain(handler, (path): Observation<MatchFault>[] => {
      // A handler that loses the queue has no IDs to read, and that is step 2's business.
      if (!path.holdsMatch || path.exit?.matchesTaken) return [];
      const [read] = eventsOf(path, "read-id");
      if (read) return [{ kind: "never-compared", at: read.at }];
      return readsNone ? [{ kind: "never-read", at: handler.at }] : [];
    });
    return [...direct, ...uncompared];
  },
};
