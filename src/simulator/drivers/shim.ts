// The shim as checked code meets it inside the simulator.
import * as surface from "../../shim/ndis.js";
import { bugcheck } from "../model/faults.js";
import { currentIrql, lowerIrql, raiseIrql, requireLevel } from "../model/irql.js";
import { finishPause, finishRestart, moduleOf } from "../model/life-cycle.js";
import { acquire, createLock, release, viewOfLock } from "../model/locks.js";
import { noteRead, noteWrite } from "../model/memory.js";
import { nblOf, readId, writeId } from "../model/nbl.js";
import { register, setAttributes } from "../model/registration.js";
import { allocate, complete, forward, free, sendDown } from "../model/send-path.js";
import { isQueueView } from "../model/send-queue.js";
import { show } from "../model/show.js";
import type { Nbl, World } from "../model/state.js";
import { allocateTimer, setTimer } from "../model/timers.js";
import { createEvent, setEvent, sleep, spin, stall, waitForEvent } from "../model/waits.js";

type Surface = typeof surface;
/** Checked code may pass anything, whatever the types say. */
type Untrusting = { [Name in keyof Surface]: Surface[Name] extends number ? number : (...args: unknown[]) => unknown };

/** The shim is made once and frozen, so this is the one place that must be told which scenario is running. */
let world: World;

export function bindShim(current: World): void {
  world = current;
}

function listFor(name: string, value: unknown): Nbl {
  return nblOf(value) ?? bugcheck(world, `${name} was given ${show(value)} for a list`);
}

/** The macros work on any object with the right fields, such as a sentinel or a local queue. */
function struct<Fields>(name: string, value: unknown): Fields {
  if (typeof value !== "object" || value === null) bugcheck(world, `${name} was given ${show(value)}`);
  return value as Fields;
}

/** Returns whether the level is right. */
export function plainCall(name: string): boolean {
  world.tracer?.code(`${name}()`);
  return requireLevel(world, name);
}

function duration(value: unknown): number {
  return typeof value === "number" && value > 0 && value < 2 ** 32 ? value : 0;
}

/** No driver above has this top byte in its IDs. */
const PARTIAL_CANCEL_ID = 0x51;
/** A pause that has taken a lock this often without sleeping is spinning on it. */
export const SPINS = 512;

export function releaseLock(name: string, lock: unknown, level?: number): void {
  release(world, name, lock, false, level);
  if (world.call!.looks % SPINS === 0 && world.call!.looks > 0) spin(world, name, 0);
}

