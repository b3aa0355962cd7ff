// When two values may turn out to be the same. Lazy initialisation takes each pointer that it makes to point at an object
// of its own. A test such as `entry == &m->Head` can undo that, so long as the path has not yet relied on it.
import type { Execution } from "./execution.js";
import { isObject, plus, rootOf, type Input, type Unknown, type Value } from "./values.js";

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
    current = current.holder;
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

/** From now on the input is that value, and what was written through it lies there. */
export function applyAlias({ condition, memory }: Execution, { input, value }: Alias): void {
  // `flags == (flags & 3)` says something of `flags`, but gives it no simpler form.
  if (rootOf(value) === input) return;
  condition.bind(input, value);
  if (value.unknown) memory.merge(input, value);
}
