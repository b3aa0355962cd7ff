// Cuts the scenario of each fault down to the smallest that shows it, and traces that one.
import type { Blame } from "../../results/simulation.js";
import type { Log } from "../log/log.js";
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
import { traceOf } from "../trace/trace.js";
import { shrink } from "./shrink.js";
import type { Trials } from "./trials.js";
import { keyOf, type Found } from "./witnesses.js";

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

/** Plays a scenario, and gives the fault with this key if it still shows. */
function reproduce(trials: Trials, scenario: Scenario, key: string): { blame: Blame; log: Log } | undefined {
  trials.current = scenario;
  const { outcome, diagnosis } = trials.investigator.investigate(scenario, trials.manner(), () => true);
  const blame = diagnosis?.conclusions.find((conclusion) => keyOf(conclusion.blame) === key)?.blame;
  return blame && { blame, log: outcome.log };
}

function smallest(trials: Trials, key: string, first: Found, workLimit: number): Found {
  let witness = first;
  const stillFails = (scenario: Scenario): boolean => {
    const again = reproduce(trials, scenario, key);
    if (again) witness = { ...first, blame: again.blame, scenario };
    return again !== undefined;
  };
  shrink(first.scenario, stillFails, () => trials.runner.work < workLimit);
  return witness;
}

function withDeadlock(trials: Trials, key: string, witness: Found): Found {
  if (witness.blame.fault.kind !== "call-under-lock" || isInterrupted(witness.scenario)) return witness;
  for (const scenario of withReentry(witness.scenario)) {
    const again = reproduce(trials, scenario, key);
    if (again?.log.some(({ content }) => content.type === "deadlocked")) return { blame: again.blame, scenario };
  }
  return witness;
}

function withTrace(trials: Trials, witness: Found): Found {
  trials.current = witness.scenario;
  const { outcome, diagnosis } = trials.investigator.investigateFully(witness.scenario, trials.manner());
  return { ...witness, trace: traceOf(outcome.log, diagnosis) };
}

export function refine(trials: Trials, needsTraces: boolean): void {
  const { byKey } = trials.witnesses;
  const workLimit = trials.runner.work + SHRINK_WORK;
  // Small cases first, so that a large one cannot spend what they need.
  const bySize = [...byKey].sort(([, a], [, b]) => sizeOf(a.scenario) - sizeOf(b.scenario));
  for (const [key, first] of bySize) {
    const witness = withDeadlock(trials, key, smallest(trials, key, first, workLimit));
    byKey.set(key, needsTraces ? withTrace(trials, witness) : witness);
  }
}
