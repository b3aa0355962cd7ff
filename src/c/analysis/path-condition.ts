// The path condition of symbolic execution: all that a path has taken to be so of its unknowns. It always has a
// solution, so the conditions of a path agree with each other. After `m->Count > 4`, no solution is left for
// `m->Count == 0`, and that test goes only one way.
import { giveUp } from "../../paths/route.js";
import { wrap } from "../ir/arithmetic.js";
import type { Predicate } from "../ir/form.js";
import {
  constraintOf,
  holdsIn,
  isSearchComplete,
  keyOfComparison,
  restsOnGuess,
  type Comparison,
  type Constraint,
  type Solution,
  type Solver,
} from "./solver.js";
import { bitsOf, constant, evaluate, plus, rootsOf, type Input, type Unknown, type Value } from "./values.js";

/**
 * Says whether a condition that could go either way is to hold on this path.
 * @param key is the same for the same condition, on any path.
 */
export type Choose = (key: string, isGuess: boolean) => boolean;

/** A path with more conditions on one group of unknowns is going round a loop, and ends. */
const MAX_RELATED = 100;

const OPPOSITE: Record<Predicate, Predicate> = {
  eq: "ne",
  ne: "eq",
  ult: "uge",
  uge: "ult",
  ugt: "ule",
  ule: "ugt",
  slt: "sge",
  sge: "slt",
  sgt: "sle",
  sle: "sgt",
};

export class PathCondition {
  /** The constraints that mention each root. */
  private readonly constraints = new Map<Unknown, Constraint[]>();
  private readonly solution: Solution = new Map();
  /** The outcome of each comparison that has been decided, by its key. */
  private readonly outcomes = new Map<string, boolean>();
  /** The inputs that have turned out to equal some other value. The constraints say so too. */
  private readonly bindings = new Map<Unknown, Value>();

  constructor(private readonly solver: Solver) {}

  /** The simplest form of a value. Once `count == 3` has been taken to hold, `count + 1` is the constant 4. */
  resolve(value: Value): Value {
    const { unknown, offset } = value;
    if (!unknown) return value;
    if (unknown.kind === "computed") {
      if (!rootsOf(value).every((root) => this.isConstant(root))) return value;
      const result = evaluate(value, (root) => this.solution.get(root.key) ?? 0n);
      return constant(wrap(unknown.bits, result));
    }
    const bound = this.bindings.get(unknown);
    if (!bound) return value;
    const resolved = plus(this.resolve(bound), offset);
    return resolved.unknown ? resolved : constant(wrap(bitsOf(unknown), resolved.offset));
  }

  private isConstant(root: Unknown): boolean {
    const bound = this.bindings.get(root);
    return bound !== undefined && !this.resolve(bound).unknown;
  }

  /** Gives an input a simpler form, once the path has taken the two to be equal. */
  bind(input: Input, value: Value): void {
    this.bindings.set(input, value);
  }

  /** A value that must be a constant for the path to go on. */
  numberOf(value: Value): number {
    const { unknown, offset } = this.resolve(value);
    if (unknown) giveUp();
    return Number(offset);
  }

  /** A new constraint, and those of the path that share a root with it, directly or through each other. */
  private withRelated(constraint: Constraint): Constraint[] {
    const related = new Set([constraint]);
    const roots = new Set(constraint.roots);
    for (const root of roots) {
      for (const other of this.constraints.get(root) ?? []) {
        related.add(other);
        for (const next of other.roots) roots.add(next);
      }
    }
    if (related.size > MAX_RELATED) giveUp();
    return [...related];
  }

  private remember(comparison: Comparison, outcome: boolean): void {
    this.outcomes.set(keyOfComparison(comparison), outcome);
    this.outcomes.set(keyOfComparison({ ...comparison, predicate: OPPOSITE[comparison.predicate] }), !outcome);
  }

  /** @param changes the values that the solution needs, for the constraint to hold too. */
  private add(constraint: Constraint, changes?: Solution): void {
    for (const [key, value] of changes ?? []) this.solution.set(key, value);
    this.remember(constraint.comparison, constraint.outcome);
    for (const root of constraint.roots)
      this.constraints.set(root, [constraint, ...(this.constraints.get(root) ?? [])]);
  }

  /** Takes a comparison to go one way, if a solution is found in which it does. Says whether one was. */
  assume(comparison: Comparison, outcome = true): boolean {
    const decided = this.outcomes.get(keyOfComparison(comparison));
    if (decided !== undefined) return decided === outcome;
    const constraint = constraintOf(comparison, outcome);
    if (holdsIn(this.solution, comparison) === outcome) {
      this.add(constraint);
      return true;
    }
    const changes = this.solver.solve(this.withRelated(constraint), this.solution);
    if (changes) this.add(constraint, changes);
    return changes !== undefined;
  }

  /**
   * Whether a comparison holds on this path. If it could go either way, `choose` says which, and that is remembered.
   */
  decide(comparison: Comparison, choose: Choose): boolean {
    const key = keyOfComparison(comparison);
    const decided = this.outcomes.get(key);
    if (decided !== undefined) return decided;

    // The current solution shows that one outcome is possible. The other needs a search.
    const current = holdsIn(this.solution, comparison);
    const opposite = constraintOf(comparison, !current);
    const related = this.withRelated(opposite);
    const changes = this.solver.solve(related, this.solution);
    const isGuess = restsOnGuess(comparison);
    // A guess may go a way for which no solution was found. That path counts, though it cannot be followed.
    const isOpen = changes !== undefined || (isGuess && !isSearchComplete(related));
    const outcome = isOpen ? choose(key, isGuess) : current;
    if (outcome === current) this.add(constraintOf(comparison, current));
    else this.add(opposite, changes ?? giveUp());
    return outcome;
  }
}
