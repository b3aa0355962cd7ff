// What each function of the shim does to a path.
import { ts } from "ts-morph";
import { trackList, type CallOut, type TrackedList } from "../../paths/lists.js";
import { giveUp } from "../../paths/route.js";
import type { Place } from "../../results/faults.js";
import * as surface from "../../shim/ndis.js";
import { placeOf } from "../load/parsed.js";
import { SpinLock, type Kernel } from "./kernel.js";
import { getField, setField } from "./objects.js";
import { follow, Nbl } from "./structures.js";
import { CancelId, Namespace, Native, Struct, Unknown, type Value } from "./values.js";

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

function callOut({ kernel, name, args, at }: Invocation, flagsAt = -1): CallOut {
  const flags = args[flagsAt];
  const places = argumentPlaces(at);
  const dispatchFlag = typeof flags === "number" && flags & 1 ? places[flagsAt] : undefined;
  return {
    name,
    at: placeOf(at),
    args: [places[0]!, places[1]!],
    rightHandle: args[0] === kernel.handle,
    dispatchFlag,
  };
}

/** Undefined unless the chain ends in null. */
function chainFrom(head: Value): TrackedList[] | undefined {
  const { lists, end } = follow(head ?? null);
  return end === null ? lists.map((nbl) => nbl.tracked) : undefined;
}

function forward(invocation: Invocation): undefined {
  const [, id] = invocation.args;
  const rightId = id instanceof Unknown ? undefined : id instanceof CancelId && id.matches;
  invocation.kernel.account.forward(callOut(invocation), rightId);
}

function setIrql(name: "KeRaiseIrql" | "KeLowerIrql", { kernel, args: [level], at }: Invocation): number {
  return kernel.account.processor.setIrql(name, typeof level === "number" ? level : giveUp(), placeOf(at));
}

function field({ kernel, at }: Invocation, owner: Value, key: string): Value {
  return getField(kernel.walker, owner, key, at);
}

function assign({ kernel, at }: Invocation, owner: Value, key: string, value: Value): void {
  setField(kernel.walker, owner, key, value, at);
}

/** While a whole filter waits, its other handlers run. The analysis does not follow them, and knows nothing after. */
function wait({ kernel }: Invocation): undefined {
  if (kernel.characteristics && kernel.account.processor.irql < surface.DISPATCH_LEVEL && kernel.account.isCancelling)
    giveUp();
}

function setId(target: Value, id: Value): undefined {
  const nbl = asList(target);
  if (!nbl.tracked.own) giveUp();
  nbl.setId(id);
}

const nothing = (): undefined => undefined;
const lockCall =
  (action: "acquire" | "release", dpr: boolean) =>
  ({ kernel, name, args, at }: Invocation): undefined =>
    void kernel.account.processor[action](name, args[0] instanceof SpinLock ? args[0] : giveUp(), dpr, placeOf(at));

const EFFECTS: Record<FunctionName, (invocation: Invocation) => Value> = {
  NDIS_GET_NET_BUFFER_LIST_CANCEL_ID: ({ args, at }) => asList(args[0]).readId(at, false),
  NDIS_SET_NET_BUFFER_LIST_CANCEL_ID: ({ args }) => setId(args[0], args[1]),
  NdisCopySendNetBufferListInfo: ({ args, at }) => setId(args[0], asList(args[1]).readId(at, false)),
  NdisGeneratePartialCancelId: () => new Unknown(),
  NET_BUFFER_LIST_NEXT_NBL: (it) => field(it, it.args[0], "Next"),
  NET_BUFFER_LIST_STATUS: (it) => field(it, it.args[0], "Status"),
  NdisAllocateNetBufferList: ({ kernel, args }) => new Nbl(kernel, trackList("no", true), null, args[0]),
  NdisFreeNetBufferList: ({ kernel, args, at }) => void kernel.account.lists.free(asList(args[0]).tracked, placeOf(at)),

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
  KeGetCurrentIrql: ({ kernel }) => kernel.account.processor.irql,
  KeRaiseIrql: (it) => setIrql("KeRaiseIrql", it),
  KeLowerIrql: (it) => void setIrql("KeLowerIrql", it),

  PAGED_CODE: nothing,
  NdisMSleep: wait,
  NdisStallExecution({ kernel, args: [time], at }) {
    if (typeof time === "number") kernel.account.processor.stall(time, placeOf(at));
    return undefined;
  },
  NdisInitializeEvent: () => new Struct(),
  NdisSetEvent: nothing,
  NdisResetEvent: nothing,
  NdisWaitEvent: (it) => wait(it) ?? new Unknown(),
  NdisAllocateTimerObject: () => new Struct(),
  NdisSetTimerObject: nothing,
  NdisCancelTimerObject: () => new Unknown(),
  DbgPrint: nothing,

  NdisFSendNetBufferLists: (it) => void it.kernel.account.lists.sendDown(callOut(it, 3), chainFrom(it.args[1])),
  NdisFSendNetBufferListsComplete: (it) => void it.kernel.account.lists.complete(callOut(it, 2), chainFrom(it.args[1])),
  NdisFCancelSendNetBufferLists: forward,

  NdisFRegisterFilterDriver({ kernel, args }) {
    [, kernel.driverContext, kernel.characteristics] = args;
    return surface.NDIS_STATUS_SUCCESS;
  },
  NdisFPauseComplete: nothing,
  NdisFRestartComplete: nothing,
  NdisFSetAttributes({ kernel, args }) {
    kernel.moduleContext = args[1];
    return surface.NDIS_STATUS_SUCCESS;
  },
};

export function shimFor(kernel: Kernel): Namespace {
  const functions = new Map<string, Native>();
  const makeFunction = (name: FunctionName): Native =>
    new Native((args, at) => {
      if (!name.endsWith("SpinLock")) kernel.account.processor.callShim(name, placeOf(at));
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
