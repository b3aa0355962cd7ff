// The domain of the abstract interpretation. A value is known exactly, or is symbolic: a primitive whose type is known.
// Objects are always known exactly. None of them is a live object of the host's, since checked code is only read.
import type { ts } from "ts-morph";
import { giveUp } from "../../paths/route.js";
import type { Walker } from "./walker.js";

export type Primitive = undefined | null | boolean | number | bigint | string | symbol;
export type Symbolic = Unknown | CancelId;
export type Value = Primitive | Symbolic | HeapObject;
export type Key = string | symbol;

/** An `integer` is a number that is known to be whole and finite, so that `BigInt(Date.now())` cannot throw. */
export type UnknownType = "boolean" | "integer" | "number" | "bigint" | "string";

/** Any value of its type, such as the time or formatted text. */
export class Unknown {
  /** How the current path took it, once it has been a condition. */
  truth: boolean | undefined;

  constructor(readonly type: UnknownType) {}
}

/** A cancel ID, which is never zero and is known only by which others it equals. An entry state has two. */
export class CancelId {
  readonly type = "bigint";

  constructor(
    /** It equals the ID that is cancelled. */
    readonly matches: boolean,
    /** It came from the handler's parameter, and not from an NBL. */
    readonly isParameter: boolean,
  ) {}
}

export abstract class HeapObject {
  /** Without a member, any value would have this type. */
  declare private readonly isHeapObject: true;
}

/** A property with a getter, a setter or both. */
export class Accessor {
  get: Value;
  set: Value;
}

export type Property = Value | Accessor;

/** A name such as `#done`. Each evaluation of a class makes its own, so two of the same spelling differ. */
export class PrivateName {
  constructor(readonly isMethod: boolean) {}
}

/** An object that keeps its properties in a table. */
export abstract class OrdinaryObject extends HeapObject {
  isFrozen = false;
  readonly properties = new Map<Key, Property>();
  privateMembers: Map<PrivateName, Property> | undefined;

  /** @param prototype null stands for `Object.prototype`, or for `Function.prototype` in a function. */
  constructor(readonly prototype: OrdinaryObject | null = null) {
    super();
  }
}

/** What an object literal, an enum or the constructor of a class makes. */
export class PlainObject extends OrdinaryObject {
  /** An error has properties that are not enumerable, and a `toString` of its own. */
  isError = false;
}

export class ArrayObject extends HeapObject {
  isFrozen = false;

  /** @param items has a hole wherever the checked code's array has one. */
  constructor(readonly items: Value[]) {
    super();
  }
}

export type CollectionKind = "Map" | "Set" | "WeakMap" | "WeakSet";

export class Collection extends HeapObject {
  /** In a set, each value is its own key. */
  readonly entries = new Map<unknown, [key: Value, value: Value]>();

  constructor(readonly kind: CollectionKind) {
    super();
  }
}

/** Takes one item of an iteration, and says whether it wants another. */
export type Consumer = (item: Value) => boolean;

/** An iterator that can be used once, as a whole. It pushes its items to a consumer, and has no `next`. */
export class Sequence extends HeapObject {
  isStarted = false;

  constructor(readonly drive: (consume: Consumer) => void) {
    super();
  }
}

/** An object that answers reads and writes itself. It ends the path at any that it does not model. */
export abstract class ExoticObject extends HeapObject {
  abstract read(key: string, at: ts.Node): Value;

  write(_key: string, _value: Value, _at: ts.Node): void {
    giveUp();
  }
}

/** A structure whose field accesses are events. In all else it is like a plain object: it is no array, for one. */
export abstract class WatchedObject extends ExoticObject {}

/** The exports of a module or a namespace, or the members of a built-in such as `Math`. It cannot be written. */
export class Namespace extends ExoticObject {
  constructor(readonly read: (name: string, at: ts.Node) => Value) {
    super();
  }
}

export interface Invocation {
  walker: Walker;
  /** The value of `this`. */
  self: Value;
  args: Value[];
  /** The syntax that made the call. */
  at: ts.Node;
}

export abstract class FunctionObject extends OrdinaryObject {
  /** Its syntax, if it is a function or a method of the checked code. */
  abstract readonly node: ts.Node | undefined;

  abstract call(invocation: Invocation): Value;

  /** What `new` does. */
  construct(_invocation: Invocation): Value {
    giveUp();
  }
}

/** A function that `extends` and `instanceof` can name. */
export abstract class ClassObject extends FunctionObject {
  readonly node = undefined;
  abstract readonly instancePrototype: PlainObject;

  /** Runs the constructor on an instance of this class or of a subclass. */
  abstract initialise(instance: PlainObject, invocation: Invocation): void;

  override construct(invocation: Invocation): Value {
    const instance = new PlainObject(this.instancePrototype);
    this.initialise(instance, invocation);
    return instance;
  }
}

export type Behaviour = (invocation: Invocation) => Value;

/** A function of the shim or the standard library. It is frozen, as in the sandbox, so all paths can share it. */
export class Native extends FunctionObject {
  readonly node = undefined;
  override isFrozen = true;

  constructor(
    readonly call: Behaviour,
    override readonly construct: Behaviour = giveUp,
  ) {
    super();
  }
}

/** A `throw` statement of the checked code, on its way to a `catch`. Where the language itself throws, the path ends. */
export class Thrown {
  constructor(readonly value: Value) {}
}

export function withProperties<Target extends OrdinaryObject>(target: Target, values: Record<string, Value>): Target {
  for (const [key, value] of Object.entries(values)) target.properties.set(key, value);
  return target;
}

/** A built-in of which only these members are modelled. */
export function namespaceOf(members: Record<string, Value>): Namespace {
  return new Namespace((name) => (Object.hasOwn(members, name) ? members[name] : giveUp()));
}

export function isPrimitive(value: Value): value is Primitive {
  return typeof value !== "object" || value === null;
}

export function isSymbolic(value: Value): value is Symbolic {
  return value instanceof Unknown || value instanceof CancelId;
}

export function isNullish(value: Value): value is null | undefined {
  return value === null || value === undefined;
}

/** What `typeof` gives. */
export function typeOf(value: Value): string {
  if (value instanceof FunctionObject) return "function";
  if (!isSymbolic(value)) return typeof value;
  return value.type === "integer" ? "number" : value.type;
}
