// The NBLs of a scenario: whose each one is, and which of them a cancel is answerable for.
import type { Destination } from "../../results/faults.js";
import { NO_SITE } from "../../results/program.js";
import { toStatus } from "../../results/status.js";
import { NDIS_STATUS_SEND_ABORTED, NDIS_STATUS_SUCCESS } from "../../shim/ndis.js";
import type { UsedAfter } from "../log/symptoms.js";
import { listName } from "../scenario/scenario.js";
import type { Handover } from "./doubts.js";
import type { Module } from "./modules.js";
import type { Call } from "./scheduler.js";
import type { World } from "./world.js";

/** The SourceHandle of a send from above. */
export const PROTOCOL_HANDLE: object = Object.freeze({});

/** A net buffer list. Few lists ever get the optional fields. */
export class Nbl {
  /** What checked code holds. */
  readonly view: object;
  /** Where it has gone, or null while it is the filter's. */
  went: Destination | null = null;
  /** Next as written, and the list that it is, if it is one. */
  next: unknown = null;
  nextNbl: Nbl | null = null;
  /** How many Head and Next pointers hold it. With none, it is in no queue. */
  links = 0;
  /** The last walk of SendQueue that met it. */
  walk = 0;
  status: unknown = NDIS_STATUS_SUCCESS;
  source: unknown = PROTOCOL_HANDLE;
  hasBeenBelow = false;
  /** A cancel for its ID has returned, so it should be gone. */
  isOverdue = false;
  /** While it is not the filter's: the call that gave it up, and when. */
  leftIn: Call | null = null;
  leftAt = 0;
  /** For a list of the filter's own: the one whose ID it was given. */
  declare original?: Nbl;
  /** For a send from above: when the filter last changed its ID. */
  declare idChangedAt?: number;
  declare info?: unknown[];
  /** The outside call that may have changed Next or Status since the driver last wrote it. */
  declare linkChangedBy?: Handover;
  declare statusChangedBy?: Handover;

  constructor(
    readonly world: World,
    readonly serial: number,
    readonly module: Module,
    public id: unknown,
    /** The filter allocated it. */
    readonly isOwn: boolean,
    /** When it became the send that it now carries. A list of the filter's own can be reused. */
    public arrived: number,
  ) {
    this.view = new world.stage.binding.View(this);
  }
}

export function nameOf(nbl: Nbl): string {
  return listName(nbl.serial);
}

export function serialsOf(lists: Nbl[]): number[] {
  return lists.map((nbl) => nbl.serial);
}

/** The filter has a list of another driver's. */
export function isHeld(nbl: Nbl): boolean {
  return nbl.went === null && !nbl.isOwn;
}

export function isAborted(nbl: Nbl): boolean {
  return nbl.status === NDIS_STATUS_SEND_ABORTED || toStatus(nbl.status) === NDIS_STATUS_SEND_ABORTED;
}

/** Writes Next, for the checked code or for NDIS. */
export function link(nbl: Nbl, value: unknown, target: Nbl | null): void {
  if (nbl.nextNbl) nbl.nextNbl.links--;
  if (target) target.links++;
  nbl.next = value;
  nbl.nextNbl = target;
  const { queue } = nbl.module;
  if (queue && queue.walk === nbl.walk) queue.isWalkStale = true;
}

/** Links the lists into one chain, and returns what checked code holds for the first. */
export function chainUp(lists: Nbl[]): object {
  for (let i = 0; i < lists.length; i++) {
    const next = lists[i + 1] ?? null;
    link(lists[i]!, next && next.view, next);
  }
  return lists[0]!.view;
}

export class Lists {
  count = 0;
  /** Counts the sends from above that have moved on, to tell a filter at work from one that only ticks. */
  progress = 0;

  constructor(private readonly world: World) {}

  create(module: Module, id: unknown, isOwn: boolean): Nbl {
    const { world } = this;
    const nbl = new Nbl(world, this.count++, module, id, isOwn, world.scheduler.clock);
    module.lists.push(nbl);
    world.log?.add({ type: "list-created", list: nbl.serial, module: module.index, isMatch: this.isMatch(nbl) });
    return nbl;
  }

