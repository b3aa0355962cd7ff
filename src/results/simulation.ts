// What the simulator is told of the code, and what it reports. All of it crosses the sandbox's boundary as JSON.
import type { EntryState } from "./events.js";
import type { Fault, FaultKind, IrqlRange, Role } from "./faults.js";
import type { StepName, TraceStep } from "./types.js";

export interface Subject {
  kind: "lone" | "filter";
  /** Which captured value is the lone handler, or the filter's DriverEntry. */
  entry: number;
  /** Whether the code has top-level state that two processors could share. */
  stateful: boolean;
  /** It has only flags and pointers, and so no counter or batch that a long queue could fill. */
  cannotCount: boolean;
  /** It can read the IRQL that a lock saved, or choose the one that a release goes back to. */
  seesSavedLevel: boolean;
  /** A filter that fails to start may only lack a device or a setting, and is then not to blame. */
  mayNotStart: boolean;
  /** How many places report their operands. */
  comparisons: number;
  /** The limits of the shim's functions, by name. */
  shimLevels: Record<string, IrqlRange>;
  /** The annotated helpers, by the number that the instrumented code passes on entry. */
  helpers: (IrqlRange & { name: string; site: number })[];
}

/** A place that no instruction marks: the name of a handler, or its line in the registration. */
export type Anchor =
  "cancel" | "send" | "complete" | "pause" | "restart" | "cancel-registration" | "complete-registration";

/** A fault, with the handler and the place that are to blame for it. */
export interface Blame {
  fault: Fault;
  role: Role;
  /** An index into the table of instrumented sites, or an anchor. */
  site: number | Anchor;
  /** Narrows the site to one argument of a call, or to the value of an assignment (0). */
  operand?: number;
}

export type SimulatedStep = Omit<TraceStep, "span"> & { site?: number; blame?: Blame };

/** A scenario, as far as a finding needs to know it. */
export interface Case {
  words: string;
  token: string;
  /** The token under which a warning fails the replay too. */
  strictToken: string;
  /** Orders cases, smallest first. */
  size: number;
  /** How many lists the driver above sends. */
  lists: number;
  /** What it needs to happen in the middle of a call. Re-entry comes from a driver that the code itself has called. */
  needs?: "race" | "reentry";
}

export interface Witness extends Blame {
  shownBy: Case;
  stops?: StepName[];
  trace?: SimulatedStep[];
}

/** The entry state of a static finding, which the simulator has played to its end with every list in its place. */
export interface PlayedEntry extends EntryState {
  /** What it found there. */
  kinds: FaultKind[];
}

/** What the cancel handler did in a replayed scenario. Lists are numbered in order of arrival. */
export interface Effects {
  completions: { list: number; status: number | null }[][];
  /** In hexadecimal; null for a value that is no ID. */
  forwards: (string | null)[];
  remaining: number[];
  printed: string[];
}

/** Something that the model does not know, for which a scenario was given up. */
export interface Unknown {
  /** A sentence. */
  words: string;
  role: Role;
  site: number;
}

/** What could not be judged, because outside code had a part in it. */
export interface Unjudged {
  /** A sentence without its full stop, about the first such call. */
  words: string;
  site: number;
  /** The steps that any such call may have done. */
  steps: StepName[];
}

export interface Simulation {
  witnesses: Witness[];
  playedEntries: PlayedEntry[];
  scenarios: number;
  seen: Record<StepName, boolean>;
  /** Whether the handler ever took a match out of the queue. */
  tookMatch: boolean;
  /** Whether it ever treated a match as one, and whether it ever completed any list in a cancel. */
  pickedMatch: boolean;
  gaveBack: boolean;
  heldSends: boolean;
  /** The probe's `hits`. */
  hits: number[];
  /** What the search did not get to, in words. */
  left: string[];
  /** Whether the code allocated lists of its own. */
  allocates: boolean;
  unknown?: Unknown;
  unjudged?: Unjudged;
  /** Why a filter that `mayNotStart` did not. */
  unstarted?: string;
  /** Why the code could not be judged. */
  problem?: { kind: "setup" | "async" | "limit" | "internal"; message: string };
  trace?: SimulatedStep[];
  effects?: Effects;
}
