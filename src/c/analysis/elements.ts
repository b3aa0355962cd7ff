// Arrays with an index that is not constant. `m->Slots[m->Head]` gets a region of its own, apart from the rest of `m`.
// That is right only if it is none of the other slots that the path uses, so the path condition is made to say so.
import { giveUp } from "../../paths/route.js";
import type { PathCondition } from "./path-condition.js";
import type { Region, Stretch } from "./region.js";
import { restsOnGuess, type Comparison } from "./solver.js";
import { constant, keyOf, plus, type ElementAddress, type Indexing } from "./values.js";

/** The bytes that an array takes up. A length of 1 is how a struct ends in an array of any size. */
export function stretchOf({ start, scale, length }: Indexing): Stretch {
  const from = Number(start.offset);
  return { from, to: length !== undefined && length > 1 ? from + length * scale : Infinity };
}

export function overlap(a: Stretch, b: Stretch): boolean {
  return a.from < b.to && b.from < a.to;
}

/** An index that is a guess may be any slot, and nothing may be assumed of it. */
function tryToAssume(condition: PathCondition, comparison: Comparison): boolean {
  return !restsOnGuess(comparison) && condition.assume(comparison);
}

/** Assumes that an element lies in its array, and outside some bytes that the path uses directly. */
export function keepOutside(condition: PathCondition, indexing: Indexing, used: Stretch): void {
  const array = stretchOf(indexing);
  if (!overlap(array, used)) return;
  const { index, scale } = indexing;
  const first = Math.floor((Math.max(used.from, array.from) - array.from) / scale);
  const end = Math.ceil((Math.min(used.to, array.to) - array.from) / scale);
  if (end === Infinity) giveUp();
  // As an unsigned number, `index - first` is huge for an index below the first.
  const outside: Comparison = { predicate: "uge", bits: 64, left: plus(index, -first), right: constant(end - first) };
  if (!tryToAssume(condition, outside)) giveUp();
  if (array.to === Infinity) return;
  const length = constant((array.to - array.from) / scale);
  if (!tryToAssume(condition, { predicate: "ult", bits: 64, left: index, right: length })) giveUp();
}

/**
 * The element of a region that an indexing gives, if the path has met it. Any other is assumed to differ from it.
 * After `i == j`, `m->Slots[j]` is the element that was made for `m->Slots[i]`.
 */
export function findElement(condition: PathCondition, region: Region, indexing: Indexing): ElementAddress | undefined {
  const others = region.elements.filter((other) => overlap(stretchOf(other.indexing), stretchOf(indexing)));
  const isSameArray = ({ indexing: { start, scale } }: ElementAddress): boolean =>
    start.offset === indexing.start.offset && scale === indexing.scale;
  if (!others.every(isSameArray)) giveUp();
  const met = others.find((other) => keyOf(other.indexing.index) === keyOf(indexing.index));
  if (met) return met;
  for (const other of others) {
    const indexes = { bits: 64, left: indexing.index, right: other.indexing.index };
    if (tryToAssume(condition, { ...indexes, predicate: "ne" })) continue;
    if (tryToAssume(condition, { ...indexes, predicate: "eq" })) return other;
    giveUp();
  }
  return undefined;
}
