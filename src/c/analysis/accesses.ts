// The reads and writes that the checked code makes. Each goes to memory, and the path state is told of those that touch
// a list or a lone handler's queue.
import { giveUp } from "../../paths/route.js";
import type { KnownField } from "../ir/form.js";
import { LIST, MODULE } from "../layout.js";
import type { Execution } from "./execution.js";
import { plus, POINTER_BYTES, type Value } from "./values.js";

/** A longer copy is taken for a write of anything. */
const MAX_COPY = 512;

/** Whether a pointer is to a local, or to other memory that the path has made. */
function isPrivate({ condition }: Execution, pointer: Value): boolean {
  return condition.resolve(pointer).unknown?.kind === "fresh";
}

function noteRead(execution: Execution, pointer: Value, field: KnownField | undefined): void {
  const { lists, pathState } = execution;
  const usesGetter = pointer === execution.getterResult;
  if (usesGetter || field === "CancelId") {
    const list = lists.at(plus(pointer, -LIST.CancelId));
    list.idReadAt = execution.site();
    pathState.lists.readId(list.tracked, list.idReadAt, !usesGetter);
    return;
  }
  const list = lists.containing(pointer);
  if (list) pathState.lists.touch(list.tracked, execution.site());
}

function noteWrite(execution: Execution, pointer: Value, length: number): void {
  const { condition, lists, pathState, context } = execution;
  const { unknown, offset } = condition.resolve(pointer);
  const list = lists.containing(pointer);
  if (list) pathState.lists.touch(list.tracked, execution.site());
  const isToQueue = execution.isLone && unknown === context.unknown && Number(offset) + length > MODULE.Head;
  if (isToQueue) pathState.lists.writeQueue(execution.site());
  const isToStatus = list !== undefined && offset - list.address.offset === BigInt(LIST.Status);
  // A single byte is a flag, or the IRQL that a lock saves.
  if (length > 1 && !isToStatus && !isPrivate(execution, pointer)) execution.mayHaveUnlinked = true;
}

export function load(execution: Execution, pointer: Value, size: number, field?: KnownField): Value {
  noteRead(execution, pointer, field);
  const value = execution.memory.load(pointer, size, field);
  if (execution.isLone) return value;
  // A link to a list that is gone may have been changed through another pointer, which the path took to differ.
  const leadsToGoneList = execution.lists.containing(value)?.tracked.gone;
  if (leadsToGoneList && !isPrivate(execution, pointer)) giveUp();
  return value;
}

export function store(execution: Execution, pointer: Value, size: number, value: Value): void {
  const { condition, ids, memory, pathState } = execution;
  // Such a write may be to anything.
  if (execution.isLone && condition.resolve(pointer).unknown?.isGuess) giveUp();
  noteWrite(execution, pointer, size);
  // After `m->Cancelled = CancelId`, other code may do the comparing.
  if (ids.isCancelIdIn(value) && !isPrivate(execution, pointer)) pathState.useCancelId();
  memory.store(pointer, size, value);
}

/** How many bytes to copy next. A cell goes as a whole, so that a pointer stays one. */
function pieceSize({ memory }: Execution, from: Value, bytesLeft: number): number {
  const whole = memory.peek(from)?.size ?? POINTER_BYTES;
  if (whole <= bytesLeft) return whole;
  return bytesLeft >= 4 ? 4 : 1;
}

/** memcpy and memmove. Everything is read before anything is written, so the two may overlap. */
export function copyBytes(execution: Execution, to: Value, from: Value, count: Value): void {
  const resolved = execution.condition.resolve(count);
  const length = resolved.unknown ? Infinity : Number(resolved.offset);
  if (length > MAX_COPY) {
    noteWrite(execution, to, length);
    execution.memory.fill(to, length, undefined);
    return;
  }
  const pieces: { offset: number; size: number; value: Value }[] = [];
  let offset = 0;
  while (offset < length) {
    const size = pieceSize(execution, plus(from, offset), length - offset);
    pieces.push({ offset, size, value: load(execution, plus(from, offset), size) });
    offset += size;
  }
  for (const piece of pieces) store(execution, plus(to, piece.offset), piece.size, piece.value);
}

/** memset. */
export function fillBytes(execution: Execution, to: Value, filler: Value, count: Value): void {
  const byte = execution.condition.resolve(filler);
  const resolved = execution.condition.resolve(count);
  const length = resolved.unknown ? Infinity : Number(resolved.offset);
  noteWrite(execution, to, length);
  execution.memory.fill(to, length, byte.unknown || resolved.unknown ? undefined : byte.offset & 0xffn);
}
