// Decides a comparison of two values: from the values alone where it can, and else by the path condition.
import { present } from "../../results/assert.js";
import { compare } from "../ir/arithmetic.js";
import type { Predicate } from "../ir/form.js";
import { applyAlias, findAlias } from "./aliasing.js";
import type { Execution } from "./execution.js";
import type { Choose, Condition } from "./path-condition.js";
import { isComputed, isObject, keyOf, rootOf, valueAt, type Unknown, type Value } from "./values.js";

export interface Comparison {
  predicate: Predicate;
  bits: number;
  isPointer: boolean;
  left: Value;
  right: Value;
}

const SIGNED: Record<Predicate, Predicate> = {
  eq: "eq",
  ne: "ne",
  ult: "slt",
  ule: "sle",
  ugt: "sgt",
  uge: "sge",
  slt: "slt",
  sle: "sle",
  sgt: "sgt",
  sge: "sge",
};

export function isEquality({ predicate }: Comparison): boolean {
  return predicate === "eq" || predicate === "ne";
}

function keyOfComparison({ predicate, left, right }: Comparison): string {
  return `${predicate} ${keyOf(left)} ${keyOf(right)}`;
}

/** Whether it compares addresses that differ unless one is an alias of the other. */
function isOfDistinctAddresses({ isPointer, left, right }: Comparison): boolean {
  if (isComputed(left) || isComputed(right)) return false;
  const hasElement = left.unknown?.kind === "element" || right.unknown?.kind === "element";
  if (hasElement && left.unknown && right.unknown) return false;
  return isPointer || isObject(left.unknown) || isObject(right.unknown);
}

/** For a comparison with one root, such as `(m->Flags & 4) != 0`. */
function conditionOnRoot(comparison: Comparison): Condition {
  const { predicate, bits, left, right } = comparison;
  const boundary = left.unknown ? right.offset - left.offset : left.offset - right.offset;
  const hints = [left, right].flatMap(({ unknown }) => (unknown?.kind === "computed" ? unknown.hints : []));
  return {
    key: keyOfComparison(comparison),
    root: present(rootOf(left) ?? rootOf(right), "two constants are compared at once"),
    holds: (root) => compare(predicate, bits, valueAt(left, root), valueAt(right, root)),
    hints: [boundary, ...hints],
    isComputed: isComputed(left) || isComputed(right),
  };
}

/** For a comparison of two unknowns, such as `m->Head < m->Tail`. Their difference is an unknown of its own. */
function conditionOnDifference({ unknowns }: Execution, comparison: Comparison, a: Unknown, b: Unknown): Condition {
  const { predicate, left, right } = comparison;
  const sign = a.key < b.key ? 1n : -1n;
  const gap = left.offset - right.offset;
  return {
    key: keyOfComparison(comparison),
    root: unknowns.input([a.key, b.key].sort().join("-"), a.isGuess || b.isGuess),
    holds: (difference) => compare(SIGNED[predicate], 64, sign * difference + gap, 0n),
    hints: [-sign * gap],
    isComputed: false,
  };
}

function conditionOf(execution: Execution, comparison: Comparison): Condition {
  const { left, right } = comparison;
  if (left.unknown && right.unknown && rootOf(left) !== rootOf(right))
    return conditionOnDifference(execution, comparison, left.unknown, right.unknown);
  return conditionOnRoot(comparison);
}

/**
 * Whether a comparison of two resolved values holds on this path.
 * @param endsLoop a loop ends if the two are equal.
 */
export function decideComparison(
  execution: Execution,
  comparison: Comparison,
  endsLoop: boolean,
  choose: Choose,
): boolean {
  const { predicate, bits, left, right } = comparison;
  if (!left.unknown && !right.unknown) return compare(predicate, bits, left.offset, right.offset);
  if (left.unknown === right.unknown) return compare(SIGNED[predicate], bits, left.offset, right.offset);
  if (!isEquality(comparison)) return execution.condition.decide(conditionOf(execution, comparison), choose);

  const alias = findAlias(execution, left, right, endsLoop);
  if (!alias && isOfDistinctAddresses(comparison)) return predicate === "ne";
  const outcome = execution.condition.decide(conditionOf(execution, comparison), choose);
  const areEqual = outcome === (predicate === "eq");
  if (alias && areEqual) applyAlias(execution, alias);
  return outcome;
}
