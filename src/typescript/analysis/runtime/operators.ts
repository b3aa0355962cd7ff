// The operators that evaluate all of their operands. Known operands give a known result, and symbolic ones an unknown.
import { ts } from "ts-morph";
import { giveUp } from "../../../paths/route.js";
import {
  CancelId,
  ClassObject,
  isSymbolic,
  OrdinaryObject,
  typeOf,
  Unknown,
  type Primitive,
  type Value,
} from "../values.js";
import type { Walker } from "../walker.js";
import { toPrimitive } from "./conversions.js";
import { looselyEquals, negate, strictlyEquals } from "./equality.js";
import { bounded, MAX_BITS, onHost, sampleOf, typeOfSample, type Scalar } from "./primitives.js";
import { inheritsFrom } from "./prototypes.js";

const K = ts.SyntaxKind;

type BinaryOperator = (walker: Walker, a: Value, b: Value) => Value;
/** It is typed for numbers to quiet the compiler, and does for any primitives what it does in JavaScript. */
type HostOperator = (a: number, b: number) => Primitive;

function compute(walker: Walker, operator: HostOperator, a: Scalar, b: Scalar): Scalar {
  const result = onHost(() => operator(sampleOf(a) as number, sampleOf(b) as number));
  if (isSymbolic(a) || isSymbolic(b)) return walker.unknown(typeOfSample(result), a, b);
  return bounded(result);
}

/** @param mayThrow says whether some value of the right operand makes the operator throw, though a sample does not. */
function arithmetic(operator: HostOperator, mayThrow?: (right: Scalar) => boolean): BinaryOperator {
  return (walker, a, b) => {
    const left = toPrimitive(walker, a);
    // This throws before the right operand is converted.
    if (typeof left === "symbol") giveUp();
    const right = toPrimitive(walker, b);
    if (mayThrow?.(right)) giveUp();
    return compute(walker, operator, left, right);
  };
}

/** To divide by `0n` throws. */
function mayBeZeroBigint(divisor: Scalar): boolean {
  return divisor instanceof Unknown && divisor.type === "bigint";
}

/** Each engine has its own limit for `1n << count`. */
function mayBeHugeCount(count: Scalar): boolean {
  if (typeof count === "bigint") return count > MAX_BITS || count < -MAX_BITS;
  return typeOf(count) === "bigint";
}

const hostPower = arithmetic((a, b) => a ** b, mayBeHugeCount);

/** Engines may round a power differently. They agree where nothing needs rounding, as in `10 ** 3` and `2 ** 64`. */
function power(walker: Walker, base: Value, exponent: Value): Value {
  const result = hostPower(walker, base, exponent);
  if (typeof result !== "number") return result;
  if (!Number.isInteger(base) || !Number.isInteger(exponent)) return new Unknown("number");
  const isExact = base === 2 ? Number.isInteger(result) : Number.isSafeInteger(result);
  return isExact ? result : new Unknown("number");
}

function isInstance(value: Value, type: Value): boolean {
  if (!(type instanceof ClassObject)) giveUp();
  return value instanceof OrdinaryObject && inheritsFrom(value, type.instancePrototype);
}

const BINARY: Partial<Record<ts.SyntaxKind, BinaryOperator>> = {
  [K.EqualsEqualsEqualsToken]: strictlyEquals,
  [K.EqualsEqualsToken]: looselyEquals,
  [K.ExclamationEqualsEqualsToken]: (walker, a, b) => negate(strictlyEquals(walker, a, b)),
  [K.ExclamationEqualsToken]: (walker, a, b) => negate(looselyEquals(walker, a, b)),
  [K.LessThanToken]: arithmetic((a, b) => a < b),
  [K.LessThanEqualsToken]: arithmetic((a, b) => a <= b),
  [K.GreaterThanToken]: arithmetic((a, b) => a > b),
  [K.GreaterThanEqualsToken]: arithmetic((a, b) => a >= b),
  [K.PlusToken]: arithmetic((a, b) => a + b),
  [K.MinusToken]: arithmetic((a, b) => a - b),
  [K.AsteriskToken]: arithmetic((a, b) => a * b),
  [K.SlashToken]: arithmetic((a, b) => a / b, mayBeZeroBigint),
  [K.PercentToken]: arithmetic((a, b) => a % b, mayBeZeroBigint),
  [K.AsteriskAsteriskToken]: power,
  [K.AmpersandToken]: arithmetic((a, b) => a & b),
  [K.BarToken]: arithmetic((a, b) => a | b),
  [K.CaretToken]: arithmetic((a, b) => a ^ b),
  [K.LessThanLessThanToken]: arithmetic((a, b) => a << b, mayBeHugeCount),
  [K.GreaterThanGreaterThanToken]: arithmetic((a, b) => a >> b, mayBeHugeCount),
  [K.GreaterThanGreaterThanGreaterThanToken]: arithmetic((a, b) => a >>> b),
  [K.InstanceOfKeyword]: (_walker, value, type) => isInstance(value, type),
  [K.CommaToken]: (_walker, _first, second) => second,
};

export function applyBinary(walker: Walker, operator: ts.SyntaxKind, a: Value, b: Value): Value {
  const apply = BINARY[operator] ?? giveUp();
  return apply(walker, a, b);
}

function computeUnary(walker: Walker, operator: (a: number) => Primitive, operand: Value): Scalar {
  return compute(walker, operator, toPrimitive(walker, operand), undefined);
}

/** The operand of `++` or `--` as a number or a bigint: where `text` is "1", `text++` gives 1. */
export function toNumeric(walker: Walker, operand: Value): Value {
  if (typeof operand === "number" || operand instanceof CancelId) return operand;
  return computeUnary(walker, (a) => -(-a), operand);
}

function oneLike(numeric: Value): number | bigint {
  return typeOf(numeric) === "bigint" ? 1n : 1;
}

/** For `++` and `--`, this takes what `toNumeric` gives, and gives the new value. */
export function applyUnary(walker: Walker, operator: ts.PrefixUnaryOperator, operand: Value): Value {
  switch (operator) {
    case K.ExclamationToken:
      return !walker.isTruthy(operand);
    case K.PlusToken:
      return computeUnary(walker, (a) => +a, operand);
    case K.MinusToken:
      return computeUnary(walker, (a) => -a, operand);
    case K.TildeToken:
      return computeUnary(walker, (a) => ~a, operand);
    case K.PlusPlusToken:
      return applyBinary(walker, K.PlusToken, operand, oneLike(operand));
    case K.MinusMinusToken:
      return applyBinary(walker, K.MinusToken, operand, oneLike(operand));
  }
}
