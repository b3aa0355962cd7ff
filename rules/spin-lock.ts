import type { Path } from "../src/results/events.js";
import type { Facts } from "../src/results/faults.js";
import { certain, eventsOf, type Observation, type Rule } from "./rule.js";

const CALLS: Record<string, [what: string, risk: string]> = {
  NdisFSendNetBufferListsComplete: ["Lists are completed", "The driver above may send again from inside this call"],
  NdisFSendNetBufferLists: ["Lists are sent down", "The driver below may complete them from inside this call"],
  NdisFCancelSendNetBufferLists: [
    "The cancel is passed down",
    "The driver below may complete its matches from inside this call",
  ],
};

CALLS.NdisMSendNetBufferListsComplete = CALLS.NdisFSendNetBufferListsComplete!;
CALLS.NdisSendNetBufferLists = CALLS.NdisFSendNetBufferLists!;
CALLS.NdisCancelSendNetBufferLists = CALLS.NdisFCancelSendNetBufferLists!;

const withoutLock = ({ list }: Facts): string =>
  list ? `${list} is in the queue, and is touched without the lock` : "SendQueue is written without Lock";

function judge(path: Path): Observation[] {
  const found: Observation[] = [];
  let tookLock = false;
  for (const event of path.events) {
    if (event.type === "acquire") {
      tookLock = true;
      if (event.alreadyHeld) found.push({ kind: "taken-twice", at: event.at });
    } else if (event.type === "queue" && !event.guarded) {
      const isTouch = event.access === "touch";
      const kind = isTouch && tookLock ? "after-release" : "unlocked";
      if (!found.some((known) => known.kind === kind))
        found.push({ kind, at: event.at, facts: isTouch ? { list: "A list" } : {} });
    } else if (event.type === "release" && !event.sameVariant) {
      found.push({ kind: event.held ? "wrong-variant" : "not-held", at: event.at, facts: { name: event.name } });
    } else if (event.type === "call-out" && event.locks > 0)
      found.push({ kind: "call-under-lock", at: event.at, facts: { name: event.name } });
  }
  const [held] = path.exit?.locks ?? [];
  if (held)
    found.push({
      kind: "held-at-return",
      at: eventsOf(path, "early-return").find(({ fromHandler }) => fromHandler)?.at ?? held,
    });
  return found;
}

export const spinLock: Rule<"spin-lock"> = {
  id: "spin-lock",
  severity: "error",
  criterion: "safety",
  summary: "Hold the lock for all work on the queue, and for no call to NDIS.",
  page: {
    checks:
      "SendQueue is written, and the lists in it are touched, only under Lock. A whole filter's other handlers hold a lock while they change a queue that the cancel handler uses under one. Two locks are always taken in the same order. Each lock is taken once, and released by the matching variant before the handler returns. No lock is held while lists are completed or sent, or while the cancel is forwarded. Looking at Head without the lock, only to skip an empty queue, is allowed.",
    why: "The send path uses the queue from other processors. Calls to NDIS can come straight back into the filter on the same processor, which then waits for ever for a lock that it holds itself.",
    wrong: "NdisFSendNetBufferListsComplete(filter.FilterHandle, aborted, 0);\nNdisReleaseSpinLock(filter.Lock);",
    right: "NdisReleaseSpinLock(filter.Lock);\nNdisFSendNetBufferListsComplete(filter.FilterHandle, aborted, 0);",
  },
  messages: {
    unlocked: {
      text: withoutLock,
      note: "Another processor can change the queue at this moment.",
      help: "take the module's lock with NdisAcquireSpinLock before the walk, and release it after the last change",
      group: "unlocked",
      explains: ["not-held", "level-too-low", "held-at-return", "call-under-lock"],
    },
    "unlocked-change": {
      text: ({ role }) =>
        `The ${role} handler changes a queue with no lock, and the cancel handler uses that queue under one`,
      note: "This is a race: a cancel on another processor can find the change half made, or undo it.",
      help: "hold the queue's lock from the first look at it to the last change",
      raceHelp: null,
      group: "unlocked",
      explains: ["not-held"],
    },
    "shared-change": {
      text: "The queue is changed under a lock that was taken only to read",
      note: "Another processor can hold it to read at the same time, and be in the middle of its own walk.",
      help: "take the lock to write",
      group: "unlocked",
    },
    "two-orders": {
      text: ({ role, detail }) =>
        `Two locks are taken in one order here, and in the other ${role === detail ? "elsewhere " : ""}in the ${detail} handler`,
      note: "Two processors can each take the first of theirs, and then wait for each other for ever.",
      help: "choose one order for the locks, and keep to it everywhere",
      group: "orders",
      isShared: true,
    },
    "after-release": {
      text: withoutLock,
      note: "Once the lock is released, another processor can send it and its owner can reuse it.",
      help: "after releasing the lock, touch only the lists that you have unlinked",
      group: "unlocked",
    },
    "taken-twice": {
      text: "A lock is taken while this processor already holds it",
      note: "Spin locks are not recursive: the processor would wait for itself.",
      help: "release the lock before taking it again",
      group: "twice",
      explains: ["not-held", "held-at-return", "call-under-lock"],
    },
    "held-at-return": {
      text: ({ role = "cancel" }) => `The ${role} handler returns with a lock still held`,
      note: "The next call that needs it would spin for ever.",
      help: (_, spell) =>
        `release the lock on every path, before completing or forwarding; ${spell.finally} does so for early returns`,
      group: "held",
      explains: ["call-under-lock", "not-held", "lowered-under-lock"],
    },
    "not-held": {
      text: "A lock is released that is not held",
      help: "release once for each acquire, on the same path",
      group: "not held",
      explains: ["level-too-low"],
    },
    "wrong-variant": {
      text: ({ name }) => `${name} releases a lock that the other variant took`,
      note: ({ name = "" }) =>
        name.startsWith("Ndis")
          ? "Only NdisAcquireSpinLock saves the IRQL, and only NdisReleaseSpinLock restores it."
          : "The DpcLevel functions neither save the IRQL nor restore it.",
      help: ({ name = "" }) =>
        name.startsWith("Ndis")
          ? "pair NdisAcquireSpinLock with NdisReleaseSpinLock, and the two Dpr functions with each other"
          : "pair the DpcLevel functions with each other, and the plain ones with each other",
      group: "variant",
      explains: ["level-too-low"],
    },
    "call-under-lock": {
      text: ({ name = "" }) => `${CALLS[name]?.[0]} while a lock is held`,
      note: ({ name = "" }) =>
        `${CALLS[name]?.[1]}, and the ${name.startsWith("NdisF") ? "filter" : "driver"} then waits for its own lock: a deadlock.`,
      help: "collect the lists under the lock, release it, and only then call NDIS",
      raceHelp: null,
      group: "call",
    },
  },
  check: (handler) => certain(handler, judge),
};
