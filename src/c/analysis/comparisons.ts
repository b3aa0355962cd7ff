// Decides a comparison of two values: from what is known of addresses where it can, and else by the path condition.
import { giveUp } from "../../paths/route.js";
import { compare } from "../ir/arithmetic.js";
import type { Predicate } from "../ir/form.js";
import { applyAlias, findAlias } from "./aliasing.js";
import type { Execution } from "./execution.js";
import { distanceBetween } from "./operations.js";
import type { Choose } from "./path-condition.js";
import { restsOnGuess, type Comparison } from "./solver.js";
import { constant, isComputed, isPlacedAddress, type Value } from "./values.js";

/** A comparison that the code makes. */
export interface Test extends Comparison {
  isPointer: boolean;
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

function isOfAddresses({ isPointer, left, right }: Test): boolean {
  return isPointer || isPlacedAddress(left.unknown) || isPlacedAddress(right.unknown);
}

/** For two addresses in one object, as in `slot < &m->Slots[m->Count]`. No object wraps round the end of memory. */
function decideByDistance({ condition }: Execution, { predicate }: Test, distance: Value, choose: Choose): boolean {
  if (!distance.unknown) return compare(SIGNED[predicate], 64, distance.offset, 0n);
  return condition.decide({ predicate: SIGNED[predicate], bits: 64, left: distance, right: constant(0) }, choose);
}

/** For `start + 4 > start`, which only an overflow can turn. An entry state is assumed to have none, if it can. */
function decideByOffsets({ condition }: Execution, test: Test, choose: Choose): boolean {
  const { predicate, bits, left, right } = test;
  const withoutOverflow = compare(SIGNED[predicate], bits, left.offset, right.offset);
  if (isEquality(test) || left.offset === right.offset) return withoutOverflow;
  if (!restsOnGuess(test) && condition.assume(test, withoutOverflow)) return withoutOverflow;
  return condition.decide(test, choose);
}

/** For addresses in two objects, as where a pair of locks is taken in the order of their addresses. */
function decideOrder({ condition, unknowns }: Execution, test: Test, choose: Choose): boolean {
  const asNumber = (value: Value): Value => (isPlacedAddress(value.unknown) ? unknowns.asNumber(value) : value);
  return condition.decide({ ...test, left: asNumber(test.left), right: asNumber(test.right) }, choose);
}

function decideEquality(execution: Execution, test: Test, endsLoop: boolean, choose: Choose): boolean {
  const { predicate, left, right } = test;
  const alias = findAlias(execution, left, right, endsLoop);
  if (!alias && isOfAddresses(test) && !isComputed(left) && !isComputed(right)) {
    // A pointer from outside code may be to the other object, though the path has used it as one of its own.
    if (restsOnGuess(test) && left.unknown && right.unknown) giveUp();
    return predicate === "ne";
  }
  const outcome = execution.condition.decide(test, choose);
  const areEqual = outcome === (predicate === "eq");
  if (alias && areEqual) applyAlias(execution, alias);
  return outcome;
}

/**
 * Whether a test of two resolved values holds on this path.
 * @param endsLoop a loop ends if the two are equal.
 */
export function decideTest(execution: Execution, test: Test, endsLoop: boolean, choose: Choose): boolean {
  const { predicate, bits, left, right } = test;
  if (!left.unknown && !right.unknown) return compare(predicate, bits, left.offset, right.offset);
  const distance = isOfAddresses(test) ? distanceBetween(execution, left, right) : undefined;
  if (distance) return decideByDistance(execution, test, distance, choose);
  if (left.unknown === right.unknown) return decideByOffsets(execution, test, choose);
  if (!isEquality(test)) return decideOrder(execution, test, choose);
  execution.listEntries.noteComparison(left, right);
  execution.listEntries.noteComparison(right, left);
  return decideEquality(execution, test, endsLoop, choose);
}
