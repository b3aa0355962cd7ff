// Reads and writes properties. Where the language would throw, as on `null.Next` or a write to a frozen object, the path
// ends: crashes are the simulator's to report.
import type { ts } from "ts-morph";
import { giveUp } from "../../../paths/route.js";
import { ARRAY_METHODS } from "../library/arrays.js";
import { memberOfCollection } from "../library/collections.js";
import { FUNCTION_METHODS } from "../library/functions.js";
import { memberOfScalar } from "../library/text.js";
import {
  Accessor,
  ArrayObject,
  Collection,
  ExoticObject,
  FunctionObject,
  HeapObject,
  isNullish,
  OrdinaryObject,
  PlainObject,
  type Key,
  type PrivateName,
  type Property,
  type Value,
} from "../values.js";
import type { Walker } from "../walker.js";
import { call } from "./calls.js";
import { holderOf } from "./prototypes.js";

/** Every object inherits these, and they are not modelled. */
const OBJECT_KEYS: ReadonlySet<Key> = new Set(Object.getOwnPropertyNames(Object.prototype));
/** The language gives these to each function, and they are not modelled. */
const FUNCTION_KEYS: ReadonlySet<Key> = new Set(["name", "length", "prototype", "caller", "arguments"]);

function isImplicit(object: OrdinaryObject, key: Key): boolean {
  return object instanceof FunctionObject && FUNCTION_KEYS.has(key) && !object.properties.has(key);
}

/** The number that a key spells in the usual way: "1" and "-1" do, but "01" and "" do not. */
export function numberIn(key: Key): number | undefined {
  if (typeof key === "symbol") return undefined;
  const number = Number(key);
  return String(number) === key ? number : undefined;
}

export function asLength(value: Value): number {
  if (typeof value !== "number" || !Number.isInteger(value) || value < 0) giveUp();
  return value;
}

function valueOf(walker: Walker, property: Property, self: Value, at: ts.Node): Value {
  if (!(property instanceof Accessor)) return property;
  if (!property.get) return undefined;
  return call(walker, property.get, self, [], at);
}

/** @param self what a getter gets as `this`, which for `super.key` is not the object that is searched. */
export function getFromChain(walker: Walker, object: OrdinaryObject, key: Key, self: Value, at: ts.Node): Value {
  if (isImplicit(object, key)) giveUp();
  const holder = holderOf(object, key);
  if (holder) return valueOf(walker, holder.properties.get(key), self, at);
  if (object instanceof FunctionObject) return FUNCTION_METHODS.get(key) ?? giveUp();
  if (OBJECT_KEYS.has(key)) giveUp();
  return undefined;
}

function getFromArray({ items }: ArrayObject, key: Key): Value {
  if (key === "length") return items.length;
  const method = ARRAY_METHODS.get(key);
  if (method) return method;
  const index = numberIn(key) ?? giveUp();
  return items[index];
}

export function getProperty(walker: Walker, target: Value, key: Key, at: ts.Node): Value {
  if (target instanceof OrdinaryObject) return getFromChain(walker, target, key, target, at);
  if (target instanceof ExoticObject && typeof key === "string") return target.read(key, at);
  if (target instanceof ArrayObject) return getFromArray(target, key);
  if (target instanceof Collection) return memberOfCollection(target, key);
  if (target instanceof HeapObject) giveUp();
  return memberOfScalar(target, key);
}

function setOnObject(walker: Walker, object: OrdinaryObject, key: Key, value: Value, at: ts.Node): void {
  if (key === "__proto__" || isImplicit(object, key)) giveUp();
  const holder = holderOf(object, key);
  const property = holder?.properties.get(key);
  if (property instanceof Accessor) call(walker, property.set, object, [value], at);
  else if (holder?.isFrozen) giveUp();
  else defineProperty(object, key, value);
}

function setOnArray(walker: Walker, { items, isFrozen }: ArrayObject, key: Key, value: Value): void {
  if (isFrozen) giveUp();
  const position = asLength(key === "length" ? value : numberIn(key));
  walker.spend(Math.max(0, position - items.length));
  if (key === "length") items.length = position;
  else items[position] = value;
}

export function setProperty(walker: Walker, target: Value, key: Key, value: Value, at: ts.Node): void {
  if (target instanceof OrdinaryObject) setOnObject(walker, target, key, value, at);
  else if (target instanceof ExoticObject && typeof key === "string") target.write(key, value, at);
  else if (target instanceof ArrayObject) setOnArray(walker, target, key, value);
  else giveUp();
}

/** Gives an object a property of its own, as a literal or a field does. No setter runs. */
export function defineProperty(object: OrdinaryObject, key: Key, property: Property): void {
  if (object.isFrozen) giveUp();
  object.properties.set(key, property);
}

export function definePrivate(object: OrdinaryObject, name: PrivateName, property: Property): void {
  object.privateMembers ??= new Map();
  object.privateMembers.set(name, property);
}

function membersWith(target: Value, name: PrivateName): Map<PrivateName, Property> {
  if (!(target instanceof OrdinaryObject) || !target.privateMembers?.has(name)) giveUp();
  return target.privateMembers;
}

export function getPrivate(walker: Walker, target: Value, name: PrivateName, at: ts.Node): Value {
  const property = membersWith(target, name).get(name);
  // Unlike a public one, a private name that has only a setter cannot be read.
  if (property instanceof Accessor && !property.get) giveUp();
  return valueOf(walker, property, target, at);
}

export function setPrivate(walker: Walker, target: Value, name: PrivateName, value: Value, at: ts.Node): void {
  const members = membersWith(target, name);
  const property = members.get(name);
  if (property instanceof Accessor) call(walker, property.set, target, [value], at);
  else if (name.isMethod) giveUp();
  else members.set(name, value);
}

/** The enumerable keys of an object's own, in the language's order: indices, then other strings, then symbols. */
export function ownKeys(walker: Walker, source: Value): Key[] {
  if (!(source instanceof PlainObject) || source.isError) giveUp();
  walker.spend(source.properties.size);
  return Reflect.ownKeys(Object.fromEntries(source.properties));
}

/** Reads each property in turn and hands it on, as `{ ...source }` and `Object.assign` do. */
export function copyProperties(
  walker: Walker,
  source: Value,
  at: ts.Node,
  receive: (key: Key, value: Value) => void,
): void {
  if (isNullish(source)) return;
  for (const key of ownKeys(walker, source)) receive(key, getProperty(walker, source, key, at));
}
