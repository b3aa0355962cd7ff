// Cuts the scenario of each fault down to the smallest that shows it.
import type { Fault } from "../../results/simulation.js";
import {
  FIRE_TIMERS,
  interrupted,
  isInterrupted,
  lastCancelOf,
  send,
  sizeOf,
  type Interruption,
  type Scenario,
} from "../scenario/scenario.js";
import { shrink } from "./shrink.js";
import { keyOf, type Trials } from "./trials.js";

/** What shrinking may cost for one handler, in the runner's count of work. */
const SHRINK_WORK = 1_500_000;

/** Scenarios in which a call under a lock may become the deadlock that it risks. */
function withReentry(scenario: Scenario): Scenario[] {
  const completions: Interruption[] = [{ point: "forward", nth: 1, action: "complete-below" }];
  const last = lastCancelOf(scenario);
  if (last < 0) return [];
  return [
    interrupted(scenario, last, [{ point: "complete", nth: 1, action: "send-other" }]),
    interrupted(scenario, last, completions),
    interrupted([send("o"), FIRE_TIMERS, ...scenario], last + 2, completions),
  ];
}

export function refine(trials: Trials, traces: boolean): void {
  const { runner, diagnosis, found } = trials;
  const limit = runner.work + SHRINK_WORK;
  // Small cases first, so that a large one cannot spend what they need.
  for (const [key, first] of [...found].sort(([, a], [, b]) => sizeOf(a.scenario) - sizeOf(b.scenario))) {
    let witness = first;
    const reproduce = (scenario: Scenario): Fault | undefined =>
      diagnosis.run((trials.current = scenario), null, "drawn").faults.find((fault) => keyOf(fault) === key);
    const stillFails = (scenario: Scenario): boolean => {
      const fault = reproduce(scenario);
      if (fault) witness = { ...first, ...fault, scenario };
      return fault !== undefined;
    };
    if ("queue" in first.facts) stillFails(first.scenario);
    shrink(first.scenario, stillFails, () => runner.work < limit);

    if (witness.kind === "call-under-lock" && !isInterrupted(witness.scenario)) {
      for (const scenario of withReentry(witness.scenario)) {
        const fault = reproduce(scenario);
        if (fault?.facts.detail !== "deadlock") continue;
        witness = { ...fault, scenario };
        break;
      }
    }
    if (traces) witness.trace = diagnosis.run(witness.scenario, null, "traced").trace;
    found.set(key, witness);
  }
}
