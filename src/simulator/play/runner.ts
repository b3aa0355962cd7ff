// Plays scenarios against one handler or filter, each from a fresh start.
import { present } from "../../results/assert.js";
import { NO_SITE, type Probe } from "../../results/program.js";
import type { Subject, Unknown } from "../../results/simulation.js";
import type { CheckedCode } from "../../sandbox/guest/guest.js";
import { PASSIVE_LEVEL } from "../../shim/ndis.js";
import type { CancelProgress } from "../log/events.js";
import type { Log } from "../log/log.js";
import { Traits } from "../log/traits.js";
import type { Alarm } from "../model/alarms.js";
import { Budget } from "../model/budget.js";
import { endCall, type Handler } from "../model/calls.js";
import { enterHelper, leaveHelper } from "../model/irql.js";
import { Overrun } from "../model/overrun.js";
import { Refusal } from "../model/refusal.js";
import { noteCaught, noteThrown } from "../model/throws.js";
import { World, type Binding, type Scrutiny, type Stage } from "../model/world.js";
import type { Point, Survey } from "../scenario/points.js";
import { CANCEL_IDS, type Scenario } from "../scenario/scenario.js";
import { FilterPlayer } from "./filter.js";
import { LonePlayer } from "./lone.js";
import type { Player } from "./player.js";
import type { Stock } from "./stock.js";

/** How to play a scenario. */
export interface Manner extends Scrutiny {
  /** Whether the top level, once it has run, can be taken to be as it was. */
  reusesTopLevel: boolean;
  /** Whether code that has used up its steps may be given far fewer, when it is played again for the log. */
  replaysRunawayBriefly: boolean;
  survey: Omit<Survey, "points"> | undefined;
}

export interface Outcome {
  alarms: Alarm[];
  /** Empty unless it was asked for. */
  log: Log;
  /** The points that the survey asked for. */
  points: Point[];
  /** The scenario broke down, so nothing more can be learnt by adding to it. */
  isBroken: boolean;
  /** The code did not return, if only because of an earlier fault. */
  isHalted: boolean;
  /** Outside code had a part in it, so a symptom may have been withheld. */
  hasDoubts: boolean;
  /** How far a cancel had got, if it did not return. */
  progress: CancelProgress | undefined;
  /** It used up its budget of steps. */
  ranAway: boolean;
  /** It was stopped for reaching the budget's ceiling, and shows nothing. */
  isAbandoned: boolean;
  /** Its cancels did something that could go otherwise at another IRQL. */
  dependsOnLevel: boolean;
  /** For a whole filter: how many lists it passed on before it held one. */
  firstHeldAt: number | undefined;
}

/** IDs to use in place of the standard ones: that of the cancel, and that of each list. */
export interface OwnIds {
  cancel: bigint;
  lists: (bigint | null)[];
}

/** A lone handler's queues have either chosen IDs, or the standard ones that the stock has. */
export type Supplies = { ownIds?: OwnIds; stock?: undefined } | { ownIds?: undefined; stock: Stock };

/** All that playing a scenario changes of a runner's counts. */
export interface RunnerMark {
  spent: number;
  spinsForOthers: boolean;
  overhead: number;
}

/** What the model itself does, in steps of the checked code that take about as long. */
const SCENARIO_COST = 60;
const LIST_COST = 12;
const TICK_COST = 12;

const NO_LOG: Log = [];
const NO_POINTS: Point[] = [];

export class Runner {
  readonly stage: Stage;
  /** Where a scenario was first given up for something that the model does not know. One in a cancel goes before others. */
  unknown: Unknown | undefined;
  private overhead = 0;
  /** The scenario that is running, or ran last. */
  private world: World<Player> | undefined;
  private readonly overrun = new Overrun();
  private isLoaded = false;

  constructor(
    subject: Subject,
    private readonly code: CheckedCode,
    binding: Binding,
    private readonly supplies: Supplies = {},
  ) {
    const traits = new Traits();
    traits.keepsState = subject.stateful;
    const ids = { ...CANCEL_IDS, m: supplies.ownIds?.cancel ?? CANCEL_IDS.m };
    this.stage = { subject, binding, probe: code.probe, budget: new Budget(code), traits, ids };
    this.connect(code.probe);
  }

  /** A count of all the work so far, which is the same on every machine. */
  get work(): number {
    return this.stage.budget.spent + this.overhead;
  }

  get branchesHit(): number {
    return this.stage.probe.hits.reduce((sum, hit) => sum + hit, 0);
  }

