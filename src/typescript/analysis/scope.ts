// Variables, by lexical scope.
import { giveUp } from "../../paths/route.js";
import type { Class, Struct, Value } from "./values.js";

export interface Binding {
  value: Value;
  /** Set for an import, which follows the exporting module's variable. */
  resolve?: () => Value;
  isShim?: boolean;
}

/** What a function call provides to the code inside it, arrow functions included. */
export interface Frame {
  self: Value;
  home?: Struct;
  /** The class whose constructor is running. */
  constructing?: Class;
  onYield?: (item: Value) => void;
}

export class Scope {
  readonly bindings = new Map<string, Binding>();

  constructor(
    readonly parent: Scope | null,
    readonly frame: Frame = parent?.frame ?? { self: undefined },
    /** `var` declares here. */
    readonly isFunction = parent === null,
  ) {}

  find(name: string): Binding | undefined {
    return this.bindings.get(name) ?? this.parent?.find(name);
  }

  declare(name: string, value: Value): void {
    this.bindings.set(name, { value });
  }

  ofFunction(): Scope {
    return this.isFunction ? this : this.parent!.ofFunction();
  }

  get(name: string): Value {
    const binding = this.find(name) ?? giveUp();
    return binding.resolve ? binding.resolve() : binding.value;
  }

  set(name: string, value: Value): void {
    const binding = this.find(name);
    if (!binding || binding.resolve) giveUp();
    binding.value = value;
  }

  /** The scope of the next turn of a `for` loop, which closures of this turn do not see. */
  copy(): Scope {
    const next = new Scope(this.parent, this.frame, false);
    for (const [name, { value }] of this.bindings) next.declare(name, value);
    return next;
  }
}
