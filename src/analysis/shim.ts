// What each function of the shim does to a path.
import { ts } from "ts-morph";
import { placeOf } from "../load/parsed.js";
import type { Place } from "../results/faults.js";
import * as surface from "../shim/ndis.js";
import type { CompletedList } from "./events.js";
import { SpinLock, type Kernel } from "./kernel.js";
import { getField, setField } from "./objects.js";
import { follow, Nbl } from "./structures.js";
import { CancelId, giveUp, Namespace, Native, Struct, Unknown, type Value } from "./values.js";

type Surface = typeof surface;
type FunctionName = { [Name in keyof Surface]: Surface[Name] extends number ? never : Name }[keyof Surface];

interface Invocation {
  kernel: Kernel;
  name: string;
  args: Value[];
  at: ts.Node;
}

function argumentPlaces(at: ts.Node): Place[] {
  const given: readonly ts.Node[] =
    ts.isCallExpression(at) && !at.arguments.some(ts.isSpreadElement) ? at.arguments : [];
  return [0, 1, 2, 3].map((i) => placeOf(given[i] ?? at));
}

function asList(value: Value): Nbl {
  return value instanceof Nbl ? value : giveUp();
}

function callOut({ kernel, name, args, at }: Invocation, flagsAt?: number): void {
  const flags = args[flagsAt ?? -1];
  const dispatchFlag = typeof flags === "number" && flags & 1 ? argumentPlaces(at)[flagsAt!] : undefined;
  kernel.emit({ type: "call-out", at: placeOf(at), name, irql: kernel.irql, locks: kernel.holds.length, dispatchFlag });
}

/** A chain that is not plainly the filter's to give is left to the simulator. */
function giveAway(head: Value): Nbl[] {
  const { lists, end } = follow(head);
  if (end !== null || lists.some((nbl) => nbl.gone)) giveUp();
  for (const nbl of lists) nbl.gone = true;
  return lists;
}

function complete(invocation: Invocation): undefined {
  const { kernel, args, at } = invocation;
  const [handle, head] = args;
  callOut(invocation, 2);
  const queued = kernel.queue?.members() ?? [];
  const describe = (nbl: Nbl): CompletedList => ({
    isMatch: nbl.isMatch,
    own: nbl.own,
    queued: queued.includes(nbl),
    status: nbl.statusWrite,
  });
  const chain = head === null || head === undefined ? undefined : giveAway(head).map(describe);
  kernel.emit({
    type: "complete",
    at: placeOf(at),
    args: argumentPlaces(at),
    rightHandle: handle === kernel.handle,
    chain,
  });
}

function forward(invocation: Invocation): undefined {
  const { kernel, args, at } = invocation;
  const [handle, id] = args;
  callOut(invocation);
  const rightId = id instanceof Unknown ? undefined : id instanceof CancelId && id.matches;
  kernel.emit({
    type: "forward",
    at: placeOf(at),
    args: argumentPlaces(at),
    rightHandle: handle === kernel.handle,
    rightId,
    within: [...kernel.stack],
  });
}

function field({ kernel, at }: Invocation, owner: Value, key: string): Value {
  return getField(kernel.walker, owner, key, at);
}

function assign({ kernel, at }: Invocation, owner: Value, key: string, value: Value): void {
  setField(kernel.walker, owner, key, value, at);
}

const nothing = (): undefined => undefined;
const lockCall =
  (action: "acquire" | "release", dpr: boolean) =>
  ({ kernel, name, args, at }: Invocation): undefined =>
    void kernel[action](name, args[0], dpr, at);

