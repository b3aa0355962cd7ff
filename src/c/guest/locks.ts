// A lock is known by its address. The model has it from its first use.
import { releaseLock } from "../../simulator/drivers/shim.js";
import { acquire, createLock, isHeldHere, release, viewOfLock } from "../../simulator/model/locks.js";
import { MODULE } from "../layout.js";
import { HOW } from "../primitives.js";
import { LoneContext } from "./overlays.js";
import { split, through, type Word } from "./pointer.js";
import { scene } from "./scene.js";
import { known, misuse, UNSET_INT } from "./stray.js";

interface Known {
  view: object;
  /** How many times its holder has taken it again. */
  nested: number;
}

const locks = new Map<Word, Known>();

export function forgetLocks(): void {
  locks.clear();
}

export function isLock(address: Word): boolean {
  const [target, offset] = split(address);
  return locks.has(address) || (target instanceof LoneContext && offset === MODULE.Lock);
}

function lockAt(address: Word): Known {
  const { world, probe } = scene;
  // Windows would take any other number for a lock that is held.
  if (known(through(address).small(0, 4, probe.at)) === UNSET_INT) misuse("unset-lock", "reads", probe.at);
  let lock = locks.get(address);
  if (!lock) {
    const [target, offset] = split(address);
    const isStandard = target instanceof LoneContext && offset === MODULE.Lock;
    lock = { view: isStandard ? target.model.Lock : viewOfLock(createLock(`lock ${++world.locks}`)), nested: 0 };
    locks.set(address, lock);
  }
  return lock;
}

export function takeLock(name: string, address: Word, how: number): number {
  const { world } = scene;
  const lock = lockAt(address);
  if (!(how & HOW.nests) || !isHeldHere(world, lock.view))
    return acquire(world, name, lock.view, (how & HOW.atDispatch) !== 0, (how & HOW.shared) !== 0);
  lock.nested++;
  return world.cpu.irql;
}

export function giveLock(name: string, address: Word, how: number, level: Word): void {
  const lock = lockAt(address);
  if (lock.nested > 0) lock.nested--;
  else if (how & HOW.atDispatch) release(scene.world, name, lock.view, true);
  else releaseLock(name, lock.view, (known(level) as number) & 0xff);
}
