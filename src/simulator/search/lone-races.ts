// The races of a lone handler. Wherever it holds no lock, another processor may queue a send, take the head off the
// queue, or cancel.
import type { Point } from "../scenario/points.js";
import {
  cancel,
  countLists,
  lastCancelOf,
  send,
  type Action,
  type Interruption,
  type Scenario,
} from "../scenario/scenario.js";
import { queuesUpTo } from "./queues.js";
import { raceLevels } from "./race-levels.js";
import { CALL_POINTS, LOOK_POINTS, RACED_QUEUE, SENDS, TWICE_RACED_QUEUE, type RaceBase } from "./races.js";
import type { Trials } from "./trials.js";

function isPointLeftOut(
  { runner: { stage }, shortcuts }: Trials,
  point: Point,
  lists: number,
  isSecond: boolean,
): boolean {
  if (shortcuts.nestedCancelIsLikeFirst(stage, point)) return true;
  if (shortcuts.peekTellsOnlyEmptiness(stage, point, lists)) return true;
  if (point.isBetweenLooks) return false;
  return shortcuts.sharesOnlyTheQueue(stage) || (isSecond && shortcuts.shorterQueueShowsIt(lists));
}

function isActionLeftOut(trials: Trials, point: Point, first: Interruption | undefined, action: Action): boolean {
  const { shortcuts } = trials;
  const { stage } = trials.runner;
  if (shortcuts.sendPathWaitsForLook(point, action)) return true;
  if (shortcuts.levelsAreNotShared(stage, action)) return true;
  if (shortcuts.cancelFindsNothing(stage, point, action)) return true;
  return first !== undefined && shortcuts.orderCannotMatter(stage, point, first, action);
}

/** @param edges scenarios in which the code has just changed what it does. Without them, only the listed races are given. */
export function loneRaces(trials: Trials, edges: Scenario[] | undefined): RaceBase[] {
  const { shortcuts } = trials;
  const { stage } = trials.runner;
  if (shortcuts.looksOnlyOnce(stage)) return [];
  const { levels, cancels } = raceLevels(trials);

  const baseOf = (scenario: Scenario, mostInterruptions: 1 | 2): RaceBase => ({
    scenario,
    step: lastCancelOf(scenario),
    kinds: shortcuts.sharesOnlyTheQueue(stage) ? LOOK_POINTS : CALL_POINTS,
    mostInterruptions,
    actionsAt(point, first) {
      if (isPointLeftOut(trials, point, countLists(scenario), first !== undefined)) return [];
      const takes: Action[] = point.queue === "" ? [] : ["take-head"];
      return [...SENDS, ...takes, ...cancels].filter((action) => !isActionLeftOut(trials, point, first, action));
    },
  });

  // With one hold of the lock, only Head and Tail can be stale, and a queue of two has both.
  const goesDeeper = edges !== undefined && stage.traits.holdsTwice;
  const short = queuesUpTo(RACED_QUEUE).flatMap((queue) => {
    const mostInterruptions = queue.length <= TWICE_RACED_QUEUE || goesDeeper ? 2 : 1;
    return levels.map((level) => baseOf([send(queue), cancel(level)], mostInterruptions));
  });
  return [...short, ...(edges ?? []).map((scenario) => baseOf(scenario, 1))];
}
