// A net buffer list as checked code holds it: a view, each of whose fields reports to the model.
import { NO_SITE } from "../../results/program.js";
import { statusName, toStatus } from "../../results/status.js";
import { NDIS_STATUS_SEND_ABORTED, NDIS_STATUS_SUCCESS, NetBufferListCancelId } from "../../shim/ndis.js";
import { link } from "./chain.js";
import { fault } from "./faults.js";
import { beginCancel, createHistory, Deed, everAt, record } from "./history.js";
import { nameOf, touch } from "./ownership.js";
import type { Module, Nbl, World } from "./state.js";
import { Trait } from "./traits.js";

export const PROTOCOL_HANDLE = Object.freeze({});
const INFO_SLOTS = 12;

/** The record behind a view, or null for any other value. */
export let nblOf: (value: unknown) => Nbl | null;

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
    const world = nbl.world;
    if (nbl.owner !== "filter" || world.unguarded) touch(nbl);
    if (nbl.recent & (1 << Deed.NextWritten) && !world.unguarded) record(nbl, Deed.NextReread, world.probe.at);
    if (world.tracer) world.tracer.value(`reads ${nameOf(nbl)}.Next → `, nbl.next);
    return nbl.next;
  }

  set Next(value: unknown) {
    const nbl = this.#nbl;
    const world = nbl.world;
    if (nbl.owner !== "filter" || world.unguarded) touch(nbl);
    const site = world.probe.at;
    if (value !== nbl.next) {
      const old = nbl.nextNbl;
      if (old && !(old.recent & (1 << Deed.Cut))) record(old, Deed.Cut, site);
      link(nbl, value, value !== null && typeof value === "object" && #nbl in value ? value.#nbl : null);
    }
    record(nbl, Deed.NextWritten, site);
    if (world.tracer) world.tracer.value(`${nameOf(nbl)}.Next = `, value);
  }

  get Status(): unknown {
    touch(this.#nbl);
    return this.#nbl.status;
  }

  set Status(value: unknown) {
    const nbl = this.#nbl;
    const world = nbl.world;
    if (nbl.owner !== "filter" && isLateStatus(nbl)) world.damaged = true;
    if (nbl.owner !== "filter" || world.unguarded) touch(nbl);
    nbl.status = value;
    record(nbl, Deed.StatusWritten, world.probe.at);
    if (world.tracer) world.tracer.code(`${nameOf(nbl)}.Status = ${statusName(toStatus(value))}`);
  }

  get SourceHandle(): unknown {
    touch(this.#nbl);
    return this.#nbl.source;
  }

  set SourceHandle(value: unknown) {
    touch(this.#nbl);
    this.#nbl.source = value;
    record(this.#nbl, Deed.SourceWritten, this.#nbl.world.probe.at);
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

export function createNbl(world: World, module: Module, id: unknown, own: boolean): Nbl {
  const serial = world.lists++;
  const nbl = (world.records[serial] ??= createHistory() as Nbl);
  nbl.view = new world.View(nbl);
  nbl.world = world;
  nbl.serial = serial;
  nbl.module = module;
  nbl.id = id;
  nbl.own = own;
  nbl.arrived = world.clock;
  nbl.owner = "filter";
  nbl.beenBelow = nbl.overdue = false;
  nbl.next = nbl.nextNbl = nbl.info = nbl.leftIn = null;
  nbl.links = nbl.walk = nbl.earlier = nbl.recent = 0;
  nbl.status = NDIS_STATUS_SUCCESS;
  nbl.source = own ? module.handle : PROTOCOL_HANDLE;
  module.lists.push(nbl);
  return nbl;
}

/** Setting the status after completing is one mistake, which the completion has already reported. */
function isLateStatus(nbl: Nbl): boolean {
  const wasCancelled = nbl.owner === "above" && nbl.leftIn?.role === "cancel" && nbl.world.call?.role === "cancel";
  return wasCancelled && toStatus(nbl.status) !== NDIS_STATUS_SEND_ABORTED;
}

export function readId(nbl: Nbl): unknown {
  const world = nbl.world;
  if (nbl.owner !== "filter" || world.unguarded) touch(nbl);
  const call = world.call!;
  if (--world.budget.idReadsLeft === 0 && world.probe.fuel > 0) world.budget.limit(0);
  call.lastRead = nbl;
  if (call.role === "cancel") {
    record(nbl, Deed.IdRead, world.probe.at);
    world.traits |= Trait.Matches;
  } else call.idReads++;
  if (world.tracer) {
    const id = nbl.id === call.cancelId && nbl.id !== null ? "the cancelled ID" : nbl.id;
    world.tracer.value(`reads the ID of ${nameOf(nbl)} → `, id);
  }
  return nbl.id;
}

export function writeId(nbl: Nbl, id: unknown): void {
  const { world } = nbl;
  touch(nbl);
  world.tracer?.value(`sets the ID of ${nameOf(nbl)} to `, id);
  if (nbl.own) {
    // With an ID of its own, it is a new send, whatever it carried before.
    const { lastRead } = world.call!;
    nbl.original = lastRead?.id === id ? lastRead : null;
    if (nbl.original) world.call!.idReads--;
    nbl.arrived = world.clock;
    nbl.overdue = nbl.beenBelow = false;
    beginCancel(nbl);
  } else if (id === nbl.id) return;
  else if (nbl.id !== null && everAt(nbl, Deed.IdWritten) === NO_SITE && !world.damaged)
    fault(world, "changes-id", world.probe.at, { list: nameOf(nbl) });
  nbl.id = id;
  record(nbl, Deed.IdWritten, world.probe.at);
}

function infoOf(nbl: Nbl): unknown[] {
  return Object.defineProperty(new Array<unknown>(INFO_SLOTS).fill(null), NetBufferListCancelId, {
    get: () => {
      const { world } = nbl;
      if (world.call?.role === "cancel") fault(world, "direct-read", world.probe.at);
      return readId(nbl);
    },
    set: (id: unknown) => writeId(nbl, id),
    configurable: false,
  });
}
