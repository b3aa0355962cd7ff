// The operators of the small form that work only on 64 bits: those that count or reorder bits, and floating point.
// A double is kept as its 64 bits, and a float as its 32, so that neither half of the checker needs to know of them.
import type { WideOperator } from "./form.js";

/** The bits that `forder` can give. */
export const ORDER = { less: 1, equal: 2, greater: 4, unordered: 8 } as const;
/** What x64 gives for a number that is no integer at all. */
const INDEFINITE = 1n << 63n;

const scratch = new DataView(new ArrayBuffer(8));

export function doubleOf(bits: bigint): number {
  scratch.setBigUint64(0, bits);
  return scratch.getFloat64(0);
}

export function bitsOfDouble(value: number): bigint {
  scratch.setFloat64(0, value);
  return scratch.getBigInt64(0);
}

function floatOf(bits: bigint): number {
  scratch.setUint32(0, Number(bits));
  return scratch.getFloat32(0);
}

export function bitsOfFloat(value: number): bigint {
  scratch.setFloat32(0, value);
  return BigInt(scratch.getInt32(0));
}

function orderOf(a: number, b: number): number {
  if (a < b) return ORDER.less;
  if (a > b) return ORDER.greater;
  return a === b ? ORDER.equal : ORDER.unordered;
}

/** The binary digits, highest first. */
function digitsOf(value: bigint, width: bigint): string[] {
  return [...value.toString(2).padStart(Number(width), "0")];
}

function zerosBeforeOne(digits: string[]): bigint {
  const first = digits.indexOf("1");
  return BigInt(first < 0 ? digits.length : first);
}

function swapBytes(value: bigint, width: bigint): bigint {
  let swapped = 0n;
  for (let at = 0n; at < width; at += 8n) swapped = (swapped << 8n) | ((value >> at) & 0xffn);
  return swapped;
}

function onDoubles(apply: (a: number, b: number) => number): (a: bigint, b: bigint) => bigint {
  return (a, b) => bitsOfDouble(apply(doubleOf(a), doubleOf(b)));
}

/** The operands come without a sign. The second is the width for those that count bits, and is idle in a conversion. */
export const WIDE_OPERATORS: Record<WideOperator, (a: bigint, b: bigint) => bigint> = {
  ctlz: (value, width) => zerosBeforeOne(digitsOf(value, width)),
  cttz: (value, width) => zerosBeforeOne(digitsOf(value, width).reverse()),
  ctpop: (value, width) => BigInt(digitsOf(value, width).filter((digit) => digit === "1").length),
  bswap: swapBytes,
  fadd: onDoubles((a, b) => a + b),
  fsub: onDoubles((a, b) => a - b),
  fmul: onDoubles((a, b) => a * b),
  fdiv: onDoubles((a, b) => a / b),
  forder: (a, b) => BigInt(orderOf(doubleOf(a), doubleOf(b))),
  fromFloat: (bits) => bitsOfDouble(floatOf(bits)),
  toFloat: (bits) => bitsOfFloat(doubleOf(bits)),
  fromSigned: (value) => bitsOfDouble(Number(BigInt.asIntN(64, value))),
  fromUnsigned: (value) => bitsOfDouble(Number(value)),
  toInteger: (bits) => (Number.isFinite(doubleOf(bits)) ? BigInt(Math.trunc(doubleOf(bits))) : INDEFINITE),
};
