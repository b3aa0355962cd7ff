// Explores interleavings: runs a scenario, then once more for each thing that could happen at each
// point that the run reached. What cannot change the outcome is left out; see docs/simulator.md.
import { DISPATCH_LEVEL, PASSIVE_LEVEL } from "../../shim/ndis.js";
import type { Outcome, Runner } from "../drivers/run.js";
import { Trait } from "../model/traits.js";
import {
  cancel,
  interrupted,
  POINT_KINDS,
  send,
  type Action,
  type Interruption,
  type PointKind,
  type Scenario,
} from "../scenario/scenario.js";
import { ScriptedScheduler, type Point, type Scheduler } from "../scenario/scheduler.js";
import { queuesUpTo, RACE_QUEUE_UP_TO } from "./plans.js";

/** Runs with two interruptions stop here. Only a handler that drops the lock very often gets this far. */
const MAX_DOUBLE_RUNS = 10_000;

/** Runs a scenario, and returns undefined if exploring should stop. */
export type Run = (scenario: Scenario, scheduler: Scheduler) => Outcome | undefined;

export interface RaceBase {
  scenario: Scenario;
  /** The kinds of point at which anything is worth trying. */
  kinds: readonly PointKind[];
  /** The actions worth trying at a point, after `earlier` ones. */
  actionsAt(point: Point, earlier: Interruption[]): Action[];
}

const LOOKS: PointKind[] = ["acquire", "look"];
const SENDS: Action[] = ["send-match", "send-other"];
const CANCELS: Action[] = ["cancel-match", "cancel-other"];

function queueActions({ queue }: Point, stateful: boolean): Action[] {
  const actions: Action[] = [...SENDS];
  if (queue !== "") actions.push("take-head");
  // A cancel with nothing to find is tried only with shared state, or when the queue may have been taken off whole.
  if (stateful || queue.includes("m") || queue === "") actions.push("cancel-match");
  if (stateful || queue.includes("o") || queue === "") actions.push("cancel-other");
  return actions;
}

export function loneRaces(runner: Runner): RaceBase[] {
  const stateful = runner.has(Trait.KeepsState);
  if (!stateful && !runner.has(Trait.LooksTwice)) return [];
  return queuesUpTo(RACE_QUEUE_UP_TO).flatMap((queue) =>
    (runner.has(Trait.KnowsIrql) ? [PASSIVE_LEVEL, DISPATCH_LEVEL] : [PASSIVE_LEVEL]).map((level) => ({
      scenario: [send(queue), cancel(level)],
      kinds: stateful ? POINT_KINDS : LOOKS,
      actionsAt(point: Point, earlier: Interruption[]): Action[] {
        if (point.locked) return [];
        const twiceOnLongest = earlier.length > 0 && queue.length === RACE_QUEUE_UP_TO;
        // With one hold, only Head and Tail can be stale, and a queue of two has both.
        if (twiceOnLongest && !runner.has(Trait.HoldsTwice)) return [];
        // A send and then anything else, at one point, leaves a queue that the other order has already left.
        const [first] = earlier;
        const followsSend =
          first && SENDS.includes(first.action) && first.point === point.kind && first.nth === point.nth;
        if (point.betweenLooks) return followsSend && !stateful ? SENDS : queueActions(point, stateful);
        return stateful && !twiceOnLongest ? CANCELS : [];
      },
    })),
  );
}

export function filterRaces(runner: Runner, passed: number): RaceBase[] {
  const lead = "o".repeat(passed);
  const queues = passed > 16 ? ["mo", "om"] : queuesUpTo(RACE_QUEUE_UP_TO);
  return queues.flatMap((queue) =>
    (runner.has(Trait.KnowsIrql) ? [PASSIVE_LEVEL, DISPATCH_LEVEL] : [PASSIVE_LEVEL]).map((level) => ({
      scenario: [send(lead + queue), cancel(level), { do: "idle" }],
      kinds: POINT_KINDS,
      actionsAt(point: Point, earlier: Interruption[]): Action[] {
        if (point.locked || (earlier.length > 0 && (queue !== "mo" || passed > 16))) return [];
        if (point.kind === "forward") return ["complete-below", ...CANCELS];
        const actions: Action[] = [...SENDS, ...CANCELS];
        if (point.canComplete) actions.push("take-head");
        if (point.canFire) actions.push("fire-timers");
        return actions;
      },
    })),
  );
}

interface Branch {
  base: RaceBase;
  script: Interruption[];
}

/** Runs each branch, and returns those that have one more interruption. */
function advance(branches: Branch[], run: Run, last: boolean): Branch[] {
  const next: Branch[] = [];
  for (const { base, script } of branches) {
    const scheduler = new ScriptedScheduler(script, last ? undefined : base.kinds);
    const outcome = run(interrupted(base.scenario, script), scheduler);
    if (!outcome) return [];
    if (last || outcome.broken) continue;
    for (const point of scheduler.later) {
      for (const action of base.actionsAt(point, script)) {
        next.push({ base, script: [...script, { point: point.kind, nth: point.nth, action }] });
      }
    }
  }
  return next;
}

export function exploreRaces(bases: RaceBase[], run: Run): void {
  const once = advance(
    bases.map((base) => ({ base, script: [] })),
    run,
    false,
  );
  const twice = advance(once, run, false);
  advance(twice.slice(0, MAX_DOUBLE_RUNS), run, true);
}
