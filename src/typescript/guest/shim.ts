// The shim as TypeScript meets it inside the simulator. All of NDIS is the model's: this only checks the arguments.
import * as surface from "../../shim/ndis.js";
import type { Handler } from "../../simulator/model/calls.js";
import { complete } from "../../simulator/model/completion.js";
import { callKernel, currentIrql, lowerIrql, raiseIrql } from "../../simulator/model/irql.js";
import type { Nbl } from "../../simulator/model/lists.js";
import { lockOf, LockView, type Lock } from "../../simulator/model/locks.js";
import { nblOf, readId, writeId } from "../../simulator/model/nbl-view.js";
import { isQueueView } from "../../simulator/model/queue-view.js";
import { allocate, forward, free, sendDown } from "../../simulator/model/send-path.js";
import { sleep, spinIfPolling, stall, waitUntil } from "../../simulator/model/waits.js";
import type { World } from "../../simulator/model/world.js";
import { describe, describeAll } from "./describe.js";
import { noteWrite } from "./memory.js";

type Surface = typeof surface;
/** Checked code may pass anything, whatever the types say. */
type Untrusting = { [Name in keyof Surface]: Surface[Name] extends number ? number : (...args: unknown[]) => unknown };
type Characteristics = Partial<Record<keyof surface.NDIS_FILTER_DRIVER_CHARACTERISTICS, unknown>>;

/** No driver above has this top byte in its IDs. */
const PARTIAL_CANCEL_ID = 0x51;

/** The shim is made once and frozen, so it must be told which scenario is running. */
let world: World;
/** Whether each event is set. */
const events = new WeakMap<object, boolean>();

export function bindShim(current: World): void {
  world = current;
}

function asList(callee: string, value: unknown): Nbl {
  return nblOf(value) ?? world.alarms.bugcheck(`${callee} was given ${describe(value)} for a list`);
}

function asLock(callee: string, value: unknown): Lock {
  return lockOf(value) ?? world.alarms.bugcheck(`${callee} was given a value that is not a spin lock`);
}

/** The macros work on any object with the right fields, such as a sentinel or a local queue. */
function asStruct<Fields>(callee: string, value: unknown): Fields {
  if (typeof value !== "object" || value === null) world.alarms.bugcheck(`${callee} was given ${describe(value)}`);
  return value as Fields;
}

function asDuration(value: unknown): number {
  return typeof value === "number" && value > 0 && value < 2 ** 32 ? value : 0;
}

function asHandler(value: unknown): Handler | null {
  return typeof value === "function" ? (value as Handler) : null;
}

function isSet(callee: string, event: unknown): boolean {
  return events.get(event as object) ?? world.alarms.bugcheck(`${callee} was given a value that is not an event`);
}

function setEvent(callee: string, event: unknown, isToBeSet: boolean): void {
  callKernel(world, callee);
  if (isSet(callee, event) !== isToBeSet) events.set(event as object, isToBeSet);
}

function acquire(callee: string, lock: unknown, isDpr: boolean): void {
  world.locks.acquire(callee, asLock(callee, lock), isDpr, false);
}

function register(context: unknown, given: Characteristics): number {
  const handlers = {
    attach: asHandler(given.AttachHandler),
    restart: asHandler(given.RestartHandler),
    pause: asHandler(given.PauseHandler),
    detach: asHandler(given.DetachHandler),
    send: asHandler(given.SendNetBufferListsHandler),
    complete: asHandler(given.SendNetBufferListsCompleteHandler),
    cancel: asHandler(given.CancelSendNetBufferListsHandler),
    setup: null,
  };
  world.modules.register({ context, handlers });
  return surface.NDIS_STATUS_SUCCESS;
}

