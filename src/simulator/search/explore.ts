// Takes a handler through the scenarios that every one gets, then those that its own code calls for.
import { TOTAL_BUDGET } from "../model/budget.js";
import type { Scenario } from "../scenario/scenario.js";
import { EXHAUSTIVE_FACTOR } from "../task.js";
import { filterFamily, loneFamily } from "./families.js";
import { Guide } from "./guide.js";
import { FILTER_PROBES, filterPlans, longPlans, LONE_PLANS, middlingPlans, RUNS_PLAN, type Plan } from "./plans.js";
import { filterRaces, unlockedWrites } from "./filter-races.js";
import { loneRaces } from "./lone-races.js";
import { Races } from "./races.js";
import { NO_SHORTCUTS, SHORTCUTS } from "./shortcuts/shortcuts.js";
import type { Trials } from "./trials.js";

/** In the runner's count of work. A million is about a second. */
const GUIDED_WORK = 900_000;
const RACE_WORK = 900_000;

/** How many sends a whole filter passes down before it holds one. */
function countPassed(trials: Trials): number {
  for (const probe of FILTER_PROBES) {
    const outcome = trials.run(probe);
    if (outcome?.firstHeldAt !== undefined) return outcome.firstHeldAt;
    if (!outcome || outcome.isBroken) return 0;
  }
  return 0;
}

class Exploration {
  /** What was left undone, in words. */
  readonly left: string[] = [];
  /** Undefined for a lone handler. */
  private readonly passed: number | undefined;
  /** Scenarios just past each edge that the search for lengths has found. */
  private edges: Scenario[] = [];

  constructor(private readonly trials: Trials) {
    this.passed = trials.runner.stage.subject.kind === "lone" ? undefined : countPassed(trials);
  }

  runQueues(): void {
    const { trials, passed } = this;
    const { shortcuts } = trials;
    const { stage } = trials.runner;
    this.runPlans(passed === undefined ? LONE_PLANS : filterPlans(passed, stage.traits, shortcuts));
    if (shortcuts.codeDoesNotEnd(trials.runaways)) return this.searchLengths();
    const hasShownNews = this.runForNews(middlingPlans(passed));
    if (!hasShownNews && shortcuts.codeCannotCount(stage) && !this.runForNews([RUNS_PLAN])) return;
    this.runPlans(longPlans(passed));
    this.searchLengths();
  }

  /** The races that the contract lists, and those that the code calls for beyond them, as far as the budget goes. */
  searchRaces(): void {
    const races = new Races(this.trials);
    if (this.trials.within(RACE_WORK, () => this.runRaces(races, true))) return;
    const rest = races.depth > 1 ? "two interruptions" : "one interruption, and all with two";
    this.left.push(`The search for races spent its budget, and left some with ${rest}.`);
  }

  /** @param goesBeyond whether to add the races that the contract does not list. */
  runRaces(races: Races, goesBeyond: boolean): void {
    const { trials, passed } = this;
    const { shortcuts, witnesses } = trials;
    const { traits } = trials.runner.stage;
    if (shortcuts.lockIsMissing(witnesses.hasAny(["unlocked", "after-release"]))) return;
    if (passed !== undefined) races.explore(unlockedWrites(trials, passed));
    if (shortcuts.lockIsMissing(witnesses.hasAny(["unlocked-change"]))) return;
    const edges = goesBeyond ? this.edges : undefined;
    const run = (): void =>
      races.explore(passed === undefined ? loneRaces(trials, edges) : filterRaces(trials, passed, edges));
    const dependedOnLevel = traits.dependsOnLevel;
    run();
    // A branch that only a race reaches may be the first to depend on the level.
    if (traits.dependsOnLevel && !dependedOnLevel) run();
  }

  private runPlans(plans: Plan[]): void {
    for (const { scenario, levels } of plans) if (!this.trials.runAtLevels(scenario, levels)) return;
  }

  /** Returns whether the plans reached a fault or a branch that none before them had. */
  private runForNews(plans: Plan[]): boolean {
    const { runner, witnesses } = this.trials;
    const faults = witnesses.byKey.size;
    const branches = runner.branchesHit;
    this.runPlans(plans);
    return witnesses.byKey.size > faults || runner.branchesHit > branches;
  }

  private searchLengths(): void {
    const { trials, passed } = this;
    if (trials.runner.stage.subject.comparisons === 0) return;
    const guide = new Guide(trials, passed === undefined ? loneFamily(trials) : filterFamily(trials, passed));
    const isFinished = trials.within(GUIDED_WORK, () => guide.search());
    this.edges = guide.edges;
    if (!isFinished) {
      this.left.push(
        "The search for lengths and counts spent its budget, and some that the code's comparisons call for were not tried.",
      );
    } else if (guide.beyondReach !== undefined) {
      const count = Number(guide.beyondReach.toPrecision(2));
      this.left.push(
        `A comparison in the code changes only after about ${count} lists or calls, which is more than a scenario can have.`,
      );
    }
  }
}

/** Goes through the scenarios again with no shortcut. The races that the contract lists then have no budget. */
function exploreExhaustively(trials: Trials): void {
  trials.runner.stage.budget.total = EXHAUSTIVE_FACTOR * TOTAL_BUDGET;
  trials.shortcuts = NO_SHORTCUTS;
  const exploration = new Exploration(trials);
  exploration.runQueues();
  exploration.runRaces(new Races(trials), false);
  trials.shortcuts = SHORTCUTS;
}

/**
 * Returns what was left undone, in words.
 * @param isExhaustive adds a second pass with no shortcut. The first goes beyond the contract's list within the same
 * budget as ever, so the second can only add to what is found.
 */
export function explore(trials: Trials, isExhaustive: boolean): string[] {
  const { budget } = trials.runner.stage;
  const exploration = new Exploration(trials);
  exploration.runQueues();
  const leftOfLengths = [...exploration.left];
  exploration.searchRaces();
  if (isExhaustive) exploreExhaustively(trials);
  budget.isImpatient = false;
  budget.spinsForOthers = false;
  const hasLeftRaces = exploration.left.length > leftOfLengths.length;
  if (!isExhaustive || !hasLeftRaces) return exploration.left;
  return [
    ...leftOfLengths,
    "Every race on a short queue was run. The search for races on longer ones spent its budget.",
  ];
}
