// What the analysis yields: paths through a handler, as lists of events. It judges none of them.
import type { IrqlRange, Place } from "./faults.js";

/** A call whose function has IRQL tags, or that raises or lowers the IRQL. */
export interface LevelCall {
  type: "call";
  at: Place;
  name: string;
  irql: number;
  allowed: IrqlRange;
  /** The annotated helpers that are running, and the calls that took the locks now held. */
  inside: LevelCall[];
}

/** Whether a list has the cancelled ID. It is `unknown` until the path has compared all 64 bits, or found some to differ. */
export type Match = "yes" | "no" | "unknown";

/** Where the first two arguments of a call to NDIS stand: the handle, and the chain or the ID. */
export type Arguments = [handle: Place, subject: Place];

export interface CompletedList {
  match: Match;
  /** Where its ID was read, if it is known to be what it is only by the path's own comparison. */
  comparedAt?: Place;
  /** The filter allocated it. */
  own: boolean;
  /** It can still be reached from a lone handler's Head. */
  queued: boolean;
  /** The last write of its status: the value if known, and the constant or expression that it came from. */
  status: { value: number | undefined; at: Place } | undefined;
}

export type Event =
  | LevelCall
  | { type: "read-id"; at: Place; direct: boolean }
  /** CancelId was compared with a list's ID, or went into a computation that the analysis does not follow. */
  | { type: "use-cancel-id" }
  /** A write of Head or Tail, or any touch of a list that is in SendQueue. */
  | { type: "queue"; at: Place; access: "write" | "touch"; guarded: boolean }
  | { type: "acquire"; at: Place; alreadyHeld: boolean }
  | { type: "release"; at: Place; name: string; held: boolean; sameVariant: boolean; lowersUnderLock: boolean }
  | { type: "set-irql"; at: Place; name: "KeRaiseIrql" | "KeLowerIrql"; from: number; to: number; locks: number }
  /** A lock that is held to read is taken to write. */
  | { type: "promote"; at: Place }
  /** A queued lock is taken with a handle that every processor would use. */
  | { type: "shared-handle"; at: Place }
  /** A call has left a pageable function above APC_LEVEL. */
  | { type: "pageable-raised"; at: Place; caller: string; irql: number }
  /** Outside code has had a lone handler's queue, or a list of it, and may have done any step. */
  | { type: "queue-handed-out" }
  | { type: "stall"; at: Place; microseconds: number }
  /** Any call that hands lists or a cancel to another driver. */
  | { type: "call-out"; at: Place; name: string; irql: number; locks: number; dispatchFlag: Place | undefined }
  /** `chain` is undefined when it is null, and ends early where it cannot be followed. */
  | { type: "complete"; at: Place; args: Arguments; rightHandle: boolean; chain: CompletedList[] | undefined }
  | { type: "give-away"; at: Place }
  /** A list that is gone is touched, or handed on again. */
  | { type: "use-after"; at: Place; isGiven: boolean }
  /** A loop has come round with nothing changed. */
  | { type: "repeat"; at: Place }
  /** `rightId` is undefined when the ID was computed. `within` holds the functions that are running. */
  | {
      type: "forward";
      at: Place;
      args: Arguments;
      rightHandle: boolean;
      rightId: boolean | undefined;
      within: object[];
    }
  | { type: "early-return"; at: Place; from: object; fromHandler: boolean };

/** How things stand when the handler returns. */
export interface Exit {
  irql: number;
  /** Where each lock that is still held was taken. */
  locks: Place[];
  /** Matches that are still in a lone handler's queue, and that are out of it but not given back. */
  matchesQueued: number;
  matchesTaken: number;
  /** Where the ID was read of a match that nothing holds any more, though another was given back. */
  matchLostAt?: Place;
}

export interface StoryLine {
  at: Place;
  text: string;
}

/** How things stand when NDIS calls the cancel handler. */
export interface EntryState {
  /** What was sent before, with `m` for each match and `o` for each other list. Undefined if the context is unknown. */
  queue: string | undefined;
  irql: number;
}

export interface Path {
  entry: EntryState;
  /** The filter holds a match when the handler is called. */
  holdsMatch: boolean;
  events: Event[];
  /** Undefined if the path throws, or the analysis could not follow it to the end. */
  exit: Exit | undefined;
  /** The first outside call that kept something from being judged. */
  unjudged?: { at: Place; words: string };
  /** For a path through a context of unknown contents: what it does and takes to be so, in order. */
  story?: StoryLine[];
}

/**
 * The paths from one entry state, which can really occur. There are several where a condition
 * could not be decided; what holds on all of them is certain.
 */
export type PathSet = Path[];
