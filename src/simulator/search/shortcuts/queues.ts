// The shortcuts that leave out queues and levels. Each function is one shortcut, and returns true to take it.
import type { Stage } from "../../model/world.js";

/** After this many scenarios that do not end, or that all crash, there is nothing more to learn. */
const MAX_BREAKDOWNS = 24;
/** A filter that passes on more sends than this before it holds one has a wide window. */
const NARROW_WINDOW = 16;

/**
 * Leaves out a scenario at DISPATCH_LEVEL and APC_LEVEL, once it has run at PASSIVE_LEVEL.
 * The level of a cancel reaches the code in three ways: it asks for or changes the IRQL, it calls something that allows
 * only some levels, or it looks at the level that a lock saved. With none of these, every level runs the same
 * instructions. A dispatch-level flag is wrong only below DISPATCH_LEVEL, so that fault shows at PASSIVE_LEVEL.
 */
export function levelCannotMatter({ subject }: Stage, dependsOnLevel: boolean): boolean {
  return !dependsOnLevel && !subject.seesSavedLevel;
}

/**
 * Leaves out the long queues, and the search for lengths, for a lone handler that has no means to count.
 * Without arithmetic, collections, recursion or state, only flags can tell one length from another, and each further
 * flag has a branch. So the search also requires that the queues of some dozens reach nothing that the short ones did not.
 */
export function codeCannotCount({ subject, traits }: Stage): boolean {
  return subject.kind === "lone" && subject.cannotCount && !traits.keepsState;
}

/**
 * Leaves out the search over earlier cancels, for a lone handler.
 * Code without state does nothing in a later call that it would not do in the first.
 */
export function callsAreAlike({ traits }: Stage): boolean {
  return !traits.keepsState;
}

/**
 * Leaves out the long queues, for code that has failed to end on a short one.
 * Its finding is `termination` already, and on a long queue it would only use up a far larger budget.
 */
export function codeDoesNotEnd(runaways: number): boolean {
  return runaways > 0;
}

/**
 * Leaves out all further scenarios, for code that has often failed to end, or has crashed in every scenario so far.
 * Whatever lies behind such a fault cannot be judged until it is fixed.
 */
export function codeKeepsBreakingDown(runaways: number, crashesFromStart: number): boolean {
  return runaways >= MAX_BREAKDOWNS || crashesFromStart >= MAX_BREAKDOWNS;
}

/**
 * Sends a whole filter each queue of 5 or 6 either singly or as one chain, by turns, and not both ways.
 * How a queue arrives matters to the send handler, which has met every queue of up to 4 both ways.
 */
export function arrivalWasTried(queueLength: number): boolean {
  return queueLength > 4;
}

/**
 * Leaves out the queues of 4 to 6, and the races on queues of 3, for a whole filter with a wide window.
 * This one is for cost alone, since each scenario must first fill the window. The long queues and the search for
 * lengths still give such a filter queues of those lengths, though not in every order.
 */
export function windowIsWide(passed: number): boolean {
  return passed > NARROW_WINDOW;
}
