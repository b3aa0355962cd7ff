// Computes on primitives with the host's own operations, which the language defines in the same way for every engine.
//
// A symbolic operand is replaced by a sample of its type. `id + 1` is tried as `1n + 1`, which throws, and `id + "!"` as
// `1n + "!"`, which shows that the result is a string.
import { giveUp } from "../../../paths/route.js";
import { isSymbolic, Unknown, type Primitive, type Symbolic, type UnknownType } from "../values.js";

/** A value that is not an object. */
export type Scalar = Primitive | Symbolic;

/** Larger values are unknown, so that the checked code cannot make the analysis hold a huge one. */
export const MAX_TEXT = 1_000;
export const MAX_BITS = 128;
const MAX_BIGINT = 1n << BigInt(MAX_BITS);

const SAMPLES: Record<UnknownType, Primitive> = { boolean: true, integer: 1, number: 0.5, bigint: 1n, string: "1" };

export function sampleOf(value: Scalar): Primitive {
  return isSymbolic(value) ? SAMPLES[value.type] : value;
}

/** The type of whatever a computation may give, if it gave this for samples. */
export function typeOfSample(sample: Primitive): UnknownType {
  const type = typeof sample;
  return type === "boolean" || type === "number" || type === "bigint" || type === "string" ? type : giveUp();
}

/** Runs an operation of the host's. If that throws, the checked code would too, and the path ends. */
export function onHost<Result>(operation: () => Result): Result {
  try {
    return operation();
  } catch {
    giveUp();
  }
}

export function bounded<Known extends Primitive>(value: Known): Known | Unknown {
  if (typeof value === "string" && value.length > MAX_TEXT) return new Unknown("string");
  if (typeof value === "bigint" && (value > MAX_BIGINT || value < -MAX_BIGINT)) return new Unknown("bigint");
  return value;
}
