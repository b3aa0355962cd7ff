// An NBL as checked code holds it: a view, each of whose fields reports to the model.
import { toStatus } from "../../results/status.js";
import { NetBufferListCancelId } from "../../shim/ndis.js";
import { link, nameOf, type Nbl } from "./lists.js";
import type { Recorder } from "./recorder.js";
import { seal } from "./seal.js";

const INFO_SLOTS = 12;

/** The list behind a view, or null for any other value. */
export let nblOf: (value: unknown) => Nbl | null;

function logNextWrite(log: Recorder, nbl: Nbl, value: unknown): void {
  if (nbl.nextNbl && value !== nbl.next) log.add({ type: "link-cut", list: nbl.nextNbl.serial });
  log.add({ type: "next-written", list: nbl.serial, next: log.pointerTo(value) });
}

export class NblView {
  readonly #nbl: Nbl;

  static {
    nblOf = (value) => (typeof value === "object" && value !== null && #nbl in value ? value.#nbl : null);
  }

  constructor(nbl: Nbl) {
    this.#nbl = nbl;
  }

  get Next(): unknown {
    const nbl = this.#nbl;
    const { world } = nbl;
    const { isGuarded } = world.locks;
    if (nbl.went !== null || !isGuarded) world.lists.touch(nbl, "touch");
    world.log?.add({ type: "next-read", list: nbl.serial, next: world.log.pointerTo(nbl.next), isGuarded });
    return nbl.next;
  }

  set Next(value: unknown) {
    const nbl = this.#nbl;
    const { world } = nbl;
    if (nbl.went !== null || !world.locks.isGuarded) world.lists.touch(nbl, "touch");
    if (world.log) logNextWrite(world.log, nbl, value);
    if (value !== nbl.next) link(nbl, value, value === null ? null : nblOf(value));
  }

  get Status(): unknown {
    const nbl = this.#nbl;
    nbl.world.lists.touch(nbl, "touch");
    return nbl.status;
  }

  set Status(value: unknown) {
    const nbl = this.#nbl;
    const { world } = nbl;
    if (nbl.went !== null || !world.locks.isGuarded) world.lists.touch(nbl, "status");
    nbl.status = value;
    world.log?.add({ type: "status-written", list: nbl.serial, status: toStatus(value) });
  }

  get SourceHandle(): unknown {
    const nbl = this.#nbl;
    nbl.world.lists.touch(nbl, "touch");
    return nbl.source;
  }

  set SourceHandle(value: unknown) {
    const nbl = this.#nbl;
    nbl.world.lists.touch(nbl, "touch");
    nbl.source = value;
    nbl.world.log?.add({ type: "source-written", list: nbl.serial });
  }

  get NetBufferListInfo(): unknown[] {
    const nbl = this.#nbl;
    nbl.world.lists.touch(nbl, "touch");
    nbl.info ??= createInfo(nbl);
    return nbl.info;
  }
}
seal(NblView);

/** Reads the ID as the getter does. */
export function readId(nbl: Nbl): unknown {
  const { world, id } = nbl;
  const { budget, traits } = world.stage;
  if (nbl.went !== null || !world.locks.isGuarded) world.lists.touch(nbl, "touch");
  budget.idReadsLeft--;
  if (budget.idReadsLeft === 0 && world.probe.fuel > 0) budget.limit(0);
  const call = world.scheduler.running;
  call.lastRead = nbl;
  if (call.role === "cancel") traits.matches = true;
  else call.idReads++;
  world.log?.add({
    type: "id-read",
    list: nbl.serial,
    id: world.log.wordsFor(id),
    isCancelled: id !== null && id === call.cancelId,
  });
  return id;
}

/** Reads the ID from where it is stored, which a cancel handler may not. */
export function readIdDirectly(nbl: Nbl): unknown {
  const { scheduler, alarms } = nbl.world;
  if (scheduler.call?.role === "cancel") alarms.misuse({ kind: "direct-read" });
  return readId(nbl);
}

/** With an ID of its own, a list of the filter's is a new send, whatever it carried before. */
function beginNewSend(nbl: Nbl, id: unknown): void {
  const { scheduler } = nbl.world;
  const call = scheduler.running;
  const isCopy = call.lastRead !== null && call.lastRead.id === id;
  nbl.original = isCopy ? (call.lastRead ?? undefined) : undefined;
  if (isCopy) call.idReads--;
  nbl.arrived = scheduler.clock;
  nbl.isOverdue = false;
  nbl.hasBeenBelow = false;
}

function changeForeignId(nbl: Nbl): void {
  const { scheduler, alarms } = nbl.world;
  // The filter may give an ID to a send that has none, and may change that again.
  const isSendersId = nbl.id !== null && nbl.idChangedAt === undefined;
  if (isSendersId) alarms.misuse({ kind: "changes-id", list: nameOf(nbl) });
  nbl.idChangedAt = scheduler.clock;
}

export function writeId(nbl: Nbl, id: unknown): void {
  const { world } = nbl;
  world.lists.touch(nbl, "touch");
  world.log?.add({ type: "id-setter-called", list: nbl.serial, id: world.log.wordsFor(id) });
  if (!nbl.isOwn && id === nbl.id) return;
  if (nbl.isOwn) beginNewSend(nbl, id);
  else changeForeignId(nbl);
  nbl.id = id;
  world.log?.add({ type: "id-written", list: nbl.serial, isMatch: world.lists.isMatch(nbl), isNewSend: nbl.isOwn });
}

function createInfo(nbl: Nbl): unknown[] {
  return Object.defineProperty(new Array<unknown>(INFO_SLOTS).fill(null), NetBufferListCancelId, {
    get: () => readIdDirectly(nbl),
    set: (id: unknown) => writeId(nbl, id),
    configurable: false,
  });
}
