// A lock is known by its address. The model has it from its first use.
import { present } from "../../results/assert.js";
import { doubtsOf, type Handover } from "../../simulator/model/doubts.js";
import { lockOf, type Lock } from "../../simulator/model/locks.js";
import type { Processor } from "../../simulator/model/scheduler.js";
import { spinIfPolling } from "../../simulator/model/waits.js";
import { MODULE } from "../layout.js";
import { HOW } from "../primitives.js";
import { Block } from "./block.js";
import { LoneContext } from "./lone-context.js";
import { split, through, type Word } from "./pointer.js";
import { running } from "./running.js";
import { Guess, misuse, UNSET_INT } from "./stray.js";

interface UsedLock {
  lock: Lock;
  /** How many times its holder has taken it again. */
  nested: number;
}

const locks = new Map<Word, UsedLock>();
/** The handles of queued locks, each with the processor that waits or holds by it. */
const handlesInUse = new Map<Word, Processor>();

export function forgetLocks(): void {
  locks.clear();
  if (handlesInUse.size > 0) handlesInUse.clear();
}

/** The lock of a lone handler's context, if that is what lies at this address. */
function standardLockAt(address: Word): Lock | undefined {
  const [target, offset] = split(address);
  if (!(target instanceof LoneContext) || offset !== MODULE.Lock) return undefined;
  return present(lockOf(target.model.Lock), "the standard context has a lock");
}

export function isLock(address: Word): boolean {
  return locks.has(address) || standardLockAt(address) !== undefined;
}

function lockAt(address: Word): UsedLock {
  const { world, probe } = running;
  // Windows would take any other number for a lock that is held.
  if (through(address).small(0, 4, probe.at) === UNSET_INT) misuse("unset-lock", "reads", probe.at);
  let used = locks.get(address);
  if (!used) {
    used = { lock: standardLockAt(address) ?? world.locks.create(), nested: 0 };
    locks.set(address, used);
  }
  return used;
}

/** Returns the level from before. */
export function takeLock(callee: string, address: Word, how: number): number {
  const { locks: model, scheduler } = running.world;
  const used = lockAt(address);
  if (how & HOW.nests && used.lock.holder === scheduler.processor) {
    if (used.lock.isShared && !(how & HOW.shared)) {
      running.world.alarms.misuse({ kind: "promoted" });
      used.lock.isShared = false;
    }
    used.nested++;
    return scheduler.processor.irql;
  }
  return model.acquire(callee, used.lock, (how & HOW.atDispatch) !== 0, (how & HOW.shared) !== 0);
}

export function giveLock(callee: string, address: Word, how: number, level: Word): void {
  const { world } = running;
  const used = lockAt(address);
  if (used.nested > 0) {
    used.nested--;
  } else if (how & HOW.atDispatch) {
    world.locks.release(callee, used.lock, true);
  } else {
    // Outside code that was handed the lock's context keeps the level that was saved.
    const asked = level instanceof Guess ? undefined : (level as number) & 0xff;
    world.locks.release(callee, used.lock, false, asked);
    spinIfPolling(world, callee);
  }
}

export function isHeld(address: Word): number {
  return Number(lockAt(address).lock.holder !== null);
}

export function useQueueHandle(handle: Word, begins: Word): void {
  const { scheduler, alarms, stage } = running.world;
  if (!begins) {
    handlesInUse.delete(handle);
    return;
  }
  const [target] = split(handle);
  if (!(target instanceof Block) || target.home !== "stack") stage.traits.keepsState = true;
  const user = handlesInUse.get(handle);
  if (user && user !== scheduler.processor) alarms.misuse({ kind: "shared-handle" });
  handlesInUse.set(handle, scheduler.processor);
}

/** Outside code may take the lock or release it. The model lets go of it, so that the driver can do either next. */
export function handLock(address: Word, handover: Handover): void {
  const { world } = running;
  doubtsOf(world).handLock(handover);
  const lock = locks.get(address)?.lock ?? standardLockAt(address);
  if (lock?.holder === world.scheduler.processor) world.locks.drop(lock);
  locks.delete(address);
  // It may also be setting the lock up.
  const [target, offset] = split(address);
  if (target instanceof Block && !target.hasEnded && offset + 8 <= target.size) target.poke(offset, 8, 0);
}
