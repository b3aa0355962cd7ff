// Which interleavings are worth running. What cannot change the outcome is left out; see docs/simulator.md.
import { DISPATCH_LEVEL, PASSIVE_LEVEL } from "../../shim/ndis.js";
import type { Runner } from "../drivers/run.js";
import { Trait } from "../model/traits.js";
import {
  cancel,
  COMPLETE_ALL,
  COMPLETE_ONE,
  countLists,
  DETACH,
  FIRE_TIMERS,
  IDLE,
  lastCancelOf,
  send,
  type Action,
  type Interruption,
  type PointKind,
  type Scenario,
} from "../scenario/scenario.js";
import type { Point } from "../scenario/scheduler.js";
import { queuesUpTo, RACE_QUEUE_UP_TO } from "./plans.js";
import type { RaceBase } from "./races.js";
import { tidy } from "./shrink.js";

const LOOKS: PointKind[] = ["acquire", "look"];
const CALLS: PointKind[] = ["acquire", "release", "look", "complete", "forward", "send"];
const SENDS: Action[] = ["send-match", "send-other"];
const CANCELS: Action[] = ["cancel-match", "cancel-other"];

function levelsOf(runner: Runner): number[] {
  return runner.has(Trait.KnowsIrql) ? [PASSIVE_LEVEL, DISPATCH_LEVEL] : [PASSIVE_LEVEL];
}

/** Code that asks for the IRQL may keep the answer where another processor overwrites it. */
function cancelsOf(runner: Runner): Action[] {
  return runner.has(Trait.KnowsIrql) ? [...CANCELS, "cancel-shifted"] : CANCELS;
}

/** What is worth trying between two looks of a handler that has no state. */
function statelessActions(point: Point, [first]: Interruption[]): Action[] {
  const { queue } = point;
  const previous = first?.point === point.kind && first.nth === point.nth ? first.action : undefined;
  // At one point, a send and then anything else leaves a queue that the other order has left. So do the two cancels.
  if (previous && SENDS.includes(previous)) return SENDS;
  const actions: Action[] = queue === "" ? [...SENDS] : [...SENDS, "take-head"];
  // A cancel with nothing to find is tried only when the queue may have been taken off whole.
  if (queue === "" || (queue.includes("m") && previous !== "cancel-other")) actions.push("cancel-match");
  if (queue === "" || queue.includes("o")) actions.push("cancel-other");
  return actions;
}

/** @param edges scenarios in which the code has just changed what it does. */
export function loneRaces(runner: Runner, edges: Scenario[]): RaceBase[] {
  const stateful = runner.has(Trait.KeepsState);
  if (!stateful && !runner.has(Trait.LooksTwice)) return [];
  const actionsAt = (point: Point, earlier: Interruption[], lists: number): Action[] => {
    if (point.locked) return [];
    if (stateful) {
      if (!point.betweenLooks) return lists === RACE_QUEUE_UP_TO && earlier.length > 0 ? [] : cancelsOf(runner);
      return [...SENDS, ...(point.queue === "" ? [] : ["take-head" as const]), ...cancelsOf(runner)];
    }
    // A second cancel meets nothing that a first does not, and leaves what two interruptions in a row leave.
    if (!point.betweenLooks || point.isNested) return [];
    // To a call that knows only that the queue was not empty, a queue that changes is just another queue, unless it empties.
    return point.hasOnlyPeeked && lists > 1 ? [] : statelessActions(point, earlier);
  };
  const base = (scenario: Scenario, twice: boolean): RaceBase => {
    const lists = countLists(scenario);
    return {
      scenario,
      step: lastCancelOf(scenario),
      kinds: stateful ? CALLS : LOOKS,
      twice,
      actionsAt: (point, earlier) => actionsAt(point, earlier, lists),
    };
  };
  // With one hold, only Head and Tail can be stale, and a queue of two has both.
  const short = queuesUpTo(RACE_QUEUE_UP_TO).flatMap((queue) =>
    levelsOf(runner).map((level) =>
      base([send(queue), cancel(level)], queue.length < RACE_QUEUE_UP_TO || runner.has(Trait.HoldsTwice)),
    ),
  );
  return [...short, ...edges.map((scenario) => base(scenario, false))];
}

