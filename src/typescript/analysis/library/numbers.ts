// The globals for numbers. A function that engines may round differently, such as `Math.sin`, ends the path.
import { giveUp } from "../../../paths/route.js";
import { toNumber, toText } from "../runtime/conversions.js";
import { bounded, MAX_BITS, onHost } from "../runtime/primitives.js";
import { asLength } from "../runtime/properties.js";
import {
  HeapObject,
  isSymbolic,
  namespaceOf,
  Native,
  typeOf,
  Unknown,
  withProperties,
  type Invocation,
  type Value,
} from "../values.js";

/** A function such as `Math.abs` throws on a bigint, and converts an object only where it expects an argument. */
function numericArguments({ walker, args }: Invocation): (number | Unknown)[] {
  if (args.some((value) => value instanceof HeapObject || typeOf(value) === "bigint")) giveUp();
  return args.map((value) => toNumber(walker, value));
}

function exactFunction(compute: (...operands: number[]) => number): Native {
  return new Native((invocation) => {
    const operands = numericArguments(invocation);
    const areKnown = operands.every((operand) => typeof operand === "number");
    return areKnown ? compute(...operands) : new Unknown("number");
  });
}

export const MATH = namespaceOf({
  E: Math.E,
  PI: Math.PI,
  abs: exactFunction(Math.abs),
  ceil: exactFunction(Math.ceil),
  floor: exactFunction(Math.floor),
  max: exactFunction(Math.max),
  min: exactFunction(Math.min),
  round: exactFunction(Math.round),
  trunc: exactFunction(Math.trunc),
  random: new Native(() => new Unknown("number")),
});

function convertToNumber({ walker, args }: Invocation): Value {
  return args.length === 0 ? 0 : toNumber(walker, args[0]);
}

export const NUMBER = withProperties(new Native(convertToNumber), { MAX_SAFE_INTEGER: Number.MAX_SAFE_INTEGER });

/** It throws on a fraction, and on text that is not an integer. */
function convertToBigint({ args: [value] }: Invocation): Value {
  if (typeOf(value) === "bigint") return value;
  if (value instanceof Unknown && value.type === "integer") return new Unknown("bigint");
  if (typeof value !== "number" && typeof value !== "string" && typeof value !== "boolean") giveUp();
  return bounded(onHost(() => BigInt(value)));
}

function truncation(name: "asIntN" | "asUintN"): Native {
  return new Native(({ walker, args: [width, value] }) => {
    const bits = asLength(width);
    if (bits > MAX_BITS) giveUp();
    if (typeof value === "bigint") return BigInt[name](bits, value);
    if (!isSymbolic(value) || value.type !== "bigint") giveUp();
    return walker.unknown("bigint", value);
  });
}

export const BIGINT = withProperties(new Native(convertToBigint), {
  asIntN: truncation("asIntN"),
  asUintN: truncation("asUintN"),
});

export const IS_NAN = new Native((invocation) => {
  const [operand = NaN] = numericArguments(invocation);
  return operand instanceof Unknown ? new Unknown("boolean") : Number.isNaN(operand);
});

/** Stands for `parseInt` or `parseFloat`, whose result is not followed. */
export function numberParser(): Native {
  return new Native(({ walker, args: [text, radix] }) => {
    if (radix !== undefined && typeOf(radix) !== "number") giveUp();
    return walker.unknown("number", toText(walker, text));
  });
}
