// What a rule is made of.
import type { EntryState, PathSet, StoryLine } from "../src/results/events.js";
import type { Fault, FaultKind, Place } from "../src/results/faults.js";
import type { Spellings } from "../src/results/language.js";
import type { HandlerResult, Severity, StepName } from "../src/results/types.js";

/** A fix that has one right answer. Each front end works out the edits. */
export type FixKind = "annotate" | "declare-role" | "use-getter" | "use-send-aborted" | "append-forward";

/** A fault that a static rule has found. */
export type Observation<Found extends Fault = Fault> = Found & {
  at: Place;
  fixKind?: FixKind;
  /** The entry state from which it is sure to happen, unless it is a fault of the declaration. */
  entry?: EntryState;
  story?: StoryLine[];
};

/** All that the static rules are told of a handler. */
export interface AnalysedHandler {
  name: string;
  /** Where a step that is missing altogether is reported. */
  at: Place;
  kind: HandlerResult["kind"];
  hasRole: boolean;
  tags: { kind: "use-declaration" | "exactly" | "max" | "min"; level: number | undefined; at: Place }[];
  /** The paths through it, by entry state. */
  sets: PathSet[];
}

export type Words<Described> = string | ((fault: Described, spell: Spellings) => string | undefined);

/** A fault that may follow from another, and what is known of the handler as a whole. */
export interface Effect {
  fault: Fault;
  /** How many lists its smallest scenario has, if the simulator saw it. */
  lists: number | undefined;
  /** The handler was seen to read an ID, to take a match out of the queue, and to complete some list. */
  readId: boolean;
  tookMatch: boolean;
  gaveBack: boolean;
}

export interface Message<Described extends Fault = Fault> {
  text: string | ((fault: Described, spell: Spellings) => string);
  label?: Words<Described>;
  note?: Words<Described>;
  help?: Words<Described>;
  severity?: Severity;
  /**
   * Faults of one group are one mistake, and give one finding: the smallest, and of those the one listed first.
   * Without a group, each place gives a finding.
   */
  group?: string | ((fault: Described) => string | undefined);
  /** Its group is one mistake even across the handlers of a whole filter. */
  isShared?: true;
  /** Kinds of fault that are consequences of this one, and are not reported beside it. */
  explains?: FaultKind[];
  /** Its consequences show in whichever handler of a whole filter uses the queue next, not only in its own. */
  spoilsQueue?: boolean;
  /** Of those kinds, the faults that have been shown to stand by themselves. */
  spares?: (effect: Effect) => boolean;
  /** Every interleaving fails for this one reason, so no race is reported beside it. */
  explainsRaces?: true;
  /** The code is judged as if this were fixed. If the fix is only `likely`, a person should confirm a mark. */
  slip?: "certain" | "likely";
  /** It is of a wrong value, so a type error at the same place says the same thing. */
  isOfValue?: true;
  /** The cure, if the fault shows only when the call is interrupted. Null if an interruption is merely how it is proved. */
  raceHelp?: string | null;
}

/** One message for each kind of a union of faults. */
export type Messages<Own extends Fault> = { [Kind in Own["kind"]]: Message<Extract<Own, { kind: Kind }>> };

export type CriterionId = StepName | "declaration" | "safety";

/** What is known of a rule without regard to its kinds of fault. */
export interface RuleInfo<Id extends string = string> {
  id: Id;
  severity: Severity;
  /** The criterion of the default rubric that an error costs. If that is a step, the step is marked as failed too. */
  criterion?: CriterionId;
  /** The simulator has no part in it, so `--static-only` knows all its findings. */
  needsNoRun?: true;
  /** One line. */
  summary: string;
  /** The rule's page, for `explain` and for docs/rules.md. `wrong` and `right` are code. */
  page: { checks: string; why: string; wrong: string; right: string };
}

export interface Rule<Id extends string, Own extends Fault> extends RuleInfo<Id> {
  messages: Messages<Own>;
  /** The static half. A rule without one is decided by the simulator or the compiler. */
  check?(handler: AnalysedHandler): Observation<Own>[];
}
