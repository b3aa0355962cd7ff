// Explores interleavings: runs a scenario, then once more for each thing that could happen at each point that the run reached.
import { interrupted, type Action, type Interruption, type PointKind, type Scenario } from "../scenario/scenario.js";
import { ScriptedScheduler, type Point } from "../scenario/scheduler.js";
import type { Trials } from "./trials.js";

/** Of the points that one line of code reaches in a long run, so many at each end are tried. */
const AT_EACH_END = 2;

export interface RaceBase {
  scenario: Scenario;
  /** The step to interrupt. */
  step: number;
  /** The kinds of point at which anything is worth trying. */
  kinds: readonly PointKind[];
  /** Whether a second interruption is. */
  twice: boolean;
  /** The actions worth trying at a point, after `earlier` ones. */
  actionsAt(point: Point, earlier: Interruption[]): Action[];
}

interface Run {
  base: RaceBase;
  script: Interruption[];
}

function atTheEnds(points: Point[]): Point[] {
  if (points.length <= 2 * AT_EACH_END) return points;
  const totals = new Map<string, number>();
  const ranks = points.map(({ kind, site }) => {
    const key = `${kind} ${site}`;
    totals.set(key, (totals.get(key) ?? 0) + 1);
    return [key, totals.get(key)!] as const;
  });
  return points.filter((_, i) => ranks[i]![1] <= AT_EACH_END || ranks[i]![1] > totals.get(ranks[i]![0])! - AT_EACH_END);
}

export class Races {
  /** How many interruptions the runs that are under way have. */
  depth = 0;

  constructor(private readonly trials: Trials) {}

  /** Does each run, and returns those that have one more interruption. */
  private advance(runs: Run[]): Run[] {
    const next: Run[] = [];
    for (const { base, script } of runs) {
      const goesOn = script.length < (base.twice ? 2 : 1);
      const scheduler = new ScriptedScheduler(script, goesOn ? base.kinds : undefined);
      const outcome = this.trials.run(interrupted(base.scenario, base.step, script), { step: base.step, scheduler });
      if (!outcome) return [];
      if (outcome.broken) continue;
      for (const point of atTheEnds(scheduler.later)) {
        for (const action of base.actionsAt(point, script))
          next.push({ base, script: [...script, { point: point.kind, nth: point.nth, action }] });
      }
    }
    return next;
  }

  private exploreAll(bases: RaceBase[]): void {
    let runs = bases.map((base): Run => ({ base, script: [] }));
    for (let depth = 0; runs.length > 0; depth++) {
      this.depth = depth;
      runs = this.advance(runs);
    }
  }

  /** @param first bases that look for a queue changed without its lock. If there is one, other races follow from it. */
  explore(bases: RaceBase[], first: RaceBase[]): void {
    this.exploreAll(first);
    if (!this.trials.has("unlocked-change")) this.exploreAll(bases);
  }
}