export const shim: Untrusting = {
  ...surface,

  NDIS_GET_NET_BUFFER_LIST_CANCEL_ID(nbl) {
    return readId(asList("NDIS_GET_NET_BUFFER_LIST_CANCEL_ID", nbl));
  },
  NDIS_SET_NET_BUFFER_LIST_CANCEL_ID: (nbl, id) => writeId(asList("NDIS_SET_NET_BUFFER_LIST_CANCEL_ID", nbl), id),
  NET_BUFFER_LIST_NEXT_NBL: (nbl) => asStruct<surface.NET_BUFFER_LIST>("NET_BUFFER_LIST_NEXT_NBL", nbl).Next,
  NET_BUFFER_LIST_STATUS: (nbl) => asStruct<surface.NET_BUFFER_LIST>("NET_BUFFER_LIST_STATUS", nbl).Status,
  NdisAllocateNetBufferList: (handle) =>
    allocate(world, world.modules.named("NdisAllocateNetBufferList", handle), handle),
  NdisFreeNetBufferList: (nbl) => free(world, nbl),
  NdisCopySendNetBufferListInfo(target, source) {
    const callee = "NdisCopySendNetBufferListInfo";
    callKernel(world, callee);
    writeId(asList(callee, target), readId(asList(callee, source)));
  },
  NdisGeneratePartialCancelId() {
    callKernel(world, "NdisGeneratePartialCancelId");
    return PARTIAL_CANCEL_ID;
  },

  IsQueueEmpty(target) {
    const queue = asStruct<surface.NBL_QUEUE>("IsQueueEmpty", target);
    if (world.probe.reading) world.memory.noteUse(queue, null);
    const isEmpty = queue.Head === null;
    if (!world.locks.isGuarded && isQueueView(queue)) world.scheduler.running.peeks++;
    return isEmpty;
  },
  InsertTailQueue(target, list) {
    const queue = asStruct<surface.NBL_QUEUE>("InsertTailQueue", target);
    const nbl = asStruct<surface.NET_BUFFER_LIST>("InsertTailQueue", list);
    if (world.probe.writing) noteWrite(world, world.probe.at, queue, null, [nbl]);
    nbl.Next = null;
    const tail = queue.Tail;
    if (tail) tail.Next = nbl;
    else queue.Head = nbl;
    queue.Tail = nbl;
  },
  RemoveHeadQueue(target) {
    const queue = asStruct<surface.NBL_QUEUE>("RemoveHeadQueue", target);
    if (world.probe.writing) noteWrite(world, world.probe.at, queue, null, [null]);
    const nbl = queue.Head;
    if (!nbl) return null;
    const next = nbl.Next;
    queue.Head = next;
    if (!next) queue.Tail = null;
    nbl.Next = null;
    return nbl;
  },

  NdisAllocateSpinLock: () => new LockView(world.locks.create()),
  NdisAcquireSpinLock: (lock) => acquire("NdisAcquireSpinLock", lock, false),
  NdisDprAcquireSpinLock: (lock) => acquire("NdisDprAcquireSpinLock", lock, true),
  NdisReleaseSpinLock(lock) {
    const callee = "NdisReleaseSpinLock";
    world.locks.release(callee, asLock(callee, lock), false);
    spinIfPolling(world, callee);
  },
  NdisDprReleaseSpinLock(lock) {
    const callee = "NdisDprReleaseSpinLock";
    world.locks.release(callee, asLock(callee, lock), true);
  },

  KeGetCurrentIrql: () => currentIrql(world),
  KeRaiseIrql: (level) => raiseIrql(world, level),
  KeLowerIrql: (level) => lowerIrql(world, level),

  PAGED_CODE() {
    callKernel(world, "PAGED_CODE");
  },
  NdisMSleep(microseconds) {
    const mayWait = callKernel(world, "NdisMSleep");
    sleep(world, "NdisMSleep", asDuration(microseconds) / 1000, mayWait);
  },
  NdisStallExecution(microseconds) {
    callKernel(world, "NdisStallExecution");
    stall(world, asDuration(microseconds));
  },
  NdisInitializeEvent() {
    const event = {};
    events.set(event, false);
    return event;
  },
  NdisSetEvent: (event) => setEvent("NdisSetEvent", event, true),
  NdisResetEvent: (event) => setEvent("NdisResetEvent", event, false),
  NdisWaitEvent(event, milliseconds) {
    const callee = "NdisWaitEvent";
    const mayWait = callKernel(world, callee);
    const isOver = (): boolean => isSet(callee, event);
    return waitUntil(world, { callee, isOver, milliseconds: asDuration(milliseconds), mayWait });
  },

  NdisAllocateTimerObject(handle, run) {
    callKernel(world, "NdisAllocateTimerObject");
    return world.timers.create(handle, run, surface.DISPATCH_LEVEL);
  },
  NdisSetTimerObject(timer, delay) {
    callKernel(world, "NdisSetTimerObject");
    world.timers.set("NdisSetTimerObject", timer, asDuration(delay), 0);
  },
  NdisCancelTimerObject(timer) {
    callKernel(world, "NdisCancelTimerObject");
    return world.timers.set("NdisCancelTimerObject", timer, null, 0);
  },

  DbgPrint: (...values) => world.log?.print(() => describeAll(values)),

  NdisFSendNetBufferLists: (handle, chain, _port, flags) => sendDown(world, handle, chain, flags),
  NdisFSendNetBufferListsComplete: (handle, chain, flags) => complete(world, handle, chain, flags),
  NdisFCancelSendNetBufferLists: (handle, id) => forward(world, handle, id),

  NdisFRegisterFilterDriver(_driver, context, characteristics) {
    callKernel(world, "NdisFRegisterFilterDriver");
    return register(context, asStruct("NdisFRegisterFilterDriver", characteristics));
  },
  NdisFPauseComplete(handle) {
    callKernel(world, "NdisFPauseComplete");
    world.modules.finishPause(world.modules.named("NdisFPauseComplete", handle));
  },
  NdisFRestartComplete(handle, status) {
    callKernel(world, "NdisFRestartComplete");
    world.modules.finishRestart(world.modules.named("NdisFRestartComplete", handle), status);
  },
  NdisFSetAttributes(handle, context) {
    callKernel(world, "NdisFSetAttributes");
    return world.modules.setContext(handle, context);
  },
};
