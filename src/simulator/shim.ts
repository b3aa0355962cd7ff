// The shim as checked code meets it inside the simulator.
import * as surface from "../shim/ndis.js";
import { register, setAttributes } from "./filter-setup.js";
import { currentIrql, lowerIrql, raiseIrql, requireLevel } from "./irql.js";
import { acquire, Lock, release } from "./locks.js";
import { nblOf, readId, writeId, type Nbl } from "./nbl.js";
import { allocate, complete, forward, free, sendDown } from "./send-path.js";
import { show, showAll } from "./show.js";
import { allocateTimer, createEvent, isEventSet, setEvent, setTimer } from "./timers.js";
import { bugcheck, probe, world } from "./world.js";

type Surface = typeof surface;
/** Checked code may pass anything, whatever the types say. */
type Untrusting = { [Name in keyof Surface]: Surface[Name] extends number ? number : (...args: unknown[]) => unknown };

const MAX_PRINTED = 1_000;

function listFor(name: string, value: unknown): Nbl {
  return nblOf(value) ?? bugcheck(`${name} was given ${show(value)} for a list`);
}

/** The macros work on any object with the right fields, such as a sentinel or a local queue. */
function struct<Fields>(name: string, value: unknown): Fields {
  if (typeof value !== "object" || value === null) bugcheck(`${name} was given ${show(value)}`);
  return value as Fields;
}

function plainCall(name: string): void {
  world.tracer?.code(`${name}()`);
  requireLevel(name);
}

function duration(value: unknown): number {
  return typeof value === "number" && value > 0 && value < 2 ** 32 ? value : 0;
}

function wait(name: string, time: number): void {
  plainCall(name);
  probe.now += time;
}

export const shim: Untrusting = {
  ...surface,

  NDIS_GET_NET_BUFFER_LIST_CANCEL_ID: (nbl) => readId(nblOf(nbl) ?? listFor("NDIS_GET_NET_BUFFER_LIST_CANCEL_ID", nbl)),
  NDIS_SET_NET_BUFFER_LIST_CANCEL_ID: (nbl, id) => writeId(listFor("NDIS_SET_NET_BUFFER_LIST_CANCEL_ID", nbl), id),
  NET_BUFFER_LIST_NEXT_NBL: (nbl) => struct<surface.NET_BUFFER_LIST>("NET_BUFFER_LIST_NEXT_NBL", nbl).Next,
  NET_BUFFER_LIST_STATUS: (nbl) => struct<surface.NET_BUFFER_LIST>("NET_BUFFER_LIST_STATUS", nbl).Status,
  NdisAllocateNetBufferList: (handle) => allocate(handle),
  NdisFreeNetBufferList: (nbl) => free(nbl),

  IsQueueEmpty: (queue) => struct<surface.NBL_QUEUE>("IsQueueEmpty", queue).Head === null,
  InsertTailQueue(target, list) {
    const queue = struct<surface.NBL_QUEUE>("InsertTailQueue", target);
    const nbl = struct<surface.NET_BUFFER_LIST>("InsertTailQueue", list);
    nbl.Next = null;
    const tail = queue.Tail;
    if (tail) tail.Next = nbl;
    else queue.Head = nbl;
    queue.Tail = nbl;
  },
  RemoveHeadQueue(target) {
    const queue = struct<surface.NBL_QUEUE>("RemoveHeadQueue", target);
    const nbl = queue.Head;
    if (!nbl) return null;
    const next = nbl.Next;
    queue.Head = next;
    if (!next) queue.Tail = null;
    nbl.Next = null;
    return nbl;
  },

  NdisAllocateSpinLock: () => new Lock(`lock ${++world.locks}`).view,
  NdisAcquireSpinLock: (lock) => acquire("NdisAcquireSpinLock", lock, false),
  NdisReleaseSpinLock: (lock) => release("NdisReleaseSpinLock", lock, false),
  NdisDprAcquireSpinLock: (lock) => acquire("NdisDprAcquireSpinLock", lock, true),
  NdisDprReleaseSpinLock: (lock) => release("NdisDprReleaseSpinLock", lock, true),

  KeGetCurrentIrql: () => currentIrql(),
  KeRaiseIrql: (level) => raiseIrql(level),
  KeLowerIrql: (level) => lowerIrql(level),

  PAGED_CODE: () => plainCall("PAGED_CODE"),
  NdisMSleep: (time) => wait("NdisMSleep", duration(time) / 1000),
  NdisStallExecution: (time) => wait("NdisStallExecution", duration(time) / 1000),
  NdisInitializeEvent: () => createEvent(),
  NdisSetEvent(event) {
    plainCall("NdisSetEvent");
    setEvent(event);
  },
  NdisWaitEvent(event, time) {
    const set = isEventSet("NdisWaitEvent", event);
    wait("NdisWaitEvent", set ? 0 : duration(time));
    return set;
  },

  NdisAllocateTimerObject(_handle, run) {
    plainCall("NdisAllocateTimerObject");
    return allocateTimer(run);
  },
  NdisSetTimerObject(timer, delay) {
    plainCall("NdisSetTimerObject");
    setTimer("NdisSetTimerObject", timer, duration(delay));
  },
  NdisCancelTimerObject(timer) {
    plainCall("NdisCancelTimerObject");
    return setTimer("NdisCancelTimerObject", timer, null);
  },

  DbgPrint(...values) {
    const { tracer, effects } = world;
    if (!tracer || tracer.prints++ >= MAX_PRINTED) return;
    const line = showAll(values);
    tracer.print(line);
    effects?.printed.push(line);
  },

  NdisFSendNetBufferLists: (handle, chain, _port, flags) => sendDown(handle, chain, flags),
  NdisFSendNetBufferListsComplete: (handle, chain, flags) => complete(handle, chain, flags),
  NdisFCancelSendNetBufferLists: (handle, id) => forward(handle, id),

  NdisFRegisterFilterDriver(_driver, context, handlers) {
    plainCall("NdisFRegisterFilterDriver");
    return register(context, struct("NdisFRegisterFilterDriver", handlers));
  },
  NdisFSetAttributes(handle, context) {
    plainCall("NdisFSetAttributes");
    return setAttributes(handle, context);
  },
};
