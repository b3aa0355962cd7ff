// What the small form's operators do to known numbers.
import type { IntegerOperator, Operator, Predicate } from "./form.js";
import { WIDE_OPERATORS } from "./wide-operators.js";

export function wrap(bits: number, value: bigint): bigint {
  return bits === 1 ? value & 1n : BigInt.asIntN(bits, value);
}

export function resize(was: number, bits: number, isSigned: boolean, value: bigint): bigint {
  return wrap(bits, isSigned ? BigInt.asIntN(was, value) : BigInt.asUintN(was, value));
}

const OPERATORS: Record<IntegerOperator, [isSigned: boolean, apply: (a: bigint, b: bigint) => bigint]> = {
  add: [true, (a, b) => a + b],
  sub: [true, (a, b) => a - b],
  mul: [true, (a, b) => a * b],
  udiv: [false, (a, b) => a / b],
  sdiv: [true, (a, b) => a / b],
  urem: [false, (a, b) => a % b],
  srem: [true, (a, b) => a % b],
  and: [true, (a, b) => a & b],
  or: [true, (a, b) => a | b],
  xor: [true, (a, b) => a ^ b],
  shl: [true, (a, b) => a << b],
  lshr: [false, (a, b) => a >> b],
  ashr: [true, (a, b) => a >> b],
};

export function isOperator(word: string): word is IntegerOperator {
  return Object.hasOwn(OPERATORS, word);
}

export function divides(operator: Operator): boolean {
  return operator === "udiv" || operator === "sdiv" || operator === "urem" || operator === "srem";
}

function read(bits: number, isSigned: boolean, value: bigint): bigint {
  return isSigned ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value);
}

/** A divisor must not be 0. As on x64, a shift counts modulo the width. */
export function operate(operator: Operator, bits: number, left: bigint, right: bigint): bigint {
  if (!isOperator(operator)) return wrap(64, WIDE_OPERATORS[operator](read(64, false, left), read(64, false, right)));
  const [isSigned, apply] = OPERATORS[operator];
  const second = operator.includes("sh") ? right & BigInt(bits - 1) : read(bits, isSigned, right);
  return wrap(bits, apply(read(bits, isSigned, left), second));
}

export function compare(predicate: Predicate, bits: number, left: bigint, right: bigint): boolean {
  const isSigned = !predicate.startsWith("u");
  const [a, b] = [read(bits, isSigned, left), read(bits, isSigned, right)];
  if (a === b) return predicate === "eq" || (predicate !== "ne" && predicate.endsWith("e"));
  return predicate === "ne" || predicate[1] === (a < b ? "l" : "g");
}
