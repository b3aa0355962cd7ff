// The log of one scenario: all that the model saw happen, in order. The model writes it and never reads it. The
// diagnosis and the trace read it, and know nothing else of the scenario.
import type { Role } from "../../results/faults.js";
import type { Event } from "./events.js";
import type { Symptom } from "./symptoms.js";

export interface ProcessorSnapshot {
  index: number;
  irql: number;
  /** The names of the locks that it holds. */
  locks: string[];
}

export interface Entry<Content extends Event | Symptom = Event | Symptom> {
  content: Content;
  /** The instruction of the checked code that was running, or NO_SITE. */
  site: number;
  /** The call from NDIS that was running, if any: a number that no other call has, and which handler it is of. */
  call: number | undefined;
  role: Role | undefined;
  processor: ProcessorSnapshot;
}

export type Log = readonly Entry[];

export type ContentOf<Type extends (Event | Symptom)["type"]> = Extract<Event | Symptom, { type: Type }>;

export function isOfType<Type extends (Event | Symptom)["type"]>(
  entry: Entry,
  type: Type,
): entry is Entry<ContentOf<Type>> {
  return entry.content.type === type;
}
