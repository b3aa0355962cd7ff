// The calls by which a filter gives up lists or forwards a cancel.
import { toStatus } from "../results/status.js";
import { NDIS_STATUS_SEND_ABORTED } from "../shim/ndis.js";
import { reach } from "./calls.js";
import { requireFlags, requireLevel } from "./irql.js";
import { requireNoLock } from "./locks.js";
import { createNbl, nameOf, nblOf, usedAfter, type Nbl } from "./nbl.js";
import { isWanted } from "./queue-checks.js";
import { CANCEL_IDS } from "./scenario.js";
import { show } from "./show.js";
import { bugcheck, damage, fault, here, NO_SITE, probe, world, type Call } from "./world.js";

const COMPLETE = "NdisFSendNetBufferListsComplete";
const SEND = "NdisFSendNetBufferLists";
const FORWARD = "NdisFCancelSendNetBufferLists";

const NEAR_MISSES = new Map<unknown, string>([
  [CANCEL_IDS.l, "in the lowest bit"],
  [CANCEL_IDS.h, "above bit 31"],
  [CANCEL_IDS.t, "in the top byte"],
]);

/** The lists of a chain, up to where it ends or goes wrong. */
function chainOf(name: string, head: unknown): Nbl[] {
  const chain: Nbl[] = [];
  let end = head;
  for (let nbl = nblOf(head); nbl; nbl = nbl.nextNbl) {
    if (chain.length === world.lists) {
      damage("bad-chain", here(), { name, detail: "runs in a circle" }, 1);
      return [...new Set(chain)];
    }
    chain.push(nbl);
    // Beyond a list that the filter has given up, the links are no longer its own.
    if (nbl.owner !== "filter") return chain;
    end = nbl.next;
  }
  if (head === null || head === undefined) {
    if (!world.damaged) fault("null-chain", here(), { name }, 1);
  } else if (end !== null) damage("bad-chain", here(), { name, detail: "holds something that is not a list" }, 1);
  return chain;
}

function traceChain(name: string, chain: Nbl[]): void {
  const names = chain.slice(0, 8).map(nameOf).join(" → ");
  world.tracer!.handOver(`${name}(${names || "null"}${chain.length > 8 ? ` → … ${chain.length} in all` : ""})`);
}

function wronglyAborted(nbl: Nbl, call: Call): void {
  const facts = { list: nameOf(nbl), detail: call.cancelId === CANCEL_IDS.m ? NEAR_MISSES.get(nbl.id) : undefined };
  if (nbl.module !== call.module) damage("aborts-other-module", nbl.idSite, facts);
  else if (nbl.idSite === NO_SITE) damage("aborts-other", NO_SITE, { list: facts.list, detail: "unread" });
  else if (nbl.id === null) damage("aborts-unmarked", nbl.idSite, facts);
  else damage(facts.detail ? "partial-compare" : "aborts-other", nbl.idSite, facts);
}

/** Holds a list that the cancel handler completes to steps 1 to 3. */
function judgeCancelled(nbl: Nbl, previous: Nbl | undefined, call: Call): void {
  const { session } = world;
  const queue = nbl.module.queue;
  const queued = queue && nbl.links > 0 && queue.holds(nbl);
  const wanted = (nbl.id === call.cancelId && nbl.module === call.module) || isWanted(nbl);
  const status = nbl.status === NDIS_STATUS_SEND_ABORTED ? NDIS_STATUS_SEND_ABORTED : toStatus(nbl.status);
  nbl.cancelledSite = probe.at;
  if (status === NDIS_STATUS_SEND_ABORTED) session.seen.complete = true;
  if (!queued) {
    session.seen.unlink = true;
    if (wanted) session.tookMatch = true;
    if (wanted && session.readsIdsEarly) session.seen.match = true;
  }
  if (world.damaged) return;

  const inherited = previous && previous.nextSite === NO_SITE;
  if (inherited && (queued ? !queue.holds(previous) : !wanted && isWanted(previous))) {
    return damage("chain-not-cut", here(), { list: nameOf(previous), other: nameOf(nbl) });
  }
  if (queued && (wanted || nbl.statusSite === NO_SITE))
    return damage("completed-queued", here(), { list: nameOf(nbl) });
  if (!wanted) return wronglyAborted(nbl, call);

  if (status !== NDIS_STATUS_SEND_ABORTED) {
    if (nbl.statusSite === NO_SITE) fault("no-status", here(), { list: nameOf(nbl) });
    else fault("wrong-status", nbl.statusSite, { list: nameOf(nbl), status }, 0);
  }
  if (call.forwards > 0 && nbl.serial < call.listsBefore) fault("forwarded-early", call.forwardSite);
}

