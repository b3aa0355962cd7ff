// What a check returns. These types are the JSON of `--format json`, and may only grow.

/** rules/index.ts fills this in, so that the IDs are written in the rules' files alone. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- it is there to be merged into
export interface Registry {}

export type RuleId = Registry extends { ruleId: infer Id } ? Id : string;
export type RuleSetting = "off" | "warn" | "error";
export type RuleSettings = Partial<Record<RuleId, RuleSetting>>;
export type Severity = "error" | "warning";
export type Verdict = "pass" | "fail" | "error" | "skipped";
export type Evidence = "static" | "simulation";

export const STEP_NAMES = ["match", "unlink", "complete", "forward"] as const;
export type StepName = (typeof STEP_NAMES)[number];

/** Lines and columns count from 1, in UTF-16 code units. The end is exclusive. */
export interface Span {
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

/** Replaces `[start, end)` of a file's decoded text, counted in UTF-16 code units after any BOM. */
export interface TextEdit {
  start: number;
  end: number;
  text: string;
}

/** Edits to the finding's file, to be applied together. */
export interface Fix {
  description: string;
  edits: TextEdit[];
}

export interface Finding extends Span {
  rule: RuleId;
  /** Which of the rule's messages this is. */
  messageId: string;
  severity: Severity;
  message: string;
  /** A few words on the span itself. */
  label?: string;
  /** What goes wrong as a result. */
  note?: string;
  /** The cure. */
  help?: string;
  evidence: Evidence[];
  /** The token for `ndis-check replay`. */
  replay?: string;
  /** The handler that it belongs to. The compiler's findings belong to the whole file. */
  handler?: string;
  /** The smallest scenario that shows it, in words. */
  scenario?: string;
  /** That scenario step by step. Present when traces were asked for. */
  trace?: TraceStep[];
  /** In a context of unknown contents, where no scenario shows it: the path through the code that leads to it. */
  path?: { span: Span; text: string }[];
  fix?: Fix;
  /** For a crash or a hang in a cancel: the step that it happens in, then the others that it keeps from being done. */
  stops?: StepName[];
}

/** `else` is a false condition, with or without an `else`. `operand` is the right of `&&`, `||` or `??`. */
export type BranchKind = "then" | "else" | "loop" | "case" | "operand" | "catch" | "function";

/** The branches of the functions that ran. */
export interface Coverage {
  run: number;
  total: number;
  missed: (Span & { kind: BranchKind })[];
}

export interface HandlerResult {
  name: string;
  line: number;
  /** How many scenarios the simulator ran it through. */
  scenarios: number;
  file: string;
  kind: "lone" | "filter" | "miniport";
  /** Which steps the simulator saw it perform. Absent if it was not run. */
  seen?: Record<StepName, boolean>;
  /** Why the simulator could not run it, or had to give scenarios up. */
  cutShort?: string;
  /** How each step stands. */
  steps: Record<StepName, "ok" | "failed" | "not-seen" | "not-needed">;
  /** Absent if it was not run. For a whole filter, these are the branches of all its handlers. */
  branches?: Coverage;
}

/** Why a file has the verdict `error`. For want of a `tool`, a file that was only met in a walk is `skipped`. */
export interface Problem {
  kind:
    "unreadable" | "unsupported" | "syntax" | "import" | "async" | "setup" | "limit" | "timeout" | "tool" | "internal";
  message: string;
  span?: Span;
}

/** A finding of the static rules that was dropped, since the simulator played its case and saw no such fault. */
export interface Refuted extends Span {
  rule: RuleId;
  messageId: string;
}

export interface FileResult {
  file: string;
  verdict: Verdict;
  handlers: HandlerResult[];
  findings: Finding[];
  problem?: Problem;
  /** For a whole filter that was run. */
  filter?: { scenarios: number; heldSends: boolean };
  /** What was guessed, and what the simulator left undone. */
  notes?: string[];
  /** Each header and name that had to be guessed. No finding rests on one. */
  guesses?: string[];
  refuted?: Refuted[];
  /** How many findings were left out because the baseline has them. */
  baselined?: number;
}

export interface Report {
  formatVersion: 1;
  results: FileResult[];
}

/** One list in a drawing, or a run of them that was folded. */
export type DrawnList = { name: string; match: boolean } | { folded: number };

export type QueueDrawing =
  /** A lone handler's SendQueue: the chain from Head, where it ends, and what Tail points at. */
  | { kind: "linked"; module: number; chain: DrawnList[]; end: string; tail: string }
  /** A whole filter, as NDIS sees it. */
  | { kind: "held"; module: number; held: DrawnList[]; below: DrawnList[] };

export interface TraceStep {
  /** `ndis`: NDIS or another driver acts. `code`: the checked code does. `print`: DbgPrint. `fault`: a rule breaks. */
  kind: "ndis" | "code" | "print" | "fault";
  processor: number;
  irql: number;
  locks: string[];
  text: string;
  span?: Span;
  /** Present when the queue has changed. */
  queue?: QueueDrawing;
}

export interface Replay {
  formatVersion: 1;
  file: string;
  token: string;
  scenario: string;
  verdict: Verdict;
  findings: Finding[];
  trace: TraceStep[];
  problem?: Problem;
}
