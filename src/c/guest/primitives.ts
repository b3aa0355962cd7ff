// What each primitive does in the simulator. All of NDIS is the model's: these only turn words into its values.
import { NO_SITE } from "../../results/program.js";
import { DISPATCH_LEVEL } from "../../shim/ndis.js";
import { shim } from "../../simulator/drivers/shim.js";
import { abandon, bugcheck } from "../../simulator/model/faults.js";
import { allows, currentIrql, lowerIrql, raiseIrql } from "../../simulator/model/irql.js";
import { nblOf } from "../../simulator/model/nbl.js";
import { Refusal } from "../../simulator/model/refusal.js";
import { register } from "../../simulator/model/registration.js";
import { allocate, complete, forward, free, sendDown } from "../../simulator/model/send-path.js";
import { show } from "../../simulator/model/show.js";
import type { Module } from "../../simulator/model/state.js";
import { allocateTimer, setTimer } from "../../simulator/model/timers.js";
import { sleep, waitUntil } from "../../simulator/model/waits.js";
import { LIST } from "../layout.js";
import type { Primitive } from "../primitives.js";
import { Block } from "./block.js";
import { copy, fill, format } from "./bulk.js";
import { giveLock, takeLock } from "./locks.js";
import { amount, low, MAX_OBJECT_BYTES } from "./numbers.js";
import { tested } from "./outside.js";
import { idToModel, List } from "./overlays.js";
import { split, through, type Word } from "./pointer.js";
import { scene } from "./scene.js";
import { known, misuse, refuse, UNSET, UNSET_BYTE } from "./stray.js";

function chainFor(head: Word): unknown {
  if (head === UNSET) misuse("unset", "reads", scene.probe.at);
  return head === 0 ? null : known(head);
}

function allocateMemory(size: Word, isZeroed: Word): Word {
  const { probe } = scene;
  const bytes = amount(size);
  // What the kernel allocates with no call from the driver is its own.
  const home = probe.at === NO_SITE ? "kernel" : "pool";
  return bytes < 0 || bytes > MAX_OBJECT_BYTES ? 0 : new Block(bytes, home, probe.at, known(isZeroed) ? 0 : UNSET_BYTE);
}

function freeMemory(address: Word): void {
  const { world, probe } = scene;
  const [target, offset] = split(address);
  if (target instanceof List) return free(world, target);
  if (!(target instanceof Block)) refuse(target, "frees", probe.at);
  target.check(0, 0, "frees", probe.at);
  if (offset !== 0 || target.home !== "pool") misuse("not-allocated", "frees", probe.at, show(address));
  target.end(probe.at);
}

/** The module that has this handle, or else the one for which the driver is working. */
function ownerFor(handle: Word): Module | null {
  const { modules, call } = scene.world;
  return modules.find((module) => module.handle === handle) ?? call!.module;
}

function allocateList(handle: Word): Word {
  const { world } = scene;
  const module = ownerFor(handle) ?? abandon(world, "It allocates a list that belongs to no module.");
  const list = allocate(world, module.handle) as List;
  list.isDriverWide = module.handle !== handle;
  // Windows leaves this for the driver to set.
  nblOf(list)!.source = null;
  return list;
}

function send(handle: Word, head: Word, _port: Word, flags: Word): void {
  const { world } = scene;
  if (head instanceof List && head.isDriverWide && nblOf(head)!.module.handle !== handle)
    abandon(world, "It moves a list of its own from one module to another.");
  sendDown(world, known(handle), chainFor(head), known(flags));
}

function makeTimer(owner: Word, routine: Word, context: Word, level: Word): Word {
  const [target] = split(owner);
  const isDriverWide = target instanceof Block && (target.home === "global" || target.size === 0);
  const run = (): unknown => (routine as (context: Word) => unknown)(context);
  return allocateTimer(scene.world, isDriverWide ? null : ownerFor(owner)?.handle, run, level as number);
}

