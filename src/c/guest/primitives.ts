// What each primitive does in the simulator. All of NDIS is the model's: these only turn words into its values.
import { NO_SITE } from "../../results/program.js";
import { DISPATCH_LEVEL } from "../../shim/ndis.js";
import type { Handler } from "../../simulator/model/calls.js";
import { complete } from "../../simulator/model/completion.js";
import { callKernel, currentIrql, lowerIrql, raiseIrql, requireRange } from "../../simulator/model/irql.js";
import type { Nbl } from "../../simulator/model/lists.js";
import type { Module } from "../../simulator/model/modules.js";
import { Refusal } from "../../simulator/model/refusal.js";
import { allocate, forward, free, sendDown } from "../../simulator/model/send-path.js";
import { clip } from "../../simulator/model/values.js";
import { sleep, stall, waitUntil } from "../../simulator/model/waits.js";
import { LIST } from "../layout.js";
import type { Primitive } from "../primitives.js";
import { Block } from "./block.js";
import { copy, fill } from "./bulk.js";
import { describe } from "./describe.js";
import { format } from "./format.js";
import { giveLock, isHeld, takeLock, useQueueHandle } from "./locks.js";
import { amount, low, MAX_OBJECT_BYTES } from "./numbers.js";
import { tested } from "./outside.js";
import { idToModel, List, unlessChanged } from "./overlays.js";
import { PagedBlock } from "./paged.js";
import { split, through, type Word } from "./pointer.js";
import { running } from "./running.js";
import { definite, Guess, misuse, refuse, UNSET, UNSET_BYTE } from "./stray.js";

function chainFor(head: Word): unknown {
  if (head === UNSET) misuse("unset", "reads", running.probe.at);
  if (running.world.doubts && head instanceof List) requireKnownLinks(head);
  return head === 0 ? null : definite(head);
}

/** If outside code may have cut a chain, it is not known which lists are in it. */
function requireKnownLinks({ nbl: first }: List): void {
  const seen = new Set<Nbl>();
  for (let nbl = first; nbl.nextNbl && !seen.has(nbl); nbl = nbl.nextNbl) {
    seen.add(nbl);
    definite(unlessChanged(nbl.linkChangedBy, 0));
  }
}

/** A handle that outside code may have changed is taken to be the right one. */
function handleFor(word: Word): unknown {
  const { module } = running.world.scheduler.running;
  return word instanceof Guess && module ? module.handle : definite(word);
}

/** A level that came from outside code is taken to be the one at which the handler was called. */
function levelFor(word: Word): number {
  const { world } = running;
  return word instanceof Guess && world.doubts?.lock ? world.scheduler.running.entryIrql : low(word) & 0xff;
}

function requireLinked(callee: string, before: Word, after: Word): void {
  const { world, probe } = running;
  const forward = definite(through(before).word(0, probe.at));
  const backward = definite(through(after).word(8, probe.at));
  if (forward !== after || backward !== before)
    world.alarms.bugcheck(`${callee} finds that the entries of a list do not point at each other`);
}

function allocatePaged(size: Word, isZeroed: Word): Word {
  const bytes = amount(size);
  if (bytes < 0 || bytes > MAX_OBJECT_BYTES) return 0;
  return new PagedBlock(bytes, running.probe.at, definite(isZeroed) ? 0 : UNSET_BYTE);
}

function requireTimer(timer: Word): void {
  if (typeof definite(timer) !== "object" || timer === UNSET) refuse(timer, "reads", running.probe.at);
}

function isPeriodic(timer: Word): number {
  requireTimer(timer);
  return Number(running.world.timers.isPeriodic(timer));
}

function allocateMemory(size: Word, isZeroed: Word): Word {
  const { probe } = running;
  const bytes = amount(size);
  // What the kernel allocates with no call from the driver is its own.
  const home = probe.at === NO_SITE ? "kernel" : "pool";
  return bytes < 0 || bytes > MAX_OBJECT_BYTES
    ? 0
    : new Block(bytes, home, probe.at, definite(isZeroed) ? 0 : UNSET_BYTE);
}

function freeMemory(address: Word): void {
  const { world, probe } = running;
  const [target, offset] = split(address);
  if (target instanceof List) return free(world, target);
  if (!(target instanceof Block)) refuse(target, "frees", probe.at);
  target.check(0, 0, "frees", probe.at);
  if (offset !== 0 || target.home !== "pool") misuse("not-allocated", "frees", probe.at, describe(address));
  target.end(probe.at);
}

/** The module that has this handle, or else the one for which the driver is working. */
function ownerFor(handle: Word): Module | null {
  const { modules, scheduler } = running.world;
  return modules.withHandle(handle) ?? scheduler.running.module;
}

function allocateList(handle: Word): Word {
  const { world } = running;
  const module = ownerFor(handle) ?? world.scheduler.abandon("It allocates a list that belongs to no module.");
  // Windows leaves SourceHandle for the driver to set.
  const list = allocate(world, module, null) as List;
  list.isDriverWide = module.handle !== handle;
  return list;
}

function send(handle: Word, head: Word, _port: Word, flags: Word): void {
  const { world } = running;
  if (head instanceof List && head.isDriverWide && head.nbl.module.handle !== handle)
    world.scheduler.abandon("It moves a list of its own from one module to another.");
  sendDown(world, handleFor(handle), chainFor(head), definite(flags));
}

