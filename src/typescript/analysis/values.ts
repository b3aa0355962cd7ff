// The values that the analysis tracks. None of them is a live object of the host's: checked code is only read.
import type { ts } from "ts-morph";
import { giveUp } from "../../paths/route.js";
import type { FunctionNode } from "../load/syntax.js";
import type { Scope } from "./scope.js";

export type Primitive = undefined | null | boolean | number | bigint | string;
export type Value = Primitive | Unknown | CancelId | Struct;

/** The key that stands for `Symbol.iterator`. */
export const ITERATOR = "@@iterator";

/** A value that the analysis does not follow, such as the time or formatted text. It holds no Struct. */
export class Unknown {
  /** How the current path took it, once it has been a condition. */
  truth: boolean | undefined;
}

/** A cancel ID: never null or zero, and known only by which others it equals. */
export class CancelId {
  constructor(
    readonly matches: boolean,
    readonly isParameter: boolean,
  ) {}
}

export class Accessor {
  get: Value;
  set: Value;
}

export class Struct {
  readonly fields = new Map<string, Value | Accessor>();

  constructor(public prototype: Struct | null = null) {}
}

/** A structure of NDIS's, whose field accesses are events. */
export abstract class Watched extends Struct {
  abstract read(key: string, at: ts.Node): Value;
  abstract write(key: string, value: Value, at: ts.Node): void;
}

/** The exports of a module, looked up when they are used. */
export class Namespace extends Watched {
  constructor(
    private readonly lookUp: (name: string) => Value,
    readonly isShim = false,
  ) {
    super();
  }

  read(name: string): Value {
    return this.lookUp(name);
  }

  write(): never {
    giveUp();
  }
}

export class List extends Struct {
  constructor(public items: Value[]) {
    super();
  }
}

/** A Map, or a Set whose values are its keys. */
export class Table extends Struct {
  readonly entries = new Map<unknown, [Value, Value]>();

  constructor(readonly isSet: boolean) {
    super();
  }
}

/** An iterator that is driven to its end in one go, calling `each` for every item. */
export class Sequence extends Struct {
  started = false;

  constructor(readonly drive: (each: (item: Value) => void) => void) {
    super();
  }
}

export class Closure extends Struct {
  constructor(
    readonly node: FunctionNode,
    readonly scope: Scope,
    /** The object whose prototype `super` means. */
    readonly home?: Struct,
  ) {
    super();
  }
}

export class Class extends Struct {
  readonly instances = new Struct();

  constructor(
    readonly node: ts.ClassLikeDeclaration,
    readonly scope: Scope,
    readonly base: Value,
  ) {
    super(base instanceof Struct ? base : null);
  }
}

export type NativeCall = (args: Value[], at: ts.Node, self: Value) => Value;

/** A function of the shim or the standard library. */
export class Native extends Struct {
  constructor(readonly call: NativeCall) {
    super();
  }
}

/** A `throw` of the checked code, on its way to a `catch`. */
export class Thrown {
  constructor(readonly value: Value) {}
}

export function struct(fields: Record<string, Value>, target = new Struct()): Struct {
  for (const [key, value] of Object.entries(fields)) target.fields.set(key, value);
  return target;
}

export function isPrimitive(value: Value): value is Primitive {
  return typeof value !== "object" || value === null;
}
