// The methods of functions. One that is not here ends the path.
import { asFunction, call } from "../runtime/calls.js";
import { Native, type Invocation, type Key, type Value } from "../values.js";

function callWithSelf({ walker, self: fn, args, at }: Invocation): Value {
  const [self, ...rest] = args;
  return call(walker, fn, self, rest, at);
}

function bind(binding: Invocation): Native {
  const fn = asFunction(binding.self);
  const [self, ...bound] = binding.args;
  return new Native(({ walker, args, at }) => call(walker, fn, self, [...bound, ...args], at));
}

export const FUNCTION_METHODS: ReadonlyMap<Key, Native> = new Map([
  ["call", new Native(callWithSelf)],
  ["bind", new Native(bind)],
]);
