// Accounts for every list of a whole filter. Its queues are hidden, so a list is known to have been
// queued only when it comes out later, and most verdicts wait for that.
import { toStatus } from "../../results/status.js";
import { NDIS_STATUS_SEND_ABORTED } from "../../shim/ndis.js";
import { damage, fault } from "../model/faults.js";
import { Deed, did, everAt, lastAt } from "../model/history.js";
import { isHeld, nameOf } from "../model/ownership.js";
import { isWanted } from "../model/queue-checks.js";
import type { Handlers, Module, Nbl, World } from "../model/state.js";

/** A list from above that never came back. */
export interface Missing {
  serial: number;
  beenBelow: boolean;
  /** Where a cancel recognised it as a match, if one did. */
  matchedAt: number | undefined;
}

export class Ledger {
  /** The complete handler is being given one of the filter's own lists. */
  completingOwn = false;
  missing: Missing | undefined;
  private freedAny = false;
  /** Lists that a cancel touched without a lock and left held, with where it did. */
  private readonly exposed = new Map<Nbl, number>();
  /** Matches that a cancel recognised and did not give back, with where it read their IDs. */
  private readonly recognised = new Map<Nbl, number>();
  private readonly keptByPause = new Set<Nbl>();

  constructor(
    private readonly world: World,
    private readonly handlers: Handlers,
  ) {}

  afterCancel({ lists }: Module, listsBefore: number, ids: unknown[]): void {
    for (let i = 0; i < lists.length; i++) {
      const nbl = lists[i]!;
      if (did(nbl, Deed.IdRead) && isHeld(nbl) && ids.includes(nbl.id))
        this.recognised.set(nbl, lastAt(nbl, Deed.IdRead));
      if (!did(nbl, Deed.Exposed) || !isHeld(nbl) || nbl.overdue || nbl.serial >= listsBefore) continue;
      this.exposed.set(nbl, lastAt(nbl, Deed.Exposed));
    }
  }

  afterPause({ lists }: Module): void {
    for (let i = 0; i < lists.length; i++) if (isHeld(lists[i]!)) this.keptByPause.add(lists[i]!);
  }

  release(nbl: Nbl, to: "above" | "below" | "freed"): void {
    const { world } = this;
    if (to === "freed") this.freedAny = true;
    if (to === "below" && !this.handlers.complete) fault(world, "no-complete-handler", "complete-registration");
    // A filter may keep an original while its own copy is below, and finish the two together.
    const waitedForCopy = to === "above" && this.completingOwn;
    if (!nbl.beenBelow && !waitedForCopy && (!nbl.own || to === "below")) this.judgeQueued(nbl, to);
    nbl.overdue = false;
  }

  private judgeQueued(nbl: Nbl, to: "above" | "below" | "freed"): void {
    const { world } = this;
    const { role, cancelId, listsBefore } = world.call!;
    const aborted = to === "above" && toStatus(nbl.status) === NDIS_STATUS_SEND_ABORTED;
    const inPassing = role === "send" || role === "complete" || role === "timer";
    const exposedAt = this.exposed.get(nbl);
    if (exposedAt !== undefined && !world.touchedUnlocked) {
      world.touchedUnlocked = true;
      fault(world, "unlocked", exposedAt, { list: nameOf(nbl), role: "cancel" });
    }
    if (nbl.overdue) {
      const facts = { list: nameOf(nbl), role: "cancel" };
      if (!this.handlers.cancel) fault(world, "no-cancel-handler", "cancel-registration", facts);
      else if (aborted && inPassing) damage(world, "not-completed", lastAt(nbl, Deed.IdRead), facts);
      else damage(world, "left-queued", lastAt(nbl, Deed.IdRead), facts);
    } else if (role === "cancel" && to === "below" && !nbl.own && nbl.id === cancelId && nbl.serial < listsBefore) {
      damage(world, "not-completed", world.probe.at, { list: nameOf(nbl), detail: "sent down" });
    } else if (aborted && inPassing && !isWanted(nbl)) {
      damage(world, "aborts-uncancelled", everAt(nbl, Deed.StatusWritten), { list: nameOf(nbl) });
    } else if (this.keptByPause.has(nbl) && !world.damaged) fault(world, "pause-keeps", "pause", { list: nameOf(nbl) });
  }

  /** The modules are detached: whatever the filter still has, it has for good. */
  close(): void {
    const { world } = this;
    const lists = world.modules.flatMap((module) => module.lists);
    const missing = lists.find(isHeld);
    if (missing) {
      const matchedAt = this.recognised.get(missing);
      this.missing = { serial: missing.serial, beenBelow: missing.beenBelow, matchedAt };
      return;
    }
    const leaked = lists.find((nbl) => nbl.overdue && nbl.owner === "filter" && did(nbl, Deed.IdRead));
    // A filter that never frees a list may be keeping a pool of them.
    if (leaked && this.freedAny) damage(world, "leaks-own", lastAt(leaked, Deed.IdRead), { list: nameOf(leaked) });
  }
}
