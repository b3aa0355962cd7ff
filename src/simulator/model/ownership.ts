// Whose a list is, and what it means to touch one that is not the filter's, or not under the lock.
import { NO_SITE } from "../../results/program.js";
import { listName } from "../scenario/scenario.js";
import { holds } from "./chain.js";
import { damage, fault } from "./faults.js";
import { beginCancel, Deed, did, everAt, record } from "./history.js";
import type { Module, Nbl, Owner, SendQueue } from "./state.js";

export function nameOf(nbl: Nbl): string {
  return listName(nbl.serial);
}

/** The filter has a list of another driver's. */
export function isHeld(nbl: Nbl): boolean {
  return nbl.owner === "filter" && !nbl.own;
}

export function isMatch(nbl: Nbl): boolean {
  return nbl.id === nbl.world.stage.ids.m;
}

/** What earlier calls did to the module's lists is not the doing of the cancel that now begins. */
export function openCancel({ lists }: Module): void {
  for (let i = 0; i < lists.length; i++) if (!lists[i]!.overdue) beginCancel(lists[i]!);
}

/**
 * Marks the lists that a cancel, now returned, was answerable for.
 * @param began the world's clock just before it.
 */
export function markOverdue({ lists }: Module, id: unknown, began: number): void {
  for (let i = 0; i < lists.length; i++) {
    const nbl = lists[i]!;
    if (nbl.id === id && nbl.arrived <= began && nbl.owner === "filter" && !nbl.beenBelow) nbl.overdue = true;
  }
}

/** The filter completes, sends down or frees a list. */
export function giveUpList(nbl: Nbl, to: Exclude<Owner, "filter">): void {
  const { world } = nbl;
  world.neighbours!.receive(nbl, to);
  nbl.owner = to;
  nbl.leftIn = world.call;
  nbl.leftAt = world.clock;
  record(nbl, Deed.GivenUp, world.probe.at);
  if (world.probe.from !== NO_SITE) record(nbl, Deed.GivenUpFrom, world.probe.from);
}

/** The checked code uses a list that it has given up, or gives it up again. */
export function usedAfter(nbl: Nbl, kind: "used-after" | "given-twice"): void {
  const { world, leftIn } = nbl;
  const call = world.call!;
  const facts = { list: nameOf(nbl), detail: nbl.owner };
  // A whole filter's queue is hidden. If a call that began later meets the list, it was left there.
  if (!nbl.module.queue && leftIn && call.began > nbl.leftAt) {
    if (leftIn.role === "cancel")
      return damage(world, "completed-queued", everAt(nbl, Deed.GivenUp), { ...facts, role: "cancel" });
    const from = everAt(nbl, Deed.GivenUpFrom);
    const site = from === NO_SITE ? everAt(nbl, Deed.GivenUp) : from;
    damage(world, "kept-after-giving", site, { ...facts, role: leftIn.role, other: call.role });
  } else if (call.role === "cancel" || kind === "given-twice") damage(world, kind, world.probe.at, facts);
  else if (!world.damaged) fault(world, kind, world.probe.at, facts);
}

function touchQueued(nbl: Nbl, queue: SendQueue): void {
  const { world } = nbl;
  if (world.touchedUnlocked || queue.touchedLate || world.damaged || queue.lock.holder === world.cpu) return;
  if (!holds(queue, nbl)) return;
  // After a release, the cause may instead be a list that the handler thinks it has unlinked.
  if (queue.lock.call === world.call) queue.touchedLate = true;
  else world.touchedUnlocked = true;
  fault(world, queue.touchedLate ? "after-release" : "unlocked", world.probe.at, { list: nameOf(nbl) });
}

export function touch(nbl: Nbl): void {
  if (nbl.owner !== "filter") return usedAfter(nbl, "used-after");
  const { world } = nbl;
  if (!world.unguarded) return;
  const queue = nbl.module.queue;
  if (queue) {
    if (nbl.links > 0) touchQueued(nbl, queue);
  } else if (world.call?.role === "cancel" && !did(nbl, Deed.Exposed)) record(nbl, Deed.Exposed, world.probe.at);
}