function makeTimer(owner: Word, routine: Word, context: Word, level: Word): Word {
  const [target] = split(owner);
  const isDriverWide = target instanceof Block && (target.home === "global" || target.size === 0);
  const run = (): unknown => (routine as Handler)(context);
  return running.world.timers.create(isDriverWide ? null : ownerFor(owner)?.handle, run, level as number);
}

function setTimer(timer: Word, delay: Word, period: Word): number {
  requireTimer(timer);
  const milliseconds = low(delay) < 0 ? null : low(delay);
  return Number(running.world.timers.set("A timer's function", timer, milliseconds, low(period)));
}

/** Waits until the number at an address is the wanted one. With no address, it only sleeps. */
function wait(callee: string, address: Word, wanted: Word, time: Word): number {
  const { world, probe } = running;
  const site = probe.at;
  const milliseconds = low(time) >>> 0;
  const mayWait = world.scheduler.processor.irql < DISPATCH_LEVEL;
  if (address === 0) {
    sleep(world, callee, milliseconds, mayWait);
    return 0;
  }
  const isOver = (): boolean => definite(through(address).small(0, 4, site)) === wanted;
  return Number(waitUntil(world, { callee, isOver, milliseconds, mayWait }));
}

/** A handler as NDIS calls it, whose status must be known. */
function handlerFor(word: Word): Handler | null {
  if (definite(word) === 0) return null;
  if (typeof word !== "function") refuse(word, "calls", running.probe.at);
  return (...args) => definite(tested((word as Handler)(...args) as Word, false));
}

function register(context: Word, attach: Word, detach: Word, restart: Word, pause: Word): void {
  const lifeCycle = {
    attach: handlerFor(attach),
    detach: handlerFor(detach),
    restart: handlerFor(restart),
    pause: handlerFor(pause),
  };
  const handlers = { ...lifeCycle, send: null, complete: null, cancel: null, setup: running.setup };
  running.world.modules.register({ context, handlers });
}

function setDataPath(sendHandler: Word, completeHandler: Word, cancelHandler: Word): void {
  const { handlers } = running.world.modules;
  handlers.send = handlerFor(sendHandler);
  handlers.complete = handlerFor(completeHandler);
  handlers.cancel = handlerFor(cancelHandler);
}

/** A call by which a module tells NDIS of itself. Returns that module. */
function moduleCalling(callee: string, handle: Word): Module {
  const { world } = running;
  definite(handle);
  callKernel(world, callee);
  return world.modules.named(callee, handle);
}

export const PRIMITIVES: Record<Primitive, (...args: never[]) => unknown> = {
  memcpy: copy,
  memmove: copy,
  memset: fill,
  DbgPrint(pattern: Word, ...values: Word[]) {
    running.world.log?.print(() => clip(format(pattern, values)));
    return 0;
  },
  KeGetCurrentIrql: () => currentIrql(running.world),
  NdisCheckRaise: (level: Word) => raiseIrql(running.world, low(level) & 0xff),
  KeLowerIrql: (level: Word) => lowerIrql(running.world, levelFor(level)),
  NdisCheckLevel: (name: string, min: number, max: number) => requireRange(running.world, name, { min, max }),
  NdisCheckAcquire: takeLock,
  NdisCheckRelease: giveLock,
  NdisCheckIsHeld: isHeld,
  NdisCheckQueueHandle: useQueueHandle,
  NdisCheckProcessor: (processors: number) => running.world.scheduler.processor.index % processors,
  NdisCheckLinked: requireLinked,
  NdisCheckIsPeriodic: isPeriodic,
  NdisCheckAllocatePaged: allocatePaged,
  NdisStallExecution(microseconds: Word) {
    callKernel(running.world, "NdisStallExecution");
    stall(running.world, low(microseconds) >>> 0);
  },
  NdisCheckWait: wait,
  NdisCheckMilliseconds: () => Math.floor(++running.probe.now) | 0,
  NdisCheckMakeTimer: makeTimer,
  NdisCheckSetTimer: setTimer,
  NdisCheckAllocate: allocateMemory,
  NdisCheckFree: freeMemory,
  NdisCheckAllocateList: allocateList,
  NdisFreeNetBufferList: (list: Word) => free(running.world, chainFor(list)),
  NdisCheckCancelIdOf(list: Word) {
    if (list instanceof List) list.isGotten = true;
    return through(list).plus(LIST.CancelId);
  },
  NdisFSendNetBufferLists: send,
  NdisFSendNetBufferListsComplete: (handle: Word, head: Word, flags: Word) =>
    complete(running.world, handleFor(handle), chainFor(head), definite(flags)),
  NdisFCancelSendNetBufferLists: (handle: Word, id: Word) => forward(running.world, handleFor(handle), idToModel(id)),
  NdisFSetAttributes(handle: Word, context: Word) {
    callKernel(running.world, "NdisFSetAttributes");
    return low(running.world.modules.setContext(definite(handle), context));
  },
  NdisFPauseComplete: (handle: Word) => running.world.modules.finishPause(moduleCalling("NdisFPauseComplete", handle)),
  NdisFRestartComplete: (handle: Word, status: Word) =>
    running.world.modules.finishRestart(moduleCalling("NdisFRestartComplete", handle), definite(status)),
  NdisCheckRegister: register,
  NdisCheckSetDataPath: setDataPath,
  NdisCheckRefuse(handler: string) {
    throw new Refusal("setup", `The filter registers no ${handler}, which NDIS requires.`);
  },
  NdisCheckCrash: (why: string) => running.world.alarms.bugcheck(why),
  NdisCheckGuess: (name: string) =>
    running.world.scheduler.abandon(`It needs ${name}, of which the checker has no model.`),
};
