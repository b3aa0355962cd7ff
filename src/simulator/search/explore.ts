// Takes a handler through all its scenarios, and keeps the smallest one for each fault.
import type { Fault, SimulatedStep } from "../../results/simulation.js";
import type { Diagnosis } from "../drivers/diagnosis.js";
import type { Outcome, Runner } from "../drivers/run.js";
import { Trait } from "../model/traits.js";
import { interrupted, interruptionsOf, send, type Interruption, type Scenario } from "../scenario/scenario.js";
import type { Scheduler } from "../scenario/scheduler.js";
import {
  FILTER_PROBES,
  filterScenarios,
  LONE_SCENARIOS,
  LONG_SCENARIO,
  longFilterScenario,
  STATEFUL_SCENARIOS,
} from "./plans.js";
import { exploreRaces, filterRaces, loneRaces, type RaceBase } from "./races.js";
import { shrink, tidy } from "./shrink.js";

/** After this many scenarios that do not end, or that all crash, there is nothing more to learn. */
const MAX_RUNAWAYS = 24;
/** What shrinking may cost for one handler: steps of its code, and runs. */
const SHRINK_STEPS = 3_000_000;
const SHRINK_RUNS = 3_000;

/** Scenarios in which a call under a lock may become the deadlock that it risks. */
function withReentry(scenario: Scenario): Scenario[] {
  const completions: Interruption[] = [{ point: "forward", nth: 1, action: "complete-below" }];
  return [
    interrupted(scenario, [{ point: "complete", nth: 1, action: "send-other" }]),
    interrupted(scenario, completions),
    interrupted([send("o"), { do: "fire-timers" }, ...scenario], completions),
  ];
}

function isRunaway({ kind }: Fault): boolean {
  return kind === "endless" || kind === "out-of-stack";
}

function keyOf(fault: Fault): string {
  return isRunaway(fault) ? fault.kind : `${fault.kind} ${fault.site} ${fault.facts.role === "cancel"}`;
}

export interface Found extends Fault {
  scenario: Scenario;
  trace?: SimulatedStep[];
}

export class Explorer {
  readonly witnesses = new Map<string, Found>();
  scenarios = 0;
  /** The scenario that is running. */
  current: Scenario = [];
  private runaways = 0;
  private crashesFromStart = 0;
  private outOfMemory = false;

  constructor(
    private readonly runner: Runner,
    private readonly diagnosis: Diagnosis,
  ) {}

  explore(traces: boolean): void {
    const { runner } = this;
    if (runner.subject.kind === "lone") {
      this.runAll(LONE_SCENARIOS);
      if (runner.has(Trait.KeepsState)) this.runAll(STATEFUL_SCENARIOS);
      this.finishWith(LONG_SCENARIO, () => loneRaces(runner));
    } else {
      const passed = this.countPassed();
      this.runAll(filterScenarios(passed));
      this.finishWith(longFilterScenario(passed), () => filterRaces(runner, passed));
    }
    runner.budget.impatient = false;
    if (!this.outOfMemory) this.refine(traces);
  }

  private found(kind: Fault["kind"]): boolean {
    return [...this.witnesses.values()].some((witness) => witness.kind === kind);
  }

  private runAll(scenarios: Scenario[]): void {
    for (let i = 0; i < scenarios.length; i++) if (!this.run(scenarios[i]!, null)) return;
  }

  private finishWith(long: Scenario, races: () => RaceBase[]): void {
    if (this.runaways === 0) this.run(long, null);
    // Without the lock, every interleaving fails for that one reason.
    if (!this.found("unlocked") && !this.found("after-release"))
      exploreRaces(races(), (scenario, scheduler) => this.run(scenario, scheduler));
  }

  /** How many sends the filter passes down before it holds one. */
  private countPassed(): number {
    for (const probe of FILTER_PROBES) {
      const outcome = this.run(probe, null);
      if (!outcome || outcome.firstHeldAt !== undefined || outcome.broken) return outcome?.firstHeldAt ?? 0;
    }
    return 0;
  }

  private run(scenario: Scenario, scheduler: Scheduler | null): Outcome | undefined {
    if (this.outOfMemory || this.runaways >= MAX_RUNAWAYS || this.crashesFromStart >= MAX_RUNAWAYS) return undefined;
    this.scenarios++;
    const outcome = this.diagnosis.run((this.current = scenario), scheduler, "bare");
    const crashed = outcome.broken && outcome.faults.some(({ kind }) => kind === "throws");
    if (crashed && this.crashesFromStart === this.scenarios - 1) this.crashesFromStart++;
    if (outcome.ranAway || outcome.faults.some(isRunaway)) this.runaways++;
    for (let i = 0; i < outcome.faults.length; i++) {
      const fault = outcome.faults[i]!;
      const key = keyOf(fault);
      if (!this.witnesses.has(key)) this.witnesses.set(key, { ...fault, scenario: tidy(scenario) });

      if (fault.kind === "endless") this.runner.budget.impatient = true;
      if (fault.kind === "out-of-memory") this.outOfMemory = true;
    }
    return outcome;
  }

  private refine(traces: boolean): void {
    const { budget } = this.runner;
    const stepLimit = budget.spent + SHRINK_STEPS;
    let runs = 0;
    for (const [key, first] of this.witnesses) {
      let witness = first;
      const reproduce = (scenario: Scenario): Fault | undefined =>
        this.diagnosis.run((this.current = scenario), null, "drawn").faults.find((fault) => keyOf(fault) === key);
      const stillFails = (scenario: Scenario): boolean => {
        const fault = reproduce(scenario);
        if (fault) witness = { ...fault, scenario };
        return fault !== undefined;
      };
      if ("queue" in first.facts) stillFails(first.scenario);
      shrink(first.scenario, stillFails, () => budget.spent < stepLimit && runs++ < SHRINK_RUNS);

      if (witness.kind === "call-under-lock" && interruptionsOf(witness.scenario).length === 0) {
        for (const scenario of withReentry(witness.scenario)) {
          const fault = reproduce(scenario);
          if (fault?.facts.detail !== "deadlock") continue;
          witness = { ...fault, scenario };
          break;
        }
      }
      if (traces) witness.trace = this.diagnosis.run(witness.scenario, null, "traced").trace;
      this.witnesses.set(key, witness);
    }
  }
}