const EFFECTS: Record<FunctionName, (invocation: Invocation) => Value> = {
  NDIS_GET_NET_BUFFER_LIST_CANCEL_ID: ({ args, at }) => asList(args[0]).readId(at, false),
  NDIS_SET_NET_BUFFER_LIST_CANCEL_ID: ({ args }) =>
    void (asList(args[0]).own ? (asList(args[0]).id = args[1]) : giveUp()),
  NET_BUFFER_LIST_NEXT_NBL: (it) => field(it, it.args[0], "Next"),
  NET_BUFFER_LIST_STATUS: (it) => field(it, it.args[0], "Status"),
  NdisAllocateNetBufferList: ({ kernel, args }) => new Nbl(kernel, null, args[0], true),
  NdisFreeNetBufferList({ kernel, args, at }) {
    asList(args[0]).gone = true;
    if (!asList(args[0]).own) kernel.emit({ type: "give-away", at: placeOf(at) });
    return undefined;
  },

  IsQueueEmpty: (it) => field(it, it.args[0], "Head") === null,
  InsertTailQueue(it) {
    const [queue, nbl] = it.args;
    assign(it, nbl, "Next", null);
    const tail = field(it, queue, "Tail");
    assign(it, tail ?? queue, tail ? "Next" : "Head", nbl);
    return void assign(it, queue, "Tail", nbl);
  },
  RemoveHeadQueue(it) {
    const [queue] = it.args;
    const nbl = field(it, queue, "Head");
    if (!nbl) return null;
    const next = field(it, nbl, "Next");
    assign(it, queue, "Head", next);
    if (!next) assign(it, queue, "Tail", null);
    assign(it, nbl, "Next", null);
    return nbl;
  },

  NdisAllocateSpinLock: () => new SpinLock(),
  NdisAcquireSpinLock: lockCall("acquire", false),
  NdisReleaseSpinLock: lockCall("release", false),
  NdisDprAcquireSpinLock: lockCall("acquire", true),
  NdisDprReleaseSpinLock: lockCall("release", true),
  KeGetCurrentIrql: ({ kernel }) => kernel.irql,
  KeRaiseIrql: ({ kernel, args, at }) => kernel.setIrql("KeRaiseIrql", args[0], at),
  KeLowerIrql: ({ kernel, args, at }) => void kernel.setIrql("KeLowerIrql", args[0], at),

  PAGED_CODE: nothing,
  NdisMSleep: nothing,
  NdisStallExecution: nothing,
  NdisInitializeEvent: () => new Struct(),
  NdisSetEvent: nothing,
  NdisWaitEvent: () => new Unknown(),
  NdisAllocateTimerObject: () => new Struct(),
  NdisSetTimerObject: nothing,
  NdisCancelTimerObject: () => new Unknown(),
  DbgPrint: nothing,

  NdisFSendNetBufferLists(it) {
    callOut(it, 3);
    if (giveAway(asList(it.args[1])).some((nbl) => nbl.own)) it.kernel.sentOwn = true;
    return void it.kernel.emit({ type: "give-away", at: placeOf(it.at) });
  },
  NdisFSendNetBufferListsComplete: complete,
  NdisFCancelSendNetBufferLists: forward,

  NdisFRegisterFilterDriver({ kernel, args }) {
    [, kernel.driverContext, kernel.characteristics] = args;
    return surface.NDIS_STATUS_SUCCESS;
  },
  NdisFSetAttributes({ kernel, args }) {
    kernel.moduleContext = args[1];
    return surface.NDIS_STATUS_SUCCESS;
  },
};

export function shimFor(kernel: Kernel): Namespace {
  const functions = new Map<string, Native>();
  const makeFunction = (name: FunctionName): Native =>
    new Native((args, at) => {
      // The lock functions note their own level, since a misused lock makes it meaningless.
      if (!name.endsWith("SpinLock")) kernel.shimCall(name, at);
      return EFFECTS[name]({ kernel, name, args, at });
    });
  return new Namespace((name) => {
    if (!Object.hasOwn(surface, name)) giveUp();
    const constant = surface[name as keyof Surface];
    if (typeof constant === "number") return constant;
    if (!functions.has(name)) functions.set(name, makeFunction(name as FunctionName));
    return functions.get(name);
  }, true);
}
