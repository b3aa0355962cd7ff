// What the host asks of the simulator.
import type { EntryState } from "../results/events.js";
import type { Executable } from "../results/program.js";
import type { Subject } from "../results/simulation.js";
import type { Scenario } from "./scenario/scenario.js";

/** IDs, in decimal, to use in place of the standard ones: that of the cancel, and that of each list. */
export interface ChosenIds {
  cancel: string;
  lists: (string | null)[];
}

export interface Exploring {
  do: "explore";
  traces: boolean;
  /** Adds every scenario that the contract lists, with no shortcut. */
  exhaustive: boolean;
}

export interface Replaying {
  do: "replay";
  scenario: Scenario;
  ids?: ChosenIds;
}

export type Task = Exploring | Replaying;

export interface Input {
  executable: Executable;
  subject: Subject;
  task: Task;
  /** The entry states from which the static rules found a fault. */
  entries: EntryState[];
}

/** How many times the usual steps, and the usual processor time, an exhaustive search may take in all. */
export const EXHAUSTIVE_FACTOR = 20;
