// The calls by which a filter sends lists down, forwards a cancel, and makes and frees lists of its own.
import { NO_SITE } from "../../results/program.js";
import { followChain } from "./chains.js";
import { requireFlags, requireLevel } from "./irql.js";
import { nameOf, serialsOf, type Nbl } from "./lists.js";
import type { Module } from "./modules.js";
import { nblOf } from "./nbl-view.js";
import type { Call } from "./scheduler.js";
import { show } from "./values.js";
import type { World } from "./world.js";

const SEND = "NdisFSendNetBufferLists";
const FORWARD = "NdisFCancelSendNetBufferLists";
const ALLOCATE = "NdisAllocateNetBufferList";
const FREE = "NdisFreeNetBufferList";
const HANDLE_OPERAND = 0;
const ID_OPERAND = 1;
const FLAGS_OPERAND = 3;

function checkOwnSend(nbl: Nbl): void {
  const { alarms, modules } = nbl.world;
  if (nbl.source !== nbl.module.handle) alarms.raise({ type: "wrong-source", list: nbl.serial, isOwn: true });
  if (nbl.module.phase === "paused" && modules.registration?.handlers.pause)
    alarms.raise({ type: "misuse", fault: { kind: "sends-when-paused", list: nameOf(nbl) }, role: "pause" });
}

function sendOne(nbl: Nbl, handle: unknown): void {
  const { lists, alarms } = nbl.world;
  if (nbl.went !== null) return lists.useAfter(nbl, nbl.went, "give");
  if (handle !== nbl.module.handle) alarms.misuse({ kind: "send-handle", list: nameOf(nbl) }, HANDLE_OPERAND);
  if (nbl.isOwn) checkOwnSend(nbl);
  lists.giveUp(nbl, "below");
}

export function sendDown(world: World, handle: unknown, head: unknown, flags: unknown): void {
  if (!nblOf(head)) world.alarms.bugcheck(`${SEND} was given ${show(world, head)} for a chain`);
  const chain = followChain(world, SEND, head);
  world.log?.add({ type: "chain-passed", callee: SEND, lists: serialsOf(chain) });
  requireLevel(world, SEND);
  requireFlags(world, SEND, flags, FLAGS_OPERAND);
  world.locks.requireNone(SEND);
  for (let i = 0; i < chain.length; i++) sendOne(chain[i]!, handle);
  world.probe.from = NO_SITE;
  world.scheduler.interruptions?.offer("send");
}

function checkForward({ alarms }: World, call: Call, handle: unknown, id: unknown): void {
  if (handle !== call.module?.handle) alarms.misuse({ kind: "forward-handle" }, HANDLE_OPERAND);
  else if (id !== call.cancelId) alarms.misuse({ kind: "forward-id" }, ID_OPERAND);
  else if (call.hasForwarded) alarms.misuse({ kind: "forwarded-twice" });
}

export function forward(world: World, handle: unknown, id: unknown): void {
  const { scheduler, log } = world;
  const call = scheduler.running;
  log?.add({ type: "kernel-called", callee: FORWARD, argument: show(world, id) });
  requireLevel(world, FORWARD);
  world.locks.requireNone(FORWARD);
  // Any other handler may cancel sends of the filter's own, with any ID.
  if (call.role !== "cancel") return;
  world.stage.traits.forwards = true;
  log?.add({ type: "forwarded", id: typeof id === "bigint" ? BigInt.asUintN(64, id).toString(16) : null });
  checkForward(world, call, handle, id);
  call.hasForwarded = true;
  scheduler.interruptions?.offer("forward");
}

/** @param source its SourceHandle. */
export function allocate(world: World, module: Module, source: unknown): object {
  requireLevel(world, ALLOCATE);
  const nbl = world.lists.create(module, null, true);
  nbl.source = source;
  world.stage.traits.allocates = true;
  world.log?.add({ type: "allocated", list: nbl.serial });
  return nbl.view;
}

/** A cancel that frees a send has still picked it and unlinked it, and those steps count as seen. */
function noteFreedByCancel(nbl: Nbl): void {
  const { lists, stage } = nbl.world;
  if (lists.isCancelled(nbl)) stage.traits.picksMatch = true;
  if (!nbl.module.queue?.holds(nbl)) stage.traits.unlinks = true;
}

export function free(world: World, value: unknown): void {
  const { lists, alarms, scheduler } = world;
  const nbl = nblOf(value) ?? alarms.bugcheck(`${FREE} was given ${show(world, value)} for a list`);
  world.log?.add({ type: "kernel-called", callee: FREE, argument: nameOf(nbl) });
  requireLevel(world, FREE);
  if (nbl.went !== null) return lists.useAfter(nbl, nbl.went, "give");
  if (!nbl.isOwn) {
    if (scheduler.role === "cancel") noteFreedByCancel(nbl);
    alarms.raiseDisorder({ type: "misuse", fault: { kind: "frees-foreign", list: nameOf(nbl) } });
  }
  lists.giveUp(nbl, "freed");
  world.probe.from = NO_SITE;
}
