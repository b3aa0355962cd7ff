// Calls a value, whatever kind of function it is.
import type { ts } from "ts-morph";
import { giveUp } from "../../../paths/route.js";
import { FunctionObject, type Value } from "../values.js";
import type { Walker } from "../walker.js";

export function asFunction(value: Value): FunctionObject {
  return value instanceof FunctionObject ? value : giveUp();
}

export function call(walker: Walker, callee: Value, self: Value, args: Value[], at: ts.Node): Value {
  walker.spend();
  const fn = asFunction(callee);
  return walker.nested(() => fn.call({ walker, self, args, at }));
}

export function construct(walker: Walker, callee: Value, args: Value[], at: ts.Node): Value {
  walker.spend();
  const fn = asFunction(callee);
  return walker.nested(() => fn.construct({ walker, self: undefined, args, at }));
}
