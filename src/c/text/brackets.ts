// Where a file has a word and then brackets: its calls, its uses of macros and the heads of its statements.
import type { Source } from "../../results/sources.js";
import { codeOf, DIRECTIVE, STRING } from "./tokens.js";

/** Such as `if (…)` or `min(…)`. */
export interface Bracketed {
  word: string;
  /** The offset of the word. */
  start: number;
  /** After the closing bracket, and any others that follow at once, as in `PASTE(a, b)(c)`. */
  end: number;
}

const PIECE = new RegExp(String.raw`${DIRECTIVE.source}|${STRING}|([\w$]+)(\s*\()?|[()]`, "gm");

const found = new WeakMap<Source, Bracketed[]>();

function scan(code: string): Bracketed[] {
  const all: Bracketed[] = [];
  const open: (Bracketed | undefined)[] = [];
  let justClosed: Bracketed | undefined;
  for (const { 0: text, 1: word, 2: bracket, index } of code.matchAll(PIECE)) {
    const previous = justClosed;
    justClosed = undefined;
    if (word !== undefined && bracket !== undefined) {
      const item = { word, start: index, end: index };
      all.push(item);
      open.push(item);
    } else if (text === "(") {
      const goesOn = previous && previous.word !== "if" && code.slice(previous.end, index).trim() === "";
      open.push(goesOn ? previous : undefined);
    } else if (text === ")") {
      justClosed = open.pop();
      if (justClosed) justClosed.end = index + 1;
    }
  }
  // The two sides of an #if may each open what is closed just once.
  return all.filter(({ start, end }) => end > start);
}

/** Those whose word is wanted, and that lie in no other such, in order. */
export function outermost(source: Source, isWanted: (word: string) => boolean): Bracketed[] {
  const all = found.get(source) ?? scan(codeOf(source));
  found.set(source, all);
  const kept: Bracketed[] = [];
  for (const item of all) {
    const isInside = item.start < (kept.at(-1)?.end ?? 0);
    if (!isInside && isWanted(item.word)) kept.push(item);
  }
  return kept;
}

/** @param items in order, and apart. */
export function around(items: Bracketed[], offset: number): Bracketed | undefined {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    const item = items[middle]!;
    if (offset < item.start) high = middle;
    else if (offset >= item.end) low = middle + 1;
    else return item;
  }
  return undefined;
}
