// The events of a scenario: things that happen, none of which is wrong in itself.
// A `list` is an NBL's serial number, in order of arrival. Modules and timers are numbered in the same way.
import type { Destination, Role } from "../../results/faults.js";

/** A value that stands where an NBL or null should. `brief` is for a drawing. */
export interface Stray {
  words: string;
  brief: string;
}

/** What Head, Tail or a Next holds. */
export type Pointer = number | null | Stray;

/** NDIS, or another driver, acts. */
export type NdisEvent =
  | { type: "step-began" }
  | { type: "module-created"; module: number; hasQueue: boolean }
  | { type: "list-created"; list: number; module: number; isMatch: boolean }
  | { type: "handler-called"; role: Role; module: number | undefined; isNested: boolean }
  | { type: "cancel-called"; module: number; id: string }
  | { type: "handler-returned"; role: Role; isNested: boolean }
  /** What was done to the module's lists so far is not the doing of the cancel that comes next, but for those `spared`. */
  | { type: "cancel-opened"; module: number; spared: number[] }
  /** A whole filter's cancel has returned, and the filter still holds these, which a cancel has come for. */
  | { type: "cancel-closed"; cancelled: number[] }
  | { type: "cancel-bypassed" }
  | { type: "sent"; lists: number[] }
  /** With no complete handler, NDIS takes the lists around the filter, and they do not reach it. */
  | { type: "completed-below"; lists: number[]; hasFailed: boolean; reachesFilter: boolean }
  /** For a lone handler, the model plays the rest of the filter. `after` is the list that was the Tail. */
  | { type: "queued"; module: number; lists: number[]; after: number | undefined }
  | { type: "head-taken"; module: number; list: number }
  | { type: "send-blocked" }
  | { type: "deadlocked"; lock: string }
  /** A cancel begins whose only purpose is to show whether it uses what is about to be written. */
  | { type: "trial-began" }
  /** The model has ended the scenario. Only `finally` blocks run after this. */
  | { type: "halted" }
  /** A cancel did not return. */
  | { type: "cancel-broke-down"; progress: CancelProgress }
  /** The log is too long, and about this many events are left out here. */
  | { type: "omitted"; count: number };

/** The checked code acts on an NBL or on SendQueue. */
export type ListEvent =
  | { type: "allocated"; list: number }
  /** `id` is in words, and `isCancelled` says whether it is the one that the running call was given. */
  | { type: "id-read"; list: number; id: string; isCancelled: boolean }
  /** `isNewSend` for a list of the filter's own, which then carries nothing of its past. */
  | { type: "id-written"; list: number; isMatch: boolean; isNewSend: boolean }
  | { type: "id-setter-called"; list: number; id: string }
  | { type: "next-read"; list: number; next: Pointer; isGuarded: boolean }
  | { type: "next-written"; list: number; next: Pointer }
  /** A pointer to the list, in Head or in a Next, was overwritten. */
  | { type: "link-cut"; list: number }
  | { type: "status-written"; list: number; status: number | undefined }
  | { type: "source-written"; list: number }
  /** Something that held the list was written. This is only watched for one list, when the diagnosis asks. */
  | { type: "holder-written"; list: number }
  | { type: "queue-read"; field: "Head" | "Tail"; value: Pointer }
  | { type: "queue-written"; module: number; field: "Head" | "Tail"; value: Pointer }
  /** `helperSite` is the call of the helper that was passed the list and gives it up, if there is one. */
  | { type: "given-up"; list: number; to: Destination; helperSite: number | undefined };

/** The checked code calls NDIS or the kernel. */
export type KernelEvent =
  | { type: "kernel-called"; callee: string; argument: string }
  | { type: "chain-passed"; callee: string; lists: number[] }
  | { type: "chain-completed"; lists: { list: number; status: number | null }[] }
  /** `id` is in hexadecimal, or null for a value that is no ID. */
  | { type: "forwarded"; id: string | null }
  | { type: "lock-acquired"; lock: string; isLevelRight: boolean }
  | { type: "lock-released"; lock: string }
  | { type: "irql-read"; level: number }
  /** The code raised the IRQL, or had a release go below the level of entry. It must undo that before it returns. */
  | { type: "irql-moved" }
  /** An annotated helper that was called at a wrong level begins or ends. */
  | { type: "wrong-helper-entered" }
  | { type: "wrong-helper-left" }
  | { type: "timer-created"; timer: number; module: number | undefined }
  | { type: "timer-set"; timer: number }
  | { type: "printed"; text: string };

export type Event = NdisEvent | ListEvent | KernelEvent;

/** How far a cancel had got when it crashed or hung. */
export interface CancelProgress {
  /** The sends that the filter held before the cancel and still has. `isQueued` is undefined if the queue is hidden. */
  held: { list: number; hasCancelId: boolean; isQueued: boolean | undefined }[];
  /** Whether Head, Tail and the chain agree, unless the queue is hidden. */
  isQueueSound: boolean | undefined;
  hasLooked: boolean;
  holdsLock: boolean;
  hasCompleted: boolean;
  hasForwarded: boolean;
}
