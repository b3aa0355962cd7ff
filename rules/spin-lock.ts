import type { Event, Path } from "../src/results/events.js";
import type { LockFault } from "../src/results/faults.js";
import { certain, eventsOf } from "./paths.js";
import type { Observation, Rule } from "./rule.js";

/** What a call to NDIS does, and how it can come back into the driver. */
function riskOf(callee: string): { deed: string; reentry: string } {
  if (callee.endsWith("Complete"))
    return { deed: "Lists are completed", reentry: "The driver above may send again from inside this call" };
  if (callee.includes("Cancel"))
    return {
      deed: "The cancel is passed down",
      reentry: "The driver below may complete its matches from inside this call",
    };
  return { deed: "Lists are sent down", reentry: "The driver below may complete them from inside this call" };
}

function withoutLock({ touched }: { touched?: string }): string {
  return touched ? `${touched} is in the queue, and is touched without the lock` : "SendQueue is written without Lock";
}

function unguardedUse({ access, at }: Extract<Event, { type: "queue" }>, tookLock: boolean): Observation<LockFault> {
  if (access === "write") return { kind: "unlocked", at };
  return { kind: tookLock ? "after-release" : "unlocked", touched: "A list", at };
}

function judgeEvents({ events }: Path): Observation<LockFault>[] {
  const found: Observation<LockFault>[] = [];
  let tookLock = false;
  for (const event of events) {
    if (event.type === "acquire") {
      tookLock = true;
      if (event.alreadyHeld) found.push({ kind: "taken-twice", at: event.at });
    } else if (event.type === "promote") {
      found.push({ kind: "promoted", at: event.at });
    } else if (event.type === "shared-handle") {
      found.push({ kind: "shared-handle", at: event.at });
    } else if (event.type === "queue" && !event.guarded) {
      const use = unguardedUse(event, tookLock);
      if (!found.some(({ kind }) => kind === use.kind)) found.push(use);
    } else if (event.type === "release" && !event.held) {
      found.push({ kind: "not-held", at: event.at });
    } else if (event.type === "release" && !event.sameVariant) {
      found.push({ kind: "wrong-variant", callee: event.name, at: event.at });
    } else if (event.type === "call-out" && event.locks > 0) {
      found.push({ kind: "call-under-lock", callee: event.name, at: event.at });
    }
  }
  return found;
}

function judgeReturn(path: Path): Observation<LockFault>[] {
  const [acquiredAt] = path.exit?.locks ?? [];
  if (!acquiredAt) return [];
  const earlyReturn = eventsOf(path, "early-return").find(({ fromHandler }) => fromHandler);
  return [{ kind: "held-at-return", role: "cancel", at: earlyReturn?.at ?? acquiredAt }];
}

export const spinLock: Rule<"spin-lock", LockFault> = {
  id: "spin-lock",
  severity: "error",
  criterion: "safety",
  summary: "Hold the lock for all work on the queue, and for no call to NDIS.",
  page: {
    checks:
      "SendQueue is written, and the lists in it are touched, only under Lock. A whole filter's other handlers hold a lock while they change a queue that the cancel handler uses under one. Two locks are always taken in the same order. Each lock is taken once, and released by the matching variant before the handler returns. No lock is held while lists are completed or sent, or while the cancel is forwarded. In C, a lock that is held to read is not taken to write, and no two processors use one KLOCK_QUEUE_HANDLE. Looking at Head without the lock, only to skip an empty queue, is allowed.",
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
      explainsRaces: true,
    },
    "unlocked-change": {
      text: ({ role }) =>
        `The ${role} handler changes a queue with no lock, and the cancel handler uses that queue under one`,
      note: "This is a race: a cancel on another processor can find the change half made, or undo it.",
      help: "hold the queue's lock from the first look at it to the last change",
      raceHelp: null,
      group: "unlocked",
      explains: ["not-held"],
      explainsRaces: true,
    },
    "shared-change": {
      text: "The queue is changed under a lock that was taken only to read",
      note: "Another processor can hold it to read at the same time, and be in the middle of its own walk.",
      help: "take the lock to write",
      group: "unlocked",
    },
    "two-orders": {
      text: ({ role, otherRole }) =>
        `Two locks are taken in one order here, and in the other ${role === otherRole ? "elsewhere " : ""}in the ${otherRole} handler`,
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
      explainsRaces: true,
    },
    "taken-twice": {
      text: "A lock is taken while this processor already holds it",
      note: "Spin locks are not recursive: the processor would wait for itself.",
      help: "release the lock before taking it again",
      group: "twice",
      explains: ["not-held", "held-at-return", "call-under-lock"],
    },
    promoted: {
      text: "A read-write lock is taken to write while this processor holds it to read",
      note: "A writer waits until every reader has left, so the processor would wait for itself.",
      help: "take it to write from the start, or release it first and then look at the queue again",
      group: "twice",
      explains: ["shared-change"],
    },
    "shared-handle": {
      text: "A queued lock is taken with a KLOCK_QUEUE_HANDLE that another processor can be using",
      note: "The handle is a processor's place in the line for the lock. A second user overwrites it, and both can then spin for ever.",
      help: "make the handle a local variable of the function that takes the lock",
      raceHelp: null,
      group: "handle",
      isShared: true,
      explains: ["unlocked-change"],
      explainsRaces: true,
    },
    "held-at-return": {
      text: ({ role }) => `The ${role} handler returns with a lock still held`,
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
      text: ({ callee }) => `${callee} releases a lock that the other variant took`,
      note: ({ callee }) =>
        callee.startsWith("Ndis")
          ? "Only NdisAcquireSpinLock saves the IRQL, and only NdisReleaseSpinLock restores it."
          : "The DpcLevel functions neither save the IRQL nor restore it.",
      help: ({ callee }) =>
        callee.startsWith("Ndis")
          ? "pair NdisAcquireSpinLock with NdisReleaseSpinLock, and the two Dpr functions with each other"
          : "pair the DpcLevel functions with each other, and the plain ones with each other",
      group: "variant",
      explains: ["level-too-low"],
    },
    "call-under-lock": {
      text: ({ callee }) => `${riskOf(callee).deed} while a lock is held`,
      note: ({ callee }) =>
        `${riskOf(callee).reentry}, and the ${callee.startsWith("NdisF") ? "filter" : "driver"} then waits for its own lock: a deadlock.`,
      help: "collect the lists under the lock, release it, and only then call NDIS",
      raceHelp: null,
      group: "call",
    },
  },
  check: (handler) => certain(handler, (path) => [...judgeEvents(path), ...judgeReturn(path)]),
};
