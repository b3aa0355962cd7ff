// The calls by which a filter gives up lists or forwards a cancel.
import { NO_SITE } from "../../results/program.js";
import { toStatus } from "../../results/status.js";
import { NDIS_STATUS_SEND_ABORTED } from "../../shim/ndis.js";
import { CANCEL_IDS } from "../scenario/scenario.js";
import { holds } from "./chain.js";
import { bugcheck, damage, fault } from "./faults.js";
import { Deed, did, everAt, lastAt, record } from "./history.js";
import { requireFlags, requireLevel } from "./irql.js";
import { requireNoLock } from "./locks.js";
import { createNbl, nblOf } from "./nbl.js";
import { nameOf, usedAfter } from "./ownership.js";
import { isWanted } from "./queue-checks.js";
import { show } from "./show.js";
import type { Call, Nbl, World } from "./state.js";
import { Trait } from "./traits.js";

const COMPLETE = "NdisFSendNetBufferListsComplete";
const SEND = "NdisFSendNetBufferLists";
const FORWARD = "NdisFCancelSendNetBufferLists";

const NEAR_MISSES = new Map<unknown, string>([
  [CANCEL_IDS.l, "in the lowest bit"],
  [CANCEL_IDS.h, "above bit 31"],
  [CANCEL_IDS.t, "in the top byte"],
]);

/** The lists of a chain, up to where it ends or goes wrong. */
function chainOf(world: World, name: string, head: unknown): Nbl[] {
  const chain: Nbl[] = [];
  let end = head;
  for (let nbl = nblOf(head); nbl; nbl = nbl.nextNbl) {
    if (chain.length === world.lists) {
      damage(world, "bad-chain", world.probe.at, { name, detail: "runs in a circle" }, 1);
      return [...new Set(chain)];
    }
    chain.push(nbl);
    // Beyond a list that the filter has given up, the links are no longer its own.
    if (nbl.owner !== "filter") return chain;
    end = nbl.next;
  }
  if (head === null || head === undefined) {
    if (!world.damaged) fault(world, "null-chain", world.probe.at, { name }, 1);
  } else if (end !== null)
    damage(world, "bad-chain", world.probe.at, { name, detail: "holds something that is not a list" }, 1);
  return chain;
}

function traceChain(world: World, name: string, chain: Nbl[]): void {
  const names = chain.slice(0, 8).map(nameOf).join(" → ");
  world.tracer!.handOver(`${name}(${names || "null"}${chain.length > 8 ? ` → … ${chain.length} in all` : ""})`);
}

function wronglyAborted(nbl: Nbl, call: Call): void {
  const { world } = nbl;
  const facts = { list: nameOf(nbl), detail: call.cancelId === CANCEL_IDS.m ? NEAR_MISSES.get(nbl.id) : undefined };
  if (nbl.module !== call.module) damage(world, "aborts-other-module", lastAt(nbl, Deed.IdRead), facts);
  else if (!did(nbl, Deed.IdRead)) damage(world, "aborts-other", NO_SITE, { list: facts.list, detail: "unread" });
  else if (nbl.id === null) damage(world, "aborts-unmarked", lastAt(nbl, Deed.IdRead), facts);
  else damage(world, facts.detail ? "partial-compare" : "aborts-other", lastAt(nbl, Deed.IdRead), facts);
}

/** Holds a list that the cancel handler completes to steps 1 to 3. */
function judgeCancelled(nbl: Nbl, previous: Nbl | undefined, call: Call): void {
  const { world } = nbl;
  const queue = nbl.module.queue;
  const queued = queue && nbl.links > 0 && holds(queue, nbl);
  const wanted = (nbl.id === call.cancelId && nbl.module === call.module) || isWanted(nbl);
  const status = nbl.status === NDIS_STATUS_SEND_ABORTED ? NDIS_STATUS_SEND_ABORTED : toStatus(nbl.status);
  record(nbl, Deed.Cancelled, world.probe.at);
  if (status === NDIS_STATUS_SEND_ABORTED) world.traits |= Trait.Completes;
  if (!queued) {
    world.traits |= Trait.Unlinks;
    if (wanted) world.traits |= Trait.TakesMatch;
    if (wanted && world.traits & Trait.ReadsIdsEarly) world.traits |= Trait.Matches;
  }
  if (world.damaged) return;

  const inherited = previous && !(previous.recent & (1 << Deed.NextWritten));
  if (inherited && (queued ? !holds(queue, previous) : !wanted && isWanted(previous))) {
    return damage(world, "chain-not-cut", world.probe.at, { list: nameOf(previous), other: nameOf(nbl) });
  }
  if (queued && (wanted || everAt(nbl, Deed.StatusWritten) === NO_SITE))
    return damage(world, "completed-queued", world.probe.at, { list: nameOf(nbl) });
  if (!wanted) return wronglyAborted(nbl, call);

  if (status !== NDIS_STATUS_SEND_ABORTED) {
    if (everAt(nbl, Deed.StatusWritten) === NO_SITE) fault(world, "no-status", world.probe.at, { list: nameOf(nbl) });
    else fault(world, "wrong-status", everAt(nbl, Deed.StatusWritten), { list: nameOf(nbl), status }, 0);
  }
  if (call.forwards > 0 && nbl.serial < call.listsBefore) fault(world, "forwarded-early", call.forwardSite);
}