  mark(): RunnerMark {
    const { spent, spinsForOthers } = this.stage.budget;
    return { spent, spinsForOthers, overhead: this.overhead };
  }

  /** Goes back to before a scenario, so that it can be played again in just the same way, and counted once. */
  rewind({ spent, spinsForOthers, overhead }: RunnerMark): void {
    const { budget } = this.stage;
    budget.spent = spent;
    budget.spinsForOthers = spinsForOthers;
    this.overhead = overhead;
  }

  play(scenario: Scenario, manner: Manner): Outcome {
    const { probe, budget, traits } = this.stage;
    const world = this.createWorld(scenario, manner);
    const { scheduler, alarms, player } = world;
    const survey: Survey | undefined = manner.survey && { ...manner.survey, points: [] };
    let progress: CancelProgress | undefined;
    try {
      player.play(this.load(world, manner), scenario, survey);
    } catch (error) {
      this.code.relieve();
      probe.reading = false;
      probe.writing = false;
      progress = noteThrown(world, error);
    }
    if (scheduler.unknown) this.noteUnknown(scheduler.unknown, player);
    if (scheduler.dependsOnLevel) traits.dependsOnLevel = true;
    const raised = alarms.finish();
    const outcome: Outcome = {
      alarms: raised,
      log: world.log?.finish() ?? NO_LOG,
      points: survey?.points ?? NO_POINTS,
      isBroken: alarms.isInDisorder || scheduler.isHalted,
      isHalted: scheduler.isHalted,
      hasDoubts: world.doubts !== undefined,
      progress,
      ranAway: this.overrun.hasHappened,
      isAbandoned: scheduler.isHalted && budget.isCapped && raised.length === 0,
      dependsOnLevel: scheduler.dependsOnLevel,
      firstHeldAt: player.firstHeldAt,
    };
    this.overhead += SCENARIO_COST + LIST_COST * world.lists.count + TICK_COST * scheduler.clock;
    budget.settle();
    // QuickJS collects cycles by their number and not their size, so what the code made must not wait for that.
    world.modules.clear();
    world.timers.clear();
    return outcome;
  }

  /** The sandbox has broken a scenario off. Returns its log so far, if it kept one. */
  salvageLog(): Log {
    this.code.relieve();
    return this.world?.log?.finish() ?? NO_LOG;
  }

  /** Passes what the code reports to the world of the scenario that is running. */
  private connect(probe: Probe): void {
    const running = (): World => present(this.world, "code runs only in a scenario");
    probe.exhausted = (loop) => this.overrun.step(running(), loop);
    probe.enter = (index) => enterHelper(running(), index);
    probe.leave = (wasLevelRight) => leaveHelper(running(), wasLevelRight);
    probe.caught = (error) => noteCaught(running(), error);
  }

  private readonly createPlayer = (world: World): Player =>
    this.stage.subject.kind === "lone" ? new LonePlayer(world, this.supplies.ownIds?.lists) : new FilterPlayer(world);

  private createWorld(scenario: Scenario, scrutiny: Scrutiny): World<Player> {
    const { stage, overrun } = this;
    const { probe } = stage;
    const world = this.supplies.stock?.take(stage, scenario, scrutiny) ?? new World(stage, scrutiny, this.createPlayer);
    this.world = world;
    overrun.hasHappened = false;
    stage.budget.isLogged = scrutiny.keepsLog;
    probe.reading = false;
    probe.writing = false;
    probe.at = NO_SITE;
    probe.from = NO_SITE;
    stage.binding.bind(world);
    return world;
  }

  private load(world: World, { reusesTopLevel }: Manner): Handler {
    if (this.isLoaded && reusesTopLevel) {
      this.code.rewind();
    } else {
      const call = world.scheduler.enter("load", null, PASSIVE_LEVEL, null);
      this.code.load();
      endCall(world, call);
      this.isLoaded = true;
    }
    const entry = world.probe.captured[this.stage.subject.entry];
    if (typeof entry === "function") return entry as Handler;
    throw new Refusal(
      "setup",
      "The handler has no function as its value once the file is loaded, so it cannot be run.",
    );
  }

  private noteUnknown(unknown: Unknown, player: Player): void {
    const isFirstInCancel = unknown.role === "cancel" && this.unknown?.role !== "cancel";
    if (!this.unknown || isFirstInCancel) this.unknown = unknown;
    if (player.isStarting) throw new Refusal("unstarted", unknown.words);
  }
}
