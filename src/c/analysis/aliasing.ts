// When two values may turn out to be the same. Lazy initialisation takes each pointer that it makes to point at an
// object of its own. A test such as `entry == &m->Head` can undo that, so long as the path has not yet relied on it.
import { giveUp } from "../../paths/route.js";
import type { Execution } from "./execution.js";
import { bytesOf, EVERYWHERE, isWritten, type Cell } from "./region.js";
import { isComputed, isObject, keyOf, plus, type Address, type Input, type Unknown, type Value } from "./values.js";

/** What it would take for two values to be equal: that an input is some other value. */
export interface Alias {
  input: Input;
  value: Value;
}

/** How many links the path followed from an address to an input: 2 from `p` to `p->Next->Next`. */
function linksBetween(start: Unknown, end: Input): number | undefined {
  let links = 0;
  let current: Unknown | undefined = end;
  while (current?.kind === "input") {
    current = current.source?.unknown;
    links++;
    if (current === start) return links;
  }
  return undefined;
}

/** A link may lead back to the head of its queue, but no queue leads back into its own middle. */
function closesCircle({ lists }: Execution, link: Input, target: Unknown, endsLoop: boolean): boolean {
  if (isObject(target)) return false;
  const links = linksBetween(target, link);
  if (links === undefined) return false;
  if (lists.lieAt(target)) return true;
  return links > 1 && !endsLoop;
}

function mayBe(execution: Execution, input: Input, other: Value, endsLoop: boolean): boolean {
  const { memory } = execution;
  if (memory.isPinned(input)) return false;
  // `flags == (mask & 3)` gives `flags` no simpler form. The path condition alone keeps it.
  if (isComputed(other)) return false;
  // A pointer that has been followed is not NULL.
  if (!other.unknown) return !memory.isAccessed(input);
  if (closesCircle(execution, input, other.unknown, endsLoop)) return false;
  return input.isGuess || other.unknown.kind !== "fresh";
}

function aliasOf(execution: Execution, value: Value, other: Value, endsLoop: boolean): Alias | undefined {
  const input = value.unknown;
  if (input?.kind !== "input") return undefined;
  if (!mayBe(execution, input, other, endsLoop)) return undefined;
  return { input, value: plus(other, -value.offset) };
}

/**
 * A way for two values to be equal, if one of them is still free to be the other.
 * @param endsLoop a loop ends if they are equal.
 */
export function findAlias(execution: Execution, a: Value, b: Value, endsLoop: boolean): Alias | undefined {
  return aliasOf(execution, a, b, endsLoop) ?? aliasOf(execution, b, a, endsLoop);
}

/** Two cells that the path only found have turned out to be one, so they hold one value. */
function unify(execution: Execution, a: Cell, b: Cell): void {
  const { condition } = execution;
  const left = condition.resolve(a.value);
  const right = condition.resolve(b.value);
  if (keyOf(left) === keyOf(right)) return;
  if (a.size !== b.size || a.offset !== b.offset || left.unknown === right.unknown) giveUp();
  const alias = findAlias(execution, left, right, true) ?? giveUp();
  if (!condition.assume({ predicate: "eq", bits: a.size * 8, left, right })) giveUp();
  applyAlias(execution, alias);
}

/** @param cell has its offset in the region that it moves to. */
function moveCell(execution: Execution, cell: Cell, unknown: Unknown): void {
  const { memory } = execution;
  const region = memory.regionOf(unknown);
  const bytes = bytesOf(cell);
  const there = region.cellsIn(bytes);
  if (isWritten(cell)) {
    // After `p->Count = 1; n = m->Count;`, it is too late to find that `p` is `m`.
    const lastUse = Math.max(region.fillIn(bytes)?.writtenAt ?? 0, ...there.map(({ usedAt }) => usedAt));
    if (lastUse > cell.writtenAt) giveUp();
    memory.clear(region, bytes);
    region.put(cell);
    return;
  }
  const [found] = there;
  if (!found) region.put(cell);
  else if (!isWritten(found)) unify(execution, found, cell);
}

/** An input has turned out to be some other address, so what the path did through it was done there. */
function moveRegion(execution: Execution, input: Input, address: Address): void {
  const { memory } = execution;
  const region = memory.regions.get(input);
  if (!region) return;
  memory.regions.delete(input);
  if (region.fills.length > 0) {
    if (region.isAccessed || memory.isAccessed(address.unknown)) giveUp();
    memory.havoc(address.unknown, EVERYWHERE);
  }
  if (region.isAccessed) memory.regionOf(address.unknown).isAccessed = true;
  for (const cell of region.cells.values()) {
    // Moving one cell may find an alias for the address itself.
    const { unknown, offset } = execution.condition.resolve(address);
    moveCell(execution, { ...cell, offset: cell.offset + Number(offset) }, unknown ?? giveUp());
  }
}

/** From now on the input is that value. The path condition must already say that they are equal. */
export function applyAlias(execution: Execution, { input, value }: Alias): void {
  execution.condition.bind(input, value);
  const { unknown, offset } = value;
  if (unknown) moveRegion(execution, input, { unknown, offset });
}
