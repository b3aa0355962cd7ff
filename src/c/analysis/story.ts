// Puts the choices of a path into words, for the story that is shown with a finding.
import { isEquality, type Test } from "./comparisons.js";
import type { Execution } from "./execution.js";
import { isComputed, isZero } from "./values.js";

const MAX_QUOTED = 70;

/** The code that is running, on one line. */
function quoteCode({ program, site }: Execution): string {
  const { file, start, end } = site();
  const code = program.places.codeAt({ file, offset: start }).slice(0, end - start);
  const line = code.replace(/\s+/g, " ");
  return line.length > MAX_QUOTED ? `${line.slice(0, MAX_QUOTED)}…` : line;
}

/** `count > 4` shows its operator. `!nbl` does not, and neither does a macro. */
function showsOperator(code: string): boolean {
  return /[<>]|[=!]=/.test(code.replaceAll("->", ""));
}

export function describeTest(execution: Execution, test: Test, outcome: boolean): string {
  const code = quoteCode(execution);
  if (showsOperator(code) || !isEquality(test)) return `${code} is ${outcome}`;
  const areEqual = outcome === (test.predicate === "eq");
  if (!isZero(test.right)) return `in ${code}, the two are ${areEqual ? "the same" : "different"}`;
  const zero = test.isPointer ? "NULL" : "0";
  return `what ${code} tests is ${areEqual ? "" : "not "}${zero}`;
}

export function describeLoopTest(ends: boolean): string {
  return ends ? "the loop ends" : "the loop goes on";
}

export function describeIdTest({ left, right }: Test, passes: boolean): string {
  const isTestForCancelId = (left.unknown !== undefined && right.unknown !== undefined) || isComputed(left);
  if (isTestForCancelId) return `the list's ID ${passes ? "passes" : "fails"} this test for CancelId`;
  return `the list has ${passes ? "an" : "no"} ID`;
}
