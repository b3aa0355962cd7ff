// Runs scenarios for the search, within its budget, and keeps what they show.
import { isCrash, isRunaway } from "../diagnosis/breakdown.js";
import type { Diagnosis } from "../diagnosis/diagnose.js";
import type { Alarm } from "../model/alarms.js";
import { BASE_BUDGET } from "../model/budget.js";
import { Investigator, type Investigation } from "../play/investigator.js";
import type { Manner, Outcome, Runner } from "../play/runner.js";
import { atLevel, type Scenario } from "../scenario/scenario.js";
import { SHORTCUTS, type Shortcuts } from "./shortcuts/shortcuts.js";
import { signaturesOf } from "./signature.js";
import { Witnesses } from "./witnesses.js";

export class Trials {
  readonly investigator: Investigator;
  readonly witnesses = new Witnesses();
  shortcuts: Shortcuts = SHORTCUTS;
  scenarios = 0;
  /** The scenario that is running. */
  current: Scenario = [];
  isOutOfMemory = false;
  /** How many scenarios did not end. */
  runaways = 0;
  /** How many scenarios have run outside the search for races, and how many of those crashed or hung. */
  private calm = 0;
  private calmHalted = 0;
  /** How many scenarios crashed before one did not. */
  private crashesFromStart = 0;
  /** How often each signature has been diagnosed. */
  private readonly diagnoses = new Map<string, number>();
  /** The count of work at which to stop, and whether a scenario has been refused for it. */
  private limit = Infinity;
  private hasRefused = false;

  /** The manner of most scenarios, and what it was worked out from. */
  private usual: { manner: Manner; shortcuts: Shortcuts; keepsState: boolean } | undefined;

  constructor(readonly runner: Runner) {
    this.investigator = new Investigator(runner);
  }

  /** The code crashes or hangs on most queues, so that no step can be said to work. */
  get isBreakdownUsual(): boolean {
    return 2 * this.calmHalted > this.calm;
  }

  manner(): Manner {
    const { shortcuts, usual } = this;
    const { stage } = this.runner;
    const { keepsState } = stage.traits;
    if (usual?.shortcuts === shortcuts && usual.keepsState === keepsState) return usual.manner;
    const manner: Manner = {
      keepsLog: false,
      trackedList: undefined,
      checksLongQueues: !shortcuts.longQueueIsCheckedAtReturn(),
      reusesTopLevel: shortcuts.topLevelStaysFresh(stage),
      replaysRunawayBriefly: shortcuts.endlessLoopRepeatsItself(),
      survey: undefined,
    };
    this.usual = { manner, shortcuts, keepsState };
    return manner;
  }

  /** Lets `search` do so much work. Returns false if it wanted to do more. */
  within(work: number, search: () => void): boolean {
    const { budget } = this.runner.stage;
    this.limit = this.runner.work + work;
    budget.ceiling = budget.spent + work + BASE_BUDGET;
    this.hasRefused = false;
    search();
    this.limit = Infinity;
    budget.ceiling = Infinity;
    return !this.hasRefused;
  }

  /** Runs a scenario with no interruptions. Returns undefined if the search must stop. */
  run(scenario: Scenario): Outcome | undefined {
    return this.investigate(scenario, undefined, true)?.outcome;
  }

  /** Runs a scenario of the search for races. Returns undefined if the search must stop. */
  race(scenario: Scenario, survey: Manner["survey"]): Outcome | undefined {
    const investigation = this.investigate(scenario, survey, false);
    if (investigation?.diagnosis?.misplacedAt === undefined) return investigation?.outcome;
    return { ...investigation.outcome, isBroken: true };
  }

  /** Runs a scenario whose cancels are at PASSIVE_LEVEL, and again at these levels. */
  runAtLevels(scenario: Scenario, levels: number[]): Outcome | undefined {
    const outcome = this.run(scenario);
    if (!outcome || this.shortcuts.levelCannotMatter(this.runner.stage, outcome.dependsOnLevel)) return outcome;
    for (const level of levels) this.run(atLevel(scenario, level));
    return outcome;
  }

  private investigate(scenario: Scenario, survey: Manner["survey"], isCalm: boolean): Investigation | undefined {
    if (this.isOutOfMemory || this.shortcuts.codeKeepsBreakingDown(this.runaways, this.crashesFromStart))
      return undefined;
    if (this.runner.work >= this.limit) return this.refuse();
    this.current = scenario;
    const manner = survey ? { ...this.manner(), survey } : this.manner();
    const investigation = this.investigator.investigate(scenario, manner, this.isWorthDiagnosing);
    const { outcome, diagnosis } = investigation;
    if (outcome.isAbandoned) return this.refuse();
    this.scenarios++;
    if (outcome.ranAway) this.runaways++;
    if (isCalm) this.calm++;
    if (isCalm && outcome.isHalted) this.calmHalted++;
    if (diagnosis) {
      this.witnesses.keep(scenario, diagnosis, isCalm);
      this.noteBreakdowns(diagnosis, outcome);
    }
    return investigation;
  }

  private refuse(): undefined {
    this.hasRefused = true;
    return undefined;
  }

  private readonly isWorthDiagnosing = (alarms: Alarm[]): boolean => {
    const signatures = signaturesOf(alarms, this.current);
    if (signatures === undefined) return true;
    const timesOf = (signature: string): number => this.diagnoses.get(signature) ?? 0;
    if (signatures.every((signature) => this.shortcuts.symptomIsFamiliar(timesOf(signature)))) return false;
    for (const signature of signatures) this.diagnoses.set(signature, timesOf(signature) + 1);
    return true;
  };

  private noteBreakdowns({ conclusions }: Diagnosis, { ranAway }: Outcome): void {
    for (const { blame } of conclusions) {
      const { fault } = blame;
      if (isCrash(fault) && this.crashesFromStart === this.scenarios - 1) this.crashesFromStart++;
      if (isRunaway(fault) && !ranAway) this.runaways++;
      if (fault.kind === "endless" || fault.kind === "waits-for-ever") this.runner.stage.budget.isImpatient = true;
      if (fault.kind === "out-of-memory") this.isOutOfMemory = true;
    }
  }
}
