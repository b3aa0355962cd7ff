// The races of a whole filter: in its cancel handler, in its other handlers, and at each write that it makes with no lock.
import type { Traits } from "../log/traits.js";
import type { Point } from "../scenario/points.js";
import {
  cancel,
  COMPLETE_ALL,
  COMPLETE_ONE,
  DETACH,
  FIRE_TIMERS,
  IDLE,
  lastCancelOf,
  send,
  tidy,
  type Action,
  type Scenario,
} from "../scenario/scenario.js";
import { queuesUpTo } from "./queues.js";
import { raceLevels } from "./race-levels.js";
import { CALL_POINTS, LOOK_POINTS, RACED_QUEUE, SENDS, TWICE_RACED_QUEUE, type RaceBase } from "./races.js";
import type { Trials } from "./trials.js";

/** Scenarios that each end in one step of a filter's work, with lists both queued and below. */
function busyScenarios({ hasTimers }: Traits, lead: string): Scenario[] {
  const ticks = hasTimers ? [FIRE_TIMERS] : [];
  const ofTimers = hasTimers ? ["mm", "omo"].map((queue) => [send(lead + queue), FIRE_TIMERS]) : [];
  const scenarios: Scenario[] = [
    [send(lead), send("m")],
    [send(`${lead}m`), send("mo", false)],
    ...ofTimers,
    [send(`${lead}m`), ...ticks, send("mom"), COMPLETE_ONE],
    [send(`${lead}mo`), ...ticks, send("om"), COMPLETE_ALL],
    [send(`${lead}mom`), IDLE],
  ];
  return scenarios.map(tidy);
}

/** A trial for each write to something that holds lists, which the filter makes with no lock. */
export function unlockedWrites(trials: Trials, passed: number): RaceBase[] {
  const lead = "o".repeat(passed);
  const tries = new Map<number, number>();
  const actionsAt = ({ site }: Point): Action[] => {
    const tried = tries.get(site) ?? 0;
    if (trials.shortcuts.writeWasTried(tried)) return [];
    tries.set(site, tried + 1);
    return ["cancel-match"];
  };
  const scenarios = [...busyScenarios(trials.runner.stage.traits, lead), [send(`${lead}mom`), DETACH]];
  return scenarios.map((scenario) => ({
    scenario,
    step: scenario.length - 1,
    kinds: ["write"],
    mostInterruptions: 1,
    actionsAt,
  }));
}

/** All that can happen at a point of a cancel. */
function actionsInCancel(point: Point, cancels: Action[]): Action[] {
  const isCallDown = point.kind === "forward" || point.kind === "send";
  const actions: Action[] = isCallDown && point.canComplete ? ["complete-below"] : [];
  actions.push(...SENDS, ...cancels);
  if (point.canComplete) actions.push("take-head");
  if (point.canFire) actions.push("fire-timers");
  return actions;
}

/** All that can happen at a point of a send, complete or timer handler. */
function actionsInOthers({ kind }: Point, cancels: Action[]): Action[] {
  if (kind === "send") return ["complete-below", ...cancels];
  if (kind === "complete") return ["send-other", ...cancels];
  return cancels;
}

class FilterRaces {
  private readonly lead: string;
  private readonly levels: number[];
  private readonly cancels: Action[];

  constructor(
    private readonly trials: Trials,
    private readonly passed: number,
  ) {
    const { levels, cancels } = raceLevels(trials);
    this.lead = "o".repeat(passed);
    this.levels = levels;
    this.cancels = cancels;
  }

  onShortQueues(): RaceBase[] {
    return queuesUpTo(RACED_QUEUE).flatMap((queue) => this.levels.flatMap((level) => this.onQueue(queue, level)));
  }

  inOtherHandlers(): RaceBase[] {
    return busyScenarios(this.trials.runner.stage.traits, this.lead).map((scenario) => ({
      scenario: [...scenario, IDLE],
      step: scenario.length - 1,
      kinds: CALL_POINTS,
      mostInterruptions: 1,
      actionsAt: (point) => actionsInOthers(point, this.cancels),
    }));
  }

  /** The cancel meets lists that are below. One that has been down before may be carrying another's ID. */
  withListsBelow(): RaceBase[] {
    const { lead } = this;
    return [
      this.everywhere([send(`${lead}m`), IDLE, send("o"), FIRE_TIMERS, cancel(), IDLE], 1),
      this.everywhere([send(`${lead}mo`), FIRE_TIMERS, send("om"), cancel(), IDLE], 1),
    ];
  }

  betweenLooks(scenario: Scenario): RaceBase[] {
    if (!this.trials.runner.stage.traits.looksTwice) return [];
    const actionsAt = (point: Point): Action[] => (point.isBetweenLooks ? actionsInCancel(point, this.cancels) : []);
    return [{ scenario, step: lastCancelOf(scenario), kinds: LOOK_POINTS, mostInterruptions: 1, actionsAt }];
  }

  private onQueue(queue: string, level: number): RaceBase[] {
    const { shortcuts } = this.trials;
    const scenario = [send(this.lead + queue), cancel(level), IDLE];
    const isWide = shortcuts.windowIsWide(this.passed);
    if (shortcuts.shorterQueueShowsIt(queue.length)) return isWide ? [] : this.betweenLooks(scenario);
    const getsOne = queue.length > TWICE_RACED_QUEUE || isWide || shortcuts.oneQueueGetsPairs(queue, level);
    return [this.everywhere(scenario, getsOne ? 1 : 2)];
  }

  private everywhere(scenario: Scenario, mostInterruptions: 1 | 2): RaceBase {
    const { shortcuts } = this.trials;
    return {
      scenario,
      step: lastCancelOf(scenario),
      kinds: CALL_POINTS,
      mostInterruptions,
      actionsAt: (point, first) => {
        if (shortcuts.nextPointIsAsGood(point, first !== undefined)) return [];
        return actionsInCancel(point, this.cancels).filter((action) => !shortcuts.forwardComesLast(point, action));
      },
    };
  }
}

/** @param edges scenarios in which the code has just changed what it does. Without them, only the listed races are given. */
export function filterRaces(trials: Trials, passed: number, edges: Scenario[] | undefined): RaceBase[] {
  const races = new FilterRaces(trials, passed);
  return [
    ...races.onShortQueues(),
    ...races.inOtherHandlers(),
    ...races.withListsBelow(),
    ...(edges ?? []).flatMap((scenario) => races.betweenLooks(scenario)),
  ];
}
