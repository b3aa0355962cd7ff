// The drivers below a whole filter: they keep what is sent down until they are told to complete it.
import { DISPATCH_LEVEL, NDIS_STATUS_FAILURE, NDIS_STATUS_SEND_ABORTED, NDIS_STATUS_SUCCESS } from "../../shim/ndis.js";
import { callHandler } from "../model/calls.js";
import { chainUp, serialsOf, type Nbl } from "../model/lists.js";
import type { Module } from "../model/modules.js";
import type { World } from "../model/world.js";

/** Which of a module's lists come back, and how. */
export interface Completion {
  irql: number;
  /** All of them, unless this is given. */
  count?: number;
  /** Lists with this ID come back aborted. */
  cancelledId?: bigint | null;
  hasFailed?: boolean;
}

const ALL_AT_DISPATCH: Completion = { irql: DISPATCH_LEVEL };

function statusOf(nbl: Nbl, { cancelledId, hasFailed }: Completion): number {
  if (cancelledId !== undefined && nbl.id === cancelledId) return NDIS_STATUS_SEND_ABORTED;
  return hasFailed ? NDIS_STATUS_FAILURE : NDIS_STATUS_SUCCESS;
}

export class Below {
  /** The complete handler is being given a list of the filter's own. */
  isReturningOwn = false;
  /** Such a list that was aborted. */
  abortedOwn: Nbl | undefined;
  /** By module, in the order in which they came down. */
  private readonly lists: Nbl[][] = [[], []];

  constructor(private readonly world: World) {}

  take(nbl: Nbl): void {
    this.lists[nbl.module.index]!.push(nbl);
  }

  /** Returns whether there was anything to complete. */
  complete(module: Module, completion: Completion = ALL_AT_DISPATCH): boolean {
    const held = this.lists[module.index]!;
    if (held.length === 0) return false;
    const { isReturningOwn, abortedOwn } = this;
    const lists = held.splice(0, completion.count ?? held.length);
    this.sendUp(lists, completion);
    const handler = this.world.modules.handlers.complete;
    if (handler) {
      const flags = completion.irql === DISPATCH_LEVEL ? 1 : 0;
      callHandler(this.world, "complete", module, completion.irql, handler, [module.context, chainUp(lists), flags]);
    }
    this.isReturningOwn = isReturningOwn;
    this.abortedOwn = abortedOwn;
    return true;
  }

  completeAll(): boolean {
    const modules = this.world.modules.all;
    let hadAny = false;
    for (let i = 0; i < modules.length; i++) if (this.complete(modules[i]!)) hadAny = true;
    return hadAny;
  }

  private sendUp(lists: Nbl[], completion: Completion): void {
    const { world } = this;
    const reachesFilter = world.modules.handlers.complete !== null;
    this.isReturningOwn = false;
    this.abortedOwn = undefined;
    for (let i = 0; i < lists.length; i++) {
      const nbl = lists[i]!;
      if (reachesFilter) world.lists.transfer(nbl, null);
      else world.lists.transfer(nbl, nbl.isOwn ? "freed" : "above");
      nbl.status = statusOf(nbl, completion);
      if (nbl.isOwn) this.isReturningOwn = true;
      if (nbl.isOwn && nbl.status === NDIS_STATUS_SEND_ABORTED) this.abortedOwn = nbl;
    }
    const hasFailed = completion.hasFailed === true;
    world.log?.add({ type: "completed-below", lists: serialsOf(lists), hasFailed, reachesFilter });
  }
}
