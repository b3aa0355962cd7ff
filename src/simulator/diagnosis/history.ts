// What a log has said so far of where the checked code did things. Blame is read off this.
import { NO_SITE } from "../../results/program.js";
import type { Event } from "../log/events.js";
import type { Entry } from "../log/log.js";

/** Something that the checked code does to a list. */
export type Deed =
  /** A cancel read its ID. */
  | "id-read"
  /** A cancel for that very ID read it. That may be a second cancel, which interrupted the first. */
  | "id-matched"
  /** A pointer to it, in Head or in a Next, was overwritten for the first time in a cancel. */
  | "cut"
  | "next-written"
  /** Its Next was read under the lock, after being written. */
  | "next-reread"
  | "status-written"
  | "source-written"
  | "id-written"
  | "holder-written"
  | "allocated"
  /** It was completed, sent down or freed: by this very call of the shim, and by way of this call of a helper. */
  | "given-up"
  | "given-up-by-helper"
  /** A whole filter's cancel read its ID, which was the cancelled one, and left it with the filter. */
  | "recognised";

/** The site at which each deed was last done. */
type Deeds = Partial<Record<Deed, number>>;

interface ListHistory {
  module: number;
  /** Since the last cancel began, and at any time. */
  recent: Deeds;
  ever: Deeds;
}

interface CallHistory {
  /** Its first forward, and where it last moved the IRQL. */
  forwardSite?: number;
  levelSite?: number;
  /** The list whose ID it read last. */
  lastRead?: number;
}

interface QueueHistory {
  /** The last write to Head or Tail, and the last to Tail. */
  writeSite: number;
  tailSite: number;
}

export class History {
  private readonly lists: ListHistory[] = [];
  private readonly calls = new Map<number | undefined, CallHistory>();
  private readonly queues: QueueHistory[] = [];
  private readonly acquireSites = new Map<string, number>();
  private readonly timers: { module: number | undefined; createSite: number; setSite: number }[] = [];
  /** The locks that are held, and how many helpers are running, that were entered at a wrong level. */
  private readonly wronglyTakenLocks = new Set<string>();
  private wronglyEnteredHelpers = 0;

  get listCount(): number {
    return this.lists.length;
  }

  /** The code is running on from a call that was made at a wrong level. */
  get isInsideWrongCall(): boolean {
    return this.wronglyEnteredHelpers > 0 || this.wronglyTakenLocks.size > 0;
  }

  /** Whether it was done since the last cancel began. */
  did(list: number, deed: Deed): boolean {
    return this.lists[list]?.recent[deed] !== undefined;
  }

  /** Where it was last done since the last cancel began, or NO_SITE. */
  recentSite(list: number, deed: Deed): number {
    return this.lists[list]!.recent[deed] ?? NO_SITE;
  }

  /** Where it was last done, in that cancel or before, or NO_SITE. */
  lastSite(list: number, deed: Deed): number {
    return this.lists[list]!.ever[deed] ?? NO_SITE;
  }

  /** What the call has done that is running at this entry. */
  ofCall({ call }: Entry): CallHistory {
    const known = this.calls.get(call) ?? {};
    this.calls.set(call, known);
    return known;
  }

  ofQueue(module: number): QueueHistory {
    this.queues[module] ??= { writeSite: NO_SITE, tailSite: NO_SITE };
    return this.queues[module];
  }

  acquireSite(lock: string): number {
    return this.acquireSites.get(lock) ?? NO_SITE;
  }

  timerSetSite(timer: number): number {
    return this.timers[timer]!.setSite;
  }

  /** Where the first of a module's timers was made, or NO_SITE. */
  firstTimerSite(module: number): number {
    return this.timers.find((timer) => timer.module === module)?.createSite ?? NO_SITE;
  }

  /** Takes in the next event of the log. */
  add(event: Event, entry: Entry): void {
    const { site } = entry;
    // The commonest events come first, since QuickJS tries the cases in turn.
    switch (event.type) {
      case "queue-read":
      case "kernel-called":
        return;
      case "queue-written":
        return this.addQueueWrite(event.module, event.field, site);
      case "list-created":
        this.lists[event.list] = { module: event.module, recent: {}, ever: {} };
        return;
      case "id-read":
        return this.addIdRead(event.list, event.isCancelled, entry);
      case "next-read":
        return this.addNextRead(event.list, event.isGuarded, site);
      case "link-cut":
        if (!this.did(event.list, "cut")) this.record(event.list, "cut", site);
        return;
      case "next-written":
      case "status-written":
      case "source-written":
      case "holder-written":
      case "allocated":
        return this.record(event.list, event.type, site);
      case "id-written":
        if (event.isNewSend) this.lists[event.list]!.recent = {};
        return this.record(event.list, "id-written", site);
      case "given-up":
        if (event.helperSite !== undefined) this.record(event.list, "given-up-by-helper", event.helperSite);
        return this.record(event.list, "given-up", site);
      case "cancel-opened":
        return this.openCancel(event.module, event.spared);
      case "cancel-closed":
        return this.closeCancel(event.cancelled);
      case "lock-acquired":
        this.acquireSites.set(event.lock, site);
        if (!event.isLevelRight) this.wronglyTakenLocks.add(event.lock);
        return;
      case "lock-released":
        this.wronglyTakenLocks.delete(event.lock);
        return;
      case "forwarded":
        this.ofCall(entry).forwardSite ??= site;
        return;
      case "irql-moved":
        this.ofCall(entry).levelSite = site;
        return;
      case "wrong-helper-entered":
        this.wronglyEnteredHelpers++;
        return;
      case "wrong-helper-left":
        this.wronglyEnteredHelpers--;
        return;
      case "timer-created":
        this.timers[event.timer] = { module: event.module, createSite: site, setSite: NO_SITE };
        return;
      case "timer-set":
        this.timers[event.timer]!.setSite = site;
        return;
      case "step-began":
      case "module-created":
      case "handler-called":
      case "cancel-called":
      case "handler-returned":
      case "cancel-bypassed":
      case "sent":
      case "completed-below":
      case "queued":
      case "head-taken":
      case "send-blocked":
      case "deadlocked":
      case "trial-began":
      case "halted":
      case "cancel-broke-down":
      case "omitted":
      case "id-setter-called":
      case "chain-passed":
      case "chain-completed":
      case "irql-read":
      case "printed":
        return;
    }
  }

  private addNextRead(list: number, isGuarded: boolean, site: number): void {
    if (isGuarded && this.did(list, "next-written")) this.record(list, "next-reread", site);
  }

  private record(list: number, deed: Deed, site: number): void {
    const history = this.lists[list]!;
    history.recent[deed] = site;
    history.ever[deed] = site;
  }

  private addIdRead(list: number, isCancelled: boolean, entry: Entry): void {
    if (entry.role !== "cancel") return;
    this.record(list, "id-read", entry.site);
    if (isCancelled) this.record(list, "id-matched", entry.site);
    this.ofCall(entry).lastRead = list;
  }

  private addQueueWrite(module: number, field: "Head" | "Tail", site: number): void {
    const queue = this.ofQueue(module);
    queue.writeSite = site;
    if (field === "Tail") queue.tailSite = site;
  }

  private openCancel(module: number, spared: number[]): void {
    const isSpared = new Set(spared);
    this.lists.forEach((history, list) => {
      if (history.module === module && !isSpared.has(list)) history.recent = {};
    });
  }

  private closeCancel(cancelled: number[]): void {
    for (const list of cancelled) {
      if (this.did(list, "id-read")) this.record(list, "recognised", this.recentSite(list, "id-read"));
    }
  }
}
