// Takes a handler through the scenarios that every one gets, then those that its own code calls for.
import { DISPATCH_LEVEL } from "../../shim/ndis.js";
import { Trait } from "../model/traits.js";
import type { Scenario } from "../scenario/scenario.js";
import { filterFamily, loneFamily } from "./families.js";
import { Guide } from "./guide.js";
import {
  FILTER_PROBES,
  filterPlans,
  LONE_PLANS,
  LONG_SCENARIO,
  longFilterScenario,
  MIDDLING_SCENARIO,
} from "./plans.js";
import { filterRaces, loneRaces, unlockedWrites } from "./race-plans.js";
import { Races } from "./races.js";
import type { Trials } from "./trials.js";

/** In the runner's count of work. A million is about a second. */
const GUIDED_WORK = 900_000;
const RACE_WORK = 900_000;

/** How many sends the filter passes down before it holds one. */
function countPassed(trials: Trials): number {
  for (const probe of FILTER_PROBES) {
    const outcome = trials.run(probe);
    if (!outcome || outcome.firstHeldAt !== undefined || outcome.broken) return outcome?.firstHeldAt ?? 0;
  }
  return 0;
}

/**
 * Whether a longer queue has nothing more to show: the code cannot count, and a middling queue meets no fault and no
 * branch that the short ones did not. Code that counts with flags has a branch for each further one.
 */
function isBlindToLength(trials: Trials): boolean {
  const { runner, found } = trials;
  if (!runner.subject.cannotCount || runner.has(Trait.KeepsState)) return false;
  const [faults, branches] = [found.size, runner.branchesHit];
  trials.runAt(MIDDLING_SCENARIO, [DISPATCH_LEVEL]);
  return found.size === faults && runner.branchesHit === branches;
}

/** What every lone handler gets, with the short scenarios at two levels. */
export function usualScenarios(): Scenario[] {
  return [...LONE_PLANS.flatMap(({ scenario }) => [scenario, scenario]), MIDDLING_SCENARIO, LONG_SCENARIO];
}

/** Returns what was left undone, in words. */
export function explore(trials: Trials): string[] {
  const { runner } = trials;
  const isLone = runner.subject.kind === "lone";
  const passed = isLone ? 0 : countPassed(trials);
  for (const { scenario, levels } of isLone ? LONE_PLANS : filterPlans(passed, runner.has(Trait.Restarts)))
    if (!trials.runAt(scenario, levels)) break;
  const isBlind = isLone && trials.runaways === 0 && isBlindToLength(trials);
  if (trials.runaways === 0 && !isBlind)
    trials.runAt(isLone ? LONG_SCENARIO : longFilterScenario(passed), [DISPATCH_LEVEL]);

  const left: string[] = [];
  const family = isLone ? loneFamily(runner) : filterFamily(runner, passed);
  const guide = new Guide(trials, family);
  if (runner.subject.comparisons > 0 && !isBlind && !trials.within(GUIDED_WORK, () => guide.search()))
    left.push(
      "The search for lengths and counts spent its budget, and some that the code's comparisons call for were not tried.",
    );
  else if (guide.beyondReach !== undefined)
    left.push(
      `A comparison in the code changes only after about ${Number(guide.beyondReach.toPrecision(2))} lists or calls, which is more than a scenario can have.`,
    );

  // Without the lock, every interleaving fails for that one reason.
  if (!trials.has("unlocked") && !trials.has("after-release")) {
    const races = new Races(trials);
    const bases = isLone ? loneRaces(runner, guide.edges) : filterRaces(runner, passed, guide.edges);
    if (!trials.within(RACE_WORK, () => races.explore(bases, isLone ? [] : unlockedWrites(runner, passed))))
      left.push(
        `The search for races spent its budget, and left some with ${races.depth > 1 ? "two interruptions" : "one interruption, and all with two"}.`,
      );
  }
  runner.budget.impatient = runner.budget.spinsForOthers = false;
  return left;
}
