// The faults that the analysis, the simulator and the compilers can report. Each kind is a type with just its own
// fields, and belongs to one rule, which puts it into words. A kind's name is released, as a finding's `messageId`.
//
// A `list` is the name that a scenario gives an NBL, such as "A". It is optional where the analysis reports the kind
// too, since the analysis has no names for NBLs.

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

/** Which part of the driver NDIS is running. `load` is the top level of its files. */
export type Role =
  "load" | "DriverEntry" | "attach" | "restart" | "send" | "complete" | "timer" | "cancel" | "pause" | "detach";

/** SendQueue as a line of text, such as "Head → A → null, Tail → A". */
type QueueLine = string;

/** Where an NBL went when the filter gave it up. */
export type Destination = "above" | "below" | "freed";

export type MatchFault =
  | { kind: "direct-read" }
  | { kind: "never-read" }
  | { kind: "never-compared" }
  | { kind: "aborts-other"; list?: string; isUnread: boolean }
  /** `difference` says where the two IDs differ, such as "above bit 31". */
  | { kind: "partial-compare"; list?: string; difference: string }
  | { kind: "aborts-unmarked"; list: string }
  | { kind: "unread-in-chain"; first: string; follower: string }
  | { kind: "aborts-by-copy"; list: string; copy: string }
  | { kind: "aborts-other-module"; list: string }
  | { kind: "aborts-uncancelled"; list: string; role: Role };

export type UnlinkFault =
  | { kind: "next-after-relink"; relinked: string; skipped: string; queue: QueueLine }
  | { kind: "chain-not-cut"; first?: string; follower?: string }
  | { kind: "completed-queued"; list?: string }
  /** Only a lone handler's `queue` can be seen. */
  | { kind: "lost"; list: string; isSentDown: boolean; queue?: QueueLine }
  /** `flaw` ends a sentence about the chain, such as "runs in a circle, back to A". */
  | { kind: "broken-queue"; flaw: string; queue: QueueLine }
  | { kind: "stale-tail"; list: string; queue: QueueLine }
  | { kind: "null-tail"; queue: QueueLine }
  | { kind: "left-queued"; list?: string; isUnread: boolean; queue?: QueueLine }
  | { kind: "reordered"; list: string; overtaker: string; queue: QueueLine };

export type CompleteFault =
  /** `status` is undefined if it is not a number. */
  | { kind: "wrong-status"; status: number | undefined }
  | { kind: "no-status"; list?: string }
  | { kind: "null-chain"; callee: string }
  | { kind: "bad-chain"; callee: string; flaw: "circle" | "not-a-list" }
  | { kind: "complete-handle"; isMiniport: boolean }
  | { kind: "completed-late"; list: string; completedBy: Role }
  | { kind: "not-completed"; list?: string; isSentDown: boolean; isMiniport: boolean };

export type ForwardFault =
  | { kind: "early-return" }
  | { kind: "not-forwarded" }
  | { kind: "forward-id" }
  | { kind: "forward-handle" }
  | { kind: "forwarded-twice" };

export type OrderFault = { kind: "forwarded-early" };

export type RoleTypeFault = { kind: "no-role-type"; handler: string; roleType: string };

export type AnnotationFault =
  | { kind: "no-annotation"; handler: string }
  /** `level` is undefined if the tag names none. */
  | { kind: "contradicting-tag"; bound: "exactly" | "max" | "min"; level: number | undefined };

export type IrqlFault =
  | { kind: "level-too-high"; callee: string; level: number; limit: number; isPageable: boolean }
  | { kind: "level-too-low"; callee: string; level: number; limit: number }
  | { kind: "dispatch-flag"; callee: string; level: number }
  | { kind: "wrong-direction"; callee: string; from: number; to: number }
  | { kind: "below-entry"; level: number; entryLevel: number }
  | { kind: "lowered-under-lock"; callee: string }
  /** `where` is the line of the access, such as "line 12 of send.c". */
  | { kind: "paged-memory"; access: MemoryAccess; level: number; role: Role; where: string | undefined }
  | { kind: "pageable-raised"; caller: string; level: number }
  | { kind: "long-stall"; microseconds: number }
  | { kind: "return-level"; level: number; entryLevel: number; role: Role };

export type LockFault =
  /** `touched` is the queued NBL. Without one, it was Head or Tail that was written. */
  | { kind: "unlocked"; touched?: string }
  | { kind: "unlocked-change"; role: Role }
  | { kind: "shared-change" }
  /** `otherRole` takes the same locks in the other order. */
  | { kind: "two-orders"; role: Role; otherRole: Role }
  | { kind: "after-release"; touched: string }
  | { kind: "taken-twice" }
  | { kind: "promoted" }
  | { kind: "shared-handle" }
  | { kind: "held-at-return"; role: Role }
  | { kind: "not-held" }
  | { kind: "wrong-variant"; callee: string }
  | { kind: "call-under-lock"; callee: string };

