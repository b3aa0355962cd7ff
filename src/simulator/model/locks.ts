// Spin locks. After a misuse the model does what was meant, so that the scenario can go on.
import { NO_SITE } from "../../results/program.js";
import { DISPATCH_LEVEL } from "../../shim/ndis.js";
import { bugcheck, fault, halt } from "./faults.js";
import { asLevel, requireLevel } from "./irql.js";
import { checkOrderOfLocks } from "./lock-order.js";
import { seal } from "./nbl.js";
import { checkShape } from "./queue-checks.js";
import type { Lock, World } from "./state.js";
import { Trait } from "./traits.js";

/** Walking a longer queue at every release would make the model quadratic. It is checked at return. */
export const SHORT_QUEUE = 64;

let lockOf: (value: unknown) => Lock | null;

class LockView {
  readonly #lock: Lock;

  static {
    lockOf = (value) => (typeof value === "object" && value !== null && #lock in value ? value.#lock : null);
  }

  constructor(lock: Lock) {
    this.#lock = lock;
  }
}
seal(LockView);

export function createLock(name: string): Lock {
  return {
    name,
    holder: null,
    call: null,
    site: NO_SITE,
    dpr: false,
    isShared: false,
    restores: undefined,
    excuses: false,
  };
}

export function viewOfLock(lock: Lock): object {
  return new LockView(lock);
}

export function updateGuard(world: World): void {
  const queue = world.call?.module?.queue;
  world.unguarded = queue ? queue.lock.holder !== world.cpu : world.cpu.locks.length === 0;
}

export function dropLock(world: World, lock: Lock): void {
  const { locks } = lock.holder!;
  if (locks[locks.length - 1] === lock) locks.pop();
  else locks.splice(locks.indexOf(lock), 1);
  lock.holder = null;
  if (lock.excuses) world.excused--;
  updateGuard(world);
}

/** A call came back into the filter, and wants a lock that the interrupted call holds. */
export function deadlock(world: World, lock: Lock): never {
  const cause = world.faults.find((known) => known.kind === "call-under-lock");
  if (cause) cause.facts.detail = "deadlock";
  world.tracer?.ndis(`deadlock: ${lock.name} is already held by this processor, which now spins for ever`);
  halt(world);
}

/** Returns the level from before the lock was taken. */
export function acquire(world: World, name: string, value: unknown, dpr: boolean, isShared = false): number {
  const lock = lockOf(value) ?? bugcheck(world, `${name} was given a value that is not a spin lock`);
  world.interrupt?.("acquire");
  const { cpu, call } = world;
  if (lock.holder) {
    world.tracer?.code(`${name}(${lock.name})`);
    if (lock.call !== call) deadlock(world, lock);
    fault(world, "taken-twice", world.probe.at, { name: lock.name });
    return lock.restores ?? cpu.irql;
  }
  lock.excuses = !requireLevel(world, name);
  if (lock.excuses) world.excused++;
  if (lock.call === call) world.traits |= Trait.HoldsTwice;
  lock.holder = cpu;
  lock.call = call;
  lock.site = world.probe.at;
  lock.dpr = dpr;
  lock.isShared = isShared;
  if (isShared) world.probe.writing = true;
  lock.restores = dpr ? undefined : cpu.irql;
  if (cpu.locks.length > 0) checkOrderOfLocks(world, lock);
  if (!dpr && cpu.irql < DISPATCH_LEVEL) cpu.irql = DISPATCH_LEVEL;
  cpu.locks.push(lock);
  call!.looks++;
  updateGuard(world);
  world.tracer?.code(`${name}(${lock.name})`);
  return lock.restores ?? cpu.irql;
}

/** @param given the level that the code asks to go back to, in a language where it says. */
export function release(world: World, name: string, value: unknown, dpr: boolean, given?: number): void {
  const lock = lockOf(value) ?? bugcheck(world, `${name} was given a value that is not a spin lock`);
  const { cpu } = world;
  if (lock.holder !== cpu) {
    world.tracer?.code(`${name}(${lock.name})`);
    return fault(world, "not-held", world.probe.at, { name: lock.name });
  }
  if (lock.dpr !== dpr) fault(world, "wrong-variant", world.probe.at, { name });
  else requireLevel(world, name);
  dropLock(world, lock);
  const level = given !== undefined && !dpr && !lock.dpr ? asLevel(world, name, given) : (lock.restores ?? cpu.irql);
  if (level < world.call!.entryIrql && given !== undefined) world.call!.raiseSite = world.probe.at;
  if (cpu.locks.length === 0 || level >= DISPATCH_LEVEL || level === cpu.irql) cpu.irql = level;
  else {
    fault(world, "lowered-under-lock", world.probe.at, { name, level });
    // What was meant is that the last release lowers the level.
    cpu.locks[0]!.restores = level;
  }
  world.tracer?.code(`${name}(${lock.name})`);
  const module = world.call!.module;
  if (module?.queue?.lock === lock && (module.lists.length <= SHORT_QUEUE || world.isThorough))
    checkShape(world, module);
  world.interrupt?.("release");
}

/** NDIS may call back into the filter from `name`, so no lock may be held. */
export function requireNoLock(world: World, name: string): void {
  const { cpu, call } = world;
  if (cpu.locks.length > call!.entryLocks) fault(world, "call-under-lock", world.probe.at, { name });
}

export function isHeldHere(world: World, value: unknown): boolean {
  return lockOf(value)?.holder === world.cpu;
}
