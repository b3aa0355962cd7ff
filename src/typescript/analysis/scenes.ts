// Sets the scene for a TypeScript handler, and walks it for the account of each path.
import type { ts } from "ts-morph";
import { walkPaths, type Walk } from "../../paths/entries.js";
import { giveUp } from "../../paths/route.js";
import type { PathSet } from "../../results/events.js";
import type { IrqlRange } from "../../results/faults.js";
import { NDIS_STATUS_SUCCESS } from "../../shim/ndis.js";
import type { Parsed } from "../load/parsed.js";
import { call } from "./functions.js";
import { Kernel } from "./kernel.js";
import { Modules } from "./modules.js";
import { getField } from "./objects.js";
import { shimFor } from "./shim.js";
import { Nbl, Queue, reachableFrom } from "./structures.js";
import { CancelId, Struct, struct, Thrown, type Value } from "./values.js";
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

interface Scene {
  handler: Value;
  context: Value;
}

function loneScene(kernel: Kernel, handler: Value, lists: Nbl[]): Scene {
  const queue = new Queue(kernel, lists);
  kernel.account.lists.queue = queue;
  return { handler, context: struct({ FilterHandle: kernel.handle, Lock: queue.lock, SendQueue: queue }) };
}

/** A whole filter's context is whatever its own code makes, so the walk starts at DriverEntry. */
function filterScene(kernel: Kernel, driverEntry: Value, lists: Nbl[], at: ts.Node): Scene {
  const { walker } = kernel;
  const registered = (name: string): Value => getField(walker, kernel.characteristics, name, at);
  const enter = (handler: Value, ...args: Value[]): Value => {
    const result = call(walker, handler, undefined, args, at);
    kernel.account.settle();
    return result;
  };
  if (enter(driverEntry, new Struct()) !== NDIS_STATUS_SUCCESS) giveUp();
  if (enter(registered("AttachHandler"), kernel.handle, kernel.driverContext) !== NDIS_STATUS_SUCCESS) giveUp();
  const context = kernel.moduleContext ?? giveUp();
  const [restart, send] = [registered("RestartHandler"), registered("SendNetBufferListsHandler")];
  // No send comes while a restart pends.
  if (restart && enter(restart, context) !== NDIS_STATUS_SUCCESS) giveUp();
  for (const nbl of lists) {
    if (send) enter(send, context, nbl, 0, 0);
    else nbl.tracked.gone = true;
  }
  return { handler: registered("CancelSendNetBufferListsHandler"), context };
}

export function analyse(target: Target): Analysis {
  let handleField: string | undefined;
  const walk: Walk = (account, route) => {
    const walker = new Walker(route, target.value);
    const kernel = new Kernel(walker, account, target.handlers);
    const lists = account.sent.map((tracked) => new Nbl(kernel, tracked, new CancelId(tracked.match === "yes", false)));
    new Modules(walker, target.files, shimFor(kernel)).load(target.file);
    const setScene = target.kind === "lone" ? loneScene : filterScene;
    const { handler, context } = setScene(kernel, walker.captured, lists, target.value);
    if (context instanceof Struct)
      handleField ??= [...context.fields].find(([, value]) => value === kernel.handle)?.[0];
    const reachable = target.kind === "lone" ? undefined : reachableFrom(context);
    account.cancel(
      (list) => reachable?.has(lists[account.sent.indexOf(list)]) ?? true,
      () => call(walker, handler, undefined, [context, new CancelId(true, true)], target.value),
    );
  };
  const sets = walkPaths(target.kind, target.shimLevels, (account, route) => {
    try {
      walk(account, route);
    } catch (error) {
      if (error instanceof Thrown || error instanceof RangeError) giveUp();
      throw error;
    }
  });
  return { sets, handleField };
}
