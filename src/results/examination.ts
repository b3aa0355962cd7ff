// What a language's compiler is given and hands on: plain data, with no syntax in it.
import type { EntryState, StoryLine } from "./events.js";
import type { Fault, Obstacle, Place } from "./faults.js";
import type { Branch, Executable, Site } from "./program.js";
import type { Anchor, Subject } from "./simulation.js";
import type { BuildSettings, Unit } from "./sources.js";
import type { Fix, HandlerResult, Problem } from "./types.js";

export interface Job {
  unit: Unit;
  staticOnly: boolean;
}

export type StaticFault = Fault & {
  at: Place;
  fix?: Fix;
  /** The entry state from which the analysis found it, unless it is a fault of a declaration. */
  entry?: EntryState;
  /** For a context of unknown contents: the path that leads to it. */
  story?: StoryLine[];
};

/** A lone handler, a whole filter, or a miniport's handler. */
export interface ExaminedSubject {
  kind: HandlerResult["kind"];
  handlers: { name: string; at: Place }[];
  anchors: Record<Anchor, Place>;
  faults: StaticFault[];
  /** Unless it is lone: whether the cancel handler, or a helper of it, reads IDs or completes lists. */
  hasQueueCode: boolean;
  /** It has no such code, and yet its send path has some that would keep a list. */
  mayKeepSends?: boolean;
  /** What the static rules could not follow. It counts only if there is no run. */
  unfollowed?: Obstacle;
  /** Absent with `staticOnly`. */
  runnable?: Subject;
  /** Why there is nothing to run, as `not-run` says it. */
  unrunnable?: Obstacle;
}

export interface Suppression {
  at: Place;
  scope: "next-line" | "file";
  /** Empty for every rule. */
  rules: string[];
}

/** Another way in which the code may really be built. */
export interface Alternative {
  /** They follow "It does not break the rule with". */
  words: string;
  /** What is added to the build's own. */
  settings: BuildSettings;
  /** It changes only code that the cancel handler does not reach, and so nothing that the static rules find. */
  needsRun?: boolean;
}

export interface Examination {
  /** Why the file cannot be checked, or not all of it. */
  problem?: Omit<Problem, "span"> & { at?: Place };
  /** If the problem is the want of a tool, or the file's language: the warning that a walk gives in its place. */
  unread?: StaticFault & { kind: "not-run" };
  /** The compiler's own findings. */
  faults: StaticFault[];
  subjects: ExaminedSubject[];
  suppressions: Suppression[];
  /** What had to be guessed to read the code. */
  guesses?: string[];
  /** What those guesses leave open. */
  alternatives?: Alternative[];
  program?: { executable: Executable; sites: Site[]; branches: Branch[] };
}
