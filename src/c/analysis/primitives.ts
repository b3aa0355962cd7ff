// What each primitive, and each call by which a miniport hands work on, does to a path.
import { trackList, type CallOut, type TrackedList } from "../../paths/lists.js";
import { giveUp } from "../../paths/route.js";
import { statusName } from "../../results/status.js";
import { DISPATCH_LEVEL, NDIS_STATUS_SEND_ABORTED } from "../../shim/ndis.js";
import { LIST } from "../layout.js";
import { HOW, type Primitive } from "../primitives.js";
import type { List } from "./lists.js";
import type { State } from "./state.js";
import { keyOf, known, moved, rootOf, type Value } from "./values.js";

export interface Invocation {
  state: State;
  /** The function's, or for a primitive that takes one, its first argument. */
  name: string;
  args: Value[];
}

/** Longer copies are taken for writes of anything. */
const MAX_COPY = 512;

function callOut({ state, name, args }: Invocation, flagsAt = -1): CallOut {
  const at = state.site();
  const places = [0, 1, 2, 3].map((i) =>
    at.operands?.[i] ? { file: at.file, start: at.operands[i][0], end: at.operands[i][1] } : at,
  );
  const [handle, flags] = [args[0]!, args[flagsAt]].map((value) => value && state.facts.resolve(value));
  // Where the handle is kept is not known, but it is none of these.
  const isWrong =
    args[0]!.unknown === undefined || keyOf(handle!) === keyOf(state.context) || state.lists.isId(handle!);
  state.account.processor.callShim(name, at);
  state.account.say(at, `calls ${name}`);
  return {
    name,
    at,
    args: [places[0]!, places[1]!],
    rightHandle: state.handle && !handle!.unknown?.isGuess ? handle!.unknown === state.handle.unknown : !isWrong,
    dispatchFlag: flags && !flags.unknown && flags.offset & 1n ? places[flagsAt] : undefined,
  };
}

function described(state: State, list: List): TrackedList {
  const { tracked, address, isOutOfSight, readAt, same } = list;
  const cell = state.memory.peek(moved(address, LIST.Status));
  const status = cell?.isWritten ? state.facts.resolve(cell.value) : undefined;
  const value = status && !status.unknown && cell!.value.origin ? Number(BigInt.asUintN(32, status.offset)) : undefined;
  tracked.status = status || isOutOfSight ? { value, at: cell?.value.origin?.() ?? state.site() } : undefined;
  if (!state.isLone && readAt && (tracked.match === "no" || (same !== 0n && !list.isIdLost)))
    tracked.comparedAt = readAt;
  if (tracked.status?.value !== undefined)
    state.account.say(tracked.status.at, `its status is ${statusName(tracked.status.value)}`);
  return tracked;
}

function complete(invocation: Invocation): undefined {
  const { state, args } = invocation;
  const chain = state.lists.chain(args[1]!);
  // Only a test made it NULL, or a count that may well say that it is not.
  if (chain?.length === 0 && !state.isLone && (args[1]!.unknown || state.restsOnNumbers)) giveUp();
  const tracked = chain?.map((list) => described(state, list));
  const wasAborted = tracked?.some(
    ({ match, status }) => match === "unknown" && status?.value === NDIS_STATUS_SEND_ABORTED,
  );
  if (wasAborted && !state.isLone) state.account.path.holdsMatch = true;
  state.account.lists.complete(
    callOut(invocation, 2),
    tracked,
    state.isLone || state.hasRelinked ? undefined : tracked,
  );
}

function sendDown(invocation: Invocation): undefined {
  const { state, args } = invocation;
  state.account.lists.sendDown(
    callOut(invocation, 3),
    state.lists.chain(args[1]!)?.map(({ tracked }) => tracked),
  );
}

function acquire({ state, name, args: [, address, how] }: Invocation): Value {
  const { processor } = state.account;
  const lock = state.lockAt(address!);
  const hold = state.number(how) & HOW.nests ? lock.holds[lock.holds.push({}) - 1]! : lock;
  const before = processor.levelBefore(hold) ?? processor.irql;
  processor.acquire(name, hold, (state.number(how) & HOW.atDispatch) !== 0, state.site());
  state.account.say(state.site(), `takes a lock with ${name}`);
  state.memory.version++;
  return known(before);
}

function release({ state, name, args: [, address, how, level] }: Invocation): undefined {
  const { processor } = state.account;
  const lock = state.lockAt(address!);
  const hold = lock.holds.pop() ?? lock;
  const { unknown } = lock.address;
  if (!processor.holdsLock(hold) && (unknown!.isGuess || state.handed.has(unknown!.array ?? unknown!))) giveUp();
  const given = state.facts.resolve(level!);
  processor.release(
    name,
    hold,
    (state.number(how) & HOW.atDispatch) !== 0,
    state.site(),
    given.unknown ? undefined : Number(given.offset),
  );
  state.account.say(state.site(), `releases a lock with ${name}`);
  state.memory.version++;
}

