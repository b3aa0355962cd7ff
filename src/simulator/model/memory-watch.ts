// A whole filter's queues have any shape, so they are known by what the code does. A queue is something that holds
// lists, and that the cancel handler uses under a lock. To learn whether a write with no lock is to one, the model
// holds a trial: it runs a cancel on another processor just before the write, and watches what that cancel uses.
import type { Role } from "../../results/faults.js";
import type { Nbl } from "./lists.js";
import { nblOf } from "./nbl-view.js";
import { isObject } from "./values.js";
import type { World } from "./world.js";

/** How far to look inside a value for a list: a queue may be of nodes, or of buckets of them. */
const DEPTH = 4;
const MAX_VALUES = 120;
const MAX_TRACKED_VALUES = 20_000;

/** A write that is about to happen, to a field of an object or, for a key of null, to any part of it. */
export interface Write {
  site: number;
  target: object;
  key: string | null;
  oldValue: unknown;
  newValue: unknown;
}

/** Whether some list that passes the test can be reached from the values, other than through a module's context. */
function reachesList(world: World, values: unknown[], most: number, test: (nbl: Nbl) => boolean): boolean {
  const met = new Set<unknown>(world.modules.all.map(({ context }) => context));
  let level = values.filter(isObject);
  for (let depth = 0; depth < DEPTH; depth++) {
    const nextLevel: object[] = [];
    for (const value of level) {
      if (met.has(value)) continue;
      met.add(value);
      if (met.size > most) return false;
      const nbl = nblOf(value);
      if (nbl && test(nbl)) return true;
      const parts = nbl ? [nbl.next] : world.stage.binding.partsOf(value);
      for (const part of parts) if (isObject(part)) nextLevel.push(part);
    }
    level = nextLevel;
  }
  return false;
}

export class MemoryWatch {
  /** The write that another processor has come in just before, and the handler that makes it. */
  private accused: { write: Write; role: Role } | undefined;

  /** @param trackedList one for which every write to something that holds it is logged. */
  constructor(
    private readonly world: World,
    private readonly trackedList: number | undefined,
  ) {}

  get isOnTrial(): boolean {
    return this.accused !== undefined;
  }

  /** Reports cost time, so the code makes none of its writes until they are asked for. */
  beginStep(needsWrites: boolean): void {
    this.world.probe.writing = needsWrites || this.trackedList !== undefined;
  }

  watchWrites(): void {
    this.world.probe.writing = true;
  }

  /** Whether a write that happens now could matter. A language asks this before it looks for the old value. */
  isInterested(): boolean {
    const { call, processor } = this.world.scheduler;
    if (!call) return false;
    if (processor.locks.length === 0 || this.trackedList !== undefined) return true;
    return call.mayHaveTaken !== undefined || this.holdsLocksOnlyToRead();
  }

  /** The code reads a field of an object or, for a key of null, any part of it. During a trial, a write counts too. */
  noteUse(target: object, key: string | null): void {
    const { accused, world } = this;
    if (!accused || world.scheduler.processor.locks.length === 0) return;
    if (!this.overlaps(accused.write, target, key)) return;
    const { write, role } = accused;
    world.alarms.raise({ type: "misuse", fault: { kind: "unlocked-change", role }, site: write.site, role });
    world.scheduler.halt();
  }

  noteWrite(write: Write): void {
    const { world, trackedList } = this;
    if (trackedList !== undefined) return this.track(write, trackedList);
    if (!reachesList(world, [write.newValue, write.oldValue], MAX_VALUES, () => true)) return;
    const { processor, running } = world.scheduler;
    if (processor.locks.length === 0) return this.offerTrial(write, running.role);
    if (this.holdsLocksOnlyToRead() && !nblOf(write.target))
      world.alarms.raise({ type: "misuse", fault: { kind: "shared-change" }, site: write.site });
    // The call may be putting back what it had in hand when a cancel came.
    running.mayHaveTaken = undefined;
  }

  /** Runs the cancel of a trial. It may meet a change half made, so the scenario ends with it, however it does. */
  holdTrial(cancel: () => void): never {
    const { probe, scheduler, log } = this.world;
    log?.add({ type: "trial-began" });
    probe.reading = true;
    try {
      cancel();
    } catch {
      // Its crash shows no more than its return would.
    }
    return scheduler.halt();
  }

  private holdsLocksOnlyToRead(): boolean {
    const { role, processor } = this.world.scheduler;
    return role === "cancel" && processor.locks.every((lock) => lock.isShared);
  }

  private overlaps(write: Write, target: object, key: string | null): boolean {
    if (target === write.target) return write.key === null || key === null || key === write.key;
    return write.key === null && this.world.stage.binding.standsFor(target, key, write.target);
  }

  private track({ site, oldValue }: Write, list: number): void {
    const heldIt = reachesList(this.world, [oldValue], MAX_TRACKED_VALUES, (nbl) => nbl.serial === list);
    if (heldIt) this.world.log?.add({ type: "holder-written", list }, site);
  }

  private offerTrial(write: Write, role: Role): void {
    const { probe, scheduler } = this.world;
    if (!scheduler.interruptions) return;
    const { at } = probe;
    probe.at = write.site;
    this.accused = { write, role };
    scheduler.interruptions.offer("write");
    this.accused = undefined;
    probe.at = at;
  }
}
