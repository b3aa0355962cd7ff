// The symptoms of a scenario: moments at which the contract is seen not to hold. A symptom says what is so now. Which
// mistake led to it, and where, is for the diagnosis to say.
import type { Destination, Fault, Role } from "../../results/faults.js";
import type { Anchor } from "../../results/simulation.js";
import type { Event, Pointer } from "./events.js";

/** A call or an access that is wrong in itself, such as the release of a lock that is not held. */
export interface Misuse {
  type: "misuse";
  fault: Fault;
  /** The argument that is wrong. */
  operand?: number;
  /** Where it is, and in which handler, if that is not what is running. */
  site?: number | Anchor;
  role?: Role;
}

/** A handler returns with something undone. `exitSite` is the early return by which a cancel left, if it did. */
export type ReturnSymptom =
  | { type: "not-forwarded"; exitSite: number | undefined }
  | { type: "lock-kept"; lock: string; exitSite: number | undefined }
  | { type: "level-changed"; level: number; entryLevel: number };

/** A module has been detached with something left. */
export type DetachSymptom = { type: "timer-left"; timer: number } | { type: "own-list-left"; list: number };

/** The code uses an NBL that is no longer the filter's. */
export interface UsedAfter {
  type: "used-after";
  list: number;
  use: "touch" | "status" | "give";
  went: Destination;
  /** The handler that gave it up. Undefined if the model did so, playing the rest of the filter. */
  givenUpBy: Role | undefined;
  /** A whole filter met it in a call that began after it was given up. */
  isMetLater: boolean;
  wasAborted: boolean;
}

/** An ID, or undefined for a value that is none. */
export type Id = bigint | null | undefined;

/** A cancel completes an NBL that was not cancelled, is still queued or has the wrong status. */
export interface BadCompletion {
  type: "bad-completion";
  list: number;
  id: Id;
  cancelId: Id;
  status: number | undefined;
  isCancelled: boolean;
  isOfOtherModule: boolean;
  /** Undefined if the queue is hidden, as a whole filter's is. */
  isQueued: boolean | undefined;
  /** The NBL before it in the chain that is completed, if any, and how that one stands. */
  other: number | undefined;
  isOtherCancelled: boolean;
  isOtherQueued: boolean;
}

/** How one NBL of a lone handler's module stands. One that is `astray` is the filter's, but is not in the queue. */
export interface Standing {
  list: number;
  id: Id;
  place: "queued" | "astray" | "elsewhere";
  isOwn: boolean;
  isGivenUp: boolean;
  /** Some cancel that is running, or has run, is for it. */
  isCancelled: boolean;
  /** A cancel for it has returned. */
  isOverdue: boolean;
}

export interface QueueSnapshot {
  module: number;
  /** The lists that can be reached from Head, and the pointer at which they end. */
  chain: number[];
  end: Pointer;
  tail: Pointer;
  /** The Next of the Tail, if that is a list. */
  afterTail: Pointer;
  /** The lists that the send path took off the head during the cancel, in order. */
  passed: number[];
}

export type QueueFlaw = "unsound" | "intruder" | "other-astray" | "match-astray" | "match-left" | "order";

/** A lone handler's SendQueue is not as it should be, when its lock is released or when a cancel has returned. */
export interface BadQueue {
  type: "bad-queue";
  moment: "release" | "return";
  flaws: QueueFlaw[];
  /** That of the cancel which has returned, if it was for this module. */
  cancelId: Id;
  queue: QueueSnapshot;
  /** Every list of the module, in order of arrival. */
  lists: Standing[];
}

/** A whole filter has been detached, and these sends never came back. The other fields are of the first. */
export interface NeverReturned {
  type: "never-returned";
  lists: [number, ...number[]];
  module: number;
  hasBeenBelow: boolean;
}

export type ListSymptom =
  | UsedAfter
  | BadCompletion
  | BadQueue
  | NeverReturned
  /** A list in SendQueue is touched without the lock, or Head or Tail is written without it. */
  | { type: "queued-list-touched"; list: number; isAfterRelease: boolean }
  | { type: "queue-written-unlocked" }
  /** The send path finds, at the head of SendQueue, a list that was given up. */
  | { type: "head-is-gone"; list: number }
  | { type: "completed-after-forward" }
  | { type: "wrong-source"; list: number; isOwn: boolean }
  /** A match comes out of a whole filter after its cancel has returned. */
  | { type: "overdue"; list: number; isAbortedInPassing: boolean }
  /** A whole filter aborts, outside its cancel handler, a send that no cancel came for. */
  | { type: "aborted-uncancelled"; list: number }
  /** It does so because the `other`, a copy of the send, was aborted below. */
  | { type: "aborted-with-copy"; list: number; other: number };

export type Symptom = (Misuse | ReturnSymptom | DetachSymptom | ListSymptom) & {
  /** The lists are not where they should be, so the model plays no further step. */
  isDisorder?: true;
};

const SYMPTOM_TYPES: Record<Symptom["type"], true> = {
  misuse: true,
  "not-forwarded": true,
  "lock-kept": true,
  "level-changed": true,
  "timer-left": true,
  "own-list-left": true,
  "used-after": true,
  "bad-completion": true,
  "bad-queue": true,
  "never-returned": true,
  "queued-list-touched": true,
  "queue-written-unlocked": true,
  "head-is-gone": true,
  "completed-after-forward": true,
  "wrong-source": true,
  overdue: true,
  "aborted-uncancelled": true,
  "aborted-with-copy": true,
};

export function isSymptom(content: Event | Symptom): content is Symptom {
  return content.type in SYMPTOM_TYPES;
}
