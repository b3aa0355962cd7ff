// The static analysis of TypeScript: a path-sensitive abstract interpretation of the syntax tree, from each entry state.
//
// It never approximates. A construct is modelled exactly as the sandbox would run it, or gives an unknown value that
// splits the path where it is a condition, or ends the path. Whatever would make the language itself throw ends it too.
//
//   interpreter/  gives each piece of syntax its meaning
//   runtime/      has the operations on values: properties, operators, calls and iteration
//   library/      has the part of the standard library that is modelled
//   ndis/         has the shim, and tells the path state what the code does
//
// This file builds an entry state, and calls the cancel handler in it.
import type { ts } from "ts-morph";
import { walkPaths } from "../../paths/entries.js";
import type { TrackedList } from "../../paths/lists.js";
import type { PathState } from "../../paths/path-state.js";
import { giveUp, type Route } from "../../paths/route.js";
import type { PathSet } from "../../results/events.js";
import type { IrqlRange } from "../../results/faults.js";
import { NDIS_DEFAULT_PORT_NUMBER, NDIS_STATUS_SUCCESS } from "../../shim/ndis.js";
import type { Parsed } from "../load/parsed.js";
import { Modules } from "./interpreter/modules.js";
import { Kernel } from "./ndis/kernel.js";
import { shimFor } from "./ndis/shim.js";
import { listsReachableFrom, Nbl, SendQueue } from "./ndis/structures.js";
import { call } from "./runtime/calls.js";
import { CancelId, OrdinaryObject, PlainObject, Thrown, withProperties, type Value } from "./values.js";
import { Walker } from "./walker.js";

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
}

/** The call that NDIS makes once the entry state is built. */
interface CancelCall {
  handler: Value;
  context: Value;
  /** Whether the filter can still reach an NBL that was sent to it. */
  isKept: (list: TrackedList) => boolean;
}

const NO_FLAGS = 0;

/** The NBLs that the driver above sends before the cancel. */
function sentNbls(kernel: Kernel): Nbl[] {
  return kernel.state.sent.map((tracked) => {
    const id = new CancelId(tracked.match === "yes", false);
    return new Nbl(kernel, tracked, id, kernel.protocolHandle);
  });
}

function buildLoneState(kernel: Kernel, handler: Value): CancelCall {
  const queue = new SendQueue(kernel, sentNbls(kernel));
  kernel.state.lists.queue = queue;
  const fields = { FilterHandle: kernel.filterHandle, Lock: queue.lock, SendQueue: queue };
  return { handler, context: withProperties(new PlainObject(), fields), isKept: () => true };
}

/** A whole filter's context is whatever its own code makes, so the walk starts at DriverEntry. */
function buildFilterState(walker: Walker, kernel: Kernel, driverEntry: Value, at: ts.Node): CancelCall {
  const enter = (handler: Value, ...args: Value[]): Value => {
    const result = call(walker, handler, undefined, args, at);
    kernel.state.settle();
    return result;
  };
  const requireSuccess = (status: Value): void => {
    if (status !== NDIS_STATUS_SUCCESS) giveUp();
  };

  requireSuccess(enter(driverEntry, new PlainObject()));
  const { driverContext, attach, restart, send, cancel } = kernel.registration ?? giveUp();
  requireSuccess(enter(attach, kernel.filterHandle, driverContext));
  const context = kernel.moduleContext ?? giveUp();
  // No send comes while a restart pends.
  if (restart) requireSuccess(enter(restart, context));
  for (const nbl of sentNbls(kernel)) {
    if (send) enter(send, context, nbl, NDIS_DEFAULT_PORT_NUMBER, NO_FLAGS);
    else nbl.tracked.gone = true;
  }
  const kept = listsReachableFrom(context);
  return { handler: cancel, context, isKept: (list) => kept.has(list) };
}

/** The first public field of an object that holds a value. */
function fieldHolding(object: Value, wanted: Value): string | undefined {
  if (!(object instanceof OrdinaryObject)) return undefined;
  for (const [key, value] of object.properties) {
    if (value === wanted && typeof key === "string") return key;
  }
  return undefined;
}

export function analyse(target: Target): Analysis {
  let handleField: string | undefined;

  function walk(state: PathState, route: Route): void {
    const kernel = new Kernel(state, target.handlers);
    const walker = new Walker(route, kernel, target.value);
    new Modules(walker, target.files, shimFor(kernel)).load(target.file);
    const { handler, context, isKept } =
      target.kind === "lone"
        ? buildLoneState(kernel, walker.captured)
        : buildFilterState(walker, kernel, walker.captured, target.value);
    handleField ??= fieldHolding(context, kernel.filterHandle);
    state.cancel(isKept, () => call(walker, handler, undefined, [context, new CancelId(true, true)], target.value));
  }

  const sets = walkPaths(target.kind, target.shimLevels, (state, route) => {
    try {
      walk(state, route);
    } catch (error) {
      // The checked code has thrown, or has exhausted the host's stack. Crashes are the simulator's to report.
      if (error instanceof Thrown || error instanceof RangeError) giveUp();
      throw error;
    }
  });
  return { sets, handleField };
}
