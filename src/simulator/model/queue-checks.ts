// Holds a lone handler's SendQueue to step 2, and says which write is to blame.
import { NO_SITE } from "../../results/program.js";
import { members } from "./chain.js";
import { drawLine } from "./drawing.js";
import { damage } from "./faults.js";
import { Deed, did, lastAt } from "./history.js";
import { nblOf } from "./nbl.js";
import { isHeld, nameOf } from "./ownership.js";
import { show } from "./show.js";
import type { Module, Nbl, SendQueue, World } from "./state.js";
import { Trait } from "./traits.js";

/** Whether a cancel that is running, or has run, is for this list. */
export function isWanted(nbl: Nbl): boolean {
  for (let call = nbl.world.call; call; call = call.parent) {
    if (call.cancelId === nbl.id && nbl.id !== null && call.module === nbl.module) return true;
  }
  return nbl.overdue;
}

/** The write that took a list out of the queue: its own, or that of the nearest list before it. */
function cutSite(nbl: Nbl, queue: SendQueue): number {
  const before = nbl.module.lists.findLast((other) => other.serial <= nbl.serial && did(other, Deed.Cut));
  return before ? lastAt(before, Deed.Cut) : queue.writeSite;
}

/** A list was skipped or lost. The commonest cause is a walk that followed a Next it had just rewritten. */
function blameWalk(kind: "lost" | "left-queued", nbl: Nbl, site: number): void {
  const { world } = nbl;
  const { lists, queue } = nbl.module;
  const facts = { list: nameOf(nbl), queue: drawLine(world, queue!) };
  const before = lists[lists.indexOf(nbl) - 1];
  if (!did(nbl, Deed.IdRead) && before && did(before, Deed.NextReread) && did(before, Deed.IdRead)) {
    damage(world, "next-after-relink", lastAt(before, Deed.NextReread), { ...facts, other: nameOf(before) });
  } else damage(world, kind, site, facts);
}

function isAstray(nbl: Nbl, queue: SendQueue): boolean {
  return isHeld(nbl) && nbl.walk !== queue.walk;
}

/** Head, Tail and the chain must agree whenever another processor could look at them. */
export function checkShape(world: World, module: Module): void {
  const queue = module.queue!;
  const chain = members(queue);
  const last = chain[chain.length - 1];
  if (world.damaged || (queue.end === null && queue.tail === (last ? last.view : null))) return;

  const lost = module.lists.find((nbl) => isAstray(nbl, queue) && !isWanted(nbl));
  if (lost) return blameWalk("lost", lost, cutSite(lost, queue));
  const facts = { queue: drawLine(world, queue) };
  const tail = nblOf(queue.tail);
  if (queue.end !== null) {
    const detail = nblOf(queue.end)
      ? `runs in a circle, back to ${show(queue.end)}`
      : "ends in something other than null";
    damage(world, "broken-queue", last ? lastAt(last, Deed.NextWritten) : queue.writeSite, { ...facts, detail });
  } else if (tail && tail.walk !== queue.walk) {
    damage(world, "stale-tail", cutSite(tail, queue), { ...facts, list: nameOf(tail) });
  } else if (tail) {
    damage(world, "broken-queue", queue.writeSite, { ...facts, detail: `goes on past Tail, to ${show(tail.next)}` });
  } else if (last && isWanted(last) && did(last, Deed.IdRead)) {
    damage(world, "broken-queue", queue.tailSite, {
      ...facts,
      detail: `still holds ${nameOf(last)}, though Tail was moved off it`,
    });
  } else damage(world, "null-tail", queue.tailSite === NO_SITE ? queue.writeSite : queue.tailSite, facts);
}

/** Lists must go down, or stay queued, in the order in which they came. */
function checkOrder(world: World, module: Module, passed: Nbl[]): void {
  const queue = module.queue!;
  const order = passed.length > 0 ? passed.concat(queue.chain) : queue.chain;
  let previous: Nbl | undefined;
  for (let i = 0; i < order.length; i++) {
    const nbl = order[i]!;
    if (previous && nbl.serial < previous.serial) {
      const facts = { list: nameOf(nbl), other: nameOf(previous), queue: drawLine(world, queue) };
      return damage(world, "reordered", cutSite(nbl, queue), facts);
    }
    previous = nbl;
  }
}

/**
 * Judges the queue when a cancel has returned.
 * @param passed the lists that the send path has taken off the head, in order.
 */
export function checkAfterCancel(world: World, module: Module, cancelId: unknown, passed: Nbl[]): void {
  const queue = module.queue!;
  checkShape(world, module);
  if (world.damaged) return;
  const { lists } = module;
  let left: Nbl | undefined;
  let uncompleted: Nbl | undefined;
  for (let i = 0; i < lists.length; i++) {
    const nbl = lists[i]!;
    if (nbl.walk === queue.walk) {
      if (nbl.owner !== "filter" || nbl.own) {
        const detail = `holds ${nameOf(nbl)}, which ${nbl.own ? "is the filter's own" : "the filter has given up"}`;
        return damage(world, "broken-queue", queue.writeSite, { detail, queue: drawLine(world, queue) });
      }
      if (nbl.overdue) left ??= nbl;
    } else if (nbl.owner === "filter" && !nbl.own) {
      world.traits |= Trait.Unlinks;
      // A match whose ID was never read did not leave the queue on purpose.
      const recognised = did(nbl, Deed.IdRead) || (nbl.overdue && !(world.traits & Trait.Matches));
      if (!recognised || (!nbl.overdue && nbl.id !== cancelId)) {
        return blameWalk("lost", nbl, cutSite(nbl, queue));
      }
      world.traits |= Trait.TakesMatch;
      uncompleted ??= nbl;
    }
  }
  if (left) blameWalk("left-queued", left, lastAt(left, Deed.IdRead));
  else if (uncompleted) damage(world, "not-completed", cutSite(uncompleted, queue), { list: nameOf(uncompleted) });
  else checkOrder(world, module, passed);
}
