// Operators over the analysis's values. What is known is computed; the rest is Unknown.
import { ts } from "ts-morph";
import { giveUp } from "../../paths/route.js";
import {
  CancelId,
  Class,
  Closure,
  isPrimitive,
  Native,
  Struct,
  Unknown,
  type Primitive,
  type Value,
} from "./values.js";
import type { Walker } from "./walker.js";

const K = ts.SyntaxKind;
const MAX_TEXT = 1_000;
const MAX_BIGINT = 1n << 128n;

// The casts only quiet the compiler: each operator does for any primitives what it does in JavaScript.
const ARITHMETIC: Partial<Record<ts.SyntaxKind, (a: number, b: number) => Primitive>> = {
  [K.PlusToken]: (a, b) => a + b,
  [K.MinusToken]: (a, b) => a - b,
  [K.AsteriskToken]: (a, b) => a * b,
  [K.SlashToken]: (a, b) => a / b,
  [K.PercentToken]: (a, b) => a % b,
  [K.AsteriskAsteriskToken]: (a, b) => a ** b,
  [K.AmpersandToken]: (a, b) => a & b,
  [K.BarToken]: (a, b) => a | b,
  [K.CaretToken]: (a, b) => a ^ b,
  [K.LessThanLessThanToken]: (a, b) => a << b,
  [K.GreaterThanGreaterThanToken]: (a, b) => a >> b,
  [K.GreaterThanGreaterThanGreaterThanToken]: (a, b) => a >>> b,
  [K.LessThanToken]: (a, b) => a < b,
  [K.LessThanEqualsToken]: (a, b) => a <= b,
  [K.GreaterThanToken]: (a, b) => a > b,
  [K.GreaterThanEqualsToken]: (a, b) => a >= b,
};

/** The operator inside each compound assignment. */
export const COMPOUND: Partial<Record<ts.SyntaxKind, ts.SyntaxKind>> = {
  [K.PlusEqualsToken]: K.PlusToken,
  [K.MinusEqualsToken]: K.MinusToken,
  [K.AsteriskEqualsToken]: K.AsteriskToken,
  [K.SlashEqualsToken]: K.SlashToken,
  [K.PercentEqualsToken]: K.PercentToken,
  [K.AsteriskAsteriskEqualsToken]: K.AsteriskAsteriskToken,
  [K.AmpersandEqualsToken]: K.AmpersandToken,
  [K.BarEqualsToken]: K.BarToken,
  [K.CaretEqualsToken]: K.CaretToken,
  [K.LessThanLessThanEqualsToken]: K.LessThanLessThanToken,
  [K.GreaterThanGreaterThanEqualsToken]: K.GreaterThanGreaterThanToken,
  [K.GreaterThanGreaterThanGreaterThanEqualsToken]: K.GreaterThanGreaterThanGreaterThanToken,
  [K.AmpersandAmpersandEqualsToken]: K.AmpersandAmpersandToken,
  [K.BarBarEqualsToken]: K.BarBarToken,
  [K.QuestionQuestionEqualsToken]: K.QuestionQuestionToken,
};

export function equals(walker: Walker, a: Value, b: Value, loose = false): boolean | Unknown {
  if (a instanceof CancelId && b instanceof CancelId) {
    if (a.isParameter !== b.isParameter) walker.listener.usedCancelId();
    return a.matches === b.matches;
  }
  if (a instanceof Unknown || b instanceof Unknown) return walker.blur(a, b);
  if (isPrimitive(a) && isPrimitive(b)) return loose ? a == b : a === b;
  const primitive = isPrimitive(a) ? a : isPrimitive(b) ? b : undefined;
  // An ID may equal any constant but zero, and `==` may convert an object.
  return primitive && (loose || typeof primitive === "bigint") ? new Unknown() : a === b;
}

export function isNullish(walker: Walker, value: Value): boolean {
  return value instanceof Unknown ? walker.truthy(new Unknown()) : value === null || value === undefined;
}

/** Whether `&&`, `||` or `??` stops at this left operand; undefined for any other operator. */
export function shortCircuits(walker: Walker, operator: ts.SyntaxKind, left: Value): boolean | undefined {
  if (operator === K.AmpersandAmpersandToken) return !walker.truthy(left);
  if (operator === K.BarBarToken) return walker.truthy(left);
  return operator === K.QuestionQuestionToken ? !isNullish(walker, left) : undefined;
}

function isInstance(value: Value, type: Value): boolean {
  const prototype =
    type instanceof Class ? type.instances : type instanceof Native ? type.fields.get("prototype") : undefined;
  if (!prototype || value instanceof Unknown) giveUp();
  for (let link = value instanceof Struct ? value.prototype : null; link; link = link.prototype)
    if (link === prototype) return true;
  return false;
}

export function binary(walker: Walker, operator: ts.SyntaxKind, a: Value, b: Value): Value {
  switch (operator) {
    case K.EqualsEqualsEqualsToken:
    case K.EqualsEqualsToken:
      return equals(walker, a, b, operator === K.EqualsEqualsToken);
    case K.ExclamationEqualsEqualsToken:
    case K.ExclamationEqualsToken: {
      const same = equals(walker, a, b, operator === K.ExclamationEqualsToken);
      return same instanceof Unknown ? same : !same;
    }
    case K.CommaToken:
      return b;
    case K.InstanceOfKeyword:
      return isInstance(a, b);
  }
  const compute = ARITHMETIC[operator] ?? giveUp();
  if (!isPrimitive(a) || !isPrimitive(b)) return walker.blur(a, b);
  const grows =
    operator === K.AsteriskAsteriskToken ||
    operator === K.LessThanLessThanToken ||
    operator === K.GreaterThanGreaterThanToken;
  if (typeof b === "bigint" && grows && (b > 128n || b < 0n)) return new Unknown();
  try {
    return bounded(compute(a as number, b as number));
  } catch {
    giveUp();
  }
}

/** Keeps the checked code from making the analysis hold a huge value. */
export function bounded(value: Primitive): Value {
  if (typeof value === "string" && value.length > MAX_TEXT) return new Unknown();
  return typeof value === "bigint" && (value > MAX_BIGINT || value < -MAX_BIGINT) ? new Unknown() : value;
}

export function unary(walker: Walker, operator: ts.SyntaxKind, value: Value): Value {
  if (operator === K.ExclamationToken) return !walker.truthy(value);
  if (!isPrimitive(value)) return walker.blur(value);
  if (operator === K.MinusToken) return -(value as number);
  return operator === K.TildeToken ? ~(value as number) : Number(value);
}

export function typeOf(value: Value): Value {
  if (value instanceof Unknown) return new Unknown();
  if (value instanceof CancelId) return "bigint";
  return value instanceof Closure || value instanceof Native || value instanceof Class ? "function" : typeof value;
}
