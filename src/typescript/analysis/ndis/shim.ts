// What each function of the shim does to a path.
import { ts } from "ts-morph";
import { trackList, type CallOut, type TrackedList } from "../../../paths/lists.js";
import { giveUp } from "../../../paths/route.js";
import type { Place } from "../../../results/faults.js";
import * as surface from "../../../shim/ndis.js";
import { placeOf } from "../../load/parsed.js";
import { isAccess } from "../../load/syntax.js";
import { getProperty, setProperty } from "../runtime/properties.js";
import { FunctionObject, Namespace, Native, PlainObject, Unknown, type Value } from "../values.js";
import type { Walker } from "../walker.js";
import { SpinLock, type Kernel } from "./kernel.js";
import { followChain, matchOf, Nbl } from "./structures.js";

type Surface = typeof surface;
type FunctionName = { [Name in keyof Surface]: Surface[Name] extends number ? never : Name }[keyof Surface];

interface ShimCall {
  walker: Walker;
  kernel: Kernel;
  name: FunctionName;
  args: Value[];
  at: ts.Node;
}

type Effect = (call: ShimCall) => Value;

function asNbl(value: Value): Nbl {
  return value instanceof Nbl ? value : giveUp();
}

function readField({ walker, at }: ShimCall, owner: Value, key: string): Value {
  return getProperty(walker, owner, key, at);
}

function writeField({ walker, at }: ShimCall, owner: Value, key: string, value: Value): void {
  setProperty(walker, owner, key, value, at);
}

function noEffect(): undefined {
  return undefined;
}

// NBLs and queues. The macros work on any object with the right fields, such as a sentinel or a local queue.

/** To change the ID of another driver's NBL would change the entry state. */
function setId(target: Value, id: Value): undefined {
  const nbl = asNbl(target);
  if (!nbl.tracked.own) giveUp();
  nbl.setId(id);
}

function allocateNbl({ kernel, args: [handle] }: ShimCall): Nbl {
  if (handle !== kernel.filterHandle) giveUp();
  return new Nbl(kernel, trackList("no", true), null, handle);
}

function freeNbl({ kernel, args, at }: ShimCall): undefined {
  kernel.state.lists.free(asNbl(args[0]).tracked, placeOf(at));
}

function insertTail(call: ShimCall): undefined {
  const [queue, nbl] = call.args;
  writeField(call, nbl, "Next", null);
  const tail = readField(call, queue, "Tail");
  if (call.walker.isTruthy(tail)) writeField(call, tail, "Next", nbl);
  else writeField(call, queue, "Head", nbl);
  writeField(call, queue, "Tail", nbl);
}

function removeHead(call: ShimCall): Value {
  const [queue] = call.args;
  const nbl = readField(call, queue, "Head");
  if (!call.walker.isTruthy(nbl)) return null;
  const next = readField(call, nbl, "Next");
  writeField(call, queue, "Head", next);
  if (!call.walker.isTruthy(next)) writeField(call, queue, "Tail", null);
  writeField(call, nbl, "Next", null);
  return nbl;
}

// Locks, the IRQL and time.

function lockEffect(action: "acquire" | "release", variant: "plain" | "dpr"): Effect {
  return ({ kernel, name, args: [lock], at }): undefined => {
    if (!(lock instanceof SpinLock)) giveUp();
    kernel.state.processor[action](name, lock, variant === "dpr", placeOf(at));
  };
}

function setIrql(name: "KeRaiseIrql" | "KeLowerIrql", { kernel, args: [level], at }: ShimCall): number {
  if (typeof level !== "number") giveUp();
  return kernel.state.processor.setIrql(name, level, placeOf(at));
}

function lowerIrql(call: ShimCall): undefined {
  setIrql("KeLowerIrql", call);
}

function stall({ kernel, args: [microseconds], at }: ShimCall): undefined {
  if (typeof microseconds === "number") kernel.state.processor.stall(microseconds, placeOf(at));
}

/** While a whole filter waits, its other handlers may run. The analysis does not follow them. */
function sleep({ kernel }: ShimCall): undefined {
  const { state, registration, mayCallBack } = kernel;
  if (!registration) return;
  if (state.processor.irql >= surface.DISPATCH_LEVEL) return;
  if (state.isCancelling || mayCallBack) giveUp();
}

function waitForEvent(call: ShimCall): Unknown {
  sleep(call);
  return new Unknown("boolean");
}

function setTimer({ kernel }: ShimCall): undefined {
  kernel.mayCallBack = true;
}

// Calls to other drivers.

/** Where an argument stands, or the whole call if that is not plain to see, as in `complete(...args)`. */
function placeOfArgument(at: ts.Node, index: number): Place {
  if (!ts.isCallExpression(at) || at.arguments.some(ts.isSpreadElement)) return placeOf(at);
  return placeOf(at.arguments[index] ?? at);
}

function dispatchFlagAt({ args, at }: ShimCall, index: number): Place | undefined {
  const flags = args[index];
  const isSet = typeof flags === "number" && (flags & surface.NDIS_SEND_FLAGS_DISPATCH_LEVEL) !== 0;
  return isSet ? placeOfArgument(at, index) : undefined;
}

function callOut({ kernel, name, args, at }: ShimCall, dispatchFlag?: Place): CallOut {
  return {
    name,
    at: placeOf(at),
    args: [placeOfArgument(at, 0), placeOfArgument(at, 1)],
    rightHandle: args[0] === kernel.filterHandle,
    dispatchFlag,
  };
}