export const shim: Untrusting = {
  ...surface,

  NDIS_GET_NET_BUFFER_LIST_CANCEL_ID: (nbl) => readId(nblOf(nbl) ?? listFor("NDIS_GET_NET_BUFFER_LIST_CANCEL_ID", nbl)),
  NDIS_SET_NET_BUFFER_LIST_CANCEL_ID: (nbl, id) => writeId(listFor("NDIS_SET_NET_BUFFER_LIST_CANCEL_ID", nbl), id),
  NET_BUFFER_LIST_NEXT_NBL: (nbl) => struct<surface.NET_BUFFER_LIST>("NET_BUFFER_LIST_NEXT_NBL", nbl).Next,
  NET_BUFFER_LIST_STATUS: (nbl) => struct<surface.NET_BUFFER_LIST>("NET_BUFFER_LIST_STATUS", nbl).Status,
  NdisAllocateNetBufferList: (handle) => allocate(world, handle),
  NdisFreeNetBufferList: (nbl) => free(world, nbl),
  NdisCopySendNetBufferListInfo(target, source) {
    const name = "NdisCopySendNetBufferListInfo";
    plainCall(name);
    writeId(listFor(name, target), readId(listFor(name, source)));
  },
  NdisGeneratePartialCancelId() {
    plainCall("NdisGeneratePartialCancelId");
    return PARTIAL_CANCEL_ID;
  },

  IsQueueEmpty(target) {
    const queue = struct<surface.NBL_QUEUE>("IsQueueEmpty", target);
    if (world.probe.reading) noteRead(world, queue, null);
    const isEmpty = queue.Head === null;
    if (world.unguarded && isQueueView(queue)) world.call!.peeks++;
    return isEmpty;
  },
  InsertTailQueue(target, list) {
    const queue = struct<surface.NBL_QUEUE>("InsertTailQueue", target);
    const nbl = struct<surface.NET_BUFFER_LIST>("InsertTailQueue", list);
    if (world.probe.writing) noteWrite(world, world.probe.at, queue, null, [nbl]);
    nbl.Next = null;
    const tail = queue.Tail;
    if (tail) tail.Next = nbl;
    else queue.Head = nbl;
    queue.Tail = nbl;
  },
  RemoveHeadQueue(target) {
    const queue = struct<surface.NBL_QUEUE>("RemoveHeadQueue", target);
    if (world.probe.writing) noteWrite(world, world.probe.at, queue, null, [null]);
    const nbl = queue.Head;
    if (!nbl) return null;
    const next = nbl.Next;
    queue.Head = next;
    if (!next) queue.Tail = null;
    nbl.Next = null;
    return nbl;
  },

  NdisAllocateSpinLock: () => viewOfLock(createLock(`lock ${++world.locks}`)),
  NdisAcquireSpinLock: (lock) => acquire(world, "NdisAcquireSpinLock", lock, false),
  NdisReleaseSpinLock: (lock) => releaseLock("NdisReleaseSpinLock", lock),
  NdisDprAcquireSpinLock: (lock) => acquire(world, "NdisDprAcquireSpinLock", lock, true),
  NdisDprReleaseSpinLock: (lock) => release(world, "NdisDprReleaseSpinLock", lock, true),

  KeGetCurrentIrql: () => currentIrql(world),
  KeRaiseIrql: (level) => raiseIrql(world, level),
  KeLowerIrql: (level) => lowerIrql(world, level),

  PAGED_CODE: () => plainCall("PAGED_CODE"),
  NdisMSleep: (time) => sleep(world, "NdisMSleep", duration(time) / 1000, plainCall("NdisMSleep")),
  NdisStallExecution(time) {
    plainCall("NdisStallExecution");
    stall(world, duration(time));
  },
  NdisInitializeEvent: () => createEvent(),
  NdisSetEvent(event) {
    plainCall("NdisSetEvent");
    setEvent(world, "NdisSetEvent", event, true);
  },
  NdisResetEvent(event) {
    plainCall("NdisResetEvent");
    setEvent(world, "NdisResetEvent", event, false);
  },
  NdisWaitEvent: (event, time) => waitForEvent(world, event, duration(time), plainCall("NdisWaitEvent")),

  NdisAllocateTimerObject(handle, run) {
    plainCall("NdisAllocateTimerObject");
    return allocateTimer(world, handle, run);
  },
  NdisSetTimerObject(timer, delay) {
    plainCall("NdisSetTimerObject");
    setTimer(world, "NdisSetTimerObject", timer, duration(delay));
  },
  NdisCancelTimerObject(timer) {
    plainCall("NdisCancelTimerObject");
    return setTimer(world, "NdisCancelTimerObject", timer, null);
  },

  DbgPrint: (...values) => world.tracer?.print(values),

  NdisFSendNetBufferLists: (handle, chain, _port, flags) => sendDown(world, handle, chain, flags),
  NdisFSendNetBufferListsComplete: (handle, chain, flags) => complete(world, handle, chain, flags),
  NdisFCancelSendNetBufferLists: (handle, id) => forward(world, handle, id),

  NdisFRegisterFilterDriver(_driver, context, handlers) {
    plainCall("NdisFRegisterFilterDriver");
    return register(world, context, struct("NdisFRegisterFilterDriver", handlers));
  },
  NdisFPauseComplete(handle) {
    plainCall("NdisFPauseComplete");
    finishPause(world, moduleOf(world, "NdisFPauseComplete", handle), world.probe.at);
  },
  NdisFRestartComplete(handle, status) {
    plainCall("NdisFRestartComplete");
    finishRestart(moduleOf(world, "NdisFRestartComplete", handle), status);
  },
  NdisFSetAttributes(handle, context) {
    plainCall("NdisFSetAttributes");
    return setAttributes(world, handle, context);
  },
};
