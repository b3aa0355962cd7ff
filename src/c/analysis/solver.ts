// A small solver, which looks for values of the unknowns that satisfy some comparisons. It is a backtracking search
// over a few likely values of each: for `m->Count + 1 < 8`, those around 7. Whatever it finds has been checked with
// exact machine arithmetic. That it finds nothing proves nothing, unless `isSearchComplete` says so.
import { compare, wrap } from "../ir/arithmetic.js";
import type { Predicate } from "../ir/form.js";
import { bitsOf, evaluate, hintsIn, isComputed, keyOf, rootsOf, type Unknown, type Value } from "./values.js";

/** How many values one search may try. */
const MAX_TRIES = 600;
const SMALL_VALUES = [0n, 1n, 2n, -1n];

export interface Comparison {
  predicate: Predicate;
  bits: number;
  left: Value;
  right: Value;
}

/** A comparison, and the way that it must go. */
export interface Constraint {
  comparison: Comparison;
  outcome: boolean;
  roots: Unknown[];
  /** It is the same for the same constraint, on any path. */
  key: string;
}

/** A value for each root, by its key. One that is missing is 0. */
export type Solution = Map<string, bigint>;

export function keyOfComparison({ predicate, bits, left, right }: Comparison): string {
  return `${predicate}${bits} ${keyOf(left)} ${keyOf(right)}`;
}

export function restsOnGuess({ left, right }: Comparison): boolean {
  return left.unknown?.isGuess === true || right.unknown?.isGuess === true;
}

export function constraintOf(comparison: Comparison, outcome: boolean): Constraint {
  const roots = [...new Set([...rootsOf(comparison.left), ...rootsOf(comparison.right)])];
  return { comparison, outcome, roots, key: `${keyOfComparison(comparison)} ${outcome} ${restsOnGuess(comparison)}` };
}

export function holdsIn(solution: Solution, { predicate, bits, left, right }: Comparison): boolean {
  const valueOfRoot = (root: Unknown): bigint => solution.get(root.key) ?? 0n;
  return compare(predicate, bits, evaluate(left, valueOfRoot), evaluate(right, valueOfRoot));
}

/** What a root must be for the two sides to be equal, if it is only added to one of them. The other roots stay. */
function distanceToEquality({ left, right }: Comparison, root: Unknown, solution: Solution): bigint {
  const valueOfRoot = (other: Unknown): bigint => (other === root ? 0n : (solution.get(other.key) ?? 0n));
  const distance = evaluate(right, valueOfRoot) - evaluate(left, valueOfRoot);
  return rootsOf(left).includes(root) ? distance : -distance;
}

/** The values of a root at which a sum such as `root + 4` wraps round, as an unsigned and as a signed number. */
function wrapPoints({ bits, left, right }: Comparison): bigint[] {
  const half = 1n << BigInt(bits - 1);
  return [left, right].flatMap(({ unknown, offset }) => (unknown ? [-offset, half - offset] : []));
}

/** Values that may undo the arithmetic of a comparison. For `((root >> 4) & 7) == 5`, one of them is `5 << 4`. */
function* undoings({ left, right }: Comparison, distance: bigint, current: bigint): Generator<bigint> {
  for (const hint of [...hintsIn(left), ...hintsIn(right)]) {
    yield* [hint - 1n, hint, hint + 1n, current | hint, current & ~hint, (current & ~hint) | distance];
    if (hint <= 0n || hint >= 64n) continue;
    yield* [current | (distance << hint), current ^ (1n << hint), distance / hint];
  }
}

/** The values worth trying for a root, the likeliest first. */
function* candidatesFor(root: Unknown, constraints: Constraint[], solution: Solution): Generator<bigint> {
  const current = solution.get(root.key) ?? 0n;
  yield current;
  for (const { comparison } of constraints) {
    const distance = distanceToEquality(comparison, root, solution);
    yield* [distance, distance + 1n, distance - 1n];
    yield* undoings(comparison, distance, current);
  }
  yield* SMALL_VALUES;
  // A guess may be anything. An entry state is not assumed to be on the edge of an overflow.
  if (root.isGuess) yield* constraints.flatMap(({ comparison }) => wrapPoints(comparison));
}

class Search {
  private triesLeft = MAX_TRIES;

  /** @param roots in the order in which they get their values. */
  constructor(
    private readonly constraints: Constraint[],
    private readonly roots: Unknown[],
    private readonly solution: Solution,
  ) {}

  /** Gives values to the roots from this one on, and says whether it could. */
  assignFrom(position: number): boolean {
    const root = this.roots[position];
    if (!root) return true;
    const { solution } = this;
    const before = solution.get(root.key) ?? 0n;
    const own = this.constraints.filter(({ roots }) => roots.includes(root));
    const decidable = own.filter(({ roots }) => roots.every((other) => this.roots.indexOf(other) <= position));
    const tried = new Set<bigint>();
    for (const candidate of candidatesFor(root, own, solution)) {
      const value = wrap(bitsOf(root), candidate);
      if (tried.has(value)) continue;
      tried.add(value);
      if (this.triesLeft === 0) break;
      this.triesLeft--;
      solution.set(root.key, value);
      const fits = decidable.every(({ comparison, outcome }) => holdsIn(solution, comparison) === outcome);
      if (fits && this.assignFrom(position + 1)) return true;
    }
    solution.set(root.key, before);
    return false;
  }
}

function search(constraints: Constraint[], earlier: Solution): Solution | undefined {
  const roots = [...new Set(constraints.flatMap((constraint) => constraint.roots))];
  const solution: Solution = new Map(roots.map(({ key }) => [key, earlier.get(key) ?? 0n]));
  // No value changes a comparison of two constants.
  if (roots.length === 0)
    return constraints.every(({ comparison, outcome }) => holdsIn(solution, comparison) === outcome)
      ? solution
      : undefined;
  return new Search(constraints, roots, solution).assignFrom(0) ? solution : undefined;
}

/** All the paths through a handler share one. Each is run from the start, so most of their questions are repeated. */
export class Solver {
  private readonly answers = new Map<string, Solution | undefined>();

  /**
   * Values for the roots of some constraints, under which they all hold.
   * @param earlier has the values to try first.
   */
  solve(constraints: Constraint[], earlier: Solution): Solution | undefined {
    const question = constraints.map(({ key }) => key).join();
    if (!this.answers.has(question)) this.answers.set(question, search(constraints, earlier));
    return this.answers.get(question);
  }
}

/**
 * Whether `solve` is sure to find a solution, if there is one. It is where a single guess is compared with constants:
 * its solutions are then ranges, and each range begins at one of the values that are tried.
 */
export function isSearchComplete(constraints: Constraint[]): boolean {
  const isPlain = ({ comparison: { left, right }, roots }: Constraint): boolean =>
    roots.length === 1 &&
    roots[0]!.isGuess &&
    !isComputed(left) &&
    !isComputed(right) &&
    left.unknown !== right.unknown;
  // Each constraint adds up to five values to try.
  return constraints.length * 5 + SMALL_VALUES.length < MAX_TRIES && constraints.every(isPlain);
}
