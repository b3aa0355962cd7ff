// Runs scenarios against one handler or filter, each from a fresh start.
import { NO_SITE, type Probe } from "../../results/program.js";
import type { Effects, Fault, SimulatedStep, Subject, Unknown } from "../../results/simulation.js";
import type { CheckedCode } from "../../sandbox/guest/guest.js";
import { PASSIVE_LEVEL } from "../../shim/ndis.js";
import { breakdownOf, type Breakdown } from "../model/breakdown.js";
import { Budget } from "../model/budget.js";
import { beginCall, endCall } from "../model/calls.js";
import { members } from "../model/chain.js";
import { halt } from "../model/faults.js";
import { enterHelper, leaveHelper } from "../model/irql.js";
import { noteRead, noteWrite } from "../model/memory.js";
import { Refusal } from "../model/refusal.js";
import { World, type View } from "../model/state.js";
import { Overrun, recordExhaustion, recordThrow } from "../model/throws.js";
import { Tracer } from "../model/trace.js";
import { Trait } from "../model/traits.js";
import { CANCEL_IDS, type Scenario } from "../scenario/scenario.js";
import type { Steering } from "../scenario/scheduler.js";
import type { Missing } from "./filter-ledger.js";
import { FilterDriver } from "./filter.js";
import { LoneDriver } from "./lone.js";
import type { Stock } from "./stock.js";

/** `bare` leaves out the drawings in a fault's facts. `traced` adds every step. */
export type Detail = "bare" | "drawn" | "traced";

/** What to watch that is too costly for every run. */
export type Scrutiny = Partial<Pick<World, "tracked" | "isThorough">>;

export interface Outcome {
  faults: Fault[];
  /** The scenario broke down, so nothing more can be learnt by adding to it. */
  broken: boolean;
  /** The code did not return, if only because of an earlier fault. */
  stopped: boolean;
  /** It used up its budget of steps. */
  ranAway: boolean;
  /** It was stopped for reaching the budget's ceiling, and shows nothing. */
  abandoned: boolean;
  /** Its cancels could have gone otherwise at another IRQL. */
  levelMatters: boolean;
  /** Where a cancel was, if it crashed or hung. */
  breakdown: Breakdown | undefined;
  /** For a whole filter: how many lists it passed on before it held one, and one that it never gave back. */
  firstHeldAt: number | undefined;
  missing: Missing | undefined;
  trace?: SimulatedStep[];
  effects?: Effects;
}

/** How the code of one language meets the model. */
export interface Runtime {
  View: View;
  /** A scenario begins. */
  bind(world: World): void;
}

/** IDs to use in place of the standard ones: that of the cancel, and that of each list. */
export interface OwnIds {
  cancel: bigint;
  lists: (bigint | null)[];
}

const SCENARIO_COST = 60;
const LIST_COST = 12;
const TICK_COST = 12;

export function isBreakdown({ kind }: Fault): boolean {
  return (
    kind === "throws" ||
    kind === "bad-memory" ||
    kind === "endless" ||
    kind === "waits-for-ever" ||
    kind === "out-of-stack" ||
    kind === "out-of-memory"
  );
}

export class Runner {
  readonly budget: Budget;
  readonly probe: Probe;
  /** What the model itself has done, in steps of the checked code that take about as long. */
  private overhead = 0;
  /** The scenario that is running, or ran last. */
  private world: World;
  private tracer: Tracer | null = null;
  private readonly overrun = new Overrun();
  /** The top level has run. Without state, there is no need to run it again. */
  private isLoaded = false;

  constructor(
    readonly subject: Subject,
    private readonly code: CheckedCode,
    private readonly runtime: Runtime,
    private readonly stock?: Stock,
    private readonly ownIds?: OwnIds,
  ) {
    const probe = (this.probe = code.probe);
    const budget = (this.budget = new Budget(code));
    const ids = { ...CANCEL_IDS, m: ownIds?.cancel ?? CANCEL_IDS.m };
    this.world = new World(runtime.View).enter(
      { subject, probe, budget, ids },
      subject.stateful ? Trait.KeepsState : 0,
    );
    probe.exhausted = (loop) => this.overrun.step(this.world, loop);
    probe.enter = (index) => enterHelper(this.world, index);
    probe.leave = (excused) => leaveHelper(this.world, excused);
    probe.read = (target, key) => noteRead(this.world, target, key);
    probe.write = (site, target, key, ...values) => noteWrite(this.world, site, target, key, values);
    probe.caught = (error) => {
      if (this.world.halted || recordExhaustion(this.world, error)) halt(this.world);
    };
  }

