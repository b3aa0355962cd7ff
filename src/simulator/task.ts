// What the host asks of the simulator.
import type { Executable } from "../results/program.js";
import type { Subject } from "../results/simulation.js";
import type { Scenario } from "./scenario/scenario.js";

/** IDs, in decimal, to use in place of the standard ones: that of the cancel, and that of each list. */
export interface ChosenIds {
  cancel: string;
  lists: (string | null)[];
}

export type Task = { do: "explore"; traces: boolean } | { do: "replay"; scenario: Scenario; ids?: ChosenIds };

export interface Input {
  executable: Executable;
  subject: Subject;
  task: Task;
}
