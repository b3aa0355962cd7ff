// Checked code shares a realm with the script that judges it. This makes the built-ins unchangeable,
// takes away the means of making code at run time, and fixes the clock and the random numbers.
import { present } from "../../results/assert.js";
import type { Probe } from "../../results/program.js";
import { disposalGlobals } from "./disposal.js";

const EPOCH = Date.UTC(2024, 0, 1);
const SEED = 0x2545f491;

export interface Realm {
  /** Evaluates code in the global scope. Checked code has no such function. */
  compile(code: string): unknown;
  /** Restarts the clock and the random numbers, and reads the clock from this probe. */
  reset(probe: Probe): void;
}

function define(target: object, key: PropertyKey, value: unknown): void {
  Object.defineProperty(target, key, { value, writable: true, configurable: true });
}

function ownField(target: object, key: PropertyKey): PropertyDescriptor {
  return present(Object.getOwnPropertyDescriptor(target, key), "each own key has a descriptor");
}

function refuseCode(): never {
  throw new EvalError("code cannot be made at run time in a driver");
}

/** Assigning to an object's `name` or `toString` must still work once its prototype is frozen. */
function allowOverrides(prototype: object): void {
  for (const key of Reflect.ownKeys(prototype)) {
    const field = ownField(prototype, key);
    if (!field.writable || !field.configurable) continue;
    const value: unknown = field.value;
    Object.defineProperty(prototype, key, {
      get: () => value,
      set(this: object, next: unknown) {
        if (this === prototype) throw new TypeError(`the built-in ${String(key)} cannot be replaced`);
        Object.defineProperty(this, key, { value: next, writable: true, enumerable: true, configurable: true });
      },
    });
  }
}

function freezeAll(roots: unknown[]): void {
  const seen = new Set<unknown>([globalThis]);
  for (const value of roots) {
    if (Object(value) !== value || seen.has(value)) continue;
    seen.add(value);
    Object.freeze(value);
    roots.push(Object.getPrototypeOf(value));
    for (const key of Reflect.ownKeys(value as object)) {
      const field: { value?: unknown; get?: unknown; set?: unknown } = ownField(value as object, key);
      roots.push(field.value, field.get, field.set);
    }
  }
}

function fixClock(now: () => number): void {
  const fixed = new Proxy(Date, {
    construct: (target, args, derived) =>
      Reflect.construct(target, args.length > 0 ? args : [now()], derived) as object,
    apply: (target) => new target(now()).toUTCString(),
  });
  define(Date, "now", now);
  define(Date.prototype, "constructor", fixed);
  define(globalThis, "Date", fixed);
}

/** This QuickJS returns a negative number from BigInt.asUintN when the top bit is set. */
export function fixAsUintN(): void {
  const signed = BigInt.asIntN.bind(BigInt);
  define(BigInt, "asUintN", (bits: number, value: bigint) => {
    const low = signed(bits, value);
    return low < 0n ? low + (1n << BigInt(Math.trunc(bits))) : low;
  });
}

export function hardenRealm(print: (...values: unknown[]) => unknown, library: object): Realm {
  const compile: (code: string) => unknown = globalThis.eval;
  let probe: Probe;
  let random = SEED;

  fixAsUintN();
  fixClock(() => EPOCH + Math.floor(++probe.now));
  define(Math, "random", () => {
    random = (Math.imul(random, 1664525) + 1013904223) >>> 0;
    return random / 2 ** 32;
  });
  define(globalThis, "console", { log: print, info: print, warn: print, error: print, debug: print });
  if (!Symbol.dispose) define(Symbol, "dispose", Symbol("Symbol.dispose"));
  for (const [name, value] of Object.entries(disposalGlobals())) define(globalThis, name, value);

  const functions = compile(
    "[function () {}, function* () {}, async function () {}, async function* () {}]",
  ) as object[];
  refuseCode.prototype = Function.prototype;
  for (const sample of functions) define(Object.getPrototypeOf(sample) as object, "constructor", refuseCode);
  define(globalThis, "Function", refuseCode);
  define(globalThis, "eval", refuseCode);

  // Some prototypes can be reached only through a value.
  const unnamed = compile(`[[].values(), new Map().keys(), new Set().keys(), ""[Symbol.iterator](), "".matchAll(/./g),
    [].values().map(Number), Iterator.from({ next() {} })]`) as object[];
  const errors = [Error, EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError, AggregateError];
  const overridable = [Object, Function, Array, Map, Set, ...errors].map((type) => type.prototype as object);
  const globals = Reflect.ownKeys(globalThis);
  const roots = [...globals.map((key): unknown => Reflect.get(globalThis, key)), ...functions, ...unnamed, library];
  for (const prototype of overridable) {
    roots.push(...Object.values(Object.getOwnPropertyDescriptors(prototype)).map((field): unknown => field.value));
    allowOverrides(prototype);
  }
  freezeAll(roots);
  for (const key of globals) Object.defineProperty(globalThis, key, { writable: false, configurable: false });

  return {
    compile,
    reset(current) {
      probe = current;
      probe.now = 0;
      random = SEED;
    },
  };
}