export function complete(handle: unknown, head: unknown, flags: unknown): void {
  const call = world.call!;
  const chain = chainOf(COMPLETE, head);
  if (world.tracer) traceChain(COMPLETE, chain);
  requireLevel(COMPLETE);
  if (flags !== 0) requireFlags(COMPLETE, flags, 2);
  requireNoLock(COMPLETE);
  if (
    chain.length > 0 &&
    handle !== chain[0]!.module.handle &&
    chain[0]!.module === (call.module ?? chain[0]!.module)
  ) {
    fault("complete-handle", here(), {}, 0);
  }
  for (let i = 0; i < chain.length; i++) {
    const nbl = chain[i]!;
    if (nbl.owner !== "filter") {
      usedAfter(nbl, "given-twice");
      continue;
    }
    if (nbl.own) {
      if (!world.damaged) fault("completes-own", here(), { list: nameOf(nbl) });
    } else if (call.role === "cancel" && !nbl.beenBelow) judgeCancelled(nbl, chain[i - 1], call);
    world.driver?.release(nbl, "above");
    nbl.owner = "above";
  }
  world.tracer?.redraw();
  world.effects?.completions.push(chain.map((nbl) => ({ list: nbl.serial, status: toStatus(nbl.status) ?? null })));
  if (world.scheduler) reach("complete");
}

export function sendDown(handle: unknown, head: unknown, flags: unknown): void {
  if (!nblOf(head)) bugcheck(`${SEND} was given ${show(head)} for a chain`);
  const chain = chainOf(SEND, head);
  if (world.tracer) traceChain(SEND, chain);
  requireLevel(SEND);
  requireFlags(SEND, flags, 3);
  requireNoLock(SEND);
  for (let i = 0; i < chain.length; i++) {
    const nbl = chain[i]!;
    if (nbl.owner !== "filter") {
      usedAfter(nbl, "given-twice");
      continue;
    }
    if (handle !== nbl.module.handle) fault("send-handle", here(), { list: nameOf(nbl) }, 0);
    world.driver?.release(nbl, "below");
    nbl.owner = "below";
    nbl.beenBelow = true;
  }
  world.tracer?.redraw();
}

export function forward(handle: unknown, id: unknown): void {
  const call = world.call!;
  world.tracer?.code(`${FORWARD}(${show(id)})`);
  requireLevel(FORWARD);
  requireNoLock(FORWARD);
  if (call.role !== "cancel") return;
  world.session.seen.forward = true;
  world.effects?.forwards.push(typeof id === "bigint" ? BigInt.asUintN(64, id).toString(16) : null);
  if (handle !== call.module!.handle) fault("forward-handle", here(), {}, 0);
  else if (id !== call.cancelId) fault("forward-id", here(), {}, 1);
  else if (call.forwards > 0) fault("forwarded-twice", here());
  if (call.forwards++ === 0) call.forwardSite = here();
  if (world.scheduler) reach("forward");
}

export function allocate(handle: unknown): object {
  requireLevel("NdisAllocateNetBufferList");
  const module = world.modules.find((known) => known.handle === handle);
  if (!module) bugcheck("NdisAllocateNetBufferList was given a value that is not a filter handle");
  const nbl = createNbl(module, null, true);
  world.session.allocates = true;
  world.tracer?.code(`NdisAllocateNetBufferList() → ${nameOf(nbl)}`);
  return nbl.view;
}

export function free(value: unknown): void {
  const nbl = nblOf(value) ?? bugcheck(`NdisFreeNetBufferList was given ${show(value)} for a list`);
  world.tracer?.code(`NdisFreeNetBufferList(${nameOf(nbl)})`);
  requireLevel("NdisFreeNetBufferList");
  if (nbl.owner !== "filter") return usedAfter(nbl, "given-twice");
  if (world.call!.role === "cancel") {
    nbl.cancelledSite = here();
    if (!nbl.own && !nbl.module.queue?.holds(nbl)) world.session.seen.unlink = true;
  }
  if (!nbl.own) damage("frees-foreign", here(), { list: nameOf(nbl) });
  world.driver?.release(nbl, "freed");
  nbl.owner = "freed";
  world.tracer?.redraw();
}
