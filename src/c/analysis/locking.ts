// The models of the primitives that take and release locks, and that change or check the IRQL.
import { giveUp } from "../../paths/route.js";
import { HOW } from "../primitives.js";
import type { Execution } from "./execution.js";
import type { Invocation } from "./invocation.js";
import type { Lock } from "./locks.js";
import { constant, type Address, type Value } from "./values.js";

/** The places of the arguments of NdisCheckAcquire and NdisCheckRelease. */
const LOCK = 1;
const MANNER = 2;
const LEVEL = 3;

function hasManner(invocation: Invocation, flag: number): boolean {
  return (invocation.number(MANNER) & flag) !== 0;
}

function addNestedHold(lock: Lock): object {
  const hold = {};
  lock.nestedHolds.push(hold);
  return hold;
}

/** Gives the IRQL from before. */
export function acquire(invocation: Invocation): Value {
  const { execution, name } = invocation;
  const { processor } = execution.pathState;
  const lock = execution.locks.at(invocation.argument(LOCK));
  const hold = hasManner(invocation, HOW.nests) ? addNestedHold(lock) : lock;
  const levelBefore = processor.levelBefore(hold) ?? processor.irql;
  processor.acquire(name, hold, hasManner(invocation, HOW.atDispatch), execution.site());
  execution.say(`takes a lock with ${name}`);
  execution.memory.noteChange();
  return constant(levelBefore);
}

/**
 * Whether two locks may be one, reached by two pointers: `&m->Lock`, and `&queue->Owner->Lock` or `queue->OwnerLock`.
 */
function mayBeSame(a: Address, b: Address): boolean {
  if (a.unknown === b.unknown) return false;
  const mayPointAt = (pointer: Address, other: Address): boolean =>
    pointer.unknown.kind === "input" && (pointer.offset === 0n || pointer.offset === other.offset);
  return mayPointAt(a, b) || mayPointAt(b, a);
}

/** Whether a lock that the path has not taken may be held all the same. */
function mayBeHeld({ memory, locks, pathState }: Execution, { address }: Lock): boolean {
  if (address.unknown.isGuess || memory.hasEscaped(address.unknown)) return true;
  const isHeld = (lock: Lock): boolean => lock.nestedHolds.length > 0 || pathState.processor.holdsLock(lock);
  return locks.all().some((other) => isHeld(other) && mayBeSame(address, other.address));
}

export function release(invocation: Invocation): undefined {
  const { execution, name } = invocation;
  const { processor } = execution.pathState;
  const lock = execution.locks.at(invocation.argument(LOCK));
  const hold = lock.nestedHolds.pop() ?? lock;
  if (!processor.holdsLock(hold) && mayBeHeld(execution, lock)) giveUp();
  const asked = invocation.resolved(LEVEL);
  const level = asked.unknown ? undefined : Number(asked.offset);
  processor.release(name, hold, hasManner(invocation, HOW.atDispatch), execution.site(), level);
  execution.say(`releases a lock with ${name}`);
  execution.memory.noteChange();
}

export function currentIrql({ execution }: Invocation): Value {
  return constant(execution.pathState.processor.irql);
}

/** Gives the IRQL from before. */
export function raiseIrql(invocation: Invocation): Value {
  const { pathState, site } = invocation.execution;
  return constant(pathState.processor.setIrql("KeRaiseIrql", invocation.number(0), site()));
}

export function lowerIrql(invocation: Invocation): undefined {
  const { pathState, site } = invocation.execution;
  pathState.processor.setIrql("KeLowerIrql", invocation.number(0), site());
}

/** For a function whose limits depend on its arguments, such as an allocation from paged pool. */
export function requireLevel(invocation: Invocation): undefined {
  const { pathState, site } = invocation.execution;
  const allowed = { min: invocation.number(1), max: invocation.number(2) };
  pathState.processor.callHelper(invocation.name, allowed, site(), () => undefined);
}
