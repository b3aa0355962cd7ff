// The calls by which a filter gives up lists or forwards a cancel.
import { NO_SITE } from "../../results/program.js";
import { toStatus } from "../../results/status.js";
import { holds } from "./chain.js";
import { bugcheck, damage, fault } from "./faults.js";
import { Deed, everAt, record } from "./history.js";
import { requireFlags, requireLevel } from "./irql.js";
import { moduleOf } from "./life-cycle.js";
import { requireNoLock } from "./locks.js";
import { createNbl, nblOf, PROTOCOL_HANDLE } from "./nbl.js";
import { giveUpList, nameOf, usedAfter } from "./ownership.js";
import { show } from "./show.js";
import type { Nbl, World } from "./state.js";
import { isWanted, judgeCancelled } from "./steps.js";
import { Trait } from "./traits.js";

const COMPLETE = "NdisFSendNetBufferListsComplete";
const SEND = "NdisFSendNetBufferLists";
const FORWARD = "NdisFCancelSendNetBufferLists";

/** The lists of a chain, up to where it ends or goes wrong. */
function chainOf(world: World, name: string, head: unknown): Nbl[] {
  const chain: Nbl[] = [];
  const { lists } = world;
  let count = 0;
  for (let nbl = nblOf(head); nbl; nbl = nbl.nextNbl) {
    if (count === lists) {
      damage(world, "bad-chain", world.probe.at, { name, detail: "runs in a circle" }, 1);
      return [...new Set(chain)];
    }
    chain[count++] = nbl;
    // Beyond a list that the filter has given up, the links are no longer its own.
    if (nbl.owner !== "filter") return chain;
  }
  if (head === null || head === undefined) {
    if (!world.damaged) fault(world, "null-chain", world.probe.at, { name }, 1);
  } else if (count === 0 || chain[count - 1]!.next !== null)
    damage(world, "bad-chain", world.probe.at, { name, detail: "holds something that is not a list" }, 1);
  return chain;
}

function traceChain(world: World, name: string, chain: Nbl[]): void {
  const names = chain.slice(0, 8).map(nameOf).join(" → ");
  world.tracer!.handOver(`${name}(${names || "null"}${chain.length > 8 ? ` → … ${chain.length} in all` : ""})`);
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
    } else {
      if (call.role === "cancel" && !nbl.beenBelow) judgeCancelled(nbl, chain[i - 1], call);
      if (nbl.source !== PROTOCOL_HANDLE)
        fault(world, "foreign-source", everAt(nbl, Deed.SourceWritten), { list: nameOf(nbl) });
    }
    giveUpList(nbl, "above");
  }
  call.completions++;
  world.probe.from = NO_SITE;
  world.tracer?.redraw();
  world.effects?.completions.push(chain.map((nbl) => ({ list: nbl.serial, status: toStatus(nbl.status) ?? null })));
  world.interrupt?.("complete");
}

function checkOwnSend(nbl: Nbl): void {
  const { world, module } = nbl;
  if (nbl.source !== module.handle) {
    const written = everAt(nbl, Deed.SourceWritten);
    fault(world, "own-source", written === NO_SITE ? everAt(nbl, Deed.Allocated) : written, { list: nameOf(nbl) });
  }
  if (module.phase === "paused" && world.registration?.handlers.pause)
    fault(world, "sends-when-paused", world.probe.at, { list: nameOf(nbl), role: "pause" });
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
    if (nbl.own) checkOwnSend(nbl);
    giveUpList(nbl, "below");
    nbl.beenBelow = true;
  }
  world.probe.from = NO_SITE;
  world.tracer?.redraw();
  world.interrupt?.("send");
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
  const nbl = createNbl(world, moduleOf(world, "NdisAllocateNetBufferList", handle), null, true);
  nbl.original = null;
  record(nbl, Deed.Allocated, world.probe.at);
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
    if (!nbl.own && isWanted(nbl)) world.traits |= Trait.PicksMatch;
    if (!nbl.own && !(nbl.module.queue && holds(nbl.module.queue, nbl))) world.traits |= Trait.Unlinks;
  }
  if (!nbl.own) damage(world, "frees-foreign", world.probe.at, { list: nameOf(nbl) });
  giveUpList(nbl, "freed");
  world.probe.from = NO_SITE;
  world.tracer?.redraw();
}
