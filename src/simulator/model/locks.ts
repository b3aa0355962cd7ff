// Spin locks. After a misuse the model does what was meant, so that the scenario can go on.
import { broken } from "../../results/assert.js";
import { DISPATCH_LEVEL } from "../../shim/ndis.js";
import { asLevel, requireLevel } from "./irql.js";
import { LockOrder } from "./lock-order.js";
import { checkShape } from "./queue-checks.js";
import type { Call, Processor } from "./scheduler.js";
import { seal } from "./seal.js";
import type { World } from "./world.js";

/** A longer queue is checked at each release only if the scenario asks for that. */
const SHORT_QUEUE = 64;

export interface Lock {
  readonly name: string;
  holder: Processor | null;
  /** The call that took it last, and how. */
  call: Call | null;
  isDpr: boolean;
  /** It was taken only to read, so other processors may hold it too. */
  isShared: boolean;
  /** The level that its release goes back to, if any. */
  restores: number | undefined;
}

/** The lock behind a view, or null for any other value. */
export let lockOf: (value: unknown) => Lock | null;

/** A lock as checked code holds it. */
export class LockView {
  readonly #lock: Lock;

  static {
    lockOf = (value) => (typeof value === "object" && value !== null && #lock in value ? value.#lock : null);
  }

  constructor(lock: Lock) {
    this.#lock = lock;
  }
}
seal(LockView);

export class Locks {
  /** The running code holds the lock of its module's SendQueue or, in a whole filter, any lock. */
  isGuarded = false;
  private unnamed = 0;
  private order: LockOrder | undefined;

  constructor(
    private readonly world: World,
    private readonly checksLongQueues: boolean,
  ) {}

  /** @param name no other lock may have it. Without one, the lock is numbered. */
  create(name?: string): Lock {
    if (name === undefined) this.unnamed++;
    const known = name ?? `lock ${this.unnamed}`;
    return { name: known, holder: null, call: null, isDpr: false, isShared: false, restores: undefined };
  }

  /** Must be called whenever the running call, its processor or its locks change. */
  updateGuard(): void {
    const { call, processor } = this.world.scheduler;
    const queue = call?.module?.queue;
    this.isGuarded = queue ? queue.lock.holder === processor : processor.locks.length > 0;
  }

  /** Returns the level from before the lock was taken. */
  acquire(callee: string, lock: Lock, isDpr: boolean, isShared: boolean): number {
    const { world } = this;
    const { scheduler } = world;
    scheduler.interruptions?.offer("acquire");
    const { processor, running: call } = scheduler;
    if (lock.holder) return this.acquireAgain(callee, lock);

    const isLevelRight = requireLevel(world, callee);
    if (lock.call === call) world.stage.traits.holdsTwice = true;
    lock.holder = processor;
    lock.call = call;
    lock.isDpr = isDpr;
    lock.isShared = isShared;
    lock.restores = isDpr ? undefined : processor.irql;
    if (isShared) world.memory.watchWrites();
    if (processor.locks.length > 0) this.checkOrder(lock, call);
    if (!isDpr && processor.irql < DISPATCH_LEVEL) processor.irql = DISPATCH_LEVEL;
    processor.locks.push(lock);
    call.looks++;
    this.updateGuard();
    world.log?.add({ type: "lock-acquired", lock: lock.name, isLevelRight });
    world.log?.add({ type: "kernel-called", callee, argument: lock.name });
    return lock.restores ?? processor.irql;
  }

  /** @param asked the level that the code asks to go back to, in a language where it says. */
  release(callee: string, lock: Lock, isDpr: boolean, asked?: number): void {
    const { world } = this;
    const { scheduler, alarms } = world;
    if (lock.holder !== scheduler.processor) {
      world.log?.add({ type: "kernel-called", callee, argument: lock.name });
      alarms.misuse({ kind: "not-held" });
      return;
    }
    if (lock.isDpr === isDpr) requireLevel(world, callee);
    else alarms.misuse({ kind: "wrong-variant", callee });
    this.drop(lock);
    this.restoreLevel(callee, lock, isDpr, asked);
    world.log?.add({ type: "kernel-called", callee, argument: lock.name });
    this.checkQueueOf(lock);
    scheduler.interruptions?.offer("release");
  }

  /** Takes a lock from its holder, and leaves the IRQL alone. */
  drop(lock: Lock): void {
    const { locks } = lock.holder ?? broken("a lock that is dropped is held");
    if (locks[locks.length - 1] === lock) locks.pop();
    else locks.splice(locks.indexOf(lock), 1);
    lock.holder = null;
    this.updateGuard();
    this.world.log?.add({ type: "lock-released", lock: lock.name });
  }

  /** NDIS may call back into the filter from `callee`, so no lock may be held. */
  requireNone(callee: string): void {
    const { scheduler, alarms } = this.world;
    const held = scheduler.processor.locks.length;
    if (held > 0 && held > scheduler.running.entryLocks) alarms.misuse({ kind: "call-under-lock", callee });
  }

  /** A call came back into the filter, and wants a lock that the interrupted call holds. */
  deadlock(lock: Lock): never {
    this.world.log?.add({ type: "deadlocked", lock: lock.name });
    return this.world.scheduler.halt();
  }

  private acquireAgain(callee: string, lock: Lock): number {
    const { scheduler, alarms, log } = this.world;
    log?.add({ type: "kernel-called", callee, argument: lock.name });
    if (lock.call !== scheduler.call) this.deadlock(lock);
    alarms.misuse({ kind: "taken-twice" });
    return lock.restores ?? scheduler.processor.irql;
  }

  private checkOrder(lock: Lock, { role }: Call): void {
    this.order ??= new LockOrder();
    const otherRole = this.order.note(lock, this.world.scheduler.processor.locks, role);
    if (otherRole) this.world.alarms.misuse({ kind: "two-orders", role, otherRole });
  }

  private restoreLevel(callee: string, lock: Lock, isDpr: boolean, asked: number | undefined): void {
    const { world } = this;
    const { processor, running } = world.scheduler;
    const isAskedFor = asked !== undefined && !isDpr && !lock.isDpr;
    const level = isAskedFor ? asLevel(world, callee, asked) : (lock.restores ?? processor.irql);
    if (asked !== undefined && level < running.entryIrql) world.log?.add({ type: "irql-moved" });
    const outermost = processor.locks[0];
    if (!outermost || level >= DISPATCH_LEVEL || level === processor.irql) {
      processor.irql = level;
      return;
    }
    world.alarms.misuse({ kind: "lowered-under-lock", callee });
    // What was meant is that the last release lowers the level.
    outermost.restores = level;
  }

  private checkQueueOf(lock: Lock): void {
    const { module } = this.world.scheduler.running;
    if (module?.queue?.lock !== lock) return;
    if (this.checksLongQueues || module.lists.length <= SHORT_QUEUE) checkShape(this.world, module, module.queue);
  }
}
