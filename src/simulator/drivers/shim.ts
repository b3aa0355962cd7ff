// The shim as checked code meets it inside the simulator.
import * as surface from "../../shim/ndis.js";
import { bugcheck } from "../model/faults.js";
import { currentIrql, lowerIrql, raiseIrql, requireLevel } from "../model/irql.js";
import { acquire, createLock, release, viewOfLock } from "../model/locks.js";
import { nblOf, readId, writeId } from "../model/nbl.js";
import { register, setAttributes } from "../model/registration.js";
import { allocate, complete, forward, free, sendDown } from "../model/send-path.js";
import { show } from "../model/show.js";
import type { Nbl, World } from "../model/state.js";
import { allocateTimer, createEvent, isEventSet, setEvent, setTimer } from "../model/timers.js";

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

function plainCall(name: string): void {
  world.tracer?.code(`${name}()`);
  requireLevel(world, name);
}

function duration(value: unknown): number {
  return typeof value === "number" && value > 0 && value < 2 ** 32 ? value : 0;
}

function wait(name: string, time: number): void {
  plainCall(name);
  world.probe.now += time;
}

export const shim: Untrusting = {
  ...surface,

  NDIS_GET_NET_BUFFER_LIST_CANCEL_ID: (nbl) => readId(nblOf(nbl) ?? listFor("NDIS_GET_NET_BUFFER_LIST_CANCEL_ID", nbl)),
  NDIS_SET_NET_BUFFER_LIST_CANCEL_ID: (nbl, id) => writeId(listFor("NDIS_SET_NET_BUFFER_LIST_CANCEL_ID", nbl), id),
  NET_BUFFER_LIST_NEXT_NBL: (nbl) => struct<surface.NET_BUFFER_LIST>("NET_BUFFER_LIST_NEXT_NBL", nbl).Next,
  NET_BUFFER_LIST_STATUS: (nbl) => struct<surface.NET_BUFFER_LIST>("NET_BUFFER_LIST_STATUS", nbl).Status,
  NdisAllocateNetBufferList: (handle) => allocate(world, handle),
  NdisFreeNetBufferList: (nbl) => free(world, nbl),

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

  NdisAllocateSpinLock: () => viewOfLock(createLock(`lock ${++world.locks}`)),
  NdisAcquireSpinLock: (lock) => acquire(world, "NdisAcquireSpinLock", lock, false),
  NdisReleaseSpinLock: (lock) => release(world, "NdisReleaseSpinLock", lock, false),
  NdisDprAcquireSpinLock: (lock) => acquire(world, "NdisDprAcquireSpinLock", lock, true),
  NdisDprReleaseSpinLock: (lock) => release(world, "NdisDprReleaseSpinLock", lock, true),

  KeGetCurrentIrql: () => currentIrql(world),
  KeRaiseIrql: (level) => raiseIrql(world, level),
  KeLowerIrql: (level) => lowerIrql(world, level),

  PAGED_CODE: () => plainCall("PAGED_CODE"),
  NdisMSleep: (time) => wait("NdisMSleep", duration(time) / 1000),
  NdisStallExecution: (time) => wait("NdisStallExecution", duration(time) / 1000),
  NdisInitializeEvent: () => createEvent(),
  NdisSetEvent(event) {
    plainCall("NdisSetEvent");
    setEvent(world, event);
  },
  NdisWaitEvent(event, time) {
    const set = isEventSet(world, "NdisWaitEvent", event);
    wait("NdisWaitEvent", set ? 0 : duration(time));
    return set;
  },

  NdisAllocateTimerObject(_handle, run) {
    plainCall("NdisAllocateTimerObject");
    return allocateTimer(world, run);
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
  NdisFSetAttributes(handle, context) {
    plainCall("NdisFSetAttributes");
    return setAttributes(world, handle, context);
  },
};
