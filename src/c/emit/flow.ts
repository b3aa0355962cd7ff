// Lays a function's blocks out as JavaScript. Loops and jumps ahead become labelled statements, which QuickJS runs as
// plain jumps. A function with a goto into a loop gets a switch in a loop instead.
import { targetsOf, type Fn } from "../ir/form.js";
import { loopsOf, type Loop } from "../ir/loops.js";

export interface Pieces {
  /** @param jump gives the statement that goes to a block. */
  block(index: number, jump: (target: number) => string): string;
  /** What each turn of a loop begins with. */
  turn(loop: Loop): string;
}

function entersLoopMidway(fn: Fn): boolean {
  return loopsOf(fn).some(({ head, end }) =>
    fn.blocks.some(
      (block, from) => (from < head || from > end) && targetsOf(block).some((target) => target > head && target <= end),
    ),
  );
}

function dispatched(fn: Fn, pieces: Pieces): string {
  const cases = fn.blocks.map((_, index) => {
    const loop = loopsOf(fn).find(({ head }) => head === index);
    return `case ${index}: ${loop ? pieces.turn(loop) : ""}${pieces.block(index, (target) => `{ next = ${target}; continue; }`)}`;
  });
  return `for (var next = 0; ; ) switch (next) {\n${cases.join("\n")}\n}`;
}

/** @param inside the loop whose body the stretch is. */
function nested(fn: Fn, pieces: Pieces, first: number, last: number, inside?: Loop): string {
  let [opening, text] = ["", ""];
  for (let index = first; index <= last;) {
    if (index > first) [opening, text] = [`b${index}: { ${opening}`, `${text}}\n`];
    const from = index;
    const loop = loopsOf(fn).find((found) => found.head === from && found !== inside);
    text += loop
      ? `l${index}: for (;;) { ${pieces.turn(loop)}\n${nested(fn, pieces, index, loop.end, loop)}}\n`
      : pieces.block(index, (target) => (target <= from ? `continue l${target};` : `break b${target};`));
    index = (loop?.end ?? index) + 1;
  }
  return opening + text;
}

/** QuickJS parses by recursion, and each block is one level deeper. */
const MAX_NESTED_BLOCKS = 600;

export function layOut(fn: Fn, pieces: Pieces): string {
  const isPlain = fn.blocks.length <= MAX_NESTED_BLOCKS && !entersLoopMidway(fn);
  return isPlain ? nested(fn, pieces, 0, fn.blocks.length - 1) : dispatched(fn, pieces);
}
