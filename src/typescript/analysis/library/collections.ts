// The members of maps and sets, weak or not. One that is not here ends the path.
import { giveUp } from "../../../paths/route.js";
import { asFunction, call } from "../runtime/calls.js";
import {
  ArrayObject,
  CancelId,
  Collection,
  HeapObject,
  Native,
  Unknown,
  type CollectionKind,
  type Invocation,
  type Key,
  type Value,
} from "../values.js";
import type { Walker } from "../walker.js";
import { sequenceOver } from "./sequences.js";

type Method = (collection: Collection, invocation: Invocation) => Value;

const MATCHING_ID = Symbol("the ID that is cancelled");
const OTHER_ID = Symbol("the other ID");

function isWeak({ kind }: Collection): boolean {
  return kind === "WeakMap" || kind === "WeakSet";
}

/** What stands for a key in the host's map. The entry state is one in which neither ID equals a constant key. */
function identityOf(walker: Walker, key: Value): unknown {
  if (key instanceof Unknown) giveUp();
  if (!(key instanceof CancelId)) return key;
  walker.use(key);
  return key.matches ? MATCHING_ID : OTHER_ID;
}

/** A map or a set keeps -0 as 0. */
function normalised(key: Value): Value {
  return key === 0 ? 0 : key;
}

export function putEntry(walker: Walker, collection: Collection, key: Value, value: Value): Collection {
  if (isWeak(collection) && !(key instanceof HeapObject)) giveUp();
  collection.entries.set(identityOf(walker, key), [normalised(key), value]);
  return collection;
}

export function putMember(walker: Walker, set: Collection, member: Value): Collection {
  return putEntry(walker, set, member, normalised(member));
}

/** What `for (const item of collection)` sees. */
export function* itemsOfCollection(collection: Collection): IterableIterator<Value> {
  if (isWeak(collection)) giveUp();
  for (const [key, value] of collection.entries.values()) {
    yield collection.kind === "Set" ? key : new ArrayObject([key, value]);
  }
}

const has: Method = ({ entries }, { walker, args }) => entries.has(identityOf(walker, args[0]));
const get: Method = ({ entries }, { walker, args }) => entries.get(identityOf(walker, args[0]))?.[1];
const remove: Method = ({ entries }, { walker, args }) => entries.delete(identityOf(walker, args[0]));
const set: Method = (collection, { walker, args }) => putEntry(walker, collection, args[0], args[1]);
const add: Method = (collection, { walker, args }) => putMember(walker, collection, args[0]);
const keys: Method = ({ entries }) => sequenceOver(entries.values(), ([key]) => key);
const values: Method = ({ entries }) => sequenceOver(entries.values(), ([, value]) => value);
const pairs: Method = ({ entries }) => sequenceOver(entries.values(), (entry) => new ArrayObject([...entry]));

function clear({ entries }: Collection): undefined {
  entries.clear();
}

function forEach(collection: Collection, { walker, args, at }: Invocation): undefined {
  const fn = asFunction(args[0]);
  for (const [key, value] of collection.entries.values()) call(walker, fn, args[1], [value, key, collection], at);
}

/** A method that has two names is one function, as `keys` and `values` are in a set. */
function methodsOf(kind: CollectionKind, methods: Record<Key, Method>): ReadonlyMap<Key, Native> {
  const natives = new Map<Method, Native>();
  const table = new Map<Key, Native>();
  for (const key of Reflect.ownKeys(methods)) {
    const method = methods[key]!;
    const native = natives.get(method) ?? nativeOf(kind, method);
    natives.set(method, native);
    table.set(key, native);
  }
  return table;
}

function nativeOf(kind: CollectionKind, method: Method): Native {
  return new Native((invocation) => {
    const { self } = invocation;
    if (!(self instanceof Collection) || self.kind !== kind) giveUp();
    return method(self, invocation);
  });
}

const OF_ALL = { has, delete: remove };
const OF_ITERABLES = { ...OF_ALL, clear, forEach, entries: pairs };

const METHODS: Record<CollectionKind, ReadonlyMap<Key, Native>> = {
  Map: methodsOf("Map", { ...OF_ITERABLES, get, set, keys, values, [Symbol.iterator]: pairs }),
  Set: methodsOf("Set", { ...OF_ITERABLES, add, keys: values, values, [Symbol.iterator]: values }),
  WeakMap: methodsOf("WeakMap", { ...OF_ALL, get, set }),
  WeakSet: methodsOf("WeakSet", { ...OF_ALL, add }),
};

export function memberOfCollection(collection: Collection, key: Key): Value {
  if (key === "size" && !isWeak(collection)) return collection.entries.size;
  return METHODS[collection.kind].get(key) ?? giveUp();
}
