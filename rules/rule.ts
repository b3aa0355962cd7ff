// What a rule is made of, and the helpers with which it reads the analysis's paths.
import type { Event, Path, PathSet, StoryLine } from "../src/results/events.js";
import type { Facts, FaultKind, Place } from "../src/results/faults.js";
import type { Spellings } from "../src/results/language.js";
import type { HandlerResult, Severity, StepName } from "../src/results/types.js";

/** A repair that has one right answer. Each language works out the edits. */
export type Mend = "annotate" | "declare-role" | "use-getter" | "use-send-aborted" | "append-forward";

export interface Observation {
  kind: FaultKind;
  at: Place;
  facts?: Facts;
  mend?: Mend;
  story?: StoryLine[];
}

export interface HandlerFacts {
  name: string;
  /** Where a step that is missing altogether is reported. */
  at: Place;
  kind: HandlerResult["kind"];
  hasRole: boolean;
  tags: { kind: "use-declaration" | "exactly" | "max" | "min"; level: number | undefined; at: Place }[];
  /** The paths through it, by entry state. */
  sets: PathSet[];
}

type Words = string | ((facts: Facts, spell: Spellings) => string | undefined);

/** A fault that may follow from another, and what is known of the handler as a whole. */
export interface Effect {
  kind: FaultKind;
  facts: Facts;
  /** How many lists its smallest scenario has, if the simulator saw it. */
  lists: number | undefined;
  /** The handler was seen to read an ID, to take a match out of the queue, and to complete some list. */
  readId: boolean;
  tookMatch: boolean;
  gaveBack: boolean;
}

export interface Message {
  text: Words;
  label?: Words;
  note?: Words;
  help?: Words;
  severity?: Severity;
  /**
   * Faults of one group are one mistake, and give one finding: the smallest, and of those the one listed first.
   * Without a group, each place gives a finding.
   */
  group?: string | ((facts: Facts) => string | undefined);
  /** Its group is one mistake even across the handlers of a whole filter. */
  isShared?: true;
  /** Kinds of fault that are consequences of this one, and are not reported beside it. */
  explains?: FaultKind[];
  /** Its consequences show in whichever handler of a whole filter uses the queue next, not only in its own. */
  spoilsQueue?: boolean;
  /** Of those kinds, the faults that have been shown to stand by themselves. */
  spares?: (effect: Effect) => boolean;
  /** The code is judged as if this were mended. If the mend is only `likely`, a person should confirm a mark. */
  slip?: "certain" | "likely";
  /** It is of a wrong value, so a type error at the same place says the same thing. */
  isOfValue?: true;
  /** The cure, if the fault shows only when the call is interrupted. Null if an interruption is merely how it is proved. */
  raceHelp?: string | null;
}

export type CriterionId = StepName | "declaration" | "safety";

export interface Rule<Id extends string = string> {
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
  /** By kind of fault. */
  messages: Record<string, Message>;
  /** The static half. A rule without one is decided by the simulator or the compiler. */
  check?(handler: HandlerFacts): Observation[];
}

export function eventsOf<Type extends Event["type"]>(path: Path, type: Type): Extract<Event, { type: Type }>[] {
  return path.events.filter((event): event is Extract<Event, { type: Type }> => event.type === type);
}

/** What happens after the fault does not lead to it. */
function storyTo({ at }: Observation, { story }: Path): StoryLine[] | undefined {
  const last = story?.findLastIndex(
    (step) => step.at.file === at.file && step.at.start <= at.start && at.start < step.at.end,
  );
  return last !== undefined && last > 0 ? story?.slice(0, last + 1) : story;
}

/** What `find` reports on every path from some entry state, and so is sure to happen. */
export function certain({ sets }: HandlerFacts, find: (path: Path) => Observation[]): Observation[] {
  const same = (a: Observation, b: Observation): boolean =>
    a.kind === b.kind && a.at.file === b.at.file && a.at.start === b.at.start;
  const found: Observation[] = [];
  for (const set of sets) {
    const [first = [], ...others] = set.map(find);
    for (const candidate of first) {
      const isShared = others.every((observations) => observations.some((other) => same(candidate, other)));
      if (isShared && !found.some((known) => same(candidate, known)))
        found.push({ ...candidate, story: storyTo(candidate, set[0]!) });
    }
  }
  return found;
}

/** Whether every path was followed to its end, and none has such an event. */
export function never({ sets }: HandlerFacts, test: (event: Event) => boolean): boolean {
  return sets.length > 0 && sets.every((set) => set.every((path) => path.exit && !path.events.some(test)));
}
