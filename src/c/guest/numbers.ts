// Arithmetic on 64 bits. An object gets a made-up address when the code first takes it for a number, and any number
// that comes out near one of those addresses is a pointer into that object again.
import { compare, operate } from "../ir/arithmetic.js";
import type { Operator, Predicate } from "../ir/form.js";
import { split, through, type Word } from "./pointer.js";
import { definite, UNSET, UNSET_INT } from "./stray.js";

const FIRST_ADDRESS = -(2 ** 47);
/** Each object lies in the middle of a stretch this long. */
const SPAN = 2 ** 28;
export const MAX_OBJECT_BYTES: number = SPAN / 4;
const UNSET_BITS = 0xcccc_cccc_cccc_ccccn;
const EXACT = BigInt(Number.MAX_SAFE_INTEGER);

/** The objects that have an address, in order, and the place of each among them. */
let addressed: object[] = [];
const indexes = new Map<object, number>();

export function forgetAddresses(): void {
  if (addressed.length === 0) return;
  addressed = [];
  indexes.clear();
}

function indexOf(target: object): number {
  const known = indexes.get(target);
  if (known !== undefined) return known;
  indexes.set(target, addressed.length);
  addressed.push(target);
  return addressed.length - 1;
}

/** The low bits differ from one object to the next, for code that hashes an address. */
function baseOf(index: number): number {
  return FIRST_ADDRESS + index * SPAN + SPAN / 2 + ((index * 0x190) & 0xfff0);
}

export function numberOf(word: Word): number | bigint {
  if (typeof word === "number" || typeof word === "bigint") return word;
  if (definite(word) === UNSET) return UNSET_BITS;
  const [target, offset] = split(word) as [object, number];
  return baseOf(indexOf(target)) + offset;
}

function fromNumber(value: number): Word {
  if (value >= FIRST_ADDRESS + addressed.length * SPAN || value < FIRST_ADDRESS) return value;
  const index = Math.floor((value - FIRST_ADDRESS) / SPAN);
  return through(addressed[index]!).plus(value - baseOf(index));
}

export function fromBits(bits: bigint): Word {
  const signed = BigInt.asIntN(64, bits);
  if (signed <= EXACT && signed >= -EXACT) return fromNumber(Number(signed));
  const unsigned = BigInt.asUintN(64, bits);
  return unsigned === UNSET_BITS ? UNSET : unsigned;
}

export function bitsOf(word: Word): bigint {
  return BigInt.asUintN(64, BigInt(numberOf(word)));
}

export function calculate(operator: Operator, left: Word, right: Word): Word {
  if (typeof right === "number" && (operator === "add" || operator === "sub")) {
    const bytes = operator === "add" ? right : 0 - right;
    if (typeof left === "object" && left !== UNSET) return through(left).plus(bytes);
    if (typeof left === "number" && Number.isSafeInteger(left + bytes)) return fromNumber(left + bytes);
  }
  if (operator === "mul" && typeof left === "number" && typeof right === "number" && Number.isSafeInteger(left * right))
    return left * right + 0;
  return fromBits(operate(operator, 64, bitsOf(left), bitsOf(right)));
}

export function order(predicate: Predicate, left: Word, right: Word): boolean {
  if (typeof left !== "number" || typeof right !== "number" || left < 0 || right < 0)
    return compare(predicate, 64, bitsOf(left), bitsOf(right));
  // A predicate is spelt as in "ule": the sign, then less or greater, and then whether equal will do.
  if (left === right) return predicate[2] === "e";
  return predicate[1] === (left < right ? "l" : "g");
}

/** The low 32 bits. */
export function low(word: Word): number {
  if (word === UNSET) return UNSET_INT;
  const value = numberOf(word);
  return typeof value === "number" ? value | 0 : Number(BigInt.asIntN(32, value));
}

export function high(word: Word): number {
  if (word === UNSET) return UNSET_INT;
  const value = numberOf(word);
  return typeof value === "number" ? Math.floor(value / 2 ** 32) : Number(BigInt.asIntN(32, value >> 32n));
}

export function fromHalves(upper: number, lower: number): Word {
  if (upper === UNSET_INT && lower === UNSET_INT) return UNSET;
  return Math.abs(upper) < 2 ** 20
    ? fromNumber(upper * 2 ** 32 + (lower >>> 0))
    : fromBits((BigInt(upper) << 32n) | BigInt(lower >>> 0));
}

/** A count of bytes or elements. One too large to be exact is far outside any object. */
export function amount(word: Word): number {
  if (typeof word === "number") return word;
  const value = numberOf(word);
  return typeof value === "number" ? value : Number.MAX_SAFE_INTEGER;
}
