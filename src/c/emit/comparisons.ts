// Makes the driver's code report the numbers that it compares, divides, masks, narrows or indexes by, while the search
// asks for them.
import { divides } from "../ir/arithmetic.js";
import { definitionIn } from "../ir/calls.js";
import type { Fn, Instruction, Operand } from "../ir/form.js";
import { unsigned } from "./numbers.js";
import type { Tables } from "./tables.js";

/** Whether it can only be a truth value, as far as its own instructions tell. */
function isTruth(fn: Fn, operand: Operand): boolean {
  const made = definitionIn(fn, operand);
  return (
    made?.op === "compare" ||
    (made?.op === "resize" &&
      (made.was === 1 || (made.was === 8 && made.from.every((from) => definitionIn(fn, from)?.op === "call"))))
  );
}

function pairsIn(fn: Fn, instruction: Instruction, [first = "", second = ""]: string[]): [string, string][] {
  const [left, right] = instruction.from;
  if (!left || isTruth(fn, left)) return [];
  switch (instruction.op) {
    case "compare": {
      const isBoolean = instruction.bits <= 8 && definitionIn(fn, left)?.op === "call";
      return instruction.isPointer || isBoolean ? [] : [[first, second]];
    }
    case "switch":
      return instruction.cases.slice(0, 32).map((label) => [first, `(${Number(label)})`]);
    case "offset":
      return instruction.length && right ? [[second, String(instruction.length)]] : [];
    case "resize":
      return instruction.bits < instruction.was && instruction.bits <= 16 && definitionIn(fn, left)?.op === "binary"
        ? [[first, String(2 ** instruction.bits)]]
        : [];
    case "binary":
      if (instruction.operator === "add" && instruction.bits <= 16)
        return [[unsigned(instruction.bits, first), String(2 ** instruction.bits - 1)]];
      return divides(instruction.operator) || (instruction.operator === "and" && right!.kind === "number")
        ? [[first, second]]
        : [];
    case "copy":
    case "object":
    case "load":
    case "store":
    case "select":
    case "call":
    case "rest":
    case "unsupported":
    case "jump":
    case "branch":
    case "return":
      return [];
  }
}

export function reportOperands(fn: Fn, instruction: Instruction, operands: string[], tables: Tables): string {
  const pairs = instruction.at ? pairsIn(fn, instruction, operands) : [];
  return pairs
    .map(([left, right]) => `if (P.comparing) P.compare(${tables.comparisons++}, ${left}, ${right});`)
    .join("");
}
