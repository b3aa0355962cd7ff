import type { FaultKind, UnlinkFault } from "../src/results/faults.js";
import { certain, eventsOf, never } from "./paths.js";
import type { Effect, Observation, Rule } from "./rule.js";

/** What follows once the links of the queue are wrong. */
const FROM_BAD_LINKS: FaultKind[] = [
  "left-queued",
  "reordered",
  "stale-tail",
  "null-tail",
  "not-completed",
  "bad-chain",
  "aborts-other",
  "aborts-unmarked",
  "partial-compare",
  "used-after",
  "kept-after-giving",
  "given-twice",
  "after-release",
  "endless",
];

/** These need no second list, so with a single one they cannot come from the links between lists. */
const OF_ONE_LIST: FaultKind[] = ["aborts-other", "aborts-unmarked", "partial-compare", "used-after", "given-twice"];

function standsAlone({ fault, lists, readId, gaveBack }: Effect): boolean {
  if (fault.kind === "endless") return fault.cause !== "circle";
  // Links alone never keep a handler from completing anything.
  if (fault.kind === "not-completed") return readId && (lists === 1 || !gaveBack);
  return lists === 1 && OF_ONE_LIST.includes(fault.kind);
}

const BAD_LINKS = { explains: FROM_BAD_LINKS, spares: standsAlone, spoilsQueue: true };

/** A note that draws the queue, where it can be seen, and then says what follows from it. */
function queueThen(consequence: string): (fault: { queue?: string }) => string {
  return ({ queue }) => (queue ? `${queue}. ${consequence}` : consequence);
}

export const unlinkMatches: Rule<"unlink-matches", UnlinkFault> = {
  id: "unlink-matches",
  severity: "error",
  criterion: "unlink",
  summary: "Step 2: take every match out of the queue, and leave the rest of it intact.",
  page: {
    checks:
      "Every match that was queued before the call is out of the queue when it is completed, and when the handler returns. The other lists stay, in order. Head, Tail and the chain agree whenever the lock is released.",
    why: "A list that is completed but still linked is sent again after its owner has reused it. A stale Tail does no harm until the next send, which is linked to a list that is gone, and is never seen again.",
    wrong: "if (previous === null) queue.Head = next;\nelse previous.Next = next;",
    right:
      "if (previous === null) queue.Head = next;\nelse previous.Next = next;\nif (queue.Tail === nbl) queue.Tail = previous;",
  },
  messages: {
    "next-after-relink": {
      text: ({ relinked }, spell) =>
        `The walk reads ${relinked}${spell.field}Next after it has relinked ${relinked}, and so never reaches the rest of the queue`,
      label: "this is no longer the next list of the queue",
      note: ({ queue, skipped }) => `${queue}. ${skipped} was never looked at.`,
      help: "save Next at the top of the loop, before anything changes it",
      group: "links",
      ...BAD_LINKS,
    },
    "chain-not-cut": {
      text: ({ first = "A match", follower = "another list" }, spell) =>
        `${first}${spell.field}Next still points at ${follower}, so ${follower} is completed with it`,
      label: "this completes the whole chain",
      help: (_, spell) => `set Next when a list is unlinked: to ${spell.null}, or to the chain of aborted lists`,
      group: "links",
      ...BAD_LINKS,
    },
    "completed-queued": {
      text: ({ list }) => `${list ?? "A list"} is given back while it is still in the queue`,
      note: "The filter will use it again after its owner has taken it back.",
      help: "unlink each match, under the lock, before completing it",
      group: "links",
      ...BAD_LINKS,
    },
    lost: {
      text: ({ list, isSentDown }) =>
        isSentDown
          ? `${list} is taken out of the queue and sent down by the cancel handler`
          : `${list} is lost from the queue`,
      label: ({ list, queue }) => (queue ? `${list} leaves the queue here` : undefined),
      note: queueThen("Its sender will wait for it for ever, or see it go out of turn."),
      help: "keep every list that does not match linked, and mend the links on both sides of one that does",
      group: "links",
      ...BAD_LINKS,
    },
    "broken-queue": {
      text: ({ flaw }) => `The chain of SendQueue ${flaw}`,
      note: queueThen("The send path cannot use it."),
      help: (_, spell) => `before releasing the lock, make the chain run from Head to Tail, and end in ${spell.null}`,
      group: "links",
      ...BAD_LINKS,
    },
    "stale-tail": {
      text: "SendQueue.Tail still points at a list that was unlinked",
      label: ({ list }) => `${list} leaves the queue here`,
      note: queueThen("The next send would be lost."),
      help: "when the unlinked list is the Tail, move Tail to the list before it",
      group: "tail",
    },
    "null-tail": {
      text: "SendQueue.Tail is not the last list of the queue",
      note: queueThen("The next send would replace the whole queue."),
      help: (_, spell) => `set Tail to the last list that stays; it is ${spell.null} only when Head is`,
      explains: ["never-read"],
      group: "tail",
    },
    "left-queued": {
      isOfValue: true,
      text: ({ list }) => `${list ?? "A list"} has the cancelled ID, and is still queued when the handler returns`,
      note: queueThen("It will be sent although it was cancelled."),
      help: "go through every queue to its end on every call, and unlink each match",
      group: "left",
      explains: ["reordered"],
      spares: ({ tookMatch }) => !tookMatch,
    },
    reordered: {
      text: ({ list, overtaker }) => `The queue changes order: ${overtaker} now goes before ${list}`,
      note: queueThen("Packets would go out in the wrong order."),
      help: "put the lists that stay back in their order, within one hold of the lock",
      group: "order",
    },
  },
  check(handler) {
    const writesNothing = never(handler, (event) => event.type === "queue" && event.access === "write");
    return certain(handler, (path): Observation<UnlinkFault>[] => {
      const early = eventsOf(path, "complete").find(({ chain }) => chain?.[0]?.queued && chain[0].match === "yes");
      if (early) return [{ kind: "completed-queued", at: early.at }];
      const uncut = eventsOf(path, "complete").find(({ chain = [] }) =>
        chain.some(
          (list, i) => list.comparedAt && list.match === "no" && !list.status && chain[i - 1]?.match === "yes",
        ),
      );
      if (uncut) return [{ kind: "chain-not-cut", at: uncut.at }];
      const compares = eventsOf(path, "use-cancel-id").length > 0 && eventsOf(path, "read-id").length > 0;
      if (!writesNothing || !compares || !path.exit?.matchesQueued) return [];
      return [{ kind: "left-queued", isUnread: false, at: handler.at }];
    });
  },
};
