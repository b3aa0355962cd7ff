// The global names that the analysis knows. Any other ends the path.
import { giveUp } from "../../paths/route.js";
import { insert } from "./collections.js";
import { call } from "./functions.js";
import { getField, ownFields, setField, toItems } from "./objects.js";
import { equals } from "./operators.js";
import { Scope } from "./scope.js";
import {
  isPrimitive,
  ITERATOR,
  List,
  Native,
  Struct,
  struct,
  Table,
  Unknown,
  type NativeCall,
  type Value,
} from "./values.js";
import type { Walker } from "./walker.js";

/** Whatever these give is Unknown. They may not be handed a structure. */
const UNFOLLOWED =
  "BigInt Date RegExp parseInt parseFloat isNaN Uint8Array Uint16Array Uint32Array Int32Array Float64Array BigUint64Array";
const MATH = ["min", "max", "floor", "ceil", "abs", "trunc", "round"] as const;

function natives(calls: Record<string, NativeCall>, target?: Struct): Struct {
  return struct(Object.fromEntries(Object.entries(calls).map(([name, run]) => [name, new Native(run)])), target);
}

function errorClass(name: string, base: Struct | null): Native {
  const prototype = struct({ name, message: "", stack: new Unknown() }, new Struct(base));
  const type = new Native(([message = ""], _at, self) =>
    struct({ message }, self instanceof Struct ? self : new Struct(prototype)),
  );
  type.fields.set("prototype", prototype);
  return type;
}

function tableClass(walker: Walker, isSet: boolean): Native {
  return new Native(([source], at) => {
    const table = new Table(isSet);
    for (const item of source ? toItems(walker, source, at) : []) {
      const [key, value] = isSet ? [item, item] : toItems(walker, item, at);
      insert(walker, table, key, value);
    }
    return table;
  });
}

function blankList(walker: Walker, length: Value): Value[] {
  if (typeof length !== "number" || !Number.isInteger(length) || length < 0) giveUp();
  walker.spend(Math.floor(length / 4));
  return new Array<Value>(length);
}

function arrayClass(walker: Walker): Struct {
  const type = new Native((args) => new List(args.length === 1 ? blankList(walker, args[0]) : args));
  return natives(
    {
      isArray: ([value]) => (value instanceof Unknown ? new Unknown() : value instanceof List),
      of: (args) => new List(args),
      from([source, convert], at) {
        const isSized = source instanceof Struct && source.fields.has("length") && !source.prototype;
        const items = isSized
          ? [...blankList(walker, getField(walker, source, "length", at))]
          : toItems(walker, source, at);
        return new List(convert ? items.map((item, i) => call(walker, convert, undefined, [item, i], at)) : items);
      },
    },
    type,
  );
}

function objectClass(walker: Walker): Struct {
  return natives({
    freeze: ([value]) => value,
    is: ([a, b]) => equals(walker, a, b),
    values: ([source], at) => new List(ownFields(walker, source, at).map(([, value]) => value)),
    keys: ([source], at) => new List(ownFields(walker, source, at).map(([key]) => key)),
    entries: ([source], at) => new List(ownFields(walker, source, at).map((entry) => new List(entry))),
    assign([target, ...sources], at) {
      for (const source of sources)
        for (const [key, value] of ownFields(walker, source, at)) setField(walker, target, key, value, at);
      return target;
    },
  });
}

function mathObject(walker: Walker): Struct {
  const known = MATH.map((name): [string, NativeCall] => [
    name,
    (args) =>
      args.every((value) => typeof value === "number") ? Math[name](...(args as [number])) : walker.opaque(...args),
  ]);
  return natives({ ...Object.fromEntries(known), random: () => new Unknown() });
}

/** A scope that makes each global when it is first named. */
export class Globals extends Scope {
  constructor(private readonly walker: Walker) {
    super(null);
  }

  override find(name: string): ReturnType<Scope["find"]> {
    if (!this.bindings.has(name)) this.declare(name, this.make(name));
    return this.bindings.get(name);
  }

  private make(name: string): Value {
    const { walker } = this;
    const quiet = (): undefined => undefined;
    switch (name) {
      case "undefined":
        return undefined;
      case "Infinity":
      case "NaN":
        return Number(name);
      case "console":
        return natives({ log: quiet, info: quiet, warn: quiet, error: quiet, debug: quiet });
      case "Error":
        return errorClass(name, null);
      case "TypeError":
      case "RangeError":
        return errorClass(name, (this.get("Error") as Native).fields.get("prototype") as Struct);
      case "Map":
      case "WeakMap":
      case "Set":
      case "WeakSet":
        return tableClass(walker, name.endsWith("Set"));
      case "Array":
        return arrayClass(walker);
      case "Object":
        return objectClass(walker);
      case "Math":
        return mathObject(walker);
      case "Symbol":
        return struct({ iterator: ITERATOR }, new Native(() => new Unknown()));
      case "JSON":
        return natives({ stringify: (args) => walker.blur(...args) });
      case "String":
        return new Native((args) => walker.blur(...args));
      case "Boolean":
        return new Native(([value]) => walker.truthy(value));
      case "Number":
        return new Native(([value]) => (isPrimitive(value) ? Number(value) : walker.blur(value)));
      default:
        return UNFOLLOWED.split(" ").includes(name) ? new Unknown() : giveUp();
    }
  }
}