/** Undefined unless the chain ends in null. */
function chainFrom(head: Value): TrackedList[] | undefined {
  const { lists, end } = followChain(head ?? null);
  return end === null ? lists : undefined;
}

function sendDown(call: ShimCall): undefined {
  call.kernel.mayCallBack = true;
  call.kernel.state.lists.sendDown(callOut(call, dispatchFlagAt(call, 3)), chainFrom(call.args[1]));
}

function complete(call: ShimCall): undefined {
  call.kernel.state.lists.complete(callOut(call, dispatchFlagAt(call, 2)), chainFrom(call.args[1]));
}

function forward(call: ShimCall): undefined {
  const match = matchOf(call.args[1]);
  const rightId = match === "unknown" ? undefined : match === "yes";
  call.kernel.state.forward(callOut(call), rightId);
}

// A whole filter's start.

/** NDIS copies the handlers, so a later change to the characteristics has no effect. */
function register(call: ShimCall): number {
  const [, driverContext, characteristics] = call.args;
  const handler = (key: string): FunctionObject | undefined => {
    const value = readField(call, characteristics, key);
    return value instanceof FunctionObject ? value : undefined;
  };
  call.kernel.registration = {
    driverContext,
    attach: handler("AttachHandler"),
    restart: handler("RestartHandler"),
    send: handler("SendNetBufferListsHandler"),
    cancel: handler("CancelSendNetBufferListsHandler"),
  };
  return surface.NDIS_STATUS_SUCCESS;
}

function setAttributes({ kernel, args: [handle, context] }: ShimCall): number {
  if (handle !== kernel.filterHandle) return surface.NDIS_STATUS_FAILURE;
  kernel.moduleContext = context;
  return surface.NDIS_STATUS_SUCCESS;
}

const EFFECTS: Record<FunctionName, Effect> = {
  NDIS_GET_NET_BUFFER_LIST_CANCEL_ID: ({ args, at }) => asNbl(args[0]).readId(at, false),
  NDIS_SET_NET_BUFFER_LIST_CANCEL_ID: ({ args }) => setId(args[0], args[1]),
  NdisCopySendNetBufferListInfo: ({ args, at }) => setId(args[0], asNbl(args[1]).readId(at, false)),
  NdisGeneratePartialCancelId: () => new Unknown("integer"),
  NET_BUFFER_LIST_NEXT_NBL: (call) => readField(call, call.args[0], "Next"),
  NET_BUFFER_LIST_STATUS: (call) => readField(call, call.args[0], "Status"),
  NdisAllocateNetBufferList: allocateNbl,
  NdisFreeNetBufferList: freeNbl,
  IsQueueEmpty: (call) => readField(call, call.args[0], "Head") === null,
  InsertTailQueue: insertTail,
  RemoveHeadQueue: removeHead,

  NdisAllocateSpinLock: () => new SpinLock(),
  NdisAcquireSpinLock: lockEffect("acquire", "plain"),
  NdisReleaseSpinLock: lockEffect("release", "plain"),
  NdisDprAcquireSpinLock: lockEffect("acquire", "dpr"),
  NdisDprReleaseSpinLock: lockEffect("release", "dpr"),
  KeGetCurrentIrql: ({ kernel }) => kernel.state.processor.irql,
  KeRaiseIrql: (call) => setIrql("KeRaiseIrql", call),
  KeLowerIrql: lowerIrql,

  PAGED_CODE: noEffect,
  NdisMSleep: sleep,
  NdisStallExecution: stall,
  NdisInitializeEvent: () => new PlainObject(),
  NdisSetEvent: noEffect,
  NdisResetEvent: noEffect,
  NdisWaitEvent: waitForEvent,
  NdisAllocateTimerObject: () => new PlainObject(),
  NdisSetTimerObject: setTimer,
  NdisCancelTimerObject: () => new Unknown("boolean"),
  DbgPrint: noEffect,

  NdisFSendNetBufferLists: sendDown,
  NdisFSendNetBufferListsComplete: complete,
  NdisFCancelSendNetBufferLists: forward,

  NdisFRegisterFilterDriver: register,
  NdisFSetAttributes: setAttributes,
  NdisFPauseComplete: noEffect,
  NdisFRestartComplete: noEffect,
};

function isFunctionName(name: string): name is FunctionName {
  return Object.hasOwn(EFFECTS, name);
}

function shimFunction(kernel: Kernel, name: FunctionName): Native {
  // The processor notes the IRQL of a call on a lock itself, once it knows that the lock is used rightly.
  const isOnLock = name.endsWith("SpinLock");
  return new Native(({ walker, args, at }) => {
    if (!isOnLock) kernel.state.processor.callShim(name, placeOf(at));
    return EFFECTS[name]({ walker, kernel, name, args, at });
  });
}

function shimConstant(kernel: Kernel, name: string, at: ts.Node): number {
  const constant: unknown = Reflect.get(surface, name);
  if (typeof constant !== "number") giveUp();
  // A fix can put another constant in place of `NAME` or `ndis.NAME`, but not of the name in `const { NAME } = ndis`.
  if (ts.isIdentifier(at) || isAccess(at)) kernel.constants.set(constant, at);
  return constant;
}

/** The exports of "ndis-check/ndis". */
export function shimFor(kernel: Kernel): Namespace {
  const functions = new Map<FunctionName, Native>();
  return new Namespace((name, at) => {
    if (!isFunctionName(name)) return shimConstant(kernel, name, at);
    const fn = functions.get(name) ?? shimFunction(kernel, name);
    functions.set(name, fn);
    return fn;
  });
}