function wait(name: string, number: Word, wanted: Word, time: Word): number {
  const { world, probe } = scene;
  const [milliseconds, allowed, site] = [low(time) >>> 0, world.cpu.irql < DISPATCH_LEVEL, probe.at];
  if (number !== 0)
    return Number(
      waitUntil(world, name, () => known(through(number).small(0, 4, site)) === wanted, milliseconds, allowed),
    );
  sleep(world, name, milliseconds, allowed);
  return 0;
}

/** A handler as NDIS calls it, whose status must be known. */
function handlerFor(word: Word): unknown {
  if (known(word) === 0) return null;
  if (typeof word !== "function") refuse(word, "calls", scene.probe.at);
  return (...args: Word[]): unknown => known(tested((word as (...args: Word[]) => Word)(...args), false));
}

function setDataPath(sendHandler: Word, completeHandler: Word, cancelHandler: Word): void {
  const { handlers } = scene.world.registration!;
  handlers.send = handlerFor(sendHandler);
  handlers.complete = handlerFor(completeHandler);
  handlers.cancel = handlerFor(cancelHandler);
}

export const PRIMITIVES: Record<Primitive, (...args: never[]) => unknown> = {
  memcpy: copy,
  memmove: copy,
  memset: fill,
  DbgPrint(pattern: Word, ...values: Word[]) {
    scene.world.tracer?.print([format(pattern, values)]);
    return 0;
  },
  KeGetCurrentIrql: () => currentIrql(scene.world),
  NdisCheckRaise: (level: Word) => raiseIrql(scene.world, low(level) & 0xff),
  KeLowerIrql: (level: Word) => lowerIrql(scene.world, low(level) & 0xff),
  NdisCheckLevel: (name: string, min: number, max: number) => allows(scene.world, name, { min, max }),
  NdisCheckAcquire: takeLock,
  NdisCheckRelease: giveLock,
  NdisStallExecution: (time: Word) => shim.NdisStallExecution(low(time) >>> 0),
  NdisCheckWait: wait,
  NdisCheckMilliseconds: () => Math.floor(++scene.probe.now) | 0,
  NdisCheckMakeTimer: makeTimer,
  NdisCheckSetTimer(timer: Word, delay: Word, period: Word) {
    if (typeof known(timer) !== "object" || timer === UNSET) refuse(timer, "reads", scene.probe.at);
    return Number(setTimer(scene.world, "A timer's function", timer, low(delay) < 0 ? null : low(delay), low(period)));
  },
  NdisCheckAllocate: allocateMemory,
  NdisCheckFree: freeMemory,
  NdisCheckAllocateList: allocateList,
  NdisFreeNetBufferList: (list: Word) => free(scene.world, chainFor(list)),
  NdisCheckCancelIdOf(list: Word) {
    if (list instanceof List) list.isGotten = true;
    return through(list).plus(LIST.CancelId);
  },
  NdisFSendNetBufferLists: send,
  NdisFSendNetBufferListsComplete: (handle: Word, head: Word, flags: Word) =>
    complete(scene.world, known(handle), chainFor(head), known(flags)),
  NdisFCancelSendNetBufferLists: (handle: Word, id: Word) => forward(scene.world, known(handle), idToModel(id)),
  NdisFSetAttributes: (handle: Word, context: Word) => low(shim.NdisFSetAttributes(known(handle), context) as number),
  NdisFPauseComplete: (handle: Word) => shim.NdisFPauseComplete(known(handle)),
  NdisFRestartComplete: (handle: Word, status: Word) => shim.NdisFRestartComplete(known(handle), known(status)),
  NdisCheckRegister(context: Word, ...lifeCycle: Word[]) {
    const [AttachHandler, DetachHandler, RestartHandler, PauseHandler] = lifeCycle.map(handlerFor);
    register(scene.world, context, { AttachHandler, DetachHandler, RestartHandler, PauseHandler });
    scene.world.registration!.setup = scene.setup;
  },
  NdisCheckSetDataPath: setDataPath,
  NdisCheckRefuse(handler: string) {
    throw new Refusal("setup", `The filter registers no ${handler}, which NDIS requires.`);
  },
  NdisCheckCrash: (why: string) => bugcheck(scene.world, why),
  NdisCheckGuess: (name: string) => abandon(scene.world, `It needs ${name}, of which the checker has no model.`),
};
