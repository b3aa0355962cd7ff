// Iterates over arrays, maps, sets, generators and objects whose `Symbol.iterator` leads to one of those.
// An iterator with a `next` method of the checked code's ends the path.
import type { ts } from "ts-morph";
import { giveUp } from "../../../paths/route.js";
import { itemsOfCollection } from "../library/collections.js";
import { ArrayObject, Collection, Sequence, type Consumer, type Value } from "../values.js";
import type { Walker } from "../walker.js";
import { call } from "./calls.js";
import { getProperty } from "./properties.js";

/** The host's iterators see a change that is made during the iteration just as the checked code's would. */
function builtInIterator(source: Value): IterableIterator<Value> | undefined {
  if (source instanceof ArrayObject) return source.items.values();
  if (source instanceof Collection) return itemsOfCollection(source);
  return undefined;
}

function sequenceOf(walker: Walker, source: Value, at: ts.Node): Sequence {
  if (source instanceof Sequence) return source;
  const method = getProperty(walker, source, Symbol.iterator, at);
  const iterator = call(walker, method, source, [], at);
  return iterator instanceof Sequence ? iterator : giveUp();
}

export function iterate(walker: Walker, source: Value, at: ts.Node, consume: Consumer): void {
  const items = builtInIterator(source);
  if (items) {
    for (const item of items) {
      walker.spend();
      if (!consume(item)) return;
    }
    return;
  }
  const sequence = sequenceOf(walker, source, at);
  if (sequence.isStarted) giveUp();
  sequence.isStarted = true;
  sequence.drive((item) => {
    walker.spend();
    return consume(item);
  });
}

/** Iterates to the end. */
export function forEachItem(walker: Walker, source: Value, at: ts.Node, visit: (item: Value) => void): void {
  iterate(walker, source, at, (item) => {
    visit(item);
    return true;
  });
}

/** Gives the items of `[first, ...rest] = source` one at a time. A generator cannot be paused, and ends the path. */
export class ItemReader {
  private readonly items: IterableIterator<Value>;

  constructor(
    private readonly walker: Walker,
    source: Value,
  ) {
    this.items = builtInIterator(source) ?? giveUp();
  }

  next(): Value {
    this.walker.spend();
    const result = this.items.next();
    return result.done ? undefined : result.value;
  }

  rest(): ArrayObject {
    const items = [...this.items];
    this.walker.spend(items.length);
    return new ArrayObject(items);
  }
}
