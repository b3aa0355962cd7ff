// The shortcuts that make one scenario cheaper. Each function is one shortcut, and returns true to take it.
import type { Stage } from "../../model/world.js";

const DIAGNOSES_OF_ONE_SORT = 4;

/**
 * Runs the top level of the files once, and not before each scenario.
 * Code without state leaves nothing behind in it.
 */
export function topLevelStaysFresh({ traits }: Stage): boolean {
  return !traits.keepsState;
}

/**
 * Checks a lone handler's queue of more than 64 when the cancel returns, and not at each release of its lock.
 * To walk it at every release would make the model quadratic. A queue that is broken at one release and whole again at
 * the end shows that on a short queue too, unless it takes a long one to fill a batch: then the search for lengths
 * tries the shortest such queue. If anything at all is wrong, the scenario is played again with every check.
 */
export function longQueueIsCheckedAtReturn(): boolean {
  return true;
}

/**
 * Leaves out the diagnosis of a scenario, if each of its symptoms has already been diagnosed several times.
 * The scenario is still played and watched. Each symptom is of a known sort, at a known place and after the same first
 * symptom, and differs only in which lists it is of. Short scenarios come first, so the smallest case is among those
 * that were diagnosed.
 */
export function symptomIsFamiliar(timesDiagnosed: number): boolean {
  return timesDiagnosed >= DIAGNOSES_OF_ONE_SORT;
}

/**
 * Logs only the first few turns of code that has been seen to use up all its steps.
 * The short log is used only if it ends in the same loop, after the same symptoms. More turns would add only repeats.
 */
export function endlessLoopRepeatsItself(): boolean {
  return true;
}
