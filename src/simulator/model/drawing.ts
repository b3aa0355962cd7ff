// Pictures of a module's queue, as data, with long runs folded.
import type { DrawnList, QueueDrawing } from "../../results/types.js";
import { members } from "./chain.js";
import { nblOf } from "./nbl.js";
import { Opaque } from "./opaque.js";
import { isMatch, nameOf } from "./ownership.js";
import { show } from "./show.js";
import type { Module, Nbl, SendQueue, World } from "./state.js";

const SHOWN_AT_EACH_END = 3;

function fold(lists: Nbl[]): DrawnList[] {
  const draw = (nbl: Nbl): DrawnList => ({ name: nameOf(nbl), match: isMatch(nbl) });
  const folded = lists.length - 2 * SHOWN_AT_EACH_END;
  if (folded < 3) return lists.map(draw);
  return [...lists.slice(0, SHOWN_AT_EACH_END).map(draw), { folded }, ...lists.slice(-SHOWN_AT_EACH_END).map(draw)];
}

function pointer(value: unknown): string {
  const isForeign = typeof value === "object" && value !== null && !nblOf(value) && !(value instanceof Opaque);
  return isForeign ? "an object" : show(value);
}

export function draw({ index, queue, lists }: Module): QueueDrawing {
  const module = index + 1;
  if (queue)
    return { kind: "linked", module, chain: fold(members(queue)), end: pointer(queue.end), tail: pointer(queue.tail) };
  const owned = (owner: string): DrawnList[] => fold(lists.filter((nbl) => nbl.owner === owner));
  return { kind: "held", module, held: owned("filter"), below: owned("below") };
}

/** "Head → A → null, Tail → A". Most faults are repeats that nobody will read, so exploring goes without. */
export function drawLine(world: World, queue: SendQueue): string | undefined {
  if (!world.draws) return undefined;
  const names = fold(members(queue)).map((list) => ("name" in list ? list.name : `(${list.folded} more)`));
  return `${["Head", ...names, pointer(queue.end)].join(" → ")}, Tail → ${pointer(queue.tail)}`;
}
