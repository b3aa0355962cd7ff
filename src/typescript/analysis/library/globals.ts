// The global names that are modelled. Any other ends the path, and so does any member of these that is not modelled.
import { giveUp } from "../../../paths/route.js";
import { toText } from "../runtime/conversions.js";
import { namespaceOf, Native, withProperties, type Invocation, type Value } from "../values.js";
import { ARRAY, collectionClass } from "./containers.js";
import { ERROR, RANGE_ERROR, TYPE_ERROR } from "./errors.js";
import { BIGINT, IS_NAN, MATH, NUMBER, numberParser } from "./numbers.js";
import { OBJECT } from "./objects.js";
import { DATE, JSON_OBJECT, typedArrayClass } from "./opaque.js";

/** The sandbox prints a value without running any of its getters or methods. */
const PRINT = new Native(() => undefined);

function makeSymbol({ args: [description] }: Invocation): symbol {
  if (description !== undefined && typeof description !== "string") giveUp();
  return Symbol(description);
}

/**
 * Other well-known symbols, such as `hasInstance` and `species`, would let checked code change what the language does.
 * Only `using` looks for `dispose`, and it ends the path.
 */
const SYMBOL = withProperties(new Native(makeSymbol), { iterator: Symbol.iterator, dispose: Symbol("dispose") });

const GLOBALS: Record<string, Value> = {
  undefined,
  Infinity,
  NaN,
  console: namespaceOf({ log: PRINT, info: PRINT, warn: PRINT, error: PRINT, debug: PRINT }),

  Boolean: new Native(({ walker, args }) => walker.isTruthy(args[0])),
  String: new Native(({ walker, args }) => (args.length === 0 ? "" : toText(walker, args[0]))),
  Symbol: SYMBOL,
  Number: NUMBER,
  BigInt: BIGINT,
  Math: MATH,
  isNaN: IS_NAN,
  parseInt: numberParser(),
  parseFloat: numberParser(),

  Object: OBJECT,
  Array: ARRAY,
  Map: collectionClass("Map"),
  Set: collectionClass("Set"),
  WeakMap: collectionClass("WeakMap"),
  WeakSet: collectionClass("WeakSet"),

  Error: ERROR,
  TypeError: TYPE_ERROR,
  RangeError: RANGE_ERROR,

  Date: DATE,
  JSON: JSON_OBJECT,
  Uint8Array: typedArrayClass("integer"),
  Uint16Array: typedArrayClass("integer"),
  Uint32Array: typedArrayClass("integer"),
  Int32Array: typedArrayClass("integer"),
  Float64Array: typedArrayClass("number"),
  BigUint64Array: typedArrayClass("bigint"),
};

export function globalValue(name: string): Value {
  return Object.hasOwn(GLOBALS, name) ? GLOBALS[name] : giveUp();
}
