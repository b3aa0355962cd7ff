// The drivers below a whole filter: they keep what is sent down until they are told to complete it.
import { DISPATCH_LEVEL, NDIS_STATUS_SEND_ABORTED, NDIS_STATUS_SUCCESS } from "../../shim/ndis.js";
import { callFilter } from "../model/calls.js";
import { link } from "../model/chain.js";
import { nameOf } from "../model/ownership.js";
import type { Module, Nbl, World } from "../model/state.js";

export function chainUp(lists: Nbl[]): object {
  for (let i = 0; i < lists.length; i++) {
    const next = lists[i + 1];
    link(lists[i]!, next ? next.view : null, next ?? null);
  }
  return lists[0]!.view;
}

export function namesOf(lists: Nbl[]): string {
  return lists.length > 4 ? `${lists.length} lists` : lists.map(nameOf).join(", ");
}

export class Below {
  /** The complete handler is being given a list of the filter's own. */
  completingOwn = false;
  /** Such a list that was aborted. */
  abortedOwn: Nbl | undefined;
  private readonly lists: Nbl[][] = [[], []];

  constructor(private readonly world: World) {}

  take(nbl: Nbl): void {
    this.lists[nbl.module.index]!.push(nbl);
  }

  /** Returns whether there was anything to complete. Lists with `cancelledId` come back aborted. */
  complete(module: Module, count: number, level: number, cancelledId?: unknown): boolean {
    const { world } = this;
    if (this.lists[module.index]!.length === 0) return false;
    const lists = this.lists[module.index]!.splice(0, count);
    const handler = world.registration!.handlers.complete;
    const { completingOwn, abortedOwn } = this;
    this.completingOwn = false;
    this.abortedOwn = undefined;
    for (let i = 0; i < lists.length; i++) {
      const nbl = lists[i]!;
      nbl.owner = handler ? "filter" : nbl.own ? "freed" : "above";
      nbl.leftIn = null;
      nbl.status = nbl.id === cancelledId ? NDIS_STATUS_SEND_ABORTED : NDIS_STATUS_SUCCESS;
      if (nbl.own) this.completingOwn = true;
      if (nbl.own && nbl.id === cancelledId) this.abortedOwn = nbl;
    }
    world.tracer?.ndis(`the driver below completes ${namesOf(lists)}`);
    if (handler)
      callFilter(world, "complete", module, level, handler, [
        module.context,
        chainUp(lists),
        level === DISPATCH_LEVEL ? 1 : 0,
      ]);
    this.completingOwn = completingOwn;
    this.abortedOwn = abortedOwn;
    return true;
  }

  completeAll(): boolean {
    const { modules } = this.world;
    let acted = false;
    for (let i = 0; i < modules.length; i++) acted = this.complete(modules[i]!, Infinity, DISPATCH_LEVEL) || acted;
    return acted;
  }
}
