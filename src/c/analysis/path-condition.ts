// The path condition of symbolic execution: all that a path has taken to be so of its unknowns. There is no solver.
// A condition is taken on only if some sample value satisfies it together with all the earlier ones on its unknown.
// After `m->Count > 4`, no sample is left for `m->Count == 0`, so that test goes only one way.
import { giveUp } from "../../paths/route.js";
import { constant, plus, rootOf, valueAt, type Unknown, type Value } from "./values.js";

const FIRST_SAMPLES = [0n, 1n, -1n, 2n];
const MAX_SAMPLES = 64;
const MAX_MASKED_SAMPLES = 16;

/** Says whether a condition that could go either way is to hold on this path. */
export type Choose = (key: string, isGuess: boolean) => boolean;

export interface Condition {
  /** It is the same for the same condition, on any path. */
  key: string;
  root: Unknown;
  holds: (root: bigint) => boolean;
  /** Values of the root near which the answer may change. */
  hints: bigint[];
  /** It tests the result of arithmetic on the root, so the samples may all miss one of its sides. */
  isComputed: boolean;
}

/** What has been taken to be so of one unknown, and some values that satisfy it. */
interface Domain {
  constraints: ((root: bigint) => boolean)[];
  samples: bigint[];
}

/** The values worth trying for a new condition, of those that the earlier ones allow. */
function samplesFor({ constraints, samples }: Domain, hints: bigint[]): bigint[] {
  const near = hints.flatMap((hint) => [hint - 1n, hint, hint + 1n]);
  const mask = hints.reduce((bits, hint) => bits | hint, 0n);
  const masked = samples.slice(0, MAX_MASKED_SAMPLES).flatMap((sample) => [sample | mask, sample & ~mask]);
  const all = new Set([...samples, ...near, ...masked]);
  return [...all].filter((sample) => constraints.every((holds) => holds(sample)));
}

export class PathCondition {
  /** The unknowns that have turned out to equal some other value. */
  private readonly bindings = new Map<Unknown, Value>();
  private readonly domains = new Map<Unknown, Domain>();
  private readonly decided = new Set<string>();

  /** The simplest form of a value. Once `count == 3` has been taken to hold, `count + 1` is the constant 4. */
  resolve(value: Value): Value {
    const root = rootOf(value);
    const bound = root && this.bindings.get(root);
    if (!bound) return value;
    const resolved = this.resolve(bound);
    if (root === value.unknown) return plus(resolved, value.offset);
    return resolved.unknown ? value : constant(valueAt(value, resolved.offset));
  }

  bind(unknown: Unknown, value: Value): void {
    this.bindings.set(unknown, value);
  }

  /** A value that must be a constant for the path to go on. */
  numberOf(value: Value): number {
    const { unknown, offset } = this.resolve(value);
    if (unknown) giveUp();
    return Number(offset);
  }

  /** Whether a condition holds on this path. If it could go either way, `choose` says which, and that is remembered. */
  decide({ key, root, holds, hints, isComputed }: Condition, choose: Choose): boolean {
    const domain = this.domains.get(root) ?? { constraints: [], samples: FIRST_SAMPLES };
    const samples = samplesFor(domain, hints);
    if (samples.length === 0) giveUp();
    const canHold = samples.some(holds);
    const canFail = !samples.every(holds);
    const isNew = !this.decided.has(key);
    this.decided.add(key);
    if (canHold !== canFail) {
      // A guess may still go the way that no sample does. That path counts, though it cannot be followed.
      const mayMissASide = isComputed && root.isGuess && isNew;
      if (mayMissASide && choose(key, true) !== canHold) giveUp();
      return canHold;
    }
    const outcome = choose(key, root.isGuess);
    const agrees = (value: bigint): boolean => holds(value) === outcome;
    this.domains.set(root, {
      constraints: [...domain.constraints, agrees],
      samples: samples.filter(agrees).slice(0, MAX_SAMPLES),
    });
    return outcome;
  }
}
