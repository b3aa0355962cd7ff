// A whole filter's queues have any shape, so they are known by what the code does. A queue is something that holds
// lists, and that the cancel handler uses under a lock. To learn whether a write with no lock is to one, a cancel
// is run on another processor just before it.
import { fault, halt } from "./faults.js";
import { Deed, record } from "./history.js";
import { nblOf } from "./nbl.js";
import { Opaque } from "./opaque.js";
import { hasSetter, plainField } from "./show.js";
import type { Nbl, World } from "./state.js";

/** How far to look inside a value for a list: a queue may be of nodes, or of buckets of them. */
const DEPTH = 4;
const MAX_VALUES = 120;
const MAX_TRACKED_VALUES = 20_000;

const COLLECTIONS: unknown[] = [Array.prototype, Map.prototype, Set.prototype, WeakMap.prototype];

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

function isCollection(value: object): boolean {
  return COLLECTIONS.includes(Reflect.getPrototypeOf(value));
}

/** What lies directly inside a value. No getter is run. */
function partsOf(value: object): unknown[] {
  if (value instanceof Opaque) return value.parts();
  const prototype = Reflect.getPrototypeOf(value);
  if (prototype === Array.prototype) return value as unknown[];
  if (prototype === Map.prototype) return [...(value as Map<unknown, unknown>)].flat();
  if (prototype === Set.prototype) return [...(value as Set<unknown>)];
  return ArrayBuffer.isView(value) ? [] : Object.keys(value).map((key) => plainField(value, key));
}

/** Whether some list that passes the test can be reached from the values, other than through a module's context. */
function reaches(world: World, values: unknown[], most: number, test: (nbl: Nbl) => boolean): boolean {
  const met = new Set<unknown>(world.modules.map(({ context }) => context));
  let level = values;
  for (let depth = 0; depth < DEPTH; depth++) {
    const next: unknown[] = [];
    for (const value of level) {
      if (!isObject(value) || met.has(value)) continue;
      if (met.add(value).size > most) return false;
      const nbl = nblOf(value);
      if (nbl && test(nbl)) return true;
      for (const part of nbl ? [nbl.next] : partsOf(value)) if (isObject(part)) next.push(part);
    }
    level = next;
  }
  return false;
}

/** The cancel that has come in before a write uses the same thing, or something that is just a holder of it. */
export function noteRead(world: World, target: unknown, key: string | null): void {
  const { contested, cpu } = world;
  if (!contested || cpu.locks.length === 0 || !isObject(target)) return;
  const isWhole = contested.key === null;
  let isSame = target === contested.target && (isWhole || key === null || key === contested.key);
  if (!isSame && isWhole) {
    const value = key === null || isCollection(target) ? target : plainField(target, key);
    isSame =
      value === contested.target ||
      (isObject(value) && isCollection(value) && partsOf(value).includes(contested.target));
  }
  if (!isSame) return;
  fault(world, "unlocked-change", contested.site, { role: contested.role });
  halt(world);
}

/** @param values the new value and, if it is no field's, the old one. None for a call of a method. */
export function noteWrite(world: World, site: number, target: unknown, key: string | null, values: unknown[]): void {
  const { call, tracked, cpu } = world;
  if (world.contested) return noteRead(world, target, key);
  if (!call || !isObject(target) || (values.length === 0 && !isCollection(target))) return;
  const isLocked = cpu.locks.length > 0;
  const isOnlyReading = isLocked && call.role === "cancel" && cpu.locks.every((lock) => lock.isShared);
  if (isLocked && !isOnlyReading && !call.doubtful && tracked === undefined) return;
  const nbl = nblOf(target);
  // A setter reports what it does itself.
  if (key !== null && (nbl ? key !== "Next" : hasSetter(target, key))) return;
  const old = key === null ? target : values.length > 1 ? values[1] : nbl ? nbl.next : plainField(target, key);

  if (tracked !== undefined) {
    const list = world.modules.flatMap(({ lists }) => lists).find(({ serial }) => serial === tracked);
    if (list && reaches(world, [old], MAX_TRACKED_VALUES, (other) => other === list))
      record(list, Deed.HolderWritten, site);
  } else if (reaches(world, [values[0], old], MAX_VALUES, () => true)) {
    if (isOnlyReading && !nbl) fault(world, "shared-change", site);
    // The call may be putting back what it had in hand when a cancel came.
    if (isLocked) call.doubtful = null;
    else if (world.interrupt) {
      const { at } = world.probe;
      world.probe.at = site;
      world.contested = { target, key, site, role: call.role };
      world.interrupt("write");
      world.contested = null;
      world.probe.at = at;
    }
  }
}
