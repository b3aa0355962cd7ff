// Variables, by lexical scope. To use one before its declaration has run, or to assign to a constant, ends the path.
import type { ts } from "ts-morph";
import { giveUp } from "../../../paths/route.js";
import { globalValue } from "../library/globals.js";
import type { Namespace, OrdinaryObject, PrivateName, Value } from "../values.js";
import type { Layout, Variable } from "./hoisting.js";

/** An imported name, which follows the exporting module's variable. */
export class Import {
  constructor(
    readonly module: Namespace,
    readonly name: string,
  ) {}
}

/** What a call provides to the code inside it, arrow functions included. */
export interface Frame {
  /** The value of `this`. */
  self: Value;
  /** The object whose prototype `super.key` searches. */
  home?: OrdinaryObject;
  /** What `super(...)` does. It is set only until that call, and `this` cannot be used while it is. */
  callSuper?: (args: Value[], at: ts.Node) => void;
  /** What `yield` does. */
  onYield?: (item: Value) => void;
}

export class Scope {
  /** The private names that a class declares, in the scope of its body. */
  privateNames: ReadonlyMap<string, PrivateName> | undefined;
  /** By slot, with a hole for each variable that has had no value yet. */
  private values: (Value | Import)[] = [];

  constructor(
    private readonly parent: Scope | null,
    private readonly layout: Layout,
    readonly frame: Frame = parent?.frame ?? { self: undefined },
  ) {}

  /** The scope for a block. Most declare nothing, and need none of their own. */
  inner(layout: Layout): Scope {
    return layout.variables.size === 0 ? this : new Scope(this, layout);
  }

  /** The scope for the next turn of a `for` loop, which closures of this turn do not see. */
  copy(): Scope {
    const next = new Scope(this.parent, this.layout, this.frame);
    next.values = this.values.slice();
    return next;
  }

  declares(name: string): boolean {
    return this.layout.variables.has(name);
  }

  /** Gives a variable of this very scope its first value. */
  initialise(name: string, value: Value | Import): void {
    const { slot } = this.layout.variables.get(name) ?? giveUp();
    this.values[slot] = value;
  }

  get(name: string, at: ts.Node): Value {
    const variable = this.layout.variables.get(name);
    if (!variable) return this.parent ? this.parent.get(name, at) : globalValue(name);
    const value = this.values[variable.slot];
    if (value instanceof Import) return value.module.read(value.name, at);
    if (value === undefined && !this.isReady(variable)) giveUp();
    return value;
  }

  set(name: string, value: Value): void {
    const variable = this.layout.variables.get(name);
    if (!variable) {
      // The globals are frozen, and strict code cannot add one.
      if (!this.parent) giveUp();
      this.parent.set(name, value);
      return;
    }
    if (variable.kind === "const" || !this.isReady(variable)) giveUp();
    this.values[variable.slot] = value;
  }

  privateName(text: string): PrivateName {
    return this.privateNames?.get(text) ?? this.parent?.privateName(text) ?? giveUp();
  }

  /** Whether a variable has left its temporal dead zone. */
  private isReady({ kind, slot }: Variable): boolean {
    return kind === "var" || slot in this.values;
  }
}

/** The value of `this`. */
export function selfIn({ frame }: Scope): Value {
  return frame.callSuper ? giveUp() : frame.self;
}
