// Tells the model of a whole filter's reads and writes of JavaScript's objects, arrays, maps and sets.
import { hasSetter, plainField } from "../../sandbox/guest/inspect.js";
import { nblOf } from "../../simulator/model/nbl-view.js";
import { isObject } from "../../simulator/model/values.js";
import type { World } from "../../simulator/model/world.js";

const COLLECTIONS: unknown[] = [Array.prototype, Map.prototype, Set.prototype, WeakMap.prototype];

function isCollection(value: object): boolean {
  return COLLECTIONS.includes(Reflect.getPrototypeOf(value));
}

/** What lies directly inside a value. No getter is run. */
export function partsOf(value: object): unknown[] {
  const prototype = Reflect.getPrototypeOf(value);
  if (prototype === Array.prototype) return value as unknown[];
  if (prototype === Map.prototype) return [...(value as Map<unknown, unknown>)].flat();
  if (prototype === Set.prototype) return [...(value as Set<unknown>)];
  if (ArrayBuffer.isView(value)) return [];
  return Object.keys(value).map((key) => plainField(value, key));
}

/** To read `module.queue`, or `module.queues`, is to use the array that it holds, or each array in that. */
export function standsFor(target: object, key: string | null, part: object): boolean {
  const value = key === null || isCollection(target) ? target : plainField(target, key);
  if (value === part) return true;
  return isObject(value) && isCollection(value) && partsOf(value).includes(part);
}

/** Whether the code that a write runs reports what it does itself, as a setter's does. */
function reportsItself(target: object, key: string): boolean {
  return nblOf(target) ? key !== "Next" : hasSetter(target, key);
}

function oldValueOf(target: object, key: string | null, values: unknown[]): unknown {
  if (key === null) return target;
  if (values.length > 1) return values[1];
  const nbl = nblOf(target);
  return nbl ? nbl.next : plainField(target, key);
}

/** @param values the new value and, if it is no field's, the old one. None for a call of a method. */
export function noteWrite(
  { memory }: World,
  site: number,
  target: unknown,
  key: string | null,
  values: unknown[],
): void {
  if (!isObject(target)) return;
  if (memory.isOnTrial) return memory.noteUse(target, key);
  if (!memory.isInterested()) return;
  if (values.length === 0 && !isCollection(target)) return;
  if (key !== null && reportsItself(target, key)) return;
  memory.noteWrite({ site, target, key, oldValue: oldValueOf(target, key, values), newValue: values[0] });
}

export function watchMemory(world: World): void {
  // Only a whole filter is compiled to report these.
  if (world.stage.subject.kind === "lone") return;
  world.probe.read = (target, key) => {
    if (isObject(target)) world.memory.noteUse(target, key);
  };
  world.probe.write = (site, target, key, ...values) => noteWrite(world, site, target, key, values);
}
