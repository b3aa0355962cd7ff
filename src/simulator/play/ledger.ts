// Follows every list of a whole filter. Its queues are hidden, so a list is known to have been queued only when it comes
// out later, and most symptoms wait for that.
import type { Destination } from "../../results/faults.js";
import { toStatus } from "../../results/status.js";
import { NDIS_STATUS_PAUSED } from "../../shim/ndis.js";
import { isAborted, isHeld, nameOf, serialsOf, type Nbl } from "../model/lists.js";
import type { Module } from "../model/modules.js";
import type { World } from "../model/world.js";
import type { Below } from "./below.js";

export class Ledger {
  /** The lists that the latest cancel touched with no lock, each with where it first did. */
  private readonly touched = new Map<Nbl, number>();
  /** Those of them that a cancel left with the filter. If one comes out later, it lay in a queue. */
  private readonly exposed = new Map<Nbl, number>();
  private readonly keptByPause = new Set<Nbl>();
  /** Originals whose copies have gone down. */
  private readonly copied = new Set<Nbl>();
  /** For each module and ID: the clock when the last cancel of it ended, or Infinity while one runs. */
  private readonly cancelledUntil = [new Map<unknown, number>(), new Map<unknown, number>()];

  constructor(
    private readonly world: World,
    private readonly below: Below,
  ) {}

  noteCancel({ index }: Module, id: unknown, until: number): void {
    this.cancelledUntil[index]!.set(id, until);
  }

  noteUnguardedTouch(nbl: Nbl): void {
    const { scheduler, probe } = this.world;
    if (scheduler.call?.role === "cancel" && !this.touched.has(nbl)) this.touched.set(nbl, probe.at);
  }

  beforeCancel(module: Module): void {
    this.world.lists.openCancel(module);
    this.touched.clear();
  }

  /** @param began the clock just before the cancel. */
  afterCancel(module: Module, began: number): void {
    this.touched.forEach((site, nbl) => {
      if (nbl.module === module && isHeld(nbl) && !nbl.isOverdue && nbl.arrived <= began) this.exposed.set(nbl, site);
    });
    this.world.log?.add({
      type: "cancel-closed",
      cancelled: serialsOf(module.lists.filter((nbl) => isHeld(nbl) && this.wasCancelled(nbl))),
    });
  }

  afterPause({ lists }: Module): void {
    for (let i = 0; i < lists.length; i++) if (isHeld(lists[i]!)) this.keptByPause.add(lists[i]!);
  }

  /** The filter gives up a list. */
  release(nbl: Nbl, to: Destination): void {
    if (to === "below") this.noteSentDown(nbl);
    const mayHaveBeenQueued = !nbl.hasBeenBelow && (!nbl.isOwn || to === "below");
    if (to === "above" && this.hasWaitedForCopy(nbl)) this.checkOriginal(nbl);
    else if (mayHaveBeenQueued) this.checkQueued(nbl, to);
    nbl.isOverdue = false;
  }

  /** The modules are detached: whatever the filter still has, it has for good. */
  close(): void {
    const { modules, alarms } = this.world;
    if (alarms.isInDisorder) return;
    const [first, ...others] = modules.all.flatMap(({ lists }) => lists.filter(isHeld));
    if (!first) return;
    alarms.raiseDisorder({
      type: "never-returned",
      lists: [first.serial, ...serialsOf(others)],
      module: first.module.index,
      hasBeenBelow: first.hasBeenBelow,
    });
  }

  /** Whether any cancel has come for the list, even one that was not bound to find it. */
  private wasCancelled(nbl: Nbl): boolean {
    const until = this.cancelledUntil[nbl.module.index]!.get(nbl.id);
    return (until !== undefined && nbl.arrived <= until) || this.world.lists.isCancelled(nbl);
  }

  private noteSentDown(nbl: Nbl): void {
    const { modules, alarms } = this.world;
    if (!modules.handlers.complete)
      alarms.raise({ type: "misuse", fault: { kind: "no-complete-handler" }, site: "complete-registration" });
    if (nbl.original) this.copied.add(nbl.original);
  }

  /** A filter may keep an original while its own copy is below, and finish it once the copy is back. */
  private hasWaitedForCopy(nbl: Nbl): boolean {
    if (this.below.isReturningOwn) return true;
    if (!this.copied.has(nbl) || this.world.scheduler.role === "cancel") return false;
    return toStatus(nbl.status) !== NDIS_STATUS_PAUSED;
  }

  private checkOriginal(nbl: Nbl): void {
    const copy = this.below.abortedOwn;
    if (!copy || nbl.isOwn || !isAborted(nbl) || this.wasCancelled(nbl)) return;
    this.world.alarms.raiseDisorder({ type: "aborted-with-copy", list: nbl.serial, other: copy.serial });
  }

  private checkQueued(nbl: Nbl, to: Destination): void {
    const { scheduler, alarms } = this.world;
    const { role, cancelId, began } = scheduler.running;
    const isInPassing = role === "send" || role === "complete" || role === "timer";
    const isAbortedInPassing = isInPassing && to === "above" && isAborted(nbl);
    const site = this.exposed.get(nbl);
    if (site !== undefined)
      alarms.raise({ type: "misuse", fault: { kind: "unlocked", touched: nameOf(nbl) }, site, role: "cancel" });

    const isMatchInCancel = role === "cancel" && !nbl.isOwn && nbl.id === cancelId && nbl.arrived < began;
    if (nbl.isOverdue) this.reportOverdue(nbl, isAbortedInPassing);
    else if (isMatchInCancel && to === "below") this.reportSentDown(nbl);
    else this.checkUncancelled(nbl, isAbortedInPassing);
  }

  private checkUncancelled(nbl: Nbl, isAbortedInPassing: boolean): void {
    const { alarms } = this.world;
    if (isAbortedInPassing && nbl.module.phase === "running" && !this.wasCancelled(nbl))
      alarms.raiseDisorder({ type: "aborted-uncancelled", list: nbl.serial });
    else if (this.keptByPause.has(nbl))
      alarms.raise({ type: "misuse", fault: { kind: "pause-keeps", list: nameOf(nbl) }, site: "pause" });
  }

  private reportOverdue(nbl: Nbl, isAbortedInPassing: boolean): void {
    const { modules, alarms } = this.world;
    if (modules.handlers.cancel) return alarms.raiseDisorder({ type: "overdue", list: nbl.serial, isAbortedInPassing });
    const fault = { kind: "no-cancel-handler", list: nameOf(nbl) } as const;
    alarms.raise({ type: "misuse", fault, site: "cancel-registration", role: "cancel" });
  }

  private reportSentDown(nbl: Nbl): void {
    const fault = { kind: "not-completed", list: nameOf(nbl), isSentDown: true, isMiniport: false } as const;
    this.world.alarms.raiseDisorder({ type: "misuse", fault });
  }
}
