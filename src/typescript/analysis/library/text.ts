// The members of strings and numbers, as messages use them: `id.toString(16).padStart(16, "0")`.
// Text is not followed, so each method gives an unknown. One that is not here ends the path.
import { giveUp } from "../../../paths/route.js";
import { MAX_TEXT, onHost, sampleOf, typeOfSample, type Scalar } from "../runtime/primitives.js";
import { HeapObject, Native, typeOf, Unknown, type Key, type Primitive, type Value } from "../values.js";

type HostMethod = (this: Primitive, ...args: Primitive[]) => Primitive;

/** An argument that can neither run code nor ask for a huge result. */
function asSmallConstant(argument: Value): Primitive {
  if (typeof argument !== "number" && typeof argument !== "string") giveUp();
  if (Number(argument) > MAX_TEXT) giveUp();
  return argument;
}

/** Whether such a method throws, and the type of its result, depend on its arguments alone. */
function method(type: string, prototype: object, name: string): Native {
  const hostMethod = Reflect.get(prototype, name) as HostMethod;
  return new Native(({ walker, self, args }) => {
    if (self instanceof HeapObject || typeOf(self) !== type) giveUp();
    const constants = args.map(asSmallConstant);
    const sample = onHost(() => hostMethod.apply(sampleOf(self), constants));
    return walker.unknown(typeOfSample(sample), self);
  });
}

function methodsOf(type: string, prototype: object, names: string[]): ReadonlyMap<Key, Native> {
  return new Map(names.map((name) => [name, method(type, prototype, name)]));
}

const STRING_METHODS = [
  ...["padStart", "padEnd", "slice", "substring", "trim", "toUpperCase", "toLowerCase", "toString"],
  ...["includes", "startsWith", "endsWith"],
];

const METHODS_BY_TYPE: Record<string, ReadonlyMap<Key, Native>> = {
  string: methodsOf("string", String.prototype, STRING_METHODS),
  number: methodsOf("number", Number.prototype, ["toString", "toFixed"]),
  bigint: methodsOf("bigint", BigInt.prototype, ["toString"]),
};

export function memberOfScalar(target: Scalar, key: Key): Value {
  const type = typeOf(target);
  if (type === "string" && key === "length") return typeof target === "string" ? target.length : new Unknown("integer");
  return METHODS_BY_TYPE[type]?.get(key) ?? giveUp();
}
