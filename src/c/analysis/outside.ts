// An outside call: one of a function that the checker has no code for. All the memory that it is handed becomes guesses
// (it is havocked), and so does its result. It may forward only if it is handed CancelId. It keeps the IRQL and the locks,
// unless it is handed a lock, and then the path ends.
import { giveUp } from "../../paths/route.js";
import type { Execution } from "./execution.js";
import type { Extent } from "./memory.js";
import { isObject, valueOf, type Address, type Unknown, type Value } from "./values.js";

/** The size of an NDIS_SPIN_LOCK. Anything larger at a lock's address is a struct that begins with it. */
const MAX_LOCK_BYTES = 16;
/** How far before a pointer its object may begin, for CONTAINING_RECORD to find. */
const MAX_BYTES_BEFORE = 0x1000n;

interface Field {
  address: Address;
  length: number;
}

/** The memory that an outside call can get at. */
interface Exposure {
  /** The fields whose addresses it is handed, as in `Update(&m->Count)`. */
  fields: Field[];
  /** All that it is handed whole, or can reach by following pointers. */
  reached: Set<Unknown>;
}

function exposureOf({ condition, memory }: Execution, args: Extent[]): Exposure {
  const fields: Field[] = [];
  for (const { pointer, length } of args) {
    const { unknown, offset } = condition.resolve(pointer);
    if (unknown && length < Infinity) fields.push({ address: { unknown, offset }, length });
  }
  return { fields, reached: memory.reachableFrom(args) };
}

function isHandedLock({ locks }: Execution, args: Extent[]): boolean {
  return args.some(({ pointer, length }) => length <= MAX_LOCK_BYTES && locks.isAt(pointer));
}

function exposesQueue({ context, lists }: Execution, { fields, reached }: Exposure): boolean {
  const exposed = [...reached, ...fields.map(({ address }) => address.unknown)];
  return exposed.some((unknown) => unknown === context.unknown || lists.lieAt(unknown));
}

function markEscapedLists({ lists }: Execution, { fields, reached }: Exposure): void {
  for (const list of lists.all) {
    if (reached.has(list.address.unknown)) list.hasEscaped = true;
  }
  for (const { address } of fields) {
    const list = lists.containing(address);
    if (list) list.hasEscaped = true;
  }
}

function havoc({ memory, escaped }: Execution, { fields, reached }: Exposure): void {
  for (const { address, length } of fields) {
    escaped.add(address.unknown);
    memory.fill(address, length, undefined);
  }
  for (const unknown of reached) {
    escaped.add(unknown);
    // An unknown that the path has never followed may be a mere number.
    const isWritable = isObject(unknown) ? !memory.isReadOnly(unknown) : memory.isAccessed(unknown);
    if (isWritable) memory.fill({ unknown, offset: -MAX_BYTES_BEFORE }, Infinity, undefined);
  }
  memory.noteChange();
}

/** @param args each with the size of what it points at. */
export function callOutside(execution: Execution, name: string, args: Extent[]): Value {
  const { program, pathState, ids, unknowns } = execution;
  // It is the driver's own function, which could not be read, and may do anything.
  if (program.isUnreadable(name)) giveUp();
  if (isHandedLock(execution, args)) giveUp();
  pathState.processor.callShim(name, execution.site());
  execution.say(`calls ${name}, which is outside code`);

  const exposure = exposureOf(execution, args);
  if ([...exposure.reached].some((unknown) => ids.isCancelIdIn(valueOf(unknown)))) {
    execution.mayHaveForwarded = true;
    pathState.useCancelId();
  }
  // A lone handler is judged by its queue, of which nothing would be known.
  if (execution.isLone && exposesQueue(execution, exposure)) giveUp();
  ids.loseTrack(args.map(({ pointer }) => pointer));
  markEscapedLists(execution, exposure);
  havoc(execution, exposure);
  if (args.some(({ pointer }) => pointer.unknown)) execution.mayHaveUnlinked = true;
  return unknowns.guess();
}
