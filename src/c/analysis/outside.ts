// An outside call: one of a function that the checker has no code for, or one through an unknown pointer. All the
// memory that it is handed becomes guesses (it is havocked), and so does its result. It may forward only if it is
// handed CancelId. It keeps the IRQL and the locks, unless it is handed a lock, and then the path loses track of that
// lock and of the IRQL.
import { giveUp } from "../../paths/route.js";
import { reachedFrom } from "../ir/calls.js";
import { LARGEST_LOCK_BYTES, MODULE } from "../layout.js";
import type { Argument, OutsideCall } from "../outside-calls.js";
import type { Execution } from "./execution.js";
import { contentsOf, reachableFrom } from "./reachability.js";
import { bytesOf, EVERYWHERE, type Stretch } from "./region.js";
import { valueOf, type Unknown, type Value } from "./values.js";

/** These leave by an exception or a long jump. The small form has no code for where they land. */
const NEVER_RETURNS = /^(?:ExRaise\w+|RtlRaise\w+|_?longjmp)$/;

/** An argument, with what the text of the call tells of it. */
interface Handed extends Argument {
  value: Value;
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

function exposureOf(execution: Execution, args: Handed[]): Exposure {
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

export function cannotJudge(what: string, handed: string, callee: string): string {
  return `${what} could not be judged: it hands ${handed} to ${callee}, which the checker does not know`;
}

/** The locks that an argument is, or stands for as a KLOCK_QUEUE_HANDLE does. */
function locksIn(execution: Execution, { value, extent, isDeclaredLock }: Handed): Value[] {
  const { locks, condition } = execution;
  const { unknown } = condition.resolve(value);
  if (!unknown) return [];
  const inside = unknown.kind === "fresh" ? contentsOf(execution, unknown, EVERYWHERE) : [];
  const isLargerField = extent > LARGEST_LOCK_BYTES && extent < Infinity;
  const isLock = isDeclaredLock || (!isLargerField && locks.isAt(value));
  if (!isLock && !isLargerField) locks.noteHandedOut(value);
  return [...inside.filter((inner) => locks.isAt(inner)), ...(isLock ? [value] : [])];
}

function exposeLocks(execution: Execution, name: string, args: Handed[]): void {
  const { locks, pathState, site } = execution;
  for (const pointer of args.flatMap((argument) => locksIn(execution, argument))) {
    locks.loseTrack(locks.at(pointer));
    pathState.leaveUnjudged(site(), cannotJudge("The locks and the IRQL", "a lock", name));
  }
}

/** The driver's functions that the call is handed, and so may call back. */
function callbacksIn({ program }: Execution, { reached }: Exposure): string[] {
  const names = [...reached].flatMap((unknown) => (unknown.kind === "global" ? [unknown.linkName] : []));
  return names.filter(
    (name) => !program.globals.has(name) && (program.functions.has(name) || program.isUnreadable(name)),
  );
}

/** What those can get at beside their arguments: the variables that they name, any of which may point at the context. */
function stateOf({ program, unknowns, context }: Execution, callbacks: string[]): Handed[] {
  const named = [...reachedFrom(callbacks, program)];
  const mayUseAny = named.some((name) => !program.functions.has(name) && program.isUnreadable(name));
  const variables = (mayUseAny ? [...program.globals.keys()] : named).filter(
    (name) => program.globals.get(name)?.isConstant === false,
  );
  const addresses = variables.map((name) => unknowns.literal({ kind: "symbol", name, offset: 0 }));
  const values = mayUseAny || addresses.length > 0 ? [context, ...addresses] : [];
  return values.map((value) => ({ value, extent: Infinity, isDeclaredLock: false }));
}

/** For a lone handler: whether the call can get at Head, Tail or a list. */
function exposesQueue({ context, lists }: Execution, { fields, reached }: Exposure): boolean {
  const isQueue = ({ unknown, bytes }: Field): boolean =>
    lists.lieAt(unknown) || (unknown === context.unknown && bytes.to > MODULE.Head);
  return fields.some(isQueue) || [...reached].some((unknown) => isQueue({ unknown, bytes: EVERYWHERE }));
}

function exposeIds(execution: Execution, call: OutsideCall, values: Value[], { reached }: Exposure): void {
  const { ids, pathState, site } = execution;
  ids.loseTrack(values);
  if (!reached.has(ids.cancelId)) return;
  // It can compare CancelId with any ID that it reaches.
  ids.loseTrack([...reached].map(valueOf));
  pathState.useCancelId();
  if (!call.isDocumented) execution.forwarder ??= { name: call.name, at: site() };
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

export function callOutside(execution: Execution, call: OutsideCall, values: Value[]): Value {
  const { name } = call;
  const args = call.args.map((argument, index) => ({ ...argument, value: values[index]! }));
  if (NEVER_RETURNS.test(name)) giveUp();
  exposeLocks(execution, name, args);
  execution.say(`calls ${name}, which is outside code`);
  const direct = exposureOf(execution, args);
  const behindCallbacks = stateOf(execution, callbacksIn(execution, direct));
  const exposure = behindCallbacks.length > 0 ? exposureOf(execution, [...args, ...behindCallbacks]) : direct;
  exposeIds(execution, call, values, exposure);
  if (execution.isLone && exposesQueue(execution, exposure)) execution.pathState.lists.loseQueue();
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
