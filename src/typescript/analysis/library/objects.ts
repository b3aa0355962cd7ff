// The global `Object`, of which only these functions are modelled.
import { giveUp } from "../../../paths/route.js";
import { isSameValue } from "../runtime/equality.js";
import { copyProperties, getProperty, ownKeys, setProperty } from "../runtime/properties.js";
import {
  ArrayObject,
  ExoticObject,
  HeapObject,
  Native,
  OrdinaryObject,
  withProperties,
  type Invocation,
  type Value,
} from "../values.js";

function freeze({ args: [target] }: Invocation): Value {
  if (target instanceof ExoticObject) giveUp();
  // A frozen map can still be changed through its methods.
  if (target instanceof OrdinaryObject || target instanceof ArrayObject) target.isFrozen = true;
  return target;
}

function assign({ walker, args: [target, ...sources], at }: Invocation): Value {
  if (!(target instanceof HeapObject)) giveUp();
  for (const source of sources) {
    copyProperties(walker, source, at, (key, value) => setProperty(walker, target, key, value, at));
  }
  return target;
}

/** Symbols are left out, and no getter runs. */
function stringKeys({ walker, args }: Invocation): string[] {
  return ownKeys(walker, args[0]).filter((key) => typeof key === "string");
}

function entriesOf(invocation: Invocation): [string, Value][] {
  const { walker, args, at } = invocation;
  return stringKeys(invocation).map((key) => [key, getProperty(walker, args[0], key, at)]);
}

export const OBJECT = withProperties(new Native(giveUp), {
  freeze: new Native(freeze),
  assign: new Native(assign),
  is: new Native(({ walker, args }) => isSameValue(walker, args[0], args[1])),
  keys: new Native((invocation) => new ArrayObject(stringKeys(invocation))),
  values: new Native((invocation) => new ArrayObject(entriesOf(invocation).map(([, value]) => value))),
  entries: new Native((invocation) => new ArrayObject(entriesOf(invocation).map((entry) => new ArrayObject(entry)))),
});
