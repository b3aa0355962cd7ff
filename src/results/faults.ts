// The words that the analysis, the simulator and the rules share: a fault is a kind, a place and facts.
// Each kind belongs to one rule, which turns it into a message.

/** A range of a file's decoded text. */
export interface Place {
  file: string;
  start: number;
  end: number;
}

/** The levels at which a function may be called. */
export interface IrqlRange {
  min: number;
  max: number;
  /** The limit is there because the function's code can be paged out. */
  isPageable?: true;
}

/** What the simulator can see go wrong. */
export type SimulatedKind =
  | "direct-read"
  | "never-read"
  | "aborts-other"
  | "aborts-unmarked"
  | "partial-compare"
  | "aborts-other-module"
  | "aborts-uncancelled"
  | "unread-in-chain"
  | "aborts-by-copy"
  | "left-queued"
  | "next-after-relink"
  | "completed-queued"
  | "chain-not-cut"
  | "lost"
  | "reordered"
  | "stale-tail"
  | "null-tail"
  | "broken-queue"
  | "not-completed"
  | "completed-late"
  | "wrong-status"
  | "no-status"
  | "null-chain"
  | "bad-chain"
  | "complete-handle"
  | "not-forwarded"
  | "early-return"
  | "forward-id"
  | "forward-handle"
  | "forwarded-twice"
  | "forwarded-early"
  | "level-too-high"
  | "level-too-low"
  | "dispatch-flag"
  | "wrong-direction"
  | "below-entry"
  | "return-level"
  | "lowered-under-lock"
  | "long-stall"
  | "unlocked"
  | "unlocked-change"
  | "shared-change"
  | "two-orders"
  | "after-release"
  | "held-at-return"
  | "taken-twice"
  | "not-held"
  | "wrong-variant"
  | "call-under-lock"
  | "used-after"
  | "given-twice"
  | "kept-after-giving"
  | "foreign-source"
  | "own-source"
  | "frees-foreign"
  | "changes-id"
  | "send-handle"
  | "dropped"
  | "pause-keeps"
  | "completes-own"
  | "no-cancel-handler"
  | "no-complete-handler"
  | "pause-fails"
  | "pause-twice"
  | "never-finished"
  | "own-below"
  | "sends-when-paused"
  | "refuses-all"
  | "timer-left"
  | "list-left"
  | "waits-for-ever"
  | "throws"
  | "bad-memory"
  | "out-of-stack"
  | "out-of-memory"
  | "endless";

/** Names one message of one rule. A kind that only a static rule finds is written in that rule's file alone. */
export type FaultKind = SimulatedKind | (string & {});

/** What a message needs to know. Each kind uses a few of these. */
export interface Facts {
  /** The list concerned, by its name in the scenario. */
  list?: string;
  /** A second list, or what a pointer holds. */
  other?: string;
  /** The function, lock or handler concerned. */
  name?: string;
  /** Which of the filter's handlers was running. */
  role?: string;
  status?: number;
  level?: number;
  /** The level that was needed or expected. */
  limit?: number;
  /** SendQueue at that moment, as a line of text. */
  queue?: string;
  /** What was done to memory: "reads", "writes", "calls" or "frees". */
  access?: string;
  /** Anything else, in words. */
  detail?: string;
}

/** The longest that a driver may spin, in microseconds. */
export const MAX_STALL = 50;

const LEVEL_NAMES: Record<number, string> = {
  0: "PASSIVE_LEVEL",
  1: "APC_LEVEL",
  2: "DISPATCH_LEVEL",
  15: "HIGH_LEVEL",
};

export function levelName(level: number | undefined): string {
  return LEVEL_NAMES[level ?? -1] ?? `IRQL ${level}`;
}
