// Lowers those of LLVM's intrinsics that only calculate a number. MSVC's bit scans and rotations come to these.
import type { Builder } from "./builder.js";
import { floatArithmetic, signBit } from "./floats.js";
import type { Operand } from "./form.js";
import { number } from "./reader.js";

/** Shifts two numbers as one of twice the width, and keeps one half. With the same number twice, it is a rotation. */
function funnelShift(builder: Builder, isLeft: boolean, bits: number, [upper, lower, given]: Operands): Operand {
  const count = builder.binary("and", bits, given, number(bits - 1));
  const rest = builder.binary("sub", bits, number(bits - 1), count);
  // The other number moves by `bits - count` in two steps, since one shift cannot move it all the way.
  const shift = (operator: "shl" | "lshr", value: Operand, isTheOther: boolean): Operand => {
    if (!isTheOther) return builder.binary(operator, bits, value, count);
    return builder.binary(operator, bits, builder.binary(operator, bits, value, number(1)), rest);
  };
  return builder.binary("or", bits, shift("shl", upper, !isLeft), shift("lshr", lower, isLeft));
}

/** Each intrinsic has as many as it needs. */
type Operands = [Operand, Operand, Operand];

/**
 * Gives the value, or undefined for any other intrinsic.
 * @param name such as "ctlz", without its types.
 */
export function lowerCalculation(builder: Builder, name: string, bits: number, args: Operand[]): Operand | undefined {
  const [first, second, third] = args as Operands;
  switch (name) {
    case "ctlz":
    case "cttz":
    case "ctpop":
    case "bswap":
      return builder.resize(builder.binary(name, 64, builder.resize(first, bits, 64), number(bits)), 64, bits);
    case "fshl":
    case "fshr":
      return funnelShift(builder, name === "fshl", bits, [first, second, third]);
    case "abs": {
      const isNegative = builder.compare("slt", bits, first, number(0));
      return builder.select(isNegative, builder.binary("sub", bits, number(0), first), first);
    }
    case "fabs":
      return builder.binary("and", bits, first, number(~signBit(bits)));
    case "fmuladd":
      return floatArithmetic(builder, "fadd", bits, floatArithmetic(builder, "fmul", bits, first, second), third);
    default:
      return undefined;
  }
}