export function complete(world: World, handle: unknown, head: unknown, flags: unknown): void {
  const call = world.call!;
  const chain = chainOf(world, COMPLETE, head);
  if (world.tracer) traceChain(world, COMPLETE, chain);
  requireLevel(world, COMPLETE);
  if (flags !== 0) requireFlags(world, COMPLETE, flags, 2);
  requireNoLock(world, COMPLETE);
  if (
    chain.length > 0 &&
    handle !== chain[0]!.module.handle &&
    chain[0]!.module === (call.module ?? chain[0]!.module)
  ) {
    fault(world, "complete-handle", world.probe.at, {}, 0);
  }
  for (let i = 0; i < chain.length; i++) {
    const nbl = chain[i]!;
    if (nbl.owner !== "filter") {
      usedAfter(nbl, "given-twice");
      continue;
    }
    if (nbl.own) {
      if (!world.damaged) fault(world, "completes-own", world.probe.at, { list: nameOf(nbl) });
    } else if (call.role === "cancel" && !nbl.beenBelow) judgeCancelled(nbl, chain[i - 1], call);
    world.neighbours?.receive(nbl, "above");
    nbl.owner = "above";
  }
  world.tracer?.redraw();
  world.effects?.completions.push(chain.map((nbl) => ({ list: nbl.serial, status: toStatus(nbl.status) ?? null })));
  world.interrupt?.("complete");
}

export function sendDown(world: World, handle: unknown, head: unknown, flags: unknown): void {
  if (!nblOf(head)) bugcheck(world, `${SEND} was given ${show(head)} for a chain`);
  const chain = chainOf(world, SEND, head);
  if (world.tracer) traceChain(world, SEND, chain);
  requireLevel(world, SEND);
  requireFlags(world, SEND, flags, 3);
  requireNoLock(world, SEND);
  for (let i = 0; i < chain.length; i++) {
    const nbl = chain[i]!;
    if (nbl.owner !== "filter") {
      usedAfter(nbl, "given-twice");
      continue;
    }
    if (handle !== nbl.module.handle) fault(world, "send-handle", world.probe.at, { list: nameOf(nbl) }, 0);
    world.neighbours?.receive(nbl, "below");
    nbl.owner = "below";
    nbl.beenBelow = true;
  }
  world.tracer?.redraw();
}

export function forward(world: World, handle: unknown, id: unknown): void {
  const call = world.call!;
  world.tracer?.code(`${FORWARD}(${show(id)})`);
  requireLevel(world, FORWARD);
  requireNoLock(world, FORWARD);
  if (call.role !== "cancel") return;
  world.traits |= Trait.Forwards;
  world.effects?.forwards.push(typeof id === "bigint" ? BigInt.asUintN(64, id).toString(16) : null);
  if (handle !== call.module!.handle) fault(world, "forward-handle", world.probe.at, {}, 0);
  else if (id !== call.cancelId) fault(world, "forward-id", world.probe.at, {}, 1);
  else if (call.forwards > 0) fault(world, "forwarded-twice", world.probe.at);
  if (call.forwards++ === 0) call.forwardSite = world.probe.at;
  world.interrupt?.("forward");
}

export function allocate(world: World, handle: unknown): object {
  requireLevel(world, "NdisAllocateNetBufferList");
  const module = world.modules.find((known) => known.handle === handle);
  if (!module) bugcheck(world, "NdisAllocateNetBufferList was given a value that is not a filter handle");
  const nbl = createNbl(world, module, null, true);
  world.traits |= Trait.Allocates;
  world.tracer?.code(`NdisAllocateNetBufferList() → ${nameOf(nbl)}`);
  return nbl.view;
}

export function free(world: World, value: unknown): void {
  const nbl = nblOf(value) ?? bugcheck(world, `NdisFreeNetBufferList was given ${show(value)} for a list`);
  world.tracer?.code(`NdisFreeNetBufferList(${nameOf(nbl)})`);
  requireLevel(world, "NdisFreeNetBufferList");
  if (nbl.owner !== "filter") return usedAfter(nbl, "given-twice");
  if (world.call!.role === "cancel") {
    record(nbl, Deed.Cancelled, world.probe.at);
    if (!nbl.own && !(nbl.module.queue && holds(nbl.module.queue, nbl))) world.traits |= Trait.Unlinks;
  }
  if (!nbl.own) damage(world, "frees-foreign", world.probe.at, { list: nameOf(nbl) });
  world.neighbours?.receive(nbl, "freed");
  nbl.owner = "freed";
  world.tracer?.redraw();
}
