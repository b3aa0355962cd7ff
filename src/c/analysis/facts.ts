// What a path has taken to be so of its unknowns. A condition is believed only if some value bears out all that went before.
// It knowingly misses what follows only from three or more unknowns together.
import { giveUp } from "../../paths/route.js";
import { compare } from "../ir/arithmetic.js";
import type { Predicate } from "../ir/form.js";
import { keyOf, known, moved, rootOf, valueAt, type Unknown, type Unknowns, type Value } from "./values.js";

export interface Test {
  predicate: Predicate;
  bits: number;
  left: Value;
  right: Value;
  isPointer: boolean;
  /** If the two are equal, a loop ends. */
  endsLoop: boolean;
}

/** Says which way a test goes that could go either. */
export type Choose = (key: string, isGuess: boolean) => boolean;

/** What the facts need to know of memory. */
export interface Aliasing {
  /** Whether the path has read what lies there, so that it cannot turn out to be somewhere else. */
  isSettled(unknown: Unknown): boolean;
  isUsed(unknown: Unknown): boolean;
  merge(unknown: Unknown, address: Value): void;
}

export class Facts {
  private readonly bindings = new Map<Unknown, Value>();
  private readonly decided = new Set<string>();
  private readonly conditions = new Map<Unknown, { holds: ((root: bigint) => boolean)[]; samples: bigint[] }>();

  constructor(
    private readonly unknowns: Unknowns,
    private readonly memory: () => Aliasing,
  ) {}

  resolve(value: Value): Value {
    const { unknown, offset } = value;
    const bound = unknown && this.bindings.get(unknown.derived?.root ?? unknown);
    if (!bound) return value;
    const root = this.resolve(bound);
    if (!unknown.derived) return moved(root, offset);
    return root.unknown ? value : known(valueAt(value, root.offset));
  }

  bind(unknown: Unknown, value: Value): void {
    this.bindings.set(unknown, value);
  }

  /** Decides a condition on one unknown. */
  private settle(
    root: Unknown,
    key: string,
    holds: (value: bigint) => boolean,
    hints: bigint[],
    isComputed: boolean,
    choose: Choose,
  ): boolean {
    const past = this.conditions.get(root) ?? { holds: [], samples: [0n, 1n, -1n, 2n] };
    const all = hints.reduce((a, b) => a | b, 0n);
    const near = hints.flatMap((hint) => [hint - 1n, hint, hint + 1n]);
    const samples = [
      ...new Set([
        ...past.samples,
        ...near,
        ...past.samples.slice(0, 16).flatMap((sample) => [sample | all, sample & ~all]),
      ]),
    ];
    const possible = samples.filter((sample) => past.holds.every((earlier) => earlier(sample)));
    const [canHold, canFail] = [possible.some(holds), !possible.every(holds)];
    if (!canHold && !canFail) giveUp();
    // No sample may give what a computed guess is compared with, though some value does. Such a path is not followed.
    if (canHold !== canFail && isComputed && root.isGuess && !this.decided.has(key) && choose(key, true) !== canHold)
      giveUp();
    this.decided.add(key);
    if (canHold !== canFail) return canHold;
    const outcome = choose(key, root.isGuess);
    const agrees = (value: bigint): boolean => holds(value) === outcome;
    this.conditions.set(root, { holds: [...past.holds, agrees], samples: possible.filter(agrees).slice(0, 64) });
    return outcome;
  }

  /** A link may lead back to the head of its list, but no queue leads back into its own middle. */
  private closesCircle(link: Unknown, target: Unknown, endsLoop: boolean): boolean {
    let [holder, distance] = [link.holder, 1];
    for (; holder && holder !== target; holder = holder.holder) distance++;
    return holder !== undefined && !target.object && (target.isList === true || (distance > 1 && !endsLoop));
  }

  private mayBind({ unknown }: Value, other: Value, endsLoop: boolean): boolean {
    if (!unknown || unknown.object || unknown.array || unknown.derived || this.memory().isSettled(unknown))
      return false;
    if (!other.unknown) return !this.memory().isUsed(unknown);
    if (this.closesCircle(unknown, other.unknown, endsLoop)) return false;
    return unknown.isGuess || other.unknown.object !== "new";
  }

  test({ predicate, bits, left, right, isPointer, endsLoop }: Test, choose: Choose): boolean {
    const [a, b] = [this.resolve(left), this.resolve(right)];
    const isEquality = predicate === "eq" || predicate === "ne";
    if (a.unknown === b.unknown)
      return compare(
        a.unknown && !isEquality ? (`s${predicate.slice(1)}` as Predicate) : predicate,
        bits,
        a.offset,
        b.offset,
      );
    const [loose, other] = this.mayBind(a, b, endsLoop) ? [a, b] : this.mayBind(b, a, endsLoop) ? [b, a] : [];
    const isAddress = isPointer || a.unknown?.object !== undefined || b.unknown?.object !== undefined;
    const isComputed = [a, b].some(({ unknown }) => unknown?.derived ?? (unknown?.array && a.unknown && b.unknown));
    if (isEquality && isAddress && !loose && !isComputed) return predicate === "ne";

    const key = `${predicate} ${keyOf(a)} ${keyOf(b)}`;
    const [rootA, rootB] = [rootOf(a), rootOf(b)];
    let outcome: boolean;
    if (rootA && rootB && rootA !== rootB) {
      const sign = a.unknown!.key < b.unknown!.key ? 1n : -1n;
      const pair = [a.unknown!.key, b.unknown!.key].sort().join("-");
      const difference = this.unknowns.get(pair, { isGuess: rootA.isGuess || rootB.isGuess });
      const signed = isEquality ? predicate : (`s${predicate.slice(1)}` as Predicate);
      const gap = a.offset - b.offset;
      outcome = this.settle(
        difference,
        key,
        (value) => compare(signed, 64, sign * value + gap, 0n),
        [-sign * gap],
        false,
        choose,
      );
    } else {
      const hints = [a, b].flatMap(({ unknown }) => unknown?.derived?.hints ?? []);
      const holds = (value: bigint): boolean => compare(predicate, bits, valueAt(a, value), valueAt(b, value));
      outcome = this.settle(
        (rootA ?? rootB)!,
        key,
        holds,
        [rootA ? b.offset - a.offset : a.offset - b.offset, ...hints],
        [a, b].some(({ unknown }) => unknown?.derived),
        choose,
      );
    }
    if (isEquality && loose && outcome === (predicate === "eq") && rootOf(other!) !== loose.unknown) {
      const value = moved(other!, -loose.offset);
      this.bind(loose.unknown!, value);
      if (value.unknown) this.memory().merge(loose.unknown!, value);
    }
    return outcome;
  }
}
