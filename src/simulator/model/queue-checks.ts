// Holds a lone handler's SendQueue to step 2, and describes it when it is not as it should be.
import type { BadQueue, QueueFlaw, QueueSnapshot, Standing } from "../log/symptoms.js";
import { isHeld, serialsOf, type Nbl } from "./lists.js";
import type { Module } from "./modules.js";
import { nblOf } from "./nbl-view.js";
import type { SendQueue } from "./send-queue.js";
import { toId, toPointer } from "./values.js";
import type { World } from "./world.js";

function placeOf(nbl: Nbl, queue: SendQueue): Standing["place"] {
  if (queue.holds(nbl)) return "queued";
  return isHeld(nbl) ? "astray" : "elsewhere";
}

function standingOf(nbl: Nbl, queue: SendQueue): Standing {
  return {
    list: nbl.serial,
    id: toId(nbl.id),
    place: placeOf(nbl, queue),
    isOwn: nbl.isOwn,
    isGivenUp: nbl.went !== null,
    isCancelled: nbl.world.lists.isCancelled(nbl),
    isOverdue: nbl.isOverdue,
  };
}

function snapshotOf(world: World, module: Module, queue: SendQueue, passed: Nbl[]): QueueSnapshot {
  const tail = nblOf(queue.tail);
  return {
    module: module.index,
    chain: serialsOf(queue.members()),
    end: toPointer(world, queue.end()),
    tail: toPointer(world, queue.tail),
    afterTail: tail && toPointer(world, tail.next),
    passed: serialsOf(passed),
  };
}

/** Lists must go down, or stay queued, in the order in which they came. */
function isInOrder(lists: Nbl[]): boolean {
  for (let i = 1; i < lists.length; i++) if (lists[i]!.serial < lists[i - 1]!.serial) return false;
  return true;
}

/** Whether the queue has just the sends that the filter holds, in order, and no cancel has come for any of them. */
function isFlawless({ lists }: Module, queue: SendQueue): boolean {
  if (!queue.isSound()) return false;
  const chain = queue.members();
  let queued = 0;
  for (let i = 0; i < lists.length; i++) {
    const nbl = lists[i]!;
    if (nbl.went !== null) continue;
    if (chain[queued] !== nbl || nbl.isOverdue || nbl.isOwn) return false;
    queued++;
  }
  return queued === chain.length;
}

function flawOf(nbl: Nbl, queue: SendQueue): QueueFlaw | undefined {
  const isFilters = nbl.went === null && !nbl.isOwn;
  if (queue.holds(nbl)) {
    if (!isFilters) return "intruder";
    return nbl.isOverdue ? "match-left" : undefined;
  }
  if (!isFilters) return undefined;
  return nbl.world.lists.isCancelled(nbl) ? "match-astray" : "other-astray";
}

function flawsOf({ lists }: Module, queue: SendQueue, passed: Nbl[]): QueueFlaw[] {
  const flaws: QueueFlaw[] = queue.isSound() ? [] : ["unsound"];
  for (let i = 0; i < lists.length; i++) {
    const flaw = flawOf(lists[i]!, queue);
    if (flaw && !flaws.includes(flaw)) flaws.push(flaw);
  }
  if (!isInOrder(passed.length > 0 ? passed.concat(queue.members()) : queue.members())) flaws.push("order");
  return flaws;
}

function report(
  world: World,
  module: Module,
  queue: SendQueue,
  details: Pick<BadQueue, "moment" | "flaws" | "cancelId">,
  passed: Nbl[],
): void {
  world.alarms.raiseDisorder({
    type: "bad-queue",
    ...details,
    queue: snapshotOf(world, module, queue, passed),
    lists: module.lists.map((nbl) => standingOf(nbl, queue)),
  });
}

/** Head, Tail and the chain must agree whenever another processor could look at them. */
export function checkShape(world: World, module: Module, queue: SendQueue): void {
  if (world.alarms.isInDisorder || queue.isSound()) return;
  report(world, module, queue, { moment: "release", flaws: flawsOf(module, queue, []), cancelId: undefined }, []);
}

/**
 * Once a cancel has returned, the queue must hold just the sends that were not cancelled, in order.
 * @param cancelId undefined if the cancel was for another module.
 * @param passed the lists that the send path took off the head during it.
 */
export function checkAfterCancel(
  world: World,
  module: Module,
  queue: SendQueue,
  cancelId: bigint | null | undefined,
  passed: Nbl[],
): void {
  if (passed.length === 0 && isFlawless(module, queue)) return;
  const flaws = flawsOf(module, queue, passed);
  if (flaws.length === 0) return;
  if (flaws.includes("match-astray") || flaws.includes("other-astray")) world.stage.traits.unlinks = true;
  report(world, module, queue, { moment: "return", flaws, cancelId }, passed);
}