  isMatch(nbl: Nbl): boolean {
    return nbl.id === this.world.stage.ids.m;
  }

  /** Whether a cancel that is running, or has run, is for this list. */
  isCancelled(nbl: Nbl): boolean {
    for (let call = this.world.scheduler.call; call; call = call.parent) {
      if (call.cancelId === nbl.id && nbl.id !== null && call.module === nbl.module) return true;
    }
    if (nbl.isOverdue) return true;
    // Changing another driver's ID has its own warning, and may have hidden a match.
    return nbl.idChangedAt !== undefined && nbl.idChangedAt > nbl.module.cancelOpenedAt;
  }

  /** What earlier calls did to the module's lists is not the doing of the cancel that now begins. */
  openCancel(module: Module): void {
    const { scheduler, log } = this.world;
    module.cancelOpenedAt = scheduler.clock;
    log?.add({
      type: "cancel-opened",
      module: module.index,
      spared: serialsOf(module.lists.filter((nbl) => nbl.isOverdue)),
    });
  }

  /**
   * Marks the lists that a cancel, now returned, was answerable for.
   * @param began the clock just before it.
   */
  closeCancel({ lists }: Module, id: unknown, began: number): void {
    for (let i = 0; i < lists.length; i++) {
      const nbl = lists[i]!;
      if (nbl.went === null && nbl.id === id && nbl.arrived <= began && !nbl.hasBeenBelow) nbl.isOverdue = true;
    }
  }

  markOverdue(lists: Nbl[]): void {
    for (const nbl of lists) if (nbl.went === null && !nbl.hasBeenBelow) nbl.isOverdue = true;
  }

  /** The filter completes, sends down or frees a list. */
  giveUp(nbl: Nbl, to: Destination): void {
    const { player, scheduler, probe, log } = this.world;
    if (!nbl.isOwn) this.progress++;
    player.receive(nbl, to);
    nbl.went = to;
    nbl.leftIn = scheduler.call;
    nbl.leftAt = scheduler.clock;
    if (to === "below") nbl.hasBeenBelow = true;
    log?.add({ type: "given-up", list: nbl.serial, to, helperSite: probe.from === NO_SITE ? undefined : probe.from });
  }

  /** Another driver, or the part of the filter that the model plays, passes a list on. */
  transfer(nbl: Nbl, to: Nbl["went"]): void {
    nbl.went = to;
    nbl.leftIn = null;
  }

  /** The checked code reads or writes a list. */
  touch(nbl: Nbl, use: UsedAfter["use"]): void {
    if (nbl.went !== null) this.useAfter(nbl, nbl.went, use);
    else if (!this.world.locks.isGuarded) this.world.player.noteUnguardedTouch(nbl);
  }

  /** The checked code uses a list that it has given up. */
  useAfter(nbl: Nbl, went: Destination, use: UsedAfter["use"]): void {
    const { scheduler, alarms } = this.world;
    const call = scheduler.running;
    // A whole filter's queue is hidden. If a call that began later meets the list, it was left there.
    const isMetLater = !nbl.module.queue && nbl.leftIn !== null && call.began > nbl.leftAt;
    const symptom: UsedAfter = {
      type: "used-after",
      list: nbl.serial,
      use,
      went,
      givenUpBy: nbl.leftIn?.role,
      isMetLater,
      wasAborted: isAborted(nbl),
    };
    // A send handler that reads a list just after passing it on has left no list in two places.
    if (isMetLater || use === "give" || call.role === "cancel") alarms.raiseDisorder(symptom);
    else alarms.raise(symptom);
  }

  /** Whether following Next from some list never ends. */
  haveCircle(): boolean {
    const ending = new Set<Nbl>();
    for (const start of this.world.modules.all.flatMap(({ lists }) => lists)) {
      const walked: Nbl[] = [];
      for (let nbl: Nbl | null = start; nbl && !ending.has(nbl); nbl = nbl.nextNbl) {
        walked.push(nbl);
        if (walked.length > this.count) return true;
      }
      for (const nbl of walked) ending.add(nbl);
    }
    return false;
  }
}