export type OwnershipFault =
  | { kind: "used-after"; list?: string; went?: Destination }
  | { kind: "given-twice"; list?: string; went?: Destination }
  /** `role` gave the NBL up, and `foundBy` met it later. */
  | { kind: "kept-after-giving"; list: string; went: Destination; role: Role; foundBy: Role }
  | { kind: "foreign-source"; list: string }
  | { kind: "own-source"; list: string }
  | { kind: "frees-foreign"; list: string }
  | { kind: "changes-id"; list: string }
  | { kind: "send-handle"; list: string }
  | { kind: "dropped"; list: string; role: Role }
  | { kind: "pause-keeps"; list: string };

export type OwnSendFault = { kind: "completes-own"; list: string };

export type RegistrationFault = { kind: "no-cancel-handler"; list: string } | { kind: "no-complete-handler" };

export type LifeCycleFault =
  | { kind: "pause-fails"; status: number | undefined }
  | { kind: "pause-twice" }
  | { kind: "never-finished"; role: Role }
  | { kind: "own-below"; list: string }
  | { kind: "sends-when-paused"; list: string }
  | { kind: "refuses-all"; status: number | undefined }
  | { kind: "timer-left" }
  | { kind: "list-left"; list: string };

/** Why the simulator did not take a handler through its queue. `explanation` is a sentence or two. */
export type Obstacle =
  | { cause: "idle" | "restart" | "breakdown" | "miniport" | "no-entry" }
  | { cause: "size"; explanation: string }
  /** `isCutShort` if the handler was entered, and had to be given up before its end. */
  | { cause: "unknown"; explanation: string; isCutShort: boolean }
  /** What `outside` code was handed could not be judged; some scenarios were `given-up`; or, with no run, some `path` was. */
  | { cause: "outside" | "given-up" | "path"; explanation: string }
  /** A finding was withheld, since it rests on a guess about the build. */
  | { cause: "guess"; explanation: string }
  /** The file was not read: for want of the `tool` that reads it, or since it is in another `language`. */
  | { cause: "tool" | "language"; explanation: string };

/** `isOfSendPath` if the code that was not reached is that which would keep a list, and the cancel handler has none for a queue. */
export type NotRunFault = { kind: "not-run"; handler: string; obstacle: Obstacle; isOfSendPath?: true };

export type MemoryAccess = "reads" | "writes" | "calls" | "frees";
export type PointerFlaw =
  "null" | "unset" | "stray" | "freed" | "returned" | "bounds" | "index" | "not-allocated" | "unset-lock";

export type CrashFault =
  | { kind: "throws"; error: string; role: Role }
  /** `pointer` is what the code calls it, and `history` says where its object was made and freed. */
  | { kind: "bad-memory"; access: MemoryAccess; pointer: string; flaw: PointerFlaw; history?: string }
  | { kind: "out-of-stack" }
  | { kind: "out-of-memory" };

export type TerminationFault =
  | { kind: "waits-for-ever"; callee: string; role: Role }
  | { kind: "stands-still" }
  /** `cause` is known if a chain of NBLs runs in a circle, or if the time went in a built-in function. */
  | { kind: "endless"; cause: "circle" | "built-in" | "unknown"; role: Role };

/** A way of writing that is common elsewhere, and is a syntax error in TypeScript. */
export type Habit =
  | "arrow"
  | "address"
  | "dereference"
  | "c-declaration"
  | "c-cast"
  | "directive"
  | "goto"
  | "suffix"
  | "curly-quotes"
  | "entities"
  | "fence"
  | "rich-text";

export type TypeScriptFault =
  | { kind: "type-error"; diagnostic: string }
  | { kind: "syntax-error"; cause: { habit: Habit } | { diagnostic: string } }
  /** `spelling` is how the file's import has the first name, if it has it under another. */
  | { kind: "missing-import"; names: string[]; spelling: string | undefined }
  | { kind: "imported-as-type" }
  /** `right` is undefined for a name that can only be taken out. */
  | { kind: "c-name"; wrong: string; right: string | undefined }
  | { kind: "bare-annotation"; comment: string }
  | { kind: "wrong-case"; wrong: string; right: string }
  | { kind: "macro-assignment"; macro: string; field: string }
  | { kind: "unresolved-import"; specifier: string };

export type CFault =
  /** `line` is the text of the line that Clang speaks of, and `cure` is known where a header or a define is missing. */
  { kind: "compile-error"; diagnostic: string; line: string; cure?: string } | { kind: "missing-include" };

export type SuppressionFault = {
  kind: "unused-suppression";
  /** Undefined for a comment that names no rule. */
  rule: string | undefined;
  /** Present if there is no such rule: what may have been meant. */
  suggestion: string | undefined;
};

export type Fault =
  | MatchFault
  | UnlinkFault
  | CompleteFault
  | ForwardFault
  | OrderFault
  | RoleTypeFault
  | AnnotationFault
  | IrqlFault
  | LockFault
  | OwnershipFault
  | OwnSendFault
  | RegistrationFault
  | LifeCycleFault
  | NotRunFault
  | CrashFault
  | TerminationFault
  | TypeScriptFault
  | CFault
  | SuppressionFault;

export type FaultKind = Fault["kind"];
export type FaultOf<Kind extends FaultKind> = Extract<Fault, { kind: Kind }>;
