// The lists and the queue of a log, in the words and pictures that people are shown.
import { listName } from "../scenario/scenario.js";
import type { Pointer } from "./events.js";
import type { QueueSnapshot } from "./symptoms.js";

const SHOWN_AT_EACH_END = 3;
const FEWEST_FOLDED = 3;

export function pointerWords(pointer: Pointer): string {
  if (pointer === null) return "null";
  return typeof pointer === "number" ? listName(pointer) : pointer.words;
}

/** As `pointerWords`, but short enough for a drawing. */
export function pointerLabel(pointer: Pointer): string {
  return typeof pointer === "object" && pointer !== null ? pointer.brief : pointerWords(pointer);
}

/** The same lists, with the middle of a long row replaced by how many it has. */
export function fold(lists: number[]): (number | { folded: number })[] {
  const folded = lists.length - 2 * SHOWN_AT_EACH_END;
  if (folded < FEWEST_FOLDED) return lists;
  return [...lists.slice(0, SHOWN_AT_EACH_END), { folded }, ...lists.slice(-SHOWN_AT_EACH_END)];
}

/** "Head → A → null, Tail → A". */
export function queueLine({ chain, end, tail }: QueueSnapshot): string {
  const names = fold(chain).map((item) => (typeof item === "number" ? listName(item) : `(${item.folded} more)`));
  return `${["Head", ...names, pointerLabel(end)].join(" → ")}, Tail → ${pointerLabel(tail)}`;
}
