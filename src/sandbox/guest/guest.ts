// How the script inside the sandbox speaks to the checked code and to the host.
import type { Probe } from "../../results/program.js";

export interface CheckedCode {
  probe: Probe;
  /** Runs the top level afresh. */
  load(): void;
  /** Only restarts the clock and the random numbers. */
  rewind(): void;
  /** Lets the code go on: it has used so many steps, and may now use so many more. */
  allow(used: number, granted: number): void;
  /** Frees a reserve of memory, so that a full heap can be reported. */
  relieve(): void;
}

export interface Guest {
  run(input: string): string;
  /** Called after `run` was broken off. */
  salvage(reason: "time" | "memory"): string;
}
