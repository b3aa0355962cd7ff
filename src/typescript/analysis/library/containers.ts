// The globals that make arrays, maps and sets.
import { giveUp } from "../../../paths/route.js";
import { asFunction, call } from "../runtime/calls.js";
import { forEachItem } from "../runtime/iteration.js";
import { asLength, getProperty } from "../runtime/properties.js";
import { holderOf } from "../runtime/prototypes.js";
import {
  ArrayObject,
  Collection,
  FunctionObject,
  HeapObject,
  isNullish,
  Native,
  PlainObject,
  withProperties,
  type CollectionKind,
  type Invocation,
  type Value,
} from "../values.js";
import { isArray } from "./arrays.js";
import { putEntry, putMember } from "./collections.js";

const HOLES_PER_STEP = 4;

function makeArray({ walker, args }: Invocation): ArrayObject {
  if (args.length !== 1) return new ArrayObject(args);
  const length = asLength(args[0]);
  walker.spend(Math.floor(length / HOLES_PER_STEP));
  return new ArrayObject(new Array<Value>(length));
}

/** `Array.of.call(Other)` would make an instance of Other. */
function requireArrayAsSelf({ self }: Invocation): void {
  if (self instanceof FunctionObject && self !== ARRAY) giveUp();
}

function arrayOf(invocation: Invocation): ArrayObject {
  requireArrayAsSelf(invocation);
  return new ArrayObject(invocation.args);
}

/** Visits the items of an object such as `{ length: 8 }`. */
function forEachIndex({ walker, at }: Invocation, source: PlainObject, visit: (item: Value) => void): void {
  const length = asLength(getProperty(walker, source, "length", at));
  walker.spend(Math.floor(length / HOLES_PER_STEP));
  for (let index = 0; index < length; index++) visit(getProperty(walker, source, String(index), at));
}

/** Each item is converted before the next is asked for, so a generator is still at its `yield`. */
function arrayFrom(invocation: Invocation): ArrayObject {
  requireArrayAsSelf(invocation);
  const { walker, args, at } = invocation;
  const [source, mapper, self] = args;
  const convert = mapper === undefined ? undefined : asFunction(mapper);
  const items: Value[] = [];
  const append = (item: Value): void => {
    items.push(convert ? call(walker, convert, self, [item, items.length], at) : item);
  };
  if (source instanceof PlainObject && !holderOf(source, Symbol.iterator)) forEachIndex(invocation, source, append);
  else forEachItem(walker, source, at, append);
  return new ArrayObject(items);
}

export const ARRAY: Native = withProperties(new Native(makeArray, makeArray), {
  isArray: new Native(({ args }) => isArray(args[0])),
  of: new Native(arrayOf),
  from: new Native(arrayFrom),
});

function putItem({ walker, at }: Invocation, collection: Collection, item: Value): void {
  if (collection.kind === "Set" || collection.kind === "WeakSet") {
    putMember(walker, collection, item);
    return;
  }
  if (!(item instanceof HeapObject)) giveUp();
  const key = getProperty(walker, item, "0", at);
  const value = getProperty(walker, item, "1", at);
  putEntry(walker, collection, key, value);
}

export function collectionClass(kind: CollectionKind): Native {
  return new Native(giveUp, (invocation) => {
    const { walker, args, at } = invocation;
    const collection = new Collection(kind);
    if (!isNullish(args[0])) forEachItem(walker, args[0], at, (item) => putItem(invocation, collection, item));
    return collection;
  });
}
