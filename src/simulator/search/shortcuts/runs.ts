// The shortcuts that make one scenario cheaper. Each function is one shortcut, and returns true to take it.
import type { Stage } from "../../model/world.js";

const DIAGNOSES_OF_ONE_SORT = 8;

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
 * Leaves out the diagnosis of a scenario whose symptoms have already been diagnosed several times.
 * The scenario is still played and watched. Its symptoms are of the same sorts, at the same places and in the same
 * order, and differ only in which lists they are of. Short scenarios come first, so the smallest case is among those
 * that were diagnosed.
 */
export function symptomsAreFamiliar(timesDiagnosed: number): boolean {
  return timesDiagnosed >= DIAGNOSES_OF_ONE_SORT;
}
