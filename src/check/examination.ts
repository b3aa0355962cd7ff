// What the compiler's side of the pipeline hands on: plain data, with nothing of ts-morph in it.
import type { Suppression } from "../load/comments.js";
import type { Unit } from "../load/units.js";
import type { Facts, FaultKind, Place } from "../results/faults.js";
import type { Fix, Problem } from "../results/types.js";
import type { Executable } from "../sandbox/guest/probe.js";
import type { Site } from "../sandbox/instrument.js";
import type { Anchor, Subject } from "../simulator/protocol.js";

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
  /** Absent with `staticOnly`. */
  runnable?: Subject;
}

export interface Examination {
  /** Why the file cannot be checked, or not all of it. */
  problem?: Omit<Problem, "span"> & { at?: Place };
  /** The compiler's own findings. */
  faults: StaticFault[];
  subjects: ExaminedSubject[];
  suppressions: Suppression[];
  program?: { executable: Executable; sites: Site[] };
}
