// Walks a handler's paths from a few entry states that can really occur: a short queue, an IRQL and a symbolic ID.
// Since each state is real, what happens on all of its paths is certain, whatever the conditions depend on.
//
// It knowingly misses: what needs a longer queue, a second call or a second processor; and all that follows
// syntax or a built-in that it does not model. Those are left to the simulator.
import type { ts } from "ts-morph";
import type { Parsed } from "../load/parsed.js";
import type { IrqlRange } from "../results/faults.js";
import { APC_LEVEL, DISPATCH_LEVEL, NDIS_STATUS_SUCCESS, PASSIVE_LEVEL } from "../shim/ndis.js";
import type { Path, PathSet } from "./events.js";
import { call } from "./functions.js";
import { Kernel, SpinLock } from "./kernel.js";
import { Modules } from "./modules.js";
import { getField } from "./objects.js";
import { shimFor } from "./shim.js";
import { Nbl, Queue, reachableFrom } from "./structures.js";
import { CancelId, GIVE_UP, giveUp, Struct, struct, Thrown, type Value } from "./values.js";
import { Walker } from "./walker.js";

/** An entry state with more undecided conditions than this proves nothing. */
const MAX_PATHS_PER_ENTRY = 16;
const STEPS_PER_PATH = 30_000;
/** Once one path has not ended, the others that do not are given up sooner. */
const STEPS_AFTER_RUNAWAY = 2_000;
const LOW = [PASSIVE_LEVEL];
const BOTH = [PASSIVE_LEVEL, DISPATCH_LEVEL];
/** Queues of matches and others, and the levels at which each is cancelled. */
const LONE_QUEUES = { "": BOTH, m: [...BOTH, APC_LEVEL], o: LOW, mo: LOW, om: BOTH, mm: LOW };
/** Enough for a filter with a small window to hold some. */
const FILTER_SENDS = { "": BOTH, m: [...BOTH, APC_LEVEL], oo: LOW, ooomomom: BOTH };

export interface Target {
  kind: "lone" | "filter";
  files: Parsed[];
  /** The file to load, and the node in it or its imports whose value is the handler or DriverEntry. */
  file: Parsed;
  value: ts.Node;
  handlers: ReadonlySet<ts.Node>;
  shimLevels: Record<string, IrqlRange>;
}

export interface Analysis {
  sets: PathSet[];
  /** The field of the context that holds the filter handle, if there is one. */
  handleField: string | undefined;
  stepsPerPath: number;
}

interface Scene {
  handler: Value;
  context: Value;
}

function loneScene(kernel: Kernel, handler: Value, lists: Nbl[]): Scene {
  kernel.queue = new Queue(kernel, lists);
  kernel.queueLock = new SpinLock();
  return { handler, context: struct({ FilterHandle: kernel.handle, Lock: kernel.queueLock, SendQueue: kernel.queue }) };
}

/** A whole filter's context is whatever its own code makes, so the walk starts at DriverEntry. */
function filterScene(kernel: Kernel, driverEntry: Value, lists: Nbl[], at: ts.Node): Scene {
  const { walker } = kernel;
  const registered = (name: string): Value => getField(walker, kernel.characteristics, name, at);
  const enter = (handler: Value, ...args: Value[]): Value => {
    const result = call(walker, handler, undefined, args, at);
    if (kernel.holds.length > 0 || kernel.irql !== PASSIVE_LEVEL) giveUp();
    return result;
  };
  if (enter(driverEntry, new Struct()) !== NDIS_STATUS_SUCCESS) giveUp();
  if (enter(registered("AttachHandler"), kernel.handle, kernel.driverContext) !== NDIS_STATUS_SUCCESS) giveUp();
  const context = kernel.moduleContext ?? giveUp();
  const [restart, send] = [registered("RestartHandler"), registered("SendNetBufferListsHandler")];
  if (restart) enter(restart, context);
  for (const nbl of lists) {
    if (send) enter(send, context, nbl, 0, 0);
    else nbl.gone = true;
  }
  return { handler: registered("CancelSendNetBufferListsHandler"), context };
}

function walkPath(target: Target, ids: string, entryIrql: number, walker: Walker, analysis: Analysis): Path {
  const path: Path = { entryIrql, holdsMatch: false, events: [], exit: undefined };
  const kernel = new Kernel(walker, target.shimLevels, target.handlers);
  const lists = Array.from(ids, (letter) => new Nbl(kernel, new CancelId(letter === "m", false)));
  const heldMatches = (): Nbl[] => lists.filter((nbl) => nbl.isMatch && !nbl.gone);
  try {
    new Modules(walker, target.files, shimFor(kernel)).load(target.file);
    const { handler, context } = (target.kind === "lone" ? loneScene : filterScene)(
      kernel,
      walker.captured,
      lists,
      target.value,
    );
    if (context instanceof Struct)
      analysis.handleField ??= [...context.fields].find(([, value]) => value === kernel.handle)?.[0];
    // A list that the send path has lost is not queued, and nor is an original that waits for its copy to come back.
    const reachable = kernel.queue ? undefined : reachableFrom(context);
    path.holdsMatch = heldMatches().some((nbl) => reachable?.has(nbl) ?? true) && !kernel.sentOwn;
    kernel.events = path.events;
    kernel.irql = kernel.entryIrql = entryIrql;
    call(walker, handler, undefined, [context, new CancelId(true, true)], target.value);
    const matchesQueued = kernel.queue?.members().filter((nbl) => nbl.isMatch).length ?? 0;
    const matchesTaken = kernel.queue ? heldMatches().length - matchesQueued : 0;
    path.exit = { irql: kernel.irql, locks: kernel.holds.map((hold) => hold.call.at), matchesQueued, matchesTaken };
  } catch (error) {
    if (error !== GIVE_UP && !(error instanceof Thrown) && !(error instanceof RangeError)) throw error;
  }
  return path;
}

function walkEntry(target: Target, ids: string, entryIrql: number, analysis: Analysis): PathSet {
  const paths: Path[] = [];
  let choices: boolean[] = [];
  while (paths.length < MAX_PATHS_PER_ENTRY) {
    const walker = new Walker(choices, target.value, analysis.stepsPerPath);
    paths.push(walkPath(target, ids, entryIrql, walker, analysis));
    if (walker.stepsLeft < 0) analysis.stepsPerPath = STEPS_AFTER_RUNAWAY;
    const open = walker.choices.lastIndexOf(true);
    if (open < 0) return paths;
    choices = [...walker.choices.slice(0, open), false];
  }
  // The paths that were not walked share the events before the first choice, and may do anything after it.
  const walker = new Walker(undefined, target.value, analysis.stepsPerPath);
  return [...paths, walkPath(target, ids, entryIrql, walker, analysis)];
}

export function analyse(target: Target): Analysis {
  const analysis: Analysis = { sets: [], handleField: undefined, stepsPerPath: STEPS_PER_PATH };
  for (const [ids, levels] of Object.entries(target.kind === "lone" ? LONE_QUEUES : FILTER_SENDS)) {
    for (const level of levels) analysis.sets.push(walkEntry(target, ids, level, analysis));
  }
  return analysis;
}
