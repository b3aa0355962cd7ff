// Reading, writing and iterating over structures.
import type { ts } from "ts-morph";
import { giveUp } from "../../paths/route.js";
import { methodOf } from "./collections.js";
import { call } from "./functions.js";
import {
  Accessor,
  Closure,
  isPrimitive,
  ITERATOR,
  List,
  Native,
  Sequence,
  Struct,
  Table,
  Unknown,
  Watched,
  type Value,
} from "./values.js";
import type { Walker } from "./walker.js";

/** Every object has these, and the analysis does not follow them. */
const INHERITED = new Set(Object.getOwnPropertyNames(Object.prototype));

export function toKey(value: Value): string {
  return isPrimitive(value) ? String(value) : giveUp();
}

function indexOf(key: string): number | undefined {
  return /^\d+$/.test(key) ? Number(key) : undefined;
}

function lookUp(target: Struct, key: string): Struct | undefined {
  let holder: Struct | null = target;
  while (holder && !holder.fields.has(key)) holder = holder.prototype;
  return holder ?? undefined;
}

export function getField(walker: Walker, target: Value, key: string, at: ts.Node, self: Value = target): Value {
  // The code would throw here. Crashes are the simulator's to report.
  if (target === null || target === undefined) giveUp();
  if (!(target instanceof Struct)) return walker.blur(target);
  if (target instanceof Watched) return target.read(key, at);
  const holder = lookUp(target, key);
  if (holder) {
    const field = holder.fields.get(key);
    return field instanceof Accessor ? field.get && call(walker, field.get, self, [], at) : field;
  }
  if (target instanceof List) {
    if (key === "length") return target.items.length;
    if (!Number.isNaN(Number(key))) return target.items[Number(key)];
  }
  if (target instanceof Table && key === "size") return target.entries.size;
  if (target instanceof List || target instanceof Table) return methodOf(walker, target, key);
  if (target instanceof Closure || target instanceof Native) return functionMethod(walker, target, key);
  if (target instanceof Sequence || INHERITED.has(key) || target.constructor !== Struct) giveUp();
  return undefined;
}

function functionMethod(walker: Walker, fn: Value, key: string): Value {
  if (key === "call") return new Native(([self, ...args], at) => call(walker, fn, self, args, at));
  if (key !== "bind") giveUp();
  return new Native(([self, ...bound]) => new Native((args, at) => call(walker, fn, self, [...bound, ...args], at)));
}

export function setField(walker: Walker, target: Value, key: string, value: Value, at: ts.Node): void {
  if (target instanceof Unknown) return void walker.opaque(value);
  if (!(target instanceof Struct) || target instanceof Native) giveUp();
  if (target instanceof Watched) return target.write(key, value, at);
  if (target instanceof List) {
    const index = key === "length" ? value : indexOf(key);
    if (typeof index !== "number" || !Number.isInteger(index) || index < 0) giveUp();
    walker.spend(Math.max(0, index - target.items.length));
    if (key === "length") target.items.length = index;
    else target.items[index] = value;
    return;
  }
  const field = lookUp(target, key)?.fields.get(key);
  if (field instanceof Accessor) call(walker, field.set, target, [value], at);
  else target.fields.set(key, value);
}

/** The fields that a spread copies. */
export function ownFields(walker: Walker, source: Value, at: ts.Node): [string, Value][] {
  if (source === null || source === undefined) return [];
  if (!(source instanceof Struct) || source.constructor !== Struct) giveUp();
  walker.spend(source.fields.size);
  // An object of the host's puts the keys in JavaScript's order, with numbers first.
  return Object.keys(Object.fromEntries(source.fields))
    .filter((key) => !key.startsWith("#"))
    .map((key) => [key, getField(walker, source, key, at)]);
}

export function iterate(walker: Walker, source: Value, at: ts.Node, each: (item: Value) => void): void {
  const visit = (item: Value): void => {
    walker.spend();
    each(item);
  };
  if (source instanceof List) for (const item of source.items) visit(item);
  else if (source instanceof Table)
    for (const entry of source.entries.values()) visit(source.isSet ? entry[0] : new List([...entry]));
  else if (source instanceof Sequence && !source.started) {
    source.started = true;
    source.drive(visit);
  } else if (source instanceof Struct && !(source instanceof Sequence)) {
    const iterator = call(walker, getField(walker, source, ITERATOR, at), source, [], at);
    iterate(walker, iterator instanceof Sequence ? iterator : giveUp(), at, each);
  } else giveUp();
}

export function toItems(walker: Walker, source: Value, at: ts.Node): Value[] {
  const items: Value[] = [];
  iterate(walker, source, at, (item) => items.push(item));
  return items;
}
