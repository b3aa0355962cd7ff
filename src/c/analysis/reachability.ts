// What can be reached by following the pointers that a path has seen, as a garbage collector would mark it.
import { overlap, stretchOf } from "./elements.js";
import type { Execution } from "./execution.js";
import { EVERYWHERE, type Stretch } from "./region.js";
import { rootsOf, valueOf, type Unknown, type Value } from "./values.js";

/** The values that lie in some bytes at an address, and the addresses of the elements that may lie there. */
export function contentsOf({ memory }: Execution, unknown: Unknown, stretch: Stretch): Value[] {
  const region = memory.regions.get(unknown);
  if (!region) return [];
  const elements = region.elements.filter(({ indexing }) => overlap(stretchOf(indexing), stretch));
  return [...region.cellsIn(stretch).map(({ value }) => value), ...elements.map(valueOf)];
}

/** The unknowns in some values, and all that can be reached from them. A pointer counts even as `(ULONG_PTR)p | 1`. */
export function reachableFrom(execution: Execution, values: Value[]): Set<Unknown> {
  const reached = new Set<Unknown>();
  const pending = [...values];
  for (const value of pending) {
    for (const root of rootsOf(value)) {
      if (reached.has(root)) continue;
      reached.add(root);
      pending.push(execution.condition.resolve(valueOf(root)));
      for (const inner of contentsOf(execution, root, EVERYWHERE)) pending.push(inner);
    }
  }
  return reached;
}

/** What the driver may still reach once the handler has returned: by its context, its globals, or outside code. */
export function reachableAfterReturn(execution: Execution): Set<Unknown> {
  const { memory } = execution;
  const outlastsHandler = (unknown: Unknown): boolean =>
    unknown.kind === "context" || unknown.kind === "global" || unknown.isGuess || memory.hasEscaped(unknown);
  return reachableFrom(execution, [...memory.regions.keys()].filter(outlastsHandler).map(valueOf));
}
