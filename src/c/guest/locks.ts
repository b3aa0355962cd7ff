// A lock is known by its address. The model has it from its first use.
import { present } from "../../results/assert.js";
import { lockOf, type Lock } from "../../simulator/model/locks.js";
import { spinIfPolling } from "../../simulator/model/waits.js";
import { MODULE } from "../layout.js";
import { HOW } from "../primitives.js";
import { LoneContext } from "./lone-context.js";
import { split, through, type Word } from "./pointer.js";
import { running } from "./running.js";
import { definite, misuse, UNSET_INT } from "./stray.js";

interface UsedLock {
  lock: Lock;
  /** How many times its holder has taken it again. */
  nested: number;
}

const locks = new Map<Word, UsedLock>();

export function forgetLocks(): void {
  locks.clear();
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
  if (definite(through(address).small(0, 4, probe.at)) === UNSET_INT) misuse("unset-lock", "reads", probe.at);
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
    world.locks.release(callee, used.lock, false, (definite(level) as number) & 0xff);
    spinIfPolling(world, callee);
  }
}
