// What a language's compiler is given and hands on: plain data, with no syntax in it.
import type { Facts, FaultKind, Place } from "./faults.js";
import type { Branch, Executable, Site } from "./program.js";
import type { Anchor, Subject } from "./simulation.js";
import type { Unit } from "./sources.js";
import type { Fix, Problem } from "./types.js";

export interface Job {
  unit: Unit;
  staticOnly: boolean;
}

export interface StaticFault {
  kind: FaultKind;
  at: Place;
  facts: Facts;
  fix?: Fix;
}

/** A lone handler or a whole filter. */
export interface ExaminedSubject {
  kind: "lone" | "filter";
  handlers: { name: string; at: Place }[];
  anchors: Record<Anchor, Place>;
  faults: StaticFault[];
  /** Whether a whole filter's cancel handler, or a helper of it, reads IDs or completes lists. */
  hasQueueCode: boolean;
  /** Absent with `staticOnly`. */
  runnable?: Subject;
}

export interface Suppression {
  at: Place;
  scope: "next-line" | "file";
  /** Empty for every rule. */
  rules: string[];
}

export interface Examination {
  /** Why the file cannot be checked, or not all of it. */
  problem?: Omit<Problem, "span"> & { at?: Place };
  /** The compiler's own findings. */
  faults: StaticFault[];
  subjects: ExaminedSubject[];
  suppressions: Suppression[];
  program?: { executable: Executable; sites: Site[]; branches: Branch[] };
}
