// Runs scenarios for the search, and keeps the first one that shows each fault.
import type { Fault, SimulatedStep } from "../../results/simulation.js";
import type { Diagnosis } from "../drivers/diagnosis.js";
import { isBreakdown, type Outcome, type Runner } from "../drivers/run.js";
import type { Breakdown } from "../model/breakdown.js";
import { BASE_BUDGET } from "../model/budget.js";
import { isInterrupted, type Scenario } from "../scenario/scenario.js";
import type { Steering } from "../scenario/scheduler.js";
import { tidy } from "./shrink.js";

/** After this many scenarios that do not end, or that all crash, there is nothing more to learn. */
const MAX_RUNAWAYS = 24;

export interface Found extends Fault {
  scenario: Scenario;
  trace?: SimulatedStep[];
  /** For a crash or a hang in a cancel: where it was, in each scenario. */
  breakdowns?: Breakdown[];
}

function isRunaway({ kind }: Fault): boolean {
  return kind === "endless" || kind === "out-of-stack" || kind === "waits-for-ever";
}

export function keyOf(fault: Fault): string {
  const { kind, site, facts } = fault;
  return isRunaway(fault)
    ? `${kind} ${facts.other}`
    : `${kind} ${site} ${facts.role === "cancel"} ${facts.detail === "unread"}`;
}

export class Trials {
  readonly found = new Map<string, Found>();
  scenarios = 0;
  /** Of the scenarios without an interruption, those that crashed or hung. */
  readonly tally = { calm: 0, brokenDown: 0 };
  /** The scenario that is running. */
  current: Scenario = [];
  outOfMemory = false;
  runaways = 0;
  private crashesFromStart = 0;
  /** The count of work at which to stop. */
  private limit = Infinity;
  private wasRefused = false;

  constructor(
    readonly runner: Runner,
    readonly diagnosis: Diagnosis,
  ) {}

  /** Whether there is no use in going on, whatever the budget. */
  get isFutile(): boolean {
    return this.outOfMemory || this.runaways >= MAX_RUNAWAYS || this.crashesFromStart >= MAX_RUNAWAYS;
  }

  has(kind: Fault["kind"]): boolean {
    return [...this.found.values()].some((found) => found.kind === kind);
  }

  /** Lets `search` do so much work. Returns false if it wanted to do more. */
  within(work: number, search: () => void): boolean {
    const { runner } = this;
    this.limit = runner.work + work;
    runner.budget.ceiling = runner.budget.spent + work + BASE_BUDGET;
    this.wasRefused = false;
    search();
    this.limit = runner.budget.ceiling = Infinity;
    return !this.wasRefused;
  }

  /** Returns undefined if the search must stop. */
  run(scenario: Scenario, steering: Steering | null = null): Outcome | undefined {
    if (this.isFutile) return undefined;
    const outcome =
      this.runner.work < this.limit ? this.diagnosis.run((this.current = scenario), steering, "bare") : undefined;
    if (!outcome || outcome.abandoned) return void (this.wasRefused = true);
    this.scenarios++;
    if (outcome.ranAway) this.runaways++;
    if (!steering) this.tally.calm++;
    if (!steering && outcome.stopped) this.tally.brokenDown++;
    if (outcome.faults.length > 0) this.keep(scenario, outcome, !steering);
    return outcome;
  }

  /** Runs a scenario whose cancels are at PASSIVE_LEVEL, and again at these levels if that could make a difference. */
  runAt(scenario: Scenario, levels: number[]): Outcome | undefined {
    const outcome = this.run(scenario);
    if (!outcome?.levelMatters) return outcome;
    for (const level of levels) this.run(scenario.map((step) => (step.do === "cancel" ? { ...step, level } : step)));
    return outcome;
  }

  private keep(scenario: Scenario, { faults, breakdown, ranAway }: Outcome, isCalm: boolean): void {
    for (const fault of faults) {
      const key = keyOf(fault);
      let found = this.found.get(key);
      if (!found || (isCalm && isInterrupted(found.scenario)))
        this.found.set(key, (found = { ...fault, scenario: tidy(scenario) }));
      if (!isBreakdown(fault)) continue;
      // What a race does to the steps depends on who wins it.
      if (breakdown && (isCalm || isInterrupted(found.scenario)))
        (found.breakdowns ??= []).push(isCalm ? breakdown : { ...breakdown, undone: [] });
      if ((fault.kind === "throws" || fault.kind === "bad-memory") && this.crashesFromStart === this.scenarios - 1)
        this.crashesFromStart++;
      if (isRunaway(fault) && !ranAway) this.runaways++;
      if (fault.kind === "endless" || fault.kind === "waits-for-ever") this.runner.budget.impatient = true;
      if (fault.kind === "out-of-memory") this.outOfMemory = true;
    }
  }
}