/** Each step of a filter's work, with lists both queued and below. */
function busySteps(runner: Runner, passed: number): Pick<RaceBase, "scenario" | "step">[] {
  const lead = "o".repeat(passed);
  const last = (...scenario: Scenario): Pick<RaceBase, "scenario" | "step"> => ({
    scenario: tidy(scenario),
    step: tidy(scenario).length - 1,
  });
  const ticks = runner.has(Trait.HasTimers) ? [FIRE_TIMERS] : [];
  return [
    last(send(lead), send("m")),
    last(send(`${lead}m`), send("mo", false)),
    ...ticks.flatMap((tick) => [last(send(`${lead}mm`), tick), last(send(`${lead}omo`), tick)]),
    last(send(`${lead}m`), ...ticks, send("mom"), COMPLETE_ONE),
    last(send(`${lead}mo`), ...ticks, send("om"), COMPLETE_ALL),
    last(send(`${lead}mom`), IDLE),
  ];
}

export function unlockedWrites(runner: Runner, passed: number): RaceBase[] {
  const pause = { scenario: [send(`${"o".repeat(passed)}mom`), DETACH], step: 1 };
  // The same write has the same answer in any scenario where it meets a queue, so a few tries are enough.
  const tries = new Map<number, number>();
  const actionsAt = ({ site }: Point): Action[] =>
    tries.set(site, (tries.get(site) ?? 0) + 1).get(site)! <= 12 ? ["cancel-match"] : [];
  return [...busySteps(runner, passed), pause].map((base) => ({ ...base, kinds: ["write"], twice: false, actionsAt }));
}

/** @param edges scenarios in which the code has just changed what it does. */
export function filterRaces(runner: Runner, passed: number, edges: Scenario[]): RaceBase[] {
  const lead = "o".repeat(passed);
  const cancels = cancelsOf(runner);
  const inCancel = (scenario: Scenario, everywhere: boolean, twice: boolean): RaceBase => ({
    scenario,
    step: lastCancelOf(scenario),
    kinds: everywhere ? CALLS : LOOKS,
    twice,
    actionsAt(point, earlier) {
      if (point.locked || (!everywhere && !point.betweenLooks)) return [];
      if (point.kind === "forward") return point.canComplete ? ["complete-below", ...cancels] : cancels;
      if (earlier.length > 0 && point.kind === "release") return [];
      const actions: Action[] = [...SENDS, ...cancels];
      if (point.canComplete) actions.push("take-head");
      if (point.canFire) actions.push("fire-timers");
      return actions;
    },
  });
  const inOthers = busySteps(runner, passed).map((base): RaceBase => ({
    scenario: [...base.scenario, IDLE],
    step: base.step,
    kinds: CALLS,
    twice: false,
    actionsAt({ kind, locked }) {
      if (locked) return [];
      if (kind === "send") return ["complete-below", ...cancels];
      return kind === "complete" ? ["send-other", ...cancels] : cancels;
    },
  }));
  // A list that has been down before is cancelled below, where it may be carrying another's ID.
  const reused = [send(`${lead}m`), IDLE, send("o"), FIRE_TIMERS, cancel(), IDLE];
  const looksTwice = runner.has(Trait.LooksTwice);
  const queues = queuesUpTo(passed > 16 ? 2 : RACE_QUEUE_UP_TO).filter((queue) => looksTwice || queue.length < 3);
  return [
    ...queues.flatMap((queue) =>
      levelsOf(runner).map((level) =>
        inCancel(
          [send(lead + queue), cancel(level), IDLE],
          queue.length < 3,
          queue === "mo" && passed <= 16 && level === PASSIVE_LEVEL,
        ),
      ),
    ),
    ...inOthers,
    inCancel(reused, true, false),
    inCancel([send(`${lead}mo`), FIRE_TIMERS, send("om"), cancel(), IDLE], true, false),
    ...(looksTwice ? edges.map((scenario) => inCancel(scenario, false, false)) : []),
  ];
}
