// The methods of arrays, maps and sets. One that is not here ends the path.
import type { ts } from "ts-morph";
import { giveUp } from "../../paths/route.js";
import { call } from "./functions.js";
import { equals } from "./operators.js";
import { CancelId, ITERATOR, List, Native, Sequence, Unknown, type Table, type Value } from "./values.js";
import type { Walker } from "./walker.js";

interface Invocation<Target> {
  walker: Walker;
  target: Target;
  args: Value[];
  /** Calls the first argument, as a callback. */
  visit: (...args: Value[]) => Value;
}

type Methods<Target> = Record<string, (invocation: Invocation<Target>) => Value>;

function numbers(args: Value[]): number[] {
  return args.map((value) => (typeof value === "number" ? value : giveUp()));
}

function flatten(items: Value[]): List {
  return new List(
    items.flatMap((item) => (item instanceof List ? item.items : item instanceof Unknown ? giveUp() : [item])),
  );
}

function each({ target, visit }: Invocation<List>): (item: Value, index: number) => Value {
  return (item, index) => visit(item, index, target);
}

function passes(invocation: Invocation<List>): (item: Value, index: number) => boolean {
  return (item, index) => invocation.walker.truthy(each(invocation)(item, index));
}

function isFirstArgument({ walker, args }: Invocation<List>): (item: Value) => boolean {
  return (item) => walker.truthy(equals(walker, item, args[0]));
}

function fold(invocation: Invocation<List>, method: "reduce" | "reduceRight"): Value {
  const { target, args, visit } = invocation;
  if (args.length < 2 && target.items.length === 0) giveUp();
  const step = (sum: Value, item: Value, index: number): Value => visit(sum, item, index, target);
  return args.length < 2 ? target.items[method](step) : target.items[method](step, args[1]);
}

function sequence<Item>(items: Iterable<Item>, convert: (item: Item) => Value): Sequence {
  return new Sequence((give) => {
    for (const item of items) give(convert(item));
  });
}

const LIST_METHODS: Methods<List> = {
  push: ({ target, args }) => target.items.push(...args),
  unshift: ({ target, args }) => target.items.unshift(...args),
  pop: ({ target }) => target.items.pop(),
  shift: ({ target }) => target.items.shift(),
  at: ({ target, args }) => target.items.at(numbers(args)[0] ?? 0),
  slice: ({ target, args }) => new List(target.items.slice(...numbers(args))),
  splice({ target, args }) {
    const [start = giveUp(), count = Infinity] = numbers(args.slice(0, 2));
    return new List(target.items.splice(start, count, ...args.slice(2)));
  },
  fill({ target, args }) {
    target.items.fill(args[0], ...numbers(args.slice(1)));
    return target;
  },
  reverse({ target }) {
    target.items.reverse();
    return target;
  },
  toReversed: ({ target }) => new List(target.items.toReversed()),
  concat: ({ target, args }) => flatten([target, ...args]),
  flat: ({ target, args }) => (args.length > 0 ? giveUp() : flatten(target.items)),
  join: ({ walker, target }) => walker.blur(...target.items),
  includes: (it) => it.target.items.some(isFirstArgument(it)),
  indexOf: (it) => (it.args.length > 1 ? giveUp() : it.target.items.findIndex(isFirstArgument(it))),
  forEach: (it) => void it.target.items.forEach(each(it)),
  map: (it) => new List(it.target.items.map(each(it))),
  flatMap: (it) => flatten(it.target.items.map(each(it))),
  filter: (it) => new List(it.target.items.filter(passes(it))),
  find: (it) => it.target.items.find(passes(it)),
  findLast: (it) => it.target.items.findLast(passes(it)),
  findIndex: (it) => it.target.items.findIndex(passes(it)),
  findLastIndex: (it) => it.target.items.findLastIndex(passes(it)),
  some: (it) => it.target.items.some(passes(it)),
  every: (it) => it.target.items.every(passes(it)),
  reduce: (it) => fold(it, "reduce"),
  reduceRight: (it) => fold(it, "reduceRight"),
  keys: ({ target }) => sequence(target.items.keys(), (index) => index),
  values: ({ target }) => sequence(target.items, (item) => item),
  [ITERATOR]: ({ target }) => sequence(target.items, (item) => item),
  entries: ({ target }) => sequence(target.items.entries(), (entry) => new List(entry)),
};

const MATCHING_KEY = Symbol();
const OTHER_KEY = Symbol();

function keyFor(walker: Walker, key: Value): unknown {
  if (key instanceof Unknown) giveUp();
  if (!(key instanceof CancelId)) return key;
  walker.blur(key);
  return key.matches ? MATCHING_KEY : OTHER_KEY;
}

export function insert(walker: Walker, table: Table, key: Value, value: Value): Table {
  table.entries.set(keyFor(walker, key), [key, value]);
  return table;
}

const TABLE_METHODS: Methods<Table> = {
  has: ({ walker, target, args }) => target.entries.has(keyFor(walker, args[0])),
  get: ({ walker, target, args }) => target.entries.get(keyFor(walker, args[0]))?.[1],
  delete: ({ walker, target, args }) => target.entries.delete(keyFor(walker, args[0])),
  set: ({ walker, target, args }) => insert(walker, target, args[0], args[1]),
  add: ({ walker, target, args }) => insert(walker, target, args[0], args[0]),
  clear: ({ target }) => void target.entries.clear(),
  forEach: ({ target, visit }) => void target.entries.forEach(([key, value]) => visit(value, key, target)),
  keys: ({ target }) => sequence(target.entries.values(), (entry) => entry[0]),
  values: ({ target }) => sequence(target.entries.values(), (entry) => entry[1]),
  entries: ({ target }) => sequence(target.entries.values(), (entry) => new List([...entry])),
};

function bind<Target extends List | Table>(
  walker: Walker,
  methods: Methods<Target>,
  target: Target,
  name: string,
): Native {
  const method = Object.hasOwn(methods, name) ? methods[name]! : giveUp();
  return new Native((args: Value[], at: ts.Node, self: Value) => {
    if (self !== target) giveUp();
    const receiver = name.startsWith("reduce") ? undefined : args[1];
    const result = method({ walker, target, args, visit: (...given) => call(walker, args[0], receiver, given, at) });
    walker.spend(args.length + (result instanceof List ? result.items.length : 0));
    return result;
  });
}

export function methodOf(walker: Walker, target: List | Table, name: string): Native {
  return target instanceof List ? bind(walker, LIST_METHODS, target, name) : bind(walker, TABLE_METHODS, target, name);
}
