// JavaScript for the small form's arithmetic, on the words that guest/pointer.ts describes.
import { divides } from "../ir/arithmetic.js";
import type { Of } from "../ir/form.js";
import type { Tables } from "./tables.js";

const SIGNS: Record<string, string> = {
  add: "+",
  sub: "-",
  div: "/",
  rem: "%",
  and: "&",
  or: "|",
  xor: "^",
  eq: "===",
  ne: "!==",
  lt: "<",
  le: "<=",
  gt: ">",
  ge: ">=",
};

function signed(bits: number, text: string): string {
  if (bits === 1) return `((${text}) & 1)`;
  return bits === 32 ? `((${text}) | 0)` : `((${text}) << ${32 - bits} >> ${32 - bits})`;
}

export function unsigned(bits: number, text: string): string {
  if (bits > 32) return text;
  return bits === 32 ? `(${text} >>> 0)` : `(${text} & ${2 ** bits - 1})`;
}

/** A width between 32 and 64 is that of some bit-fields together, and is kept without its sign. */
function wide(bits: number, text: string, tables: Tables): string {
  return bits === 64 ? text : `${tables.use("calculate")}("and", ${text}, ${tables.number((1n << BigInt(bits)) - 1n)})`;
}

export function binary({ operator, bits }: Of<"binary">, left: string, given: string, tables: Tables): string {
  const right = divides(operator) ? `${tables.use("divisor")}(${given})` : given;
  if (bits > 32) return wide(bits, `${tables.use("calculate")}("${operator}", ${left}, ${right})`, tables);
  if (operator === "mul") return signed(bits, `Math.imul(${left}, ${right})`);
  if (operator === "shl" || operator === "ashr")
    return signed(bits, `${left} ${operator === "shl" ? "<<" : ">>"} ${right}`);
  if (operator === "lshr") return signed(bits, `${unsigned(bits, left)} >>> ${right}`);
  const sign = SIGNS[operator] ?? SIGNS[operator.slice(1)]!;
  return signed(
    bits,
    operator.startsWith("u") ? `${unsigned(bits, left)} ${sign} ${unsigned(bits, right)}` : `${left} ${sign} ${right}`,
  );
}

export function comparison({ predicate, bits }: Of<"compare">, left: string, right: string, tables: Tables): string {
  if (predicate === "eq" || predicate === "ne") return `(${left} ${SIGNS[predicate]} ${right} ? 1 : 0)`;
  if (bits > 32) return `(${tables.use("order")}("${predicate}", ${left}, ${right}) ? 1 : 0)`;
  const [a, b] = predicate.startsWith("u") ? [unsigned(bits, left), unsigned(bits, right)] : [left, right];
  return `(${a} ${SIGNS[predicate.slice(1)]} ${b} ? 1 : 0)`;
}

export function resized({ was, bits, isSigned }: Of<"resize">, value: string, tables: Tables): string {
  if (bits < was)
    return bits > 32 ? wide(bits, value, tables) : signed(bits, was > 32 ? `${tables.use("low")}(${value})` : value);
  if (isSigned) return was === 1 ? `(0 - ${value})` : value;
  return was === 1 ? value : unsigned(was, value);
}
