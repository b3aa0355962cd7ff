// Arithmetic on symbolic values. Constants are folded, adding a constant moves the offset, and anything else makes a
// computed unknown.
import { giveUp } from "../../paths/route.js";
import { divides, operate, resize, wrap } from "../ir/arithmetic.js";
import type { Of } from "../ir/form.js";
import type { Execution } from "./execution.js";
import { baseOf, constant, isZero, keyOf, plus, valueOf, type Value } from "./values.js";

/** The result where it needs no new unknown: `p + 8`, `8 + p`, `p - 8` and `(p + 8) - p`. */
function simplify({ operator, bits }: Of<"binary">, a: Value, b: Value): Value | undefined {
  if (operator === "add" && !b.unknown) return plus(a, b.offset);
  if (operator === "add" && !a.unknown) return plus(b, a.offset);
  if (operator === "sub" && !b.unknown) return plus(a, -b.offset);
  if (operator === "sub" && a.unknown === b.unknown) return constant(wrap(bits, a.offset - b.offset));
  return undefined;
}

export function binary(execution: Execution, instruction: Of<"binary">, left: Value, right: Value): Value {
  const { condition, unknowns, ids } = execution;
  const { operator, bits } = instruction;
  const a = condition.resolve(left);
  const b = condition.resolve(right);
  if (divides(operator) && isZero(b)) giveUp();
  const apply = (x: bigint, y: bigint): bigint => {
    if (divides(operator) && wrap(bits, y) === 0n) return 0n;
    return operate(operator, bits, x, y);
  };
  if (!a.unknown && !b.unknown) return constant(apply(a.offset, b.offset));
  const simplified = simplify(instruction, a, b);
  if (simplified) return simplified;
  const name = `${operator}${bits}`;
  if (!b.unknown)
    return unknowns.compute(a, { name: `${name} ${b.offset}`, hint: b.offset, apply: (x) => apply(x, b.offset) });
  if (!a.unknown)
    return unknowns.compute(b, { name: `${a.offset} ${name}`, hint: a.offset, apply: (y) => apply(a.offset, y) });
  if (ids.isIn(a) || ids.isIn(b)) return ids.combine(a, b, operator === "xor" || operator === "sub");
  return valueOf(unknowns.input(`${operator} ${keyOf(a)} ${keyOf(b)}`, a.unknown.isGuess || b.unknown.isGuess));
}

/** A cast to another width. */
export function resized(
  { condition, unknowns }: Execution,
  { was, bits, isSigned }: Of<"resize">,
  given: Value,
): Value {
  const value = condition.resolve(given);
  const apply = (x: bigint): bigint => resize(was, bits, isSigned, x);
  if (!value.unknown) return { offset: apply(value.offset), origin: value.origin };
  return unknowns.compute(value, { name: `${was}${isSigned ? "s" : "u"}${bits}`, hint: 0n, apply });
}

/** The address of an element whose index is not constant. It has a region of its own. */
function elementAddress(execution: Execution, array: Value, index: Value, scale: number): Value {
  const { condition, unknowns, memory, ids, pathState, escaped } = execution;
  const { unknown, offset } = condition.resolve(array);
  if (!unknown) giveUp();
  // In `m->Buckets[Hash(CancelId)]`, what is filed by ID is found by CancelId.
  const isById = ids.isIn(index);
  if (isById) pathState.useCancelId();
  // Where the path knows what the array holds, the element could be any of those.
  if (unknown.kind === "fresh" || memory.isReadOnly(unknown)) giveUp();
  const isGuessedIndex = index.unknown?.isGuess === true && !isById;
  const isGuess = unknown.isGuess || escaped.has(unknown) || isGuessedIndex;
  return valueOf(unknowns.element(`${unknown.key}+${offset}[${keyOf(index)}*${scale}]`, baseOf(unknown), isGuess));
}

/** The address of a field or an element. */
export function offsetAddress(execution: Execution, { bytes, scale }: Of<"offset">, base: Value, given?: Value): Value {
  if (!given) return plus(base, bytes);
  const index = execution.condition.resolve(given);
  if (!index.unknown) return plus(base, BigInt(bytes) + index.offset * BigInt(scale));
  return plus(elementAddress(execution, base, index, scale), bytes);
}
