// The models of the calls that hand lists or a cancel to another driver. Each turns its arguments into what the path
// state needs: whether the handle is right, which lists are in the chain, and what status each has.
import type { CallOut, TrackedList } from "../../paths/lists.js";
import { giveUp } from "../../paths/route.js";
import type { Place } from "../../results/faults.js";
import type { Site } from "../../results/program.js";
import { statusName } from "../../results/status.js";
import { NDIS_STATUS_SEND_ABORTED } from "../../shim/ndis.js";
import { LIST } from "../layout.js";
import type { Execution } from "./execution.js";
import type { Invocation } from "./invocation.js";
import type { List } from "./lists.js";
import { isObject, keyOf } from "./values.js";

/** The places of the arguments. The subject is the chain or the ID. */
const HANDLE = 0;
const SUBJECT = 1;
const COMPLETE_FLAGS = 2;
const SEND_FLAGS = 3;
/** It is the same bit for a send and for a completion. */
const DISPATCH_FLAG = 1n;
const STATUS_BYTES = 4;

/** Inside a macro, an argument has no place but that of the whole call. */
function placeOfArgument(call: Site, index: number): Place {
  const range = call.operands?.[index];
  return range ? { file: call.file, start: range[0], end: range[1] } : call;
}

function mayBeRightHandle(invocation: Invocation): boolean {
  const { filterHandle, context, ids } = invocation.execution;
  const handle = invocation.argument(HANDLE);
  if (filterHandle && !handle.unknown?.isGuess) return handle.unknown === filterHandle.unknown;
  // An unknown context may keep the handle anywhere, but it is not a constant, the context itself or an ID.
  if (!handle.unknown) return false;
  return keyOf(handle) !== keyOf(context) && !ids.isIn(handle);
}

function placeOfDispatchFlag(invocation: Invocation, index: number): Place | undefined {
  const { unknown, offset } = invocation.resolved(index);
  if (unknown || (offset & DISPATCH_FLAG) === 0n) return undefined;
  return placeOfArgument(invocation.execution.site(), index);
}

/** @param flags the place of that argument, if the function has one. */
function beginCallOut(invocation: Invocation, flags?: number): CallOut {
  const { execution, name } = invocation;
  const at = execution.site();
  invocation.checkLevel();
  execution.say(`calls ${name}`);
  // The other driver may call back, and end a loop that waits for that.
  execution.memory.noteChange();
  return {
    name,
    at,
    args: [placeOfArgument(at, HANDLE), placeOfArgument(at, SUBJECT)],
    rightHandle: mayBeRightHandle(invocation),
    dispatchFlag: flags === undefined ? undefined : placeOfDispatchFlag(invocation, flags),
  };
}

/** Undefined if nothing can have written it. It has a value only if that is a constant of the source. */
function statusOf({ memory, site }: Execution, { address }: List): TrackedList["status"] {
  const slot = { unknown: address.unknown, offset: address.offset + BigInt(LIST.Status) };
  if (!memory.mayBeWritten(slot, STATUS_BYTES) && !memory.hasEscaped(address.unknown)) return undefined;
  const written = memory.peek(slot, STATUS_BYTES)?.value;
  if (!written?.origin) return { value: undefined, at: site() };
  return { value: Number(BigInt.asUintN(32, written.offset)), at: written.origin() };
}

/** Whether the path's own comparisons are all that is known of a list's ID. */
function isJudgedByComparison({ tracked, equalBits, hasUntrackedId }: List): boolean {
  if (tracked.match === "no") return true;
  return equalBits !== 0n && !hasUntrackedId;
}

/** Brings what the path state knows of a list up to date, as it is completed. */
function prepareForCompletion(execution: Execution, list: List): TrackedList {
  const { tracked, idReadAt } = list;
  const status = statusOf(execution, list);
  tracked.status = status;
  if (execution.isLone) return tracked;
  if (idReadAt && isJudgedByComparison(list)) tracked.comparedAt = idReadAt;
  if (status?.value !== undefined) execution.pathState.say(status.at, `its status is ${statusName(status.value)}`);
  return tracked;
}

function isAbortedUnmatched({ match, status }: TrackedList): boolean {
  return match === "unknown" && status?.value === NDIS_STATUS_SEND_ABORTED;
}

export function complete(invocation: Invocation): undefined {
  const { execution } = invocation;
  const { lists, pathState } = execution;
  const head = invocation.argument(SUBJECT);
  const chain = lists.chainFrom(head)?.map((list) => prepareForCompletion(execution, list));
  if (execution.isLone) {
    pathState.lists.complete(beginCallOut(invocation, COMPLETE_FLAGS), chain);
    return;
  }
  // In `if (m->Count > 0) Complete(m->Head)`, only an assumption makes the chain NULL, and the real driver may rule it
  // out.
  const restsOnAssumption = head.unknown !== undefined || execution.restsOnNumbers;
  if (chain?.length === 0 && restsOnAssumption) giveUp();
  // A list that is aborted with no full comparison could as well have been a match.
  if (chain?.some(isAbortedUnmatched)) pathState.path.holdsMatch = true;
  const stillQueued = execution.mayHaveUnlinked ? [] : chain;
  pathState.lists.complete(beginCallOut(invocation, COMPLETE_FLAGS), chain, stillQueued);
}

export function sendDown(invocation: Invocation): undefined {
  const { lists, pathState } = invocation.execution;
  const call = beginCallOut(invocation, SEND_FLAGS);
  const chain = lists.chainFrom(invocation.argument(SUBJECT))?.map(({ tracked }) => tracked);
  pathState.lists.sendDown(call, chain);
}

/** Whether the ID that is passed down is CancelId. Undefined if it may or may not be. */
function isRightId(invocation: Invocation): boolean | undefined {
  const id = invocation.resolved(SUBJECT);
  if (id.unknown === invocation.execution.ids.cancelId && id.offset === 0n) return true;
  // After `if (CancelId == (PVOID)1)`, CancelId itself resolves to a constant.
  if (invocation.argument(SUBJECT).unknown !== id.unknown) return undefined;
  return !id.unknown || isObject(id.unknown) ? false : undefined;
}

export function forward(invocation: Invocation): undefined {
  invocation.execution.pathState.forward(beginCallOut(invocation), isRightId(invocation));
}

/** An intermediate driver passes the cancel on as a protocol does. No rule asks for that, so its ID is not judged. */
export function forwardAsProtocol(invocation: Invocation): undefined {
  invocation.execution.pathState.lists.callOut(beginCallOut(invocation));
}
