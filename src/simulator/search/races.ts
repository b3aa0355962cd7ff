// Explores interleavings by bounded pre-emption. It runs a scenario, and then runs it once more for each thing that could
// happen at each point that the run reached, up to two interruptions deep.
import type { Point } from "../scenario/points.js";
import { interrupted, type Action, type Interruption, type PointKind, type Scenario } from "../scenario/scenario.js";
import type { Shortcuts } from "./shortcuts/shortcuts.js";
import type { Trials } from "./trials.js";

/** The points of a call, and those of them at which it is about to look at the queue. */
export const CALL_POINTS: PointKind[] = ["acquire", "release", "look", "complete", "forward", "send"];
export const LOOK_POINTS: PointKind[] = ["acquire", "look"];
export const SENDS: Action[] = ["send-match", "send-other"];

/** Every race gets one interruption on each queue up to this length, and two on each up to that. */
export const RACED_QUEUE = 3;
export const TWICE_RACED_QUEUE = 2;

/** A scenario whose interleavings are to be explored. */
export interface RaceBase {
  scenario: Scenario;
  /** The step to interrupt. */
  step: number;
  /** The kinds of point at which anything is tried. */
  kinds: readonly PointKind[];
  mostInterruptions: 1 | 2;
  /** The actions to try at a point, after the `first` interruption if there has been one. */
  actionsAt(point: Point, first: Interruption | undefined): Action[];
}

interface Run {
  base: RaceBase;
  script: Interruption[];
}

function withoutMiddleTurns(points: Point[], shortcuts: Shortcuts): Point[] {
  const turnsOfLine = new Map<string, Point[]>();
  for (const point of points) {
    const line = `${point.kind} ${point.site}`;
    const turns = turnsOfLine.get(line) ?? [];
    turns.push(point);
    turnsOfLine.set(line, turns);
  }
  const leftOut = new Set<Point>();
  for (const turns of turnsOfLine.values()) {
    turns.forEach((point, i) => {
      if (shortcuts.turnIsInTheMiddle(i + 1, turns.length)) leftOut.add(point);
    });
  }
  return points.filter((point) => !leftOut.has(point));
}

export class Races {
  /** How many interruptions the runs that are under way have. */
  depth = 0;

  constructor(private readonly trials: Trials) {}

  /** Runs the interleavings with fewer interruptions first. */
  explore(bases: RaceBase[]): void {
    let runs = bases.map((base): Run => ({ base, script: [] }));
    for (let depth = 0; runs.length > 0; depth++) {
      this.depth = depth;
      runs = this.advance(runs);
    }
  }

  /** Does each run, and returns those that have one more interruption. */
  private advance(runs: Run[]): Run[] {
    const { trials } = this;
    const next: Run[] = [];
    for (const { base, script } of runs) {
      const goesOn = script.length < base.mostInterruptions;
      const survey = goesOn ? { step: base.step, kinds: base.kinds } : undefined;
      const outcome = trials.race(interrupted(base.scenario, base.step, script), survey);
      if (!outcome) return [];
      if (!goesOn || outcome.isBroken) continue;
      for (const point of withoutMiddleTurns(outcome.points, trials.shortcuts)) {
        for (const action of base.actionsAt(point, script[0]))
          next.push({ base, script: [...script, { point: point.kind, nth: point.nth, action }] });
      }
    }
    return next;
  }
}
