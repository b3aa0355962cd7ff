// The built-ins whose contents are not followed: dates, regular expressions, typed arrays and JSON text.
// Each allows only the uses that can neither throw nor run checked code, and gives unknowns.
import { giveUp } from "../../../paths/route.js";
import { toText } from "../runtime/conversions.js";
import { asLength, numberIn } from "../runtime/properties.js";
import { holderOf } from "../runtime/prototypes.js";
import {
  Accessor,
  ArrayObject,
  CancelId,
  ExoticObject,
  HeapObject,
  namespaceOf,
  Native,
  PlainObject,
  typeOf,
  Unknown,
  withProperties,
  type Invocation,
  type Property,
  type UnknownType,
  type Value,
} from "../values.js";
import type { Walker } from "../walker.js";

/** A longer typed array may not fit in the sandbox's memory. */
const MAX_TYPED_LENGTH = 65_536;

/** An object with methods and no state. All objects of one kind share one table of methods. */
class OpaqueObject extends ExoticObject {
  constructor(readonly methods: ReadonlyMap<string, Native>) {
    super();
  }

  read(key: string): Value {
    return this.methods.get(key) ?? giveUp();
  }
}

/** @param results the type of what each method gives. */
function opaqueMethods(results: Record<string, UnknownType>): ReadonlyMap<string, Native> {
  const methods = new Map<string, Native>();
  for (const [name, type] of Object.entries(results)) {
    const method = ({ walker, self, args }: Invocation): Unknown => {
      if (!(self instanceof OpaqueObject) || self.methods !== methods) giveUp();
      if (args.some((value) => value instanceof HeapObject)) giveUp();
      return walker.unknown(type, ...args.map((value) => toText(walker, value)));
    };
    methods.set(name, new Native(method));
  }
  return methods;
}

const REGEXP_METHODS = opaqueMethods({ test: "boolean" });
const DATE_METHODS = opaqueMethods({ getTime: "integer", toISOString: "string" });

export function makeRegExp(): Value {
  return new OpaqueObject(REGEXP_METHODS);
}

/** Only the present time is sure to be a valid date. */
function makeDate({ args }: Invocation): Value {
  return args.length === 0 ? new OpaqueObject(DATE_METHODS) : giveUp();
}

export const DATE = withProperties(new Native(giveUp, makeDate), { now: new Native(() => new Unknown("integer")) });

class TypedArray extends ExoticObject {
  constructor(
    private readonly length: number,
    private readonly itemType: UnknownType,
  ) {
    super();
  }

  private itemAt(key: string): Unknown {
    const index = asLength(numberIn(key));
    return index < this.length ? new Unknown(this.itemType) : giveUp();
  }

  read(key: string): Value {
    return key === "length" ? this.length : this.itemAt(key);
  }

  override write(key: string, value: Value): void {
    // An ID that went in and came out again could be compared unseen.
    if (value instanceof CancelId) giveUp();
    if (typeOf(value) !== typeOf(this.itemAt(key))) giveUp();
  }
}

export function typedArrayClass(itemType: UnknownType): Native {
  return new Native(giveUp, ({ args }) => {
    const length = asLength(args[0]);
    return length <= MAX_TYPED_LENGTH ? new TypedArray(length, itemType) : giveUp();
  });
}

function partsOf(value: HeapObject): Iterable<Property> {
  if (value instanceof ArrayObject) return value.items;
  if (!(value instanceof PlainObject) || holderOf(value, "toJSON")) giveUp();
  return value.properties.values();
}

/** `JSON.stringify` throws on a bigint or a cycle, and runs getters and `toJSON`. */
function requirePlainData(walker: Walker, value: Property): void {
  walker.spend();
  if (value instanceof Accessor || typeOf(value) === "bigint") giveUp();
  if (!(value instanceof HeapObject)) return;
  for (const part of partsOf(value)) walker.nested(() => requirePlainData(walker, part));
}

function stringify({ walker, args: [value, replacer, indent] }: Invocation): Unknown {
  // These give no text.
  if (value === undefined || typeof value === "symbol") giveUp();
  if (replacer instanceof HeapObject || indent instanceof HeapObject) giveUp();
  requirePlainData(walker, value);
  return new Unknown("string");
}

export const JSON_OBJECT = namespaceOf({ stringify: new Native(stringify) });
