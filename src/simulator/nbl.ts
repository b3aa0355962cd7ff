// A net buffer list: the model's record of it, and the view of it that checked code holds.
import { statusName, toStatus } from "../results/status.js";
import { NDIS_STATUS_SEND_ABORTED, NDIS_STATUS_SUCCESS, NetBufferListCancelId } from "../shim/ndis.js";
import { listName } from "./scenario.js";
import { show } from "./show.js";
import { damage, fault, here, NO_SITE, probe, world, type Module } from "./world.js";

export type Owner = "filter" | "above" | "below" | "freed";

const PROTOCOL_HANDLE = Object.freeze({});
const INFO_SLOTS = 12;

/** The record behind a view, or null for any other value. */
export let nblOf: (value: unknown) => Nbl | null;

class NblView {
  readonly #nbl: Nbl;

  static {
    nblOf = (value) => (typeof value === "object" && value !== null && #nbl in value ? value.#nbl : null);
  }

  constructor(nbl: Nbl) {
    this.#nbl = nbl;
  }

  get Next(): unknown {
    const nbl = this.#nbl;
    if (nbl.owner !== "filter" || world.unguarded) touch(nbl);
    if (nbl.nextSite !== NO_SITE && !world.unguarded) nbl.rereadSite = probe.at;
    if (world.tracer) world.tracer.code(`reads ${nameOf(nbl)}.Next → ${show(nbl.next)}`);
    return nbl.next;
  }

  set Next(value: unknown) {
    const nbl = this.#nbl;
    if (nbl.owner !== "filter" || world.unguarded) touch(nbl);
    const site = probe.at;
    const old = nbl.nextNbl;
    link(nbl, value, value === null ? null : nblOf(value));
    if (old && old !== nbl.nextNbl && old.cutSite === NO_SITE) old.cutSite = site;
    nbl.nextSite = site;
    if (world.tracer) world.tracer.code(`${nameOf(nbl)}.Next = ${show(value)}`);
  }

  get Status(): unknown {
    touch(this.#nbl);
    return this.#nbl.status;
  }

  set Status(value: unknown) {
    const nbl = this.#nbl;
    if (nbl.owner !== "filter" && isLateStatus(nbl)) world.damaged = true;
    if (nbl.owner !== "filter" || world.unguarded) touch(nbl);
    nbl.status = value;
    nbl.statusSite = probe.at;
    if (world.tracer) world.tracer.code(`${nameOf(nbl)}.Status = ${statusName(toStatus(value))}`);
  }

  get SourceHandle(): unknown {
    touch(this.#nbl);
    return this.#nbl.source;
  }

  set SourceHandle(value: unknown) {
    touch(this.#nbl);
    this.#nbl.source = value;
  }

  get NetBufferListInfo(): unknown[] {
    touch(this.#nbl);
    return (this.#nbl.info ??= infoOf(this.#nbl));
  }
}

/** Checked code reaches these prototypes, and must neither change them nor make views of its own. */
export function seal(view: { prototype: object }): void {
  Reflect.deleteProperty(view.prototype, "constructor");
  Object.freeze(view.prototype);
}
seal(NblView);

export interface Nbl {
  view: object;
  serial: number;
  module: Module;
  id: unknown;
  /** The filter allocated it. */
  own: boolean;
  owner: Owner;
  beenBelow: boolean;
  /** A cancel for its ID has returned, so it should be gone. */
  overdue: boolean;
  /** Next as written, and the list that it is, if it is one. */
  next: unknown;
  nextNbl: Nbl | null;
  /** How many Head and Next pointers hold it. With none, it is in no queue. */
  links: number;
  /** The last walk of SendQueue that met it. */
  walk: number;
  status: unknown;
  source: unknown;
  info: unknown[] | null;
  /** Where, in this cancel, its ID was read, a pointer to it was first overwritten, and its Next was written. */
  idSite: number;
  cutSite: number;
  nextSite: number;
  /** Where Next was read under the lock after being written. */
  rereadSite: number;
  /** Where a whole filter's cancel first touched it with no lock held. */
  unlockedSite: number;
  statusSite: number;
  /** Where a cancel call completed or freed it. */
  cancelledSite: number;
}

// Making an object field by field is the slowest thing that QuickJS does here, so records are reused.
const records: Nbl[] = [];

export function createNbl(module: Module, id: unknown, own: boolean): Nbl {
  const serial = world.lists++;
  const nbl = (records[serial] ??= {} as Nbl);
  nbl.view = new NblView(nbl);
  nbl.serial = serial;
  nbl.module = module;
  nbl.id = id;
  nbl.own = own;
  nbl.owner = "filter";
  nbl.beenBelow = nbl.overdue = false;
  nbl.next = nbl.nextNbl = nbl.info = null;
  nbl.links = nbl.walk = 0;
  nbl.status = NDIS_STATUS_SUCCESS;
  nbl.source = own ? module.handle : PROTOCOL_HANDLE;
  nbl.idSite = nbl.cutSite = nbl.nextSite = nbl.rereadSite = NO_SITE;
  nbl.unlockedSite = nbl.statusSite = nbl.cancelledSite = NO_SITE;
  module.lists.push(nbl);
  return nbl;
}

/** Forgets what earlier calls did to the module's lists, as a new cancel begins. */
export function forgetSites({ lists }: Module): void {
  for (let i = 0; i < lists.length; i++) {
    const nbl = lists[i]!;
    if (nbl.overdue) continue;
    nbl.idSite = nbl.cutSite = nbl.nextSite = nbl.rereadSite = nbl.unlockedSite = NO_SITE;
  }
}

/** Marks the lists that a cancel, now returned, was answerable for. */
export function markOverdue({ lists }: Module, id: unknown, listsBefore: number): void {
  for (let i = 0; i < lists.length; i++) {
    const nbl = lists[i]!;
    if (nbl.id === id && nbl.serial < listsBefore && nbl.owner === "filter" && !nbl.beenBelow) nbl.overdue = true;
  }
}

export function nameOf(nbl: Nbl): string {
  return listName(nbl.serial);
}

/** The filter has a list of another driver's. */
export function isHeld(nbl: Nbl): boolean {
  return nbl.owner === "filter" && !nbl.own;
}

export function isMatch(nbl: Nbl): boolean {
  return nbl.id === world.session.ids.m;
}

/** Writes Next, for the checked code or for NDIS. */
export function link(nbl: Nbl, value: unknown, target: Nbl | null): void {
  if (nbl.nextNbl) nbl.nextNbl.links--;
  if (target) target.links++;
  nbl.next = value;
  nbl.nextNbl = target;
  const queue = nbl.module.queue;
  if (queue && nbl.walk === queue.walk) queue.changed = true;
}

/** The checked code uses a list that it has given up, or gives it up again. */
export function usedAfter(nbl: Nbl, kind: "used-after" | "given-twice"): void {
  const facts = { list: nameOf(nbl), detail: nbl.owner };
  const inCancel = world.call?.role === "cancel";
  // A whole filter's queue is hidden: meeting a cancelled list in a later call shows that it was left in it.
  const stillLinked = !nbl.module.queue && nbl.cancelledSite !== NO_SITE && !inCancel;
  if (stillLinked) damage("completed-queued", nbl.cancelledSite, { ...facts, role: "cancel" });
  else if (inCancel || kind === "given-twice") damage(kind, here(), facts);
  else if (!world.damaged) fault(kind, here(), facts);
}

/** Setting the status after completing is one mistake, which the completion has already reported. */
function isLateStatus(nbl: Nbl): boolean {
  const wasCancelled = nbl.owner === "above" && nbl.cancelledSite !== NO_SITE && world.call?.role === "cancel";
  return wasCancelled && toStatus(nbl.status) !== NDIS_STATUS_SEND_ABORTED;
}

export function touch(nbl: Nbl): void {
  if (nbl.owner !== "filter") return usedAfter(nbl, "used-after");
  if (!world.unguarded) return;
  const queue = nbl.module.queue;
  if (queue) {
    if (nbl.links > 0) queue.touchList(nbl);
  } else if (nbl.unlockedSite === NO_SITE && world.call?.role === "cancel") nbl.unlockedSite = here();
}

export function readId(nbl: Nbl): unknown {
  if (nbl.owner !== "filter" || world.unguarded) touch(nbl);
  const { session, call } = world;
  if (--session.idReadsLeft === 0 && probe.fuel > 0) session.limit(0);
  if (call!.role === "cancel") {
    nbl.idSite = probe.at;
    session.seen.match = true;
  } else session.readsIdsEarly = true;
  if (world.tracer) {
    const id = nbl.id === call!.cancelId && nbl.id !== null ? "the cancelled ID" : show(nbl.id);
    world.tracer.code(`reads the ID of ${nameOf(nbl)} → ${id}`);
  }
  return nbl.id;
}

export function writeId(nbl: Nbl, id: unknown): void {
  touch(nbl);
  world.tracer?.code(`sets the ID of ${nameOf(nbl)} to ${show(id)}`);
  if (nbl.own) {
    nbl.id = id;
    nbl.overdue = false;
  } else if (id !== nbl.id && !world.damaged) fault("changes-id", here(), { list: nameOf(nbl) });
}

function infoOf(nbl: Nbl): unknown[] {
  return Object.defineProperty(new Array<unknown>(INFO_SLOTS).fill(null), NetBufferListCancelId, {
    get: () => {
      if (world.call?.role === "cancel") fault("direct-read", here());
      return readId(nbl);
    },
    set: (id: unknown) => writeId(nbl, id),
    configurable: false,
  });
}
