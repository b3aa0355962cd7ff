// The four kinds of equality that the language has.
import { CancelId, HeapObject, isNullish, isSymbolic, typeOf, Unknown, type Value } from "../values.js";
import type { Walker } from "../walker.js";
import { toPrimitive } from "./conversions.js";

export type Answer = boolean | Unknown;

/** One of the two is symbolic. An ID may equal any constant but zero. */
function mayEqual(walker: Walker, a: Value, b: Value): Answer {
  if (a instanceof Unknown || b instanceof Unknown) return walker.unknown("boolean", a, b);
  const constant = a instanceof CancelId ? b : a;
  return constant ? new Unknown("boolean") : false;
}

/** As `===` compares. */
export function strictlyEquals(walker: Walker, a: Value, b: Value): Answer {
  if (a instanceof CancelId && b instanceof CancelId) {
    if (a.isParameter !== b.isParameter) walker.listener.usedCancelId();
    return a.matches === b.matches;
  }
  if (!isSymbolic(a) && !isSymbolic(b)) return a === b;
  if (typeOf(a) !== typeOf(b)) return false;
  return mayEqual(walker, a, b);
}

/** As `==` compares. */
export function looselyEquals(walker: Walker, a: Value, b: Value): Answer {
  if (isNullish(a) || isNullish(b)) return isNullish(a) && isNullish(b);
  if (a instanceof HeapObject && b instanceof HeapObject) return a === b;
  const left = toPrimitive(walker, a);
  const right = toPrimitive(walker, b);
  if (typeOf(left) === typeOf(right)) return strictlyEquals(walker, left, right);
  if (isSymbolic(left) || isSymbolic(right)) return mayEqual(walker, left, right);
  return left == right;
}

/** As `Object.is` compares: NaN is itself, and 0 is not -0. */
export function isSameValue(walker: Walker, a: Value, b: Value): Answer {
  if (typeof a === "number" && typeof b === "number") return Object.is(a, b);
  return strictlyEquals(walker, a, b);
}

/** As `includes` compares: NaN is itself, and 0 is -0. */
export function isSameValueOrZero(walker: Walker, a: Value, b: Value): Answer {
  if (Number.isNaN(a) && Number.isNaN(b)) return true;
  return strictlyEquals(walker, a, b);
}

/** The opposite of an answer that nothing else holds, so that an unknown one can stand for its own opposite. */
export function negate(answer: Answer): Answer {
  return answer instanceof Unknown ? answer : !answer;
}
