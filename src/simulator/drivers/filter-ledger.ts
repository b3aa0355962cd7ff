// Accounts for every list of a whole filter. Its queues are hidden, so a list is known to have been
// queued only when it comes out later, and most verdicts wait for that.
import { NO_SITE } from "../../results/program.js";
import { toStatus } from "../../results/status.js";
import { NDIS_STATUS_PAUSED, NDIS_STATUS_SEND_ABORTED } from "../../shim/ndis.js";
import { damage, fault } from "../model/faults.js";
import { Deed, did, everAt, lastAt } from "../model/history.js";
import { isHeld, nameOf } from "../model/ownership.js";
import type { Module, Nbl, Owner, World } from "../model/state.js";
import { isWanted } from "../model/steps.js";
import type { Below } from "./below.js";

/** A list from above that never came back. */
export interface Missing {
  serial: number;
  /** Those of all the lists that did not. */
  serials: number[];
  beenBelow: boolean;
  /** Where a cancel recognised it as a match, if one did. */
  matchedAt: number | undefined;
  /** If the world tracked it: the last write to something that held it. */
  overwrittenAt: number;
  /** Where the first of its module's timers was made. */
  timerAt: number;
}

export class Ledger {
  missing: Missing | undefined;
  /** Lists that a cancel touched without a lock and left held, with where it did. */
  private exposed: Map<Nbl, number> | undefined;
  /** Matches that a cancel recognised and did not give back, with where it read their IDs. */
  private recognised: Map<Nbl, number> | undefined;
  private keptByPause: Set<Nbl> | undefined;
  /** Originals whose copies have gone down. */
  private copied: Set<Nbl> | undefined;
  /** For each module and ID: the world's clock when the last cancel of it ended, or Infinity while one runs. */
  private readonly cancelledUntil = [new Map<unknown, number>(), new Map<unknown, number>()];

  constructor(
    private readonly world: World,
    private readonly below: Below,
  ) {}

  noteCancel({ index }: Module, id: unknown, until: number): void {
    this.cancelledUntil[index]!.set(id, until);
  }

  /** Whether any cancel has come for the list, even one that was not bound to find it. */
  private wasCancelled(nbl: Nbl): boolean {
    return nbl.arrived <= (this.cancelledUntil[nbl.module.index]!.get(nbl.id) ?? -1) || isWanted(nbl);
  }

  /** @param began the world's clock just before the cancel. */
  afterCancel({ lists }: Module, began: number): void {
    for (let i = 0; i < lists.length; i++) {
      const nbl = lists[i]!;
      if (nbl.owner !== "filter" || nbl.own) continue;
      if (did(nbl, Deed.IdRead) && this.wasCancelled(nbl))
        (this.recognised ??= new Map()).set(nbl, lastAt(nbl, Deed.IdRead));
      if (did(nbl, Deed.Exposed) && !nbl.overdue && nbl.arrived <= began)
        (this.exposed ??= new Map()).set(nbl, lastAt(nbl, Deed.Exposed));
    }
  }

  afterPause({ lists }: Module): void {
    for (let i = 0; i < lists.length; i++) if (isHeld(lists[i]!)) (this.keptByPause ??= new Set()).add(lists[i]!);
  }

  release(nbl: Nbl, to: Exclude<Owner, "filter">): void {
    const { world, below } = this;
    if (to === "below" && !world.registration!.handlers.complete)
      fault(world, "no-complete-handler", "complete-registration");
    if (to === "below" && nbl.own && nbl.original) (this.copied ??= new Set()).add(nbl.original);
    // A filter may keep an original while its own copy is below, and finish it once the copy is back.
    const waitedForCopy = to === "above" && (below.completingOwn || this.hadItsCopySent(nbl));
    if (!waitedForCopy) {
      if (!nbl.beenBelow && (!nbl.own || to === "below")) this.judgeQueued(nbl, to);
    } else if (
      below.abortedOwn &&
      !nbl.own &&
      toStatus(nbl.status) === NDIS_STATUS_SEND_ABORTED &&
      !this.wasCancelled(nbl)
    ) {
      damage(world, "aborts-by-copy", everAt(below.abortedOwn, Deed.IdWritten), {
        list: nameOf(nbl),
        other: nameOf(below.abortedOwn),
      });
    }
    nbl.overdue = false;
  }

  private hadItsCopySent(nbl: Nbl): boolean {
    const { role } = this.world.call!;
    return role !== "cancel" && this.copied?.has(nbl) === true && toStatus(nbl.status) !== NDIS_STATUS_PAUSED;
  }

  private judgeQueued(nbl: Nbl, to: Exclude<Owner, "filter">): void {
    const { world } = this;
    const { role, cancelId, began } = world.call!;
    const aborted = to === "above" && toStatus(nbl.status) === NDIS_STATUS_SEND_ABORTED;
    const inPassing = role === "send" || role === "complete" || role === "timer";
    const exposedAt = this.exposed?.get(nbl);
    if (exposedAt !== undefined && !world.touchedUnlocked) {
      world.touchedUnlocked = true;
      fault(world, "unlocked", exposedAt, { list: nameOf(nbl), role: "cancel" });
    }
    if (nbl.overdue) {
      const facts = { list: nameOf(nbl), role: "cancel" };
      if (!world.registration!.handlers.cancel) fault(world, "no-cancel-handler", "cancel-registration", facts);
      else if (aborted && inPassing)
        damage(world, "completed-late", lastAt(nbl, Deed.IdRead), { ...facts, other: role });
      else damage(world, "left-queued", lastAt(nbl, Deed.IdRead), facts);
    } else if (role === "cancel" && to === "below" && !nbl.own && nbl.id === cancelId && nbl.arrived < began) {
      damage(world, "not-completed", world.probe.at, { list: nameOf(nbl), detail: "sent down" });
    } else if (aborted && inPassing && nbl.module.phase === "running" && !this.wasCancelled(nbl)) {
      damage(world, "aborts-uncancelled", everAt(nbl, Deed.StatusWritten), { list: nameOf(nbl) });
    } else if (this.keptByPause?.has(nbl) && !world.damaged)
      fault(world, "pause-keeps", "pause", { list: nameOf(nbl) });
  }

  /** The modules are detached: whatever the filter still has, it has for good. */
  close(): void {
    const { modules, timers } = this.world;
    const held = modules[0]!.lists.filter(isHeld).concat(modules[1]!.lists.filter(isHeld));
    const [nbl] = held;
    this.missing = nbl && {
      serial: nbl.serial,
      serials: held.map(({ serial }) => serial),
      beenBelow: nbl.beenBelow,
      matchedAt: this.recognised?.get(nbl),
      overwrittenAt: everAt(nbl, Deed.HolderWritten),
      timerAt: timers?.find(({ module }) => module === nbl.module)?.site ?? NO_SITE,
    };
  }
}
