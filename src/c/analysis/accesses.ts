// The reads and writes that the checked code makes. Each goes to memory, and the path state is told of those that touch
// a list or a lone handler's queue.
import { giveUp } from "../../paths/route.js";
import type { KnownField } from "../ir/form.js";
import { LIST, MODULE } from "../layout.js";
import type { Execution } from "./execution.js";
import { plus, POINTER_BYTES, type Value } from "./values.js";

/** A longer copy would use up the budget of the path, and ends it. */
const MAX_COPY = 4096;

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
  // A write through a guess may be to a lone handler's queue, or to a local that outside code has had.
  if (unknown?.isGuess && (execution.isLone || execution.hasEscapedLocal)) giveUp();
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
  const isLink = (field === "Flink" || field === "Blink") && size === POINTER_BYTES;
  const value = isLink ? execution.listEntries.load(pointer, field) : execution.memory.load(pointer, size);
  if (execution.isLone) return value;
  // A link to a list that is gone may have been changed through another pointer, which the path took to differ.
  const leadsToGoneList = execution.lists.containing(value)?.tracked.gone;
  if (leadsToGoneList && !isPrivate(execution, pointer)) giveUp();
  return value;
}

export function store(execution: Execution, pointer: Value, size: number, value: Value): void {
  const { ids, memory, pathState } = execution;
  noteWrite(execution, pointer, size);
  // After `m->Cancelled = CancelId`, other code may do the comparing.
  if (ids.isCancelIdIn(value) && !isPrivate(execution, pointer)) pathState.useCancelId();
  memory.store(pointer, size, value);
}

/** The length of a copy or a fill, which must be a constant. */
function lengthOf({ condition }: Execution, count: Value): number {
  const length = condition.numberOf(count);
  return length < 0 ? giveUp() : length;
}

/** memcpy and memmove. Each cell goes as a whole, so that a pointer stays one. All is read before any is written. */
export function copyBytes(execution: Execution, to: Value, from: Value, count: Value): void {
  const length = lengthOf(execution, count);
  if (length > MAX_COPY) giveUp();
  execution.route.spend(length / POINTER_BYTES);
  const pieces: { offset: number; size: number; value: Value }[] = [];
  let offset = 0;
  while (offset < length) {
    const size = Math.min(execution.memory.pieceAt(plus(from, offset)), length - offset);
    pieces.push({ offset, size, value: load(execution, plus(from, offset), size) });
    offset += size;
  }
  for (const piece of pieces) store(execution, plus(to, piece.offset), piece.size, piece.value);
}

/** memset. */
export function fillBytes(execution: Execution, to: Value, filler: Value, count: Value): void {
  const byte = BigInt(execution.condition.numberOf(filler)) & 0xffn;
  const length = lengthOf(execution, count);
  if (length === 0) return;
  noteWrite(execution, to, length);
  execution.memory.fill(to, length, byte);
}
