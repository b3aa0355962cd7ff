// Searches a chain of prototypes. It runs none of the checked code.
import type { Key, OrdinaryObject } from "../values.js";

/** The first object of the chain that has the key. */
export function holderOf(object: OrdinaryObject, key: Key): OrdinaryObject | undefined {
  let holder: OrdinaryObject | null = object;
  while (holder && !holder.properties.has(key)) holder = holder.prototype;
  return holder ?? undefined;
}

export function inheritsFrom(object: OrdinaryObject, prototype: OrdinaryObject): boolean {
  let link = object.prototype;
  while (link && link !== prototype) link = link.prototype;
  return link !== null;
}