function copy({ state, args: [to, from, length] }: Invocation): Value {
  const { unknown, offset } = state.facts.resolve(length!);
  const size = unknown ? Infinity : Number(offset);
  if (size > MAX_COPY) {
    state.noteWrite(to!, size);
    state.memory.fill(to!, size, undefined);
    return to!;
  }
  const parts: [number, number, Value][] = [];
  for (let at = 0, part: number; at < size; at += part) {
    part = [state.memory.peek(moved(from!, at))?.size ?? 8, 4, 1].find((bytes) => at + bytes <= size)!;
    parts.push([at, part, state.load(moved(from!, at), part)]);
  }
  for (const [at, part, value] of parts) state.store(moved(to!, at), part, value);
  return to!;
}

function fill({ state, args: [to, byte, length] }: Invocation): Value {
  const [value, size] = [state.facts.resolve(byte!), state.facts.resolve(length!)];
  const bytes = size.unknown ? Infinity : Number(size.offset);
  state.noteWrite(to!, bytes);
  state.memory.fill(to!, bytes, value.unknown || size.unknown ? undefined : value.offset & 0xffn);
  return to!;
}

function fresh({ unknowns, memory }: State, isZeroed: boolean): Value {
  const address = unknowns.object();
  if (isZeroed) memory.fill(address, Infinity, 0n);
  return address;
}

/** What time or another processor decides. */
function unforeseen({ state, name }: Invocation): Value {
  state.account.processor.callShim(name, state.site());
  state.memory.version++;
  return state.unknowns.guess();
}

function forward(invocation: Invocation): undefined {
  const { state, args } = invocation;
  const id = state.facts.resolve(args[1]!);
  const isRight = id.unknown === state.lists.cancelId && id.offset === 0n;
  const isPlain = !id.unknown || id.unknown.object !== undefined;
  state.account.forward(
    callOut(invocation),
    isRight || (isPlain && rootOf(args[1]!) === rootOf(id) ? false : undefined),
  );
}

type MiniportCall = "NdisMSendNetBufferListsComplete" | "NdisSendNetBufferLists" | "NdisCancelSendNetBufferLists";

export const EFFECTS: Record<Primitive | MiniportCall, (invocation: Invocation) => Value | undefined> = {
  memcpy: copy,
  memmove: copy,
  memset: fill,
  DbgPrint: () => known(0),

  NdisCheckAcquire: acquire,
  NdisCheckRelease: release,
  KeGetCurrentIrql: ({ state }) => known(state.account.processor.irql),
  NdisCheckRaise: ({ state, args }) =>
    known(state.account.processor.setIrql("KeRaiseIrql", state.number(args[0]), state.site())),
  KeLowerIrql: ({ state, args }) =>
    void state.account.processor.setIrql("KeLowerIrql", state.number(args[0]), state.site()),
  NdisCheckLevel: ({ state, name, args: [, min, max] }) =>
    void state.account.processor.callHelper(
      name,
      { min: state.number(min), max: state.number(max) },
      state.site(),
      () => undefined,
    ),
  NdisStallExecution({ state, args }) {
    const { unknown, offset } = state.facts.resolve(args[0]!);
    if (!unknown) state.account.processor.stall(Number(offset), state.site());
    return void state.memory.version++;
  },
  // While a filter waits, its other handlers run, and nothing is known after.
  NdisCheckWait: ({ state }) =>
    state.isLone || state.account.processor.irql >= DISPATCH_LEVEL
      ? (state.memory.version++, state.unknowns.guess())
      : giveUp(),
  NdisCheckMilliseconds: unforeseen,
  NdisCheckMakeTimer: unforeseen,
  NdisCheckSetTimer: unforeseen,
  NdisFPauseComplete: unforeseen,
  NdisFRestartComplete: unforeseen,
  NdisFSetAttributes: unforeseen,
  NdisCheckGuess: giveUp,
  NdisCheckCrash: giveUp,
  NdisCheckRefuse: giveUp,
  NdisCheckRegister: giveUp,
  NdisCheckSetDataPath: giveUp,

  NdisCheckAllocate: ({ state, args }) => fresh(state, state.facts.resolve(args[1]!).offset !== 0n),
  NdisCheckFree: ({ state }) => void state.memory.version++,
  NdisCheckAllocateList: ({ state }) => state.lists.add(fresh(state, true), trackList("no", true)).address,
  NdisFreeNetBufferList({ state, name, args }) {
    const { tracked } = state.lists.at(args[0]!);
    state.account.processor.callShim(name, state.site());
    state.account.lists.touch(tracked, state.site());
    return void state.account.lists.free(tracked, state.site());
  },
  NdisCheckCancelIdOf: ({ state, args }) => (state.gottenSlot = moved(args[0]!, LIST.CancelId)),

  NdisFSendNetBufferListsComplete: complete,
  NdisMSendNetBufferListsComplete: complete,
  NdisFSendNetBufferLists: sendDown,
  NdisSendNetBufferLists: sendDown,
  NdisFCancelSendNetBufferLists: forward,
  NdisCancelSendNetBufferLists: (it) => void it.state.account.lists.callOut(callOut(it)),
};
