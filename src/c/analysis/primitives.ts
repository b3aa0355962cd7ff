// The table of models: what each function that no C defines does to a path. Those of locks are in locking.ts, and those
// that call another driver are in call-outs.ts. A new primitive fails to compile until it has a row here.
import { trackList } from "../../paths/lists.js";
import { giveUp } from "../../paths/route.js";
import { DISPATCH_LEVEL } from "../../shim/ndis.js";
import { LIST } from "../layout.js";
import type { Primitive } from "../primitives.js";
import { copyBytes, fillBytes } from "./accesses.js";
import { complete, forward, forwardAsProtocol, sendDown } from "./call-outs.js";
import type { Execution } from "./execution.js";
import type { Invocation } from "./invocation.js";
import {
  acquire,
  currentIrql,
  isHeld,
  lowerIrql,
  raiseIrql,
  release,
  requireLevel,
  useQueueHandle,
} from "./locking.js";
import { constant, plus, type Value } from "./values.js";

/** Gives the function's result, if it has one. */
export type Model = (invocation: Invocation) => Value | undefined;

/** The simulator runs no miniport, so these are not primitives. */
type MiniportCall = "NdisMSendNetBufferListsComplete" | "NdisSendNetBufferLists" | "NdisCancelSendNetBufferLists";

function copy(invocation: Invocation): Value {
  const to = invocation.argument(0);
  copyBytes(invocation.execution, to, invocation.argument(1), invocation.argument(2));
  return to;
}

function fill(invocation: Invocation): Value {
  const to = invocation.argument(0);
  fillBytes(invocation.execution, to, invocation.argument(1), invocation.argument(2));
  return to;
}

function stall(invocation: Invocation): undefined {
  const { pathState, memory, site } = invocation.execution;
  const { unknown, offset } = invocation.resolved(0);
  if (!unknown) pathState.processor.stall(Number(BigInt.asUintN(32, offset)), site());
  memory.noteChange();
}

function wait({ execution }: Invocation): Value {
  // While a driver waits, its other handlers run, and may change all of its context.
  const letsOthersRun = !execution.isLone && execution.pathState.processor.irql < DISPATCH_LEVEL;
  if (letsOthersRun) giveUp();
  execution.memory.noteChange();
  return execution.unknowns.guess();
}

/** A call whose result time or another processor decides, and that changes nothing that a path can see. */
function unpredictable(invocation: Invocation): Value {
  const { memory, unknowns } = invocation.execution;
  invocation.checkLevel();
  memory.noteChange();
  return unknowns.guess();
}

function allocateZeroed({ unknowns, memory }: Execution): Value {
  const address = unknowns.fresh();
  memory.fill(address, Infinity, 0n);
  return address;
}

function allocate(invocation: Invocation): Value {
  const { execution } = invocation;
  const isZeroed = invocation.number(1) !== 0;
  return isZeroed ? allocateZeroed(execution) : execution.unknowns.fresh();
}

function free({ execution }: Invocation): undefined {
  execution.memory.noteChange();
}

function allocateList({ execution }: Invocation): Value {
  return execution.lists.add(allocateZeroed(execution), trackList("no", true)).address;
}

function freeList(invocation: Invocation): undefined {
  const { lists, pathState, site } = invocation.execution;
  const { tracked } = lists.at(invocation.argument(0));
  invocation.checkLevel();
  pathState.lists.touch(tracked, site());
  pathState.lists.free(tracked, site());
}

/** The getter is a macro that follows this address, so that it can be assigned to as well. */
function addressOfId(invocation: Invocation): Value {
  const address = plus(invocation.argument(0), LIST.CancelId);
  invocation.execution.getterResult = address;
  return address;
}

const MODELS: Record<Primitive | MiniportCall, Model> = {
  memcpy: copy,
  memmove: copy,
  memset: fill,
  DbgPrint: () => constant(0),

  NdisCheckAcquire: acquire,
  NdisCheckRelease: release,
  NdisCheckIsHeld: isHeld,
  NdisCheckQueueHandle: useQueueHandle,
  NdisCheckProcessor: ({ execution }) => execution.unknowns.guess(),
  KeGetCurrentIrql: currentIrql,
  NdisCheckRaise: raiseIrql,
  KeLowerIrql: lowerIrql,
  NdisCheckLevel: requireLevel,

  NdisStallExecution: stall,
  NdisCheckWait: wait,
  NdisCheckMilliseconds: unpredictable,
  NdisCheckMakeTimer: unpredictable,
  NdisCheckSetTimer: unpredictable,
  // No finding may rest on a timer of an unknown context being periodic.
  NdisCheckIsPeriodic: () => constant(0),
  NdisFPauseComplete: unpredictable,
  NdisFRestartComplete: unpredictable,
  NdisFSetAttributes: unpredictable,

  NdisCheckGuess: giveUp,
  NdisCheckCrash: giveUp,
  NdisCheckRefuse: giveUp,
  NdisCheckRegister: giveUp,
  NdisCheckSetDataPath: giveUp,

  NdisCheckAllocate: allocate,
  NdisCheckAllocatePaged: allocate,
  // Whether the entries of a list point at each other is for the simulator to see.
  NdisCheckLinked: () => undefined,
  NdisCheckFree: free,
  NdisCheckAllocateList: allocateList,
  NdisFreeNetBufferList: freeList,
  NdisCheckCancelIdOf: addressOfId,

  NdisFSendNetBufferListsComplete: complete,
  NdisMSendNetBufferListsComplete: complete,
  NdisFSendNetBufferLists: sendDown,
  NdisSendNetBufferLists: sendDown,
  NdisFCancelSendNetBufferLists: forward,
  NdisCancelSendNetBufferLists: forwardAsProtocol,
};

const BY_NAME = new Map<string, Model>(Object.entries(MODELS));

export function modelOf(name: string): Model | undefined {
  return BY_NAME.get(name);
}
