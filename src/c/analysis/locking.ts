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

function noteSharing(invocation: Invocation, lock: Lock): void {
  const { pathState, site } = invocation.execution;
  const isShared = hasManner(invocation, HOW.shared);
  if (lock.nestedHolds.length === 0) lock.isShared = isShared;
  else if (lock.isShared && !isShared) pathState.processor.promote(site());
}

function levelValue({ pathState, unknowns }: Execution, level: number): Value {
  return pathState.processor.isLevelKnown ? constant(level) : unknowns.guess();
}

/** A level that the code asks for. Once the IRQL is unknown, it does not matter which. */
function levelAsked(invocation: Invocation): number {
  const { processor } = invocation.execution.pathState;
  return processor.isLevelKnown ? invocation.number(0) : processor.irql;
}

/** Gives the IRQL from before. */
export function acquire(invocation: Invocation): Value {
  const { execution, name } = invocation;
  const { processor } = execution.pathState;
  const lock = execution.locks.at(invocation.argument(LOCK));
  if (hasManner(invocation, HOW.nests)) noteSharing(invocation, lock);
  const hold = hasManner(invocation, HOW.nests) ? addNestedHold(lock) : lock;
  const levelBefore = processor.levelBefore(hold) ?? processor.irql;
  processor.acquire(name, hold, hasManner(invocation, HOW.atDispatch), execution.site());
  execution.say(`takes a lock with ${name}`);
  execution.memory.noteChange();
  return levelValue(execution, levelBefore);
}

export function isHeld(invocation: Invocation): Value {
  const { locks, pathState, unknowns, memory } = invocation.execution;
  const lock = locks.at(invocation.argument(0));
  memory.noteChange();
  // Whether another processor holds it is not for the path to say.
  return pathState.processor.holdsLock(lock) ? constant(1) : unknowns.guess();
}

/** Every processor that calls the handler finds the same context and the same globals, and so the same handle in them. */
export function useQueueHandle(invocation: Invocation): undefined {
  const { pathState, restsOnNumbers, site } = invocation.execution;
  const { processor } = pathState;
  const kind = invocation.resolved(0).unknown?.kind;
  // Another lock, or a flag that the path has tested, may let only one processor get this far.
  const mayBeAlone = processor.locks.length > 0 || !processor.isLevelKnown || restsOnNumbers;
  const begins = invocation.number(1) !== 0;
  if (begins && !mayBeAlone && (kind === "context" || kind === "global")) processor.shareHandle(site());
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
  if (!processor.mayHoldLock(hold) && mayBeHeld(execution, lock)) giveUp();
  const asked = invocation.resolved(LEVEL);
  const level = asked.unknown ? undefined : Number(asked.offset);
  processor.release(name, hold, hasManner(invocation, HOW.atDispatch), execution.site(), level);
  execution.say(`releases a lock with ${name}`);
  execution.memory.noteChange();
}

export function currentIrql({ execution }: Invocation): Value {
  return levelValue(execution, execution.pathState.processor.irql);
}

/** Gives the IRQL from before. */
export function raiseIrql(invocation: Invocation): Value {
  const { execution } = invocation;
  const before = execution.pathState.processor.setIrql("KeRaiseIrql", levelAsked(invocation), execution.site());
  return levelValue(execution, before);
}

export function lowerIrql(invocation: Invocation): undefined {
  const { pathState, site } = invocation.execution;
  pathState.processor.setIrql("KeLowerIrql", levelAsked(invocation), site());
}

/** For a function whose limits depend on its arguments, such as an allocation from paged pool. */
export function requireLevel(invocation: Invocation): undefined {
  const { pathState, site } = invocation.execution;
  const allowed = { min: invocation.number(1), max: invocation.number(2) };
  pathState.processor.callHelper(invocation.name, allowed, site(), () => undefined);
}
