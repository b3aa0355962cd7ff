// Which steps a crash or a hang costs, from where the cancel was in each scenario that showed it.
import { STEP_NAMES, type StepName } from "../../results/types.js";
import type { Breakdown } from "../model/breakdown.js";

/**
 * The step that it happens in, then the others that it keeps from being done.
 * @param isUsual it happens on most queues, so that no step can be said to work.
 */
export function stepsStopped(breakdowns: Breakdown[], isUsual: boolean): StepName[] {
  const walking = breakdowns.filter(({ isWalking }) => isWalking);
  const ranks = (walking.length > 0 ? walking : breakdowns).map(({ step }) => STEP_NAMES.indexOf(step));
  const step = STEP_NAMES[ranks.reduce((a, b) => (walking.length > 0 ? Math.min(a, b) : Math.max(a, b)))]!;
  const others = STEP_NAMES.filter(
    (other) => other !== step && (isUsual || breakdowns.some(({ undone }) => undone.includes(other))),
  );
  return [step, ...others];
}
