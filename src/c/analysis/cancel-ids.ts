// What a path learns of cancel IDs. They stay out of the path condition: all that matters of a list's ID is which of
// its bits have been found equal to those of CancelId. `(ULONG)id == (ULONG)CancelId` proves 32 of them, and a match
// needs 64.
import type { PathState } from "../../paths/path-state.js";
import { wrap } from "../ir/arithmetic.js";
import type { List } from "./lists.js";
import type { Choose } from "./path-condition.js";
import type { Unknowns } from "./unknowns.js";
import { evaluate, isComputed, isZero, keyOf, rootsOf, valueOf, type Unknown, type Value } from "./values.js";

const ALL_BITS = (1n << 64n) - 1n;

/** What a value with one root comes to. */
function valueAt(value: Value, root: bigint): bigint {
  return evaluate(value, () => root);
}

/** The bits of its root that a comparison of a value looks at: 0xff00 for `(id >> 8) & 0xff`. */
function comparedBits(value: Value, width: number): bigint {
  if (width === 64 && !isComputed(value)) return ALL_BITS;
  const atZero = wrap(width, valueAt(value, 0n));
  let compared = 0n;
  for (let bit = 1n; bit <= ALL_BITS; bit <<= 1n) {
    if (wrap(width, valueAt(value, bit)) !== atZero) compared |= bit;
  }
  return compared;
}

/** It is the same for the same arithmetic on any one root. */
function shapeOf({ unknown, offset }: Value): string {
  if (!unknown) return `${offset}`;
  if (unknown.kind !== "computed") return `root+${offset}`;
  return `${unknown.operation.name}${unknown.bits}(${unknown.operands.map(shapeOf).join()})+${offset}`;
}

function soleRootOf(value: Value): Unknown | undefined {
  const roots = rootsOf(value);
  return roots.length === 1 ? roots[0] : undefined;
}

function listOf(lists: Map<Unknown, List>, value: Value): List | undefined {
  const root = soleRootOf(value);
  return root && lists.get(root);
}

export class CancelIds {
  /** The handler's parameter. */
  readonly cancelId: Unknown;
  /** The list of each unknown that is an ID. */
  private readonly owners = new Map<Unknown, List>();
  /** The list of each unknown that is `id ^ CancelId` or `id - CancelId`, and so is 0 for a match. */
  private readonly differences = new Map<Unknown, List>();

  constructor(
    private readonly pathState: PathState,
    private readonly unknowns: Unknowns,
    private readonly isLone: boolean,
  ) {
    this.cancelId = unknowns.namedGuess("CancelId");
  }

  /** Makes the ID of a list that the path has just met. */
  create(list: List): Value {
    const id = this.unknowns.namedGuess(`ID ${keyOf(list.address)}`);
    this.owners.set(id, list);
    return valueOf(id);
  }

  /** Whether a value is CancelId, or was computed from it. */
  isCancelIdIn(value: Value): boolean {
    return rootsOf(value).includes(this.cancelId);
  }

  /** Whether a value is any ID, or was computed from one. */
  isIn(value: Value): boolean {
    return this.isCancelIdIn(value) || rootsOf(value).some((root) => this.listAt(root));
  }

  private listAt(root: Unknown): List | undefined {
    return this.owners.get(root) ?? this.differences.get(root);
  }

  /** The IDs in these values go where the analysis does not follow, and may be compared in full there. */
  loseTrack(values: Value[]): void {
    for (const root of values.flatMap(rootsOf)) {
      const list = this.listAt(root);
      if (list) list.hasUntrackedId = true;
    }
  }

  /** The list whose ID is in one of two values, if the other is the same arithmetic on CancelId. */
  private pairedList(a: Value, b: Value): List | undefined {
    if (shapeOf(a) !== shapeOf(b)) return undefined;
    if (soleRootOf(a) === this.cancelId) return listOf(this.owners, b);
    if (soleRootOf(b) === this.cancelId) return listOf(this.owners, a);
    return undefined;
  }

  /**
   * Notes arithmetic on two unknowns, with an ID in one or both. Gives its result if that can still test for a match.
   * @param isDifference the result is 0 just when the two are equal.
   */
  combine(a: Value, b: Value, isDifference: boolean): Value | undefined {
    this.pathState.useCancelId();
    const list = isDifference && !isComputed(a) ? this.pairedList(a, b) : undefined;
    if (!list) {
      this.loseTrack([a, b]);
      return undefined;
    }
    const difference = this.unknowns.namedGuess(`${keyOf(a)}^${keyOf(b)}`);
    this.differences.set(difference, list);
    return valueOf(difference);
  }

  /** Answers `id == NULL`. */
  private lacksId(list: List, choose: Choose): boolean {
    if (list.tracked.match === "yes") return false;
    // Each list of a lone handler's entry state has one.
    if (this.isLone) return false;
    const hasId = choose(`has ${keyOf(list.address)}`, list.address.unknown.isGuess);
    if (!hasId) list.tracked.match = "no";
    return !hasId;
  }

  /** Answers whether a list's ID equals CancelId in some bits. */
  private isEqualIn(list: List, bits: bigint, choose: Choose): boolean {
    const { tracked, address } = list;
    if ((list.equalBits & bits) === bits) return true;
    if (tracked.match !== "unknown") return tracked.match === "yes";
    if (!choose(`match ${keyOf(address)} ${bits}`, address.unknown.isGuess)) {
      tracked.match = "no";
      return false;
    }
    list.equalBits |= bits;
    if (list.equalBits === ALL_BITS) tracked.match = "yes";
    return true;
  }

  /** The list that two values test for a match, as `id == CancelId` and `(id ^ CancelId) == 0` do. */
  private testedList(value: Value, other: Value): List | undefined {
    if (!isZero(other)) return this.pairedList(value, other);
    return valueAt(value, 0n) === 0n ? listOf(this.differences, value) : undefined;
  }

  /** Whether two values are equal. Undefined unless that asks whether a list has an ID, or is a match. */
  areEqual(a: Value, b: Value, width: number, choose: Choose): boolean | undefined {
    const [value, other] = a.unknown ? [a, b] : [b, a];
    const isWhole = width === 64 && !isComputed(value) && value.offset === 0n;
    if (isWhole && isZero(other)) {
      // NDIS never cancels with NULL.
      if (value.unknown === this.cancelId) return false;
      const owner = listOf(this.owners, value);
      if (owner) return this.lacksId(owner, choose);
    }
    if (this.isCancelIdIn(a) || this.isCancelIdIn(b)) this.pathState.useCancelId();
    const list = this.testedList(value, other);
    if (!list) return undefined;
    const bits = comparedBits(value, width);
    return bits === 0n ? undefined : this.isEqualIn(list, bits, choose);
  }
}
