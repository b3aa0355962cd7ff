// Which call is running, on which processor and at which IRQL. One call runs at a time: another that interrupts it, or
// that runs while it waits, is nested inside it and runs to its end first.
import { broken } from "../../results/assert.js";
import type { Role } from "../../results/faults.js";
import { NO_SITE } from "../../results/program.js";
import type { Unknown } from "../../results/simulation.js";
import { PASSIVE_LEVEL } from "../../shim/ndis.js";
import type { Interruptions } from "./interruptions.js";
import type { Nbl } from "./lists.js";
import type { Lock } from "./locks.js";
import type { Module } from "./modules.js";
import type { World } from "./world.js";

/** Thrown through the checked code to end a scenario. Whatever ended it is recorded first. */
export const HALT: unknown = Object.freeze({ reason: "the simulator stopped this scenario" });

export interface Processor {
  index: number;
  irql: number;
  /** In the order in which they were taken. */
  locks: Lock[];
}

/** One call from NDIS into the filter. */
export interface Call {
  readonly role: Role;
  readonly module: Module | null;
  /** The call that it interrupts. */
  readonly parent: Call | null;
  readonly entryIrql: number;
  readonly entryLocks: number;
  /** By the scheduler's clock, on which no two calls begin together. */
  readonly began: number;
  /** Null unless it is a cancel. */
  readonly cancelId: bigint | null;
  /** The list whose ID it read last. */
  lastRead: Nbl | null;
  /** Outside a cancel: how many IDs it has read, other than to copy them. */
  idReads: number;
  /** A look is a hold of a lock, or a read of Head or Tail without one. A peek is a look that only asks IsQueueEmpty. */
  looks: number;
  peeks: number;
  hasCompleted: boolean;
  hasForwarded: boolean;
  /** Matches that a cancel on another processor left, while this call may have had them in hand. */
  mayHaveTaken?: Nbl[];
}

export class Scheduler {
  processor: Processor = { index: 0, irql: PASSIVE_LEVEL, locks: [] };
  call: Call | null = null;
  /** Orders calls and the arrivals of lists. */
  clock = 0;
  /** Is offered each point at which something else could happen, for as long as something may. */
  interruptions: Interruptions | null = null;
  /** Some call is waiting, while others run. */
  isWaiting = false;
  /** Turns of waiting since a list last moved. */
  idleTurns = 0;
  /** A cancel did something that could go otherwise at another IRQL. */
  dependsOnLevel = false;
  isHalted = false;
  /** Why the scenario was given up, if it was. */
  unknown: Unknown | undefined;

  constructor(private readonly world: World) {}

  /** The call within which checked code is running. */
  get running(): Call {
    return this.call ?? broken("checked code runs only within a call from NDIS");
  }

  get role(): Role {
    return this.call?.role ?? "load";
  }

  /**
   * The running call has come in on another. It runs to its end first, which a real one need not. So if it waits for
   * the other to go on, the interleaving is not one that can be judged.
   */
  get isInterrupting(): boolean {
    return this.processor.index > 0;
  }

  /** Moves the clock on, and returns the new time. */
  tick(): number {
    return ++this.clock;
  }

  enter(role: Role, module: Module | null, irql: number, cancelId: bigint | null): Call {
    const { world, processor, call: parent } = this;
    if (!parent) world.stage.budget.refuel(world.lists.count);
    if (!parent && !this.isWaiting) this.idleTurns = 0;
    world.probe.at = NO_SITE;
    processor.irql = irql;
    const call: Call = {
      role,
      module,
      parent,
      entryIrql: irql,
      entryLocks: processor.locks.length,
      began: ++this.clock,
      cancelId,
      lastRead: null,
      idReads: 0,
      looks: 0,
      peeks: 0,
      hasCompleted: false,
      hasForwarded: false,
    };
    this.call = call;
    world.locks.updateGuard();
    return call;
  }

  leave(call: Call): void {
    this.processor.irql = call.entryIrql;
    this.world.log?.add({ type: "handler-returned", role: call.role, isNested: call.parent !== null });
    this.call = call.parent;
    this.world.locks.updateGuard();
  }

  /** Runs something on another processor, and comes back to where the running call was. */
  elsewhere(irql: number, run: () => void): void {
    const { processor } = this;
    const { probe, locks } = this.world;
    const { at, from } = probe;
    this.processor = { index: processor.index + 1, irql, locks: [] };
    run();
    this.processor = processor;
    probe.at = at;
    probe.from = from;
    locks.updateGuard();
  }

  /** Suspends the running call, and runs the rest of the system on another processor. Nothing interrupts that. */
  whileWaiting(run: () => void): void {
    const { call, interruptions } = this;
    this.isWaiting = true;
    this.call = null;
    this.interruptions = null;
    this.elsewhere(PASSIVE_LEVEL, run);
    this.isWaiting = false;
    this.call = call;
    this.interruptions = interruptions;
    this.world.locks.updateGuard();
  }

  /** The running code has done something whose outcome depends on the IRQL. */
  noteLevel(): void {
    if (this.call?.role === "cancel") this.dependsOnLevel = true;
  }

  /** Marks the scenario as over, and leaves the checked code no steps with which to go on. */
  stop(): void {
    if (!this.isHalted) this.world.log?.add({ type: "halted" });
    this.isHalted = true;
    this.world.stage.budget.limit(0);
  }

  halt(): never {
    this.stop();
    throw HALT;
  }

  /** What comes next rests on something that the model does not know, so the scenario can show no more. */
  abandon(words: string): never {
    const { alarms, memory, probe } = this.world;
    const isFirstObstacle = !this.isHalted && !alarms.isInDisorder && !memory.isOnTrial;
    if (isFirstObstacle) this.unknown = { words, role: this.role, site: probe.at };
    this.halt();
  }
}
