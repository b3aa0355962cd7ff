// Holds a lone handler's SendQueue to step 2, and says which write is to blame.
import { NO_SITE } from "../../results/program.js";
import type { Fault } from "../../results/simulation.js";
import { members } from "./chain.js";
import { drawLine } from "./drawing.js";
import { damage, fault } from "./faults.js";
import { Deed, did, lastAt } from "./history.js";
import { nblOf } from "./nbl.js";
import { isHeld, nameOf } from "./ownership.js";
import { show } from "./show.js";
import type { Module, Nbl, SendQueue, World } from "./state.js";
import { isWanted, wronglyPicked } from "./steps.js";
import { Trait } from "./traits.js";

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
  } else
    damage(
      world,
      kind,
      site,
      kind === "left-queued" && !did(nbl, Deed.IdRead) ? { ...facts, detail: "unread" } : facts,
    );
}

function isMarked(nbl: Nbl): boolean {
  return did(nbl, Deed.StatusWritten);
}

/** Whether the handler has shown that it takes the list for a match: it set its status, and not that of all. */
function isPicked(nbl: Nbl, queue: SendQueue): boolean {
  return isMarked(nbl) && did(nbl, Deed.IdRead) && !queue.chain.some(isMarked);
}

function isAstray(nbl: Nbl, queue: SendQueue): boolean {
  return isHeld(nbl) && nbl.walk !== queue.walk;
}

/** What is wrong with Head, Tail and the chain, given that something is. */
function shapeFault(queue: SendQueue): Pick<Fault, "kind" | "site" | "facts"> {
  const last = queue.chain.at(-1);
  const tail = nblOf(queue.tail);
  const broken = (site: number, detail: string): ReturnType<typeof shapeFault> => ({
    kind: "broken-queue",
    site,
    facts: { detail },
  });
  if (queue.end !== null) {
    const detail = nblOf(queue.end)
      ? `runs in a circle, back to ${show(queue.end)}`
      : "ends in something other than null";
    return broken(last ? lastAt(last, Deed.NextWritten) : queue.writeSite, detail);
  }
  if (tail && tail.walk !== queue.walk)
    return { kind: "stale-tail", site: cutSite(tail, queue), facts: { list: nameOf(tail) } };
  if (tail) return broken(queue.writeSite, `goes on past Tail, to ${show(tail.next)}`);
  if (last && (isWanted(last) || isMarked(last)) && did(last, Deed.IdRead))
    return broken(queue.tailSite, `still holds ${nameOf(last)}, though Tail was moved off it`);
  return { kind: "null-tail", site: queue.tailSite === NO_SITE ? queue.writeSite : queue.tailSite, facts: {} };
}

export function isSound(queue: SendQueue): boolean {
  const chain = members(queue);
  return queue.end === null && queue.tail === (chain.length > 0 ? chain[chain.length - 1]!.view : null);
}

/** Head, Tail and the chain must agree whenever another processor could look at them. */
export function checkShape(world: World, module: Module): void {
  const queue = module.queue!;
  if (isSound(queue) || world.damaged) return;
  const { kind, site, facts } = shapeFault(queue);
  facts.queue = drawLine(world, queue);
  const lost = module.lists.find((nbl) => isAstray(nbl, queue) && !isWanted(nbl) && !isPicked(nbl, queue));
  if (!lost) return damage(world, kind, site, facts);
  blameWalk("lost", lost, cutSite(lost, queue));
  // The handler may yet show that it meant to take that list.
  const instead: Fault = {
    kind,
    site: site === NO_SITE ? "cancel" : site,
    facts: { ...facts, role: "cancel" },
    operand: undefined,
  };
  if (world.faults.at(-1)?.kind === "lost") world.unless = { nbl: lost, lost: world.faults.at(-1)!, instead };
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
  // With a single list, what became of it after it was unlinked can be judged whatever the queue is like.
  if (world.damaged && world.lists > 1) return;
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
      if (nbl.overdue && isMarked(nbl)) world.traits |= Trait.PicksMatch;
    } else if (nbl.owner === "filter" && !nbl.own) {
      world.traits |= Trait.Unlinks;
      if (nbl.overdue || nbl.id === cancelId) {
        // A match whose ID was never read did not leave on purpose, and nor did one where others are what is picked.
        const isRead = did(nbl, Deed.IdRead) || (nbl.overdue && !(world.traits & Trait.Matches));
        if (!isRead || (world.traits & Trait.PicksOther && !isMarked(nbl) && !(world.traits & Trait.TakesMatch)))
          return blameWalk("lost", nbl, cutSite(nbl, queue));
        world.traits |= Trait.TakesMatch | Trait.PicksMatch;
      } else if (!isPicked(nbl, queue)) return blameWalk("lost", nbl, cutSite(nbl, queue));
      else wronglyPicked(nbl, cancelId, module, true);
      uncompleted ??= nbl;
    }
  }
  if (uncompleted && !left) {
    (world.damaged ? fault : damage)(world, "not-completed", cutSite(uncompleted, queue), {
      list: nameOf(uncompleted),
    });
  } else if (left && (world.traits & Trait.TakesMatch || !did(left, Deed.IdRead)))
    blameWalk("left-queued", left, lastAt(left, Deed.IdRead));
  else {
    if (!world.damaged && (!left || world.traits & Trait.PicksOther)) checkOrder(world, module, passed);
    if (left) blameWalk("left-queued", left, lastAt(left, Deed.IdRead));
  }
}