  /** A count of all the work so far, which is the same on every machine. */
  get work(): number {
    return this.budget.spent + this.overhead;
  }

  get branchesHit(): number {
    return this.probe.hits.reduce((sum, hit) => sum + hit, 0);
  }

  get unknown(): Unknown | undefined {
    return this.world.stage.unknown;
  }

  /** Whether the code has shown this trait, in any scenario so far. */
  has(trait: Trait): boolean {
    return (this.world.traits & trait) !== 0;
  }

  /** Adds a trait that shows only when scenarios are compared. */
  infer(trait: Trait): void {
    this.world.traits |= trait;
  }

  private load(world: World): unknown {
    if (this.has(Trait.KeepsState) || !this.isLoaded) {
      const load = beginCall(world, "load", null, PASSIVE_LEVEL);
      this.code.load();
      endCall(world, load);
      this.isLoaded = true;
    } else this.code.rewind();
    const entry = world.probe.captured[this.subject.entry];
    if (typeof entry === "function") return entry;
    throw new Refusal(
      "setup",
      "The handler has no function as its value once the file is loaded, so it cannot be run.",
    );
  }

  play(scenario: Scenario, steering: Steering | null, detail: Detail, scrutiny?: Scrutiny): Outcome {
    // A top level that fails must not meet any list.
    const ready = this.isLoaded && detail === "bare" ? this.stock?.take(scenario) : undefined;
    const world = (this.world = (ready ?? new World(this.runtime.View)).enter(this.world.stage, this.world.traits));
    world.draws = detail !== "bare";
    const tracer = (world.tracer = this.tracer = detail === "traced" ? new Tracer(world) : null);
    if (tracer) world.effects = { completions: [], forwards: [], remaining: [], printed: tracer.printed };
    if (scrutiny) Object.assign(world, scrutiny);
    this.probe.reading = this.probe.writing = this.overrun.happened = this.budget.isCapped = false;
    this.probe.from = NO_SITE;
    let breakdown: Breakdown | undefined;
    this.runtime.bind(world);
    let filter: FilterDriver | undefined;
    try {
      const entry = this.load(world);
      if (this.subject.kind === "filter") filter = new FilterDriver(world, entry);
      const driver = filter ?? new LoneDriver(world, entry, this.ownIds?.lists);
      world.neighbours = driver;
      driver.run(scenario, steering);
    } catch (error) {
      this.code.relieve();
      this.probe.reading = this.probe.writing = false;
      recordThrow(world, error);
      if (world.faults.some(isBreakdown)) breakdown = breakdownOf(world);
    }
    this.overhead += SCENARIO_COST + LIST_COST * world.lists + TICK_COST * world.clock;
    const broken = world.damaged || world.halted;
    const outcome: Outcome = {
      faults: world.faults,
      broken,
      stopped: world.halted,
      ranAway: this.overrun.happened,
      abandoned: world.halted && this.budget.isCapped && this.probe.fuel <= 0 && world.faults.length === 0,
      levelMatters: world.levelMatters,
      breakdown,
      firstHeldAt: filter?.firstHeldAt,
      missing: broken ? undefined : filter?.ledger.missing,
    };
    if (tracer) {
      outcome.trace = tracer.finish();
      const remaining = world.modules.flatMap(({ queue }) => (queue ? members(queue) : [])).map((nbl) => nbl.serial);
      outcome.effects = { ...world.effects!, remaining };
    }
    world.dissolve();
    return outcome;
  }

  /** The sandbox broke the scenario off, inside a built-in that steps do not count. */
  brokenOff(kind: "endless" | "out-of-memory"): { fault: Fault; trace: SimulatedStep[] | undefined } {
    this.code.relieve();
    const { at } = this.code.probe;
    const fault: Fault = {
      kind,
      site: at === NO_SITE ? "cancel" : at,
      operand: undefined,
      facts: { detail: "built-in" },
    };
    this.tracer?.fault(fault);
    return { fault, trace: this.tracer?.finish() };
  }
}
