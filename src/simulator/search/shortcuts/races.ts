// The shortcuts that leave out interleavings. Each function is one shortcut, and returns true to take it.
// Most are cases of partial-order reduction: of two interleavings that must end alike, only one is run.
// A look is a hold of a lock, or a read of Head or Tail without one.
import { PASSIVE_LEVEL } from "../../../shim/ndis.js";
import type { Stage } from "../../model/world.js";
import type { Point } from "../../scenario/points.js";
import type { Action, Interruption } from "../../scenario/scenario.js";

const AT_EACH_END = 2;
const MAX_TRIES_PER_WRITE = 12;

function isSend(action: Action): boolean {
  return action === "send-match" || action === "send-other";
}

function isCancel(action: Action): boolean {
  return action === "cancel-match" || action === "cancel-other" || action === "cancel-shifted";
}

/**
 * Leaves out every race, for code that uses its queue without the lock.
 * Each interleaving fails for that one reason, and no race is reported beside that finding.
 */
export function lockIsMissing(hasUnlockedUse: boolean): boolean {
  return hasUnlockedUse;
}

/**
 * Leaves out every race, for a lone handler without state that looks at the queue once.
 * What happens before that look only gives it another queue, and what happens after it cannot reach it.
 */
export function looksOnlyOnce({ traits }: Stage): boolean {
  return !traits.keepsState && !traits.looksTwice;
}

/**
 * Interrupts a lone handler without state only just before a look that is not its first.
 * The queue is all that it shares with other processors, so it notices an interruption only when it next looks.
 */
export function sharesOnlyTheQueue({ traits }: Stage): boolean {
  return !traits.keepsState;
}

/**
 * Outside those points, interrupts a lone handler with state only by another cancel.
 * The send path that the model plays changes nothing but the queue.
 */
export function sendPathWaitsForLook(point: Point, action: Action): boolean {
  return !point.isBetweenLooks && !isCancel(action);
}

/**
 * Does not interrupt a cancel that is itself an interruption, in a lone handler without state.
 * It would meet nothing that a first cancel does not, and leave a queue that two interruptions in a row leave.
 */
export function nestedCancelIsLikeFirst({ traits }: Stage, point: Point): boolean {
  return !traits.keepsState && point.isNested;
}

/**
 * Interrupts a lone handler without state that has only asked IsQueueEmpty only on queues of up to 1.
 * It keeps no pointer, so a queue that changes is to it just another queue, unless it fills or empties.
 */
export function peekTellsOnlyEmptiness({ traits }: Stage, point: Point, lists: number): boolean {
  return !traits.keepsState && point.hasOnlyPeeked && lists > 1;
}

/**
 * Of two interruptions at one point of a lone handler without state, runs only one order.
 * A send and then a take or a cancel leaves a queue that the other order leaves too, or that one interruption does.
 * The two cancels leave the same queue in either order.
 */
export function orderCannotMatter({ traits }: Stage, point: Point, first: Interruption, action: Action): boolean {
  if (traits.keepsState || first.point !== point.kind || first.nth !== point.nth) return false;
  if (isSend(first.action)) return !isSend(action);
  return first.action === "cancel-other" && action !== "cancel-other" && isCancel(action) && point.queue !== "";
}

/**
 * Leaves out a second cancel whose ID is not in the queue, for a lone handler without state.
 * It finds nothing and changes nothing. An empty queue is still tried, since the first cancel may have taken it whole.
 */
export function cancelFindsNothing({ traits }: Stage, { queue }: Point, action: Action): boolean {
  if (traits.keepsState || !isCancel(action) || queue === "") return false;
  return !queue.includes(action === "cancel-other" ? "o" : "m");
}

/**
 * Leaves out a second cancel at another IRQL than the first, for a lone handler without state.
 * The level of one call can reach another only through state.
 */
export function levelsAreNotShared({ traits }: Stage, action: Action): boolean {
  return !traits.keepsState && action === "cancel-shifted";
}

/**
 * On a queue of 3, interrupts a whole filter only between two looks, and a lone handler a second time only there.
 * A race elsewhere is on something other than the queue's links, and shows on a queue of 2 as well.
 */
export function shorterQueueShowsIt(queueLength: number): boolean {
  return queueLength > 2;
}

/**
 * Gives a whole filter two interruptions only on a match and an other, at PASSIVE_LEVEL.
 * This one is for cost. That queue has a list that goes and one that stays, and the first interruption can add a third.
 */
export function oneQueueGetsPairs(queue: string, level: number): boolean {
  return queue !== "mo" || level !== PASSIVE_LEVEL;
}

/**
 * Does not put a whole filter's second interruption just after a release.
 * The next point follows with no lock taken between, and the interruption is tried there.
 */
export function nextPointIsAsGood(point: Point, isSecond: boolean): boolean {
  return isSecond && point.kind === "release";
}

/**
 * Inside a whole filter's forward, tries only another cancel and the completions that the forward brings.
 * A send or a timer there is tried at the point before, and as a step after the cancel.
 */
export function forwardComesLast(point: Point, action: Action): boolean {
  return point.kind === "forward" && !isCancel(action) && action !== "complete-below";
}

/**
 * Where one line of code reaches a point many times in a run, interrupts only the first two times and the last two.
 * The turns in the middle of a loop differ from the second only in how many lists came before.
 */
export function turnIsInTheMiddle(turn: number, turns: number): boolean {
  return turn > AT_EACH_END && turn <= turns - AT_EACH_END;
}

/**
 * Holds a trial for one write with no lock only a dozen times.
 * A write is to a queue or it is not, so it has the same answer in any scenario where the cancel reaches that queue.
 */
export function writeWasTried(tries: number): boolean {
  return tries >= MAX_TRIES_PER_WRITE;
}
