// Spin locks. After a misuse the model does what was meant, so that the scenario can go on.
import { DISPATCH_LEVEL } from "../shim/ndis.js";
import { reach } from "./calls.js";
import { requireLevel } from "./irql.js";
import { seal } from "./nbl.js";
import { checkShape } from "./queue-checks.js";
import { bugcheck, fault, halt, here, NO_SITE, world, type Call, type Processor } from "./world.js";

/** Walking a longer queue at every release would make the model quadratic. It is checked at return. */
const SHORT_QUEUE = 64;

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

export class Lock {
  readonly view: object = new LockView(this);
  holder: Processor | null = null;
  /** The call that took it, where, and how. */
  call: Call | null = null;
  site = NO_SITE;
  dpr = false;
  savedIrql = 0;
  /** It was taken at a wrong level, which excuses the levels of calls made under it. */
  excuses = false;

  constructor(readonly name: string) {}
}

export function updateGuard(): void {
  const queue = world.call?.module?.queue;
  world.unguarded = queue ? queue.lock.holder !== world.cpu : world.cpu.locks.length === 0;
}

export function dropLock(lock: Lock): void {
  const { locks } = lock.holder!;
  if (locks[locks.length - 1] === lock) locks.pop();
  else locks.splice(locks.indexOf(lock), 1);
  lock.holder = null;
  if (lock.excuses) world.excused--;
  updateGuard();
}

/** A call came back into the filter, and wants a lock that the interrupted call holds. */
export function deadlock(lock: Lock): never {
  const cause = world.faults.find((known) => known.kind === "call-under-lock");
  if (cause) cause.facts.detail = "deadlock";
  world.tracer?.ndis(`deadlock: ${lock.name} is already held by this processor, which now spins for ever`);
  halt();
}

export function acquire(name: string, value: unknown, dpr: boolean): void {
  const lock = lockOf(value) ?? bugcheck(`${name} was given a value that is not a spin lock`);
  if (world.scheduler) reach("acquire");
  const { cpu, call } = world;
  if (lock.holder) {
    world.tracer?.code(`${name}(${lock.name})`);
    if (lock.call !== call) deadlock(lock);
    return fault("taken-twice", here(), { name: lock.name });
  }
  lock.excuses = !requireLevel(name);
  if (lock.excuses) world.excused++;
  if (lock.call === call) world.session.holdsTwice = true;
  lock.holder = cpu;
  lock.call = call;
  lock.site = here();
  lock.dpr = dpr;
  lock.savedIrql = cpu.irql;
  if (!dpr && cpu.irql < DISPATCH_LEVEL) cpu.irql = DISPATCH_LEVEL;
  cpu.locks.push(lock);
  call!.looks++;
  updateGuard();
  world.tracer?.code(`${name}(${lock.name})`);
}

export function release(name: string, value: unknown, dpr: boolean): void {
  const lock = lockOf(value) ?? bugcheck(`${name} was given a value that is not a spin lock`);
  const { cpu } = world;
  if (lock.holder !== cpu) {
    world.tracer?.code(`${name}(${lock.name})`);
    return fault("not-held", here(), { name: lock.name });
  }
  if (lock.dpr !== dpr) fault("wrong-variant", here(), { name });
  else requireLevel(name);
  if (!lock.dpr) cpu.irql = lock.savedIrql;
  dropLock(lock);
  world.tracer?.code(`${name}(${lock.name})`);
  const module = world.call!.module;
  if (module?.queue?.lock === lock && module.lists.length <= SHORT_QUEUE) checkShape(module);
  if (world.scheduler) reach("release");
}

/** NDIS may call back into the filter from `name`, so no lock may be held. */
export function requireNoLock(name: string): void {
  const { cpu, call } = world;
  if (cpu.locks.length > call!.entryLocks) fault("call-under-lock", here(), { name });
}
