// A function's loops. Clang lays blocks out as the source has them, so a loop is the stretch that a jump back spans.
import { targetsOf, type Fn, type Position } from "./form.js";

export interface Loop {
  /** Its first and last blocks. */
  head: number;
  end: number;
  /** Its keyword, or the goto that makes it. */
  at: Position | undefined;
}

const found = new WeakMap<Fn, Loop[]>();

/** Outer loops first. Two never overlap, unless one is inside the other. */
export function loopsOf(fn: Fn): Loop[] {
  if (found.has(fn)) return found.get(fn)!;
  const byHead = new Map<number, Loop>();
  fn.blocks.forEach((block, end) => {
    for (const head of targetsOf(block))
      if (head <= end) byHead.set(head, { head, end, at: block.instructions.at(-1)!.at });
  });
  const loops = [...byHead.values()].sort((a, b) => a.head - b.head);
  for (let i = loops.length - 1; i >= 0; i--)
    for (const inner of loops.slice(i + 1))
      if (inner.head <= loops[i]!.end) loops[i]!.end = Math.max(loops[i]!.end, inner.end);
  found.set(fn, loops);
  return loops;
}

export function loopAround(fn: Fn, block: number): Loop | undefined {
  return loopsOf(fn).findLast(({ head, end }) => head <= block && block <= end);
}
