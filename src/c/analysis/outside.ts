// An outside call: one of a function that the checker has no code for, or one through an unknown pointer. All the
// memory that it is handed becomes guesses (it is havocked), and so does its result. It may forward only if it is
// handed CancelId. It keeps the IRQL and the locks, unless it is handed a lock or a function, and then the path ends.
import { giveUp } from "../../paths/route.js";
import { readShim } from "../read/shim.js";
import type { Execution } from "./execution.js";
import { contentsOf, reachableFrom } from "./reachability.js";
import { bytesOf, EVERYWHERE, type Stretch } from "./region.js";
import { valueOf, type Unknown, type Value } from "./values.js";

/** The size of an NDIS_SPIN_LOCK. A larger field at a lock's address is a struct that begins with it. */
const MAX_LOCK_BYTES = 16;
/** As in `TxLock`, `spin_unlock` and `ACQUIRE_LOCK`, but not `block`, `clock` or `Interlocked`. */
const LOCK_WORD = /(?<![bcBC])lock(?!ed)|Lock(?!ed)|(?<![BC])LOCK(?!ED)/;
/** These leave by an exception or a long jump. The small form has no code for where they land. */
const NEVER_RETURNS = /^(?:ExRaise\w+|RtlRaise\w+|_?longjmp)$/;

export interface Argument {
  value: Value;
  /** If it is the address of a field, the size of that. Otherwise Infinity: all of the object that it points into. */
  extent: number;
  /** What the source calls it, such as "m->Lock". */
  text: string | undefined;
}

export interface OutsideCall {
  /** That of the function, or of the pointer to it. */
  name: string;
  args: Argument[];
}

interface Field {
  unknown: Unknown;
  bytes: Stretch;
}

/** The memory that an outside call can get at. */
interface Exposure {
  /** The fields whose addresses it is handed, as in `Update(&m->Count)`. */
  fields: Field[];
  /** All that it is handed whole, or can reach by following pointers. */
  reached: Set<Unknown>;
}

function exposureOf(execution: Execution, args: Argument[]): Exposure {
  const fields: Field[] = [];
  const wholes: Value[] = [];
  for (const { value, extent } of args) {
    const { unknown, offset } = execution.condition.resolve(value);
    const isField = unknown !== undefined && unknown.kind !== "computed" && extent < Infinity;
    if (isField) fields.push({ unknown, bytes: bytesOf({ offset: Number(offset), size: extent }) });
    else wholes.push(value);
  }
  const inFields = fields.flatMap(({ unknown, bytes }) => contentsOf(execution, unknown, bytes));
  return { fields, reached: reachableFrom(execution, [...wholes, ...inFields]) };
}

/** The IR has no types, so until the path has used a lock as one, only the names can tell. */
function isNamedAsLock({ extent, text = "" }: Argument, callee: string): boolean {
  const lastName = /\w*\W*$/.exec(text)?.[0] ?? "";
  return LOCK_WORD.test(lastName) || (extent <= MAX_LOCK_BYTES && LOCK_WORD.test(callee));
}

/** Ends the path if the call is handed a lock. It may take or release it, and so change the IRQL. */
function refuseLocks(execution: Execution, { name, args }: OutsideCall): void {
  const { locks, condition } = execution;
  for (const argument of args) {
    const { unknown } = condition.resolve(argument.value);
    if (!unknown) continue;
    // A KLOCK_QUEUE_HANDLE stands for the lock that it points at.
    const inside = unknown.kind === "fresh" ? contentsOf(execution, unknown, EVERYWHERE) : [];
    if (inside.some((value) => locks.isAt(value))) giveUp();
    const isLargerField = argument.extent > MAX_LOCK_BYTES && argument.extent < Infinity;
    if (isLargerField) continue;
    if (locks.isAt(argument.value) || isNamedAsLock(argument, name)) giveUp();
    locks.noteHandedOut(argument.value);
  }
}

/** Whether the call could call back into the driver, whose code may then do anything. */
function exposesFunction({ program }: Execution, { reached }: Exposure): boolean {
  const isOwn = (linkName: string): boolean => program.functions.has(linkName) || program.isUnreadable(linkName);
  return [...reached].some(
    (unknown) => unknown.kind === "global" && !program.globals.has(unknown.linkName) && isOwn(unknown.linkName),
  );
}

function exposesQueue({ context, lists }: Execution, { fields, reached }: Exposure): boolean {
  const exposed = [...reached, ...fields.map(({ unknown }) => unknown)];
  return exposed.some((unknown) => unknown === context.unknown || lists.lieAt(unknown));
}

function exposeIds(execution: Execution, { name, args }: OutsideCall, { reached }: Exposure): void {
  const { ids, pathState } = execution;
  ids.loseTrack(args.map(({ value }) => value));
  if (!reached.has(ids.cancelId)) return;
  // It can compare CancelId with any ID that it reaches.
  ids.loseTrack([...reached].map(valueOf));
  pathState.useCancelId();
  // What NDIS and the kernel document does not cancel sends, even if it is NdisFCancelOidRequest.
  if (!readShim().names.has(name)) execution.mayHaveForwarded = true;
}

function havoc(execution: Execution, { fields, reached }: Exposure): void {
  const { memory } = execution;
  for (const { unknown, bytes } of fields) memory.havoc(unknown, bytes);
  for (const unknown of reached) memory.havoc(unknown, EVERYWHERE);
  memory.noteChange();
  const exposed = [...reached, ...fields.map(({ unknown }) => unknown)];
  if (exposed.length > 0) execution.mayHaveUnlinked = true;
  if (exposed.some(({ kind }) => kind === "fresh")) execution.hasEscapedLocal = true;
}

export function callOutside(execution: Execution, call: OutsideCall): Value {
  const { name, args } = call;
  if (NEVER_RETURNS.test(name)) giveUp();
  refuseLocks(execution, call);
  execution.say(`calls ${name}, which is outside code`);
  const exposure = exposureOf(execution, args);
  exposeIds(execution, call, exposure);
  if (exposesFunction(execution, exposure)) giveUp();
  // A lone handler is judged by its queue, of which nothing would be known.
  if (execution.isLone && exposesQueue(execution, exposure)) giveUp();
  havoc(execution, exposure);
  return execution.unknowns.guess();
}

/**
 * A call with a format only prints the lists and the context that it is handed. It may fill a local, as sscanf does.
 */
export function callTracing(execution: Execution, args: Value[]): Value {
  const { condition, lists, memory, unknowns } = execution;
  for (const value of args) {
    const { unknown } = condition.resolve(value);
    if (unknown?.kind === "fresh" && !lists.lieAt(unknown)) memory.havoc(unknown, EVERYWHERE);
  }
  return unknowns.guess();
}
