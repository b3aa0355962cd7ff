// The conversions that the language makes by itself, as in `${error}` and `total + item`. They may run a `toString` or a
// `valueOf` of the checked code's. To name `Symbol.toPrimitive` or `Symbol.toStringTag` ends the path.
import { giveUp } from "../../../paths/route.js";
import {
  Accessor,
  ArrayObject,
  CancelId,
  FunctionObject,
  HeapObject,
  isNullish,
  isPrimitive,
  isSymbolic,
  PlainObject,
  typeOf,
  Unknown,
  WatchedObject,
  type Key,
  type Value,
} from "../values.js";
import type { Walker } from "../walker.js";
import { call } from "./calls.js";
import { bounded, type Scalar } from "./primitives.js";
import { holderOf } from "./prototypes.js";

export type Text = string | Unknown;

/** Whether `valueOf` or `toString` is tried first. */
type Hint = "number" | "string";

const PLAIN_TEXT = "[object Object]";

function holdsText(object: PlainObject, key: string): boolean {
  const property = holderOf(object, key)?.properties.get(key);
  return !(property instanceof Accessor) && typeOf(property) === "string";
}

/** What the `toString` that the language provides gives. */
function defaultText(object: PlainObject): Text {
  if (!object.isError) return PLAIN_TEXT;
  if (!holdsText(object, "name") || !holdsText(object, "message")) giveUp();
  return new Unknown("string");
}

/** The `valueOf` that the language provides gives no primitive, so `toString` comes next. */
function convertPlainObject(walker: Walker, object: PlainObject, hint: Hint): Scalar {
  const key = hint === "number" && holderOf(object, "valueOf") ? "valueOf" : "toString";
  const holder = holderOf(object, key);
  if (!holder) return defaultText(object);
  const method = holder.properties.get(key);
  if (!(method instanceof FunctionObject) || !method.node) giveUp();
  // No syntax makes this call, so it is placed at the method.
  const result = call(walker, method, object, [], method.node);
  return result instanceof HeapObject ? giveUp() : result;
}

export function toPrimitive(walker: Walker, value: Value, hint: Hint = "number"): Scalar {
  if (!(value instanceof HeapObject)) return value;
  if (value instanceof PlainObject) return convertPlainObject(walker, value, hint);
  if (value instanceof WatchedObject) return PLAIN_TEXT;
  if (value instanceof ArrayObject) return joinItems(walker, value, ",");
  return giveUp();
}

export function toText(walker: Walker, value: Value): Text {
  const primitive = toPrimitive(walker, value, "string");
  if (typeof primitive === "symbol") giveUp();
  return isSymbolic(primitive) ? walker.unknown("string", primitive) : String(primitive);
}

/** As `Number(value)` converts, which unlike `+value` accepts a bigint. */
export function toNumber(walker: Walker, value: Value): number | Unknown {
  const primitive = toPrimitive(walker, value);
  if (typeof primitive === "symbol") giveUp();
  if (primitive instanceof CancelId) return walker.unknown("integer", primitive);
  if (!(primitive instanceof Unknown)) return Number(primitive);
  return typeOf(primitive) === "number" ? primitive : new Unknown("number");
}

export function toKey(value: Value): Key {
  if (!isPrimitive(value)) giveUp();
  return typeof value === "symbol" ? value : String(value);
}

export function concatenate(left: Text, right: Text): Text {
  if (left instanceof Unknown || right instanceof Unknown) return new Unknown("string");
  return bounded(left + right);
}

export function joinItems(walker: Walker, { items }: ArrayObject, separator: Text): Text {
  let text: Text = "";
  // An item's `toString` may change the array.
  const { length } = items;
  for (let index = 0; index < length; index++) {
    walker.spend();
    const item = items[index];
    if (index > 0) text = concatenate(text, separator);
    if (isNullish(item)) continue;
    const part = walker.nested(() => toText(walker, item));
    text = concatenate(text, part);
  }
  return text;
}
