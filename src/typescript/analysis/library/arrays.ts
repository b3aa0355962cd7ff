// The methods of arrays. Each is the host's own, run on the items, so holes and changes that a callback makes behave as
// they do in the sandbox. A method that is not here ends the path.
import { giveUp } from "../../../paths/route.js";
import { asFunction, call } from "../runtime/calls.js";
import { joinItems, toText } from "../runtime/conversions.js";
import { isSameValueOrZero, strictlyEquals } from "../runtime/equality.js";
import {
  ArrayObject,
  ExoticObject,
  HeapObject,
  Native,
  WatchedObject,
  type Invocation,
  type Key,
  type Value,
} from "../values.js";
import { sequenceOver } from "./sequences.js";

type Method = (array: ArrayObject, invocation: Invocation) => Value;
type Callback<Result> = (item: Value, index: number) => Result;

/** The host passes over this many items in about the time of one step. */
const ITEMS_PER_STEP = 256;

export function isArray(value: Value): value is ArrayObject {
  // `nbl.NetBufferListInfo` is an array, and is not modelled as one.
  if (value instanceof ExoticObject && !(value instanceof WatchedObject)) giveUp();
  return value instanceof ArrayObject;
}

function numbers(args: Value[]): number[] {
  return args.map((value) => (typeof value === "number" ? value : giveUp()));
}

function writable({ items, isFrozen }: ArrayObject): Value[] {
  return isFrozen ? giveUp() : items;
}

/** What `concat`, `flat` and `flatMap` put in place of a value. */
function flattened({ walker }: Invocation, value: Value): Value[] {
  if (!isArray(value)) return [value];
  walker.spend(Math.floor(value.items.length / ITEMS_PER_STEP));
  return value.items;
}

function callback(array: ArrayObject, { walker, args, at }: Invocation): Callback<Value> {
  const fn = asFunction(args[0]);
  return (item, index) => call(walker, fn, args[1], [item, index, array], at);
}

function predicate(array: ArrayObject, invocation: Invocation): Callback<boolean> {
  const test = callback(array, invocation);
  return (item, index) => invocation.walker.isTruthy(test(item, index));
}

function splice(array: ArrayObject, { args }: Invocation): ArrayObject {
  const [start, count = Infinity] = numbers(args.slice(0, 2));
  if (start === undefined) giveUp();
  return new ArrayObject(writable(array).splice(start, count, ...args.slice(2)));
}

function fill(array: ArrayObject, { args }: Invocation): ArrayObject {
  writable(array).fill(args[0], ...numbers(args.slice(1)));
  return array;
}

function reverse(array: ArrayObject): ArrayObject {
  writable(array).reverse();
  return array;
}

function concat({ items }: ArrayObject, invocation: Invocation): ArrayObject {
  const parts = invocation.args.map((value) => flattened(invocation, value));
  return new ArrayObject(items.concat(...parts));
}

function flat({ items }: ArrayObject, invocation: Invocation): ArrayObject {
  if (invocation.args.length > 0) giveUp();
  return new ArrayObject(items.flatMap((item) => flattened(invocation, item)));
}

function flatMap(array: ArrayObject, invocation: Invocation): ArrayObject {
  const convert = callback(array, invocation);
  return new ArrayObject(array.items.flatMap((item, index) => flattened(invocation, convert(item, index))));
}

function join(array: ArrayObject, { walker, args: [separator = ","] }: Invocation): Value {
  if (separator instanceof HeapObject) giveUp();
  return joinItems(walker, array, toText(walker, separator));
}

/** It takes a hole for `undefined`, as `findIndex` does. */
function includes({ items }: ArrayObject, { walker, args }: Invocation): boolean {
  if (args.length > 1) giveUp();
  return items.findIndex((item) => walker.isTruthy(isSameValueOrZero(walker, item, args[0]))) >= 0;
}

/** It passes over holes. */
function indexOf({ items }: ArrayObject, { walker, args }: Invocation): number {
  if (args.length > 1) giveUp();
  return items.findIndex((item, index) => index in items && walker.isTruthy(strictlyEquals(walker, item, args[0])));
}

function forEach(array: ArrayObject, invocation: Invocation): undefined {
  array.items.forEach(callback(array, invocation));
}

function fold(direction: "reduce" | "reduceRight"): Method {
  return (array, { walker, args, at }) => {
    const fn = asFunction(args[0]);
    const combine = (sum: Value, item: Value, index: number): Value =>
      call(walker, fn, undefined, [sum, item, index, array], at);
    if (args.length > 1) return array.items[direction](combine, args[1]);
    const hasItem = array.items.some(() => true);
    if (!hasItem) giveUp();
    return array.items[direction](combine);
  };
}

function native(method: Method): Native {
  return new Native((invocation) => {
    const { walker, self, args } = invocation;
    if (!(self instanceof ArrayObject)) giveUp();
    walker.spend(args.length + Math.floor(self.items.length / ITEMS_PER_STEP));
    const result = method(self, invocation);
    if (result instanceof ArrayObject) walker.spend(result.items.length);
    return result;
  });
}

const METHODS: Record<string, Method> = {
  push: (array, { args }) => writable(array).push(...args),
  unshift: (array, { args }) => writable(array).unshift(...args),
  pop: (array) => writable(array).pop(),
  shift: (array) => writable(array).shift(),
  splice,
  fill,
  reverse,

  at: ({ items }, { args }) => items.at(numbers(args)[0] ?? 0),
  slice: ({ items }, { args }) => new ArrayObject(items.slice(...numbers(args))),
  toReversed: ({ items }) => new ArrayObject(items.toReversed()),
  concat,
  flat,
  join,
  includes,
  indexOf,

  forEach,
  flatMap,
  map: (array, invocation) => new ArrayObject(array.items.map(callback(array, invocation))),
  filter: (array, invocation) => new ArrayObject(array.items.filter(predicate(array, invocation))),
  find: (array, invocation) => array.items.find(predicate(array, invocation)),
  findLast: (array, invocation) => array.items.findLast(predicate(array, invocation)),
  findIndex: (array, invocation) => array.items.findIndex(predicate(array, invocation)),
  findLastIndex: (array, invocation) => array.items.findLastIndex(predicate(array, invocation)),
  some: (array, invocation) => array.items.some(predicate(array, invocation)),
  every: (array, invocation) => array.items.every(predicate(array, invocation)),
  reduce: fold("reduce"),
  reduceRight: fold("reduceRight"),

  keys: ({ items }) => sequenceOver(items.keys(), (index) => index),
  entries: ({ items }) => sequenceOver(items.entries(), (entry) => new ArrayObject(entry)),
};

/** It is one function with two names. */
const VALUES = native(({ items }) => sequenceOver(items.values(), (item) => item));

export const ARRAY_METHODS: ReadonlyMap<Key, Native> = new Map<Key, Native>([
  ...Object.entries(METHODS).map(([name, method]): [Key, Native] => [name, native(method)]),
  ["values", VALUES],
  [Symbol.iterator, VALUES],
]);
