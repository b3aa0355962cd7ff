// Lowers floating point. A float is worked on as a double and then rounded, which gives the same result.
import type { Builder } from "./builder.js";
import type { Operand, WideOperator } from "./form.js";
import { bitsOf, number, Unsupported, type Reader } from "./reader.js";
import { ORDER } from "./wide-operators.js";

const { less, equal, greater, unordered } = ORDER;
/** A predicate is "o" or "u" and then one of these. "u" also holds if an operand is not a number. */
const RELATIONS: Record<string, number> = {
  eq: equal,
  ne: less | greater,
  lt: less,
  le: less | equal,
  gt: greater,
  ge: greater | equal,
  rd: less | equal | greater,
  no: 0,
};

function convert(builder: Builder, operator: WideOperator, value: Operand): Operand {
  return builder.binary(operator, 64, value, number(0));
}

function toDouble(builder: Builder, value: Operand, bits: number): Operand {
  return bits === 64 ? value : convert(builder, "fromFloat", builder.resize(value, 32, 64));
}

function fromDouble(builder: Builder, value: Operand, bits: number): Operand {
  return bits === 64 ? value : builder.resize(convert(builder, "toFloat", value), 64, 32);
}

export function floatArithmetic(
  builder: Builder,
  operator: WideOperator,
  bits: number,
  a: Operand,
  b: Operand,
): Operand {
  return fromDouble(
    builder,
    builder.binary(operator, 64, toDouble(builder, a, bits), toDouble(builder, b, bits)),
    bits,
  );
}

export function signBit(bits: number): bigint {
  return -(1n << BigInt(bits - 1));
}

function comparison(builder: Builder, reader: Reader): Operand {
  const predicate = reader.next();
  const relation = RELATIONS[predicate.slice(1)];
  if (relation === undefined) throw new Unsupported(`the comparison ${predicate}`);
  const [type, left] = reader.typed();
  const [a, b] = [toDouble(builder, left, bitsOf(type)), toDouble(builder, reader.value(type), bitsOf(type))];
  const wanted = number(predicate.startsWith("u") ? relation | unordered : relation);
  return builder.compare("ne", 64, builder.binary("and", 64, builder.binary("forder", 64, a, b), wanted), number(0));
}

function conversion(builder: Builder, word: string, reader: Reader): Operand {
  const [type, value] = reader.typed();
  const [was, bits] = [bitsOf(type), bitsOf(reader.type())];
  if (word === "fptosi" || word === "fptoui")
    return builder.resize(convert(builder, "toInteger", toDouble(builder, value, was)), 64, bits);
  if (word === "fpext" || word === "fptrunc") return fromDouble(builder, toDouble(builder, value, was), bits);
  const isSigned = word === "sitofp";
  const whole = builder.resize(value, was, 64, isSigned);
  return fromDouble(builder, convert(builder, isSigned ? "fromSigned" : "fromUnsigned", whole), bits);
}

/** Gives the instruction's value, or undefined if it is not one of floating point. */
export function lowerFloat(builder: Builder, word: string, reader: Reader): Operand | undefined {
  if (word === "fcmp") return comparison(builder, reader);
  if (/^(?:fpto[su]i|[su]itofp|fpext|fptrunc)$/.test(word)) return conversion(builder, word, reader);
  if (word === "fneg") {
    const [type, value] = reader.typed();
    return builder.binary("xor", bitsOf(type), value, number(signBit(bitsOf(type))));
  }
  if (word !== "fadd" && word !== "fsub" && word !== "fmul" && word !== "fdiv") return undefined;
  const [type, left] = reader.typed();
  return floatArithmetic(builder, word, bitsOf(type), left, reader.value(type));
}
