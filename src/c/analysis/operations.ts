// Arithmetic on symbolic values, exact to the bit. Constants are folded, adding a constant moves the offset, and
// anything else makes a computed unknown.
import { giveUp } from "../../paths/route.js";
import { divides, operate, resize, wrap } from "../ir/arithmetic.js";
import type { Of, Operator } from "../ir/form.js";
import type { Execution } from "./execution.js";
import { restsOnGuess, type Comparison } from "./solver.js";
import { baseOf, bitsOf, constant, plus, valueOf, type Indexing, type Value } from "./values.js";

const MACHINE_WIDTHS = [8, 16, 32, 64];
const SHIFTS: Operator[] = ["shl", "lshr", "ashr"];

/** The result where it needs no new unknown: `p + 8`, `8 + p` and `p - 8`. */
function moveOffset(operator: Operator, bits: number, a: Value, b: Value): Value | undefined {
  const isOffsetBy = (value: Value, amount: Value): boolean =>
    value.unknown !== undefined && bitsOf(value.unknown) === bits && !amount.unknown;
  if (operator === "add" && isOffsetBy(a, b)) return plus(a, b.offset);
  if (operator === "add" && isOffsetBy(b, a)) return plus(b, a.offset);
  if (operator === "sub" && isOffsetBy(a, b)) return plus(a, -b.offset);
  return undefined;
}

function calculate({ unknowns }: Execution, operator: Operator, bits: number, a: Value, b: Value): Value {
  // The solver may try a divisor of 0, before it finds that the path condition rules it out.
  const apply = (x: bigint, y: bigint): bigint =>
    divides(operator) && BigInt.asUintN(bits, y) === 0n ? 0n : operate(operator, bits, x, y);
  return moveOffset(operator, bits, a, b) ?? unknowns.compute({ name: operator, bits, apply }, [a, b]);
}

/** How far an address is from its base: `16 + 8 * i` for `&m->Slots[i]`. */
function displacementOf(execution: Execution, { unknown, offset }: Value): Value {
  if (unknown?.kind !== "element") return constant(offset);
  const { start, index, scale } = unknown.indexing;
  const intoArray = calculate(execution, "mul", 64, index, constant(scale));
  return plus(calculate(execution, "add", 64, displacementOf(execution, start), intoArray), offset);
}

/** `a - b`, for two resolved values with one base. Undefined for any others. */
export function distanceBetween(execution: Execution, a: Value, b: Value): Value | undefined {
  if (!a.unknown || !b.unknown || baseOf(a.unknown) !== baseOf(b.unknown)) return undefined;
  if (a.unknown === b.unknown) return constant(a.offset - b.offset);
  return calculate(execution, "sub", 64, displacementOf(execution, a), displacementOf(execution, b));
}

/** The path goes on only where a division does not trap. A guess is not taken to make it do so. */
function requireDivisor({ condition }: Execution, bits: number, divisor: Value): void {
  const isNonZero: Comparison = { predicate: "ne", bits, left: divisor, right: constant(0) };
  if (!restsOnGuess(isNonZero) && !condition.assume(isNonZero)) giveUp();
}

export function binary(execution: Execution, { operator, bits }: Of<"binary">, left: Value, right: Value): Value {
  const { condition, ids } = execution;
  const a = condition.resolve(left);
  const b = condition.resolve(right);
  if (divides(operator)) requireDivisor(execution, bits, b);
  if (SHIFTS.includes(operator) && !MACHINE_WIDTHS.includes(bits)) giveUp();
  const distance = operator === "sub" ? distanceBetween(execution, a, b) : undefined;
  if (distance) return distance.unknown ? distance : constant(wrap(bits, distance.offset));
  if (a.unknown && b.unknown && (ids.isIn(a) || ids.isIn(b))) {
    const difference = ids.combine(a, b, operator === "xor" || operator === "sub");
    if (difference) return difference;
  }
  return calculate(execution, operator, bits, a, b);
}

/** A cast to another width. */
export function resized({ condition, unknowns }: Execution, instruction: Of<"resize">, given: Value): Value {
  const { was, bits, isSigned } = instruction;
  const value = condition.resolve(given);
  if (!value.unknown) return { offset: resize(was, bits, isSigned, value.offset), origin: value.origin };
  const apply = (operand: bigint): bigint => resize(was, bits, isSigned, operand);
  return unknowns.compute({ name: `${isSigned ? "s" : "u"}${was} to `, bits, apply }, [value]);
}

/** The address of an element whose index is not constant. */
function elementAddress(execution: Execution, indexing: Indexing): Value {
  const { memory, ids, pathState } = execution;
  const { start, index } = indexing;
  // In `m->Buckets[Hash(CancelId)]`, what is filed by ID is found by CancelId.
  const isById = ids.isIn(index);
  if (isById) pathState.useCancelId();
  // Where the path knows what the array holds, the element could be any of those.
  if (execution.isLone || start.unknown.kind === "fresh" || memory.isReadOnly(start.unknown)) giveUp();
  const isGuessedIndex = index.unknown?.isGuess === true && !isById;
  const isGuess = start.unknown.isGuess || memory.hasEscaped(start.unknown) || isGuessedIndex;
  return valueOf(memory.findElement(indexing) ?? memory.addElement(indexing, isGuess));
}

/** The address of a field or an element. */
export function offsetAddress(execution: Execution, instruction: Of<"offset">, base: Value, given?: Value): Value {
  const { condition, memory } = execution;
  const { bytes, scale, length } = instruction;
  if (!given || scale === 0) return plus(base, bytes);
  const index = condition.resolve(given);
  if (index.unknown) return plus(elementAddress(execution, { start: memory.pin(base), index, scale, length }), bytes);
  // An index that has since turned out to be a constant still gives the element that it gave before.
  const { unknown, offset } = condition.resolve(base);
  const element = unknown && memory.findElement({ start: { unknown, offset }, index, scale, length });
  if (element) return plus(valueOf(element), bytes);
  const address = plus(base, BigInt(bytes) + index.offset * BigInt(scale));
  return { ...address, offset: BigInt.asIntN(64, address.offset) };
}
