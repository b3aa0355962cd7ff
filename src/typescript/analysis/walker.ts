// The state of the walk along one path: its route, how deep it is, and who listens to it.
import type { ts } from "ts-morph";
import { giveUp, type Route } from "../../paths/route.js";
import type { FunctionNode } from "../load/syntax.js";
import { CancelId, Struct, Unknown, type Value } from "./values.js";

const MAX_DEPTH = 64;

/** Told of what the language itself does that matters to NDIS. */
export interface Listener {
  /** Runs a function of the checked code. */
  aroundCall(fn: FunctionNode, at: ts.Node, run: () => Value): Value;
  returned(statement: ts.ReturnStatement): void;
  usedCancelId(): void;
}

export class Walker {
  /** The value of the node that is `wanted`, once the walk has met it. */
  captured: Value;
  /** Where each number last came from a named constant of the shim. */
  readonly constants = new Map<Value, ts.Node>();
  listener!: Listener;

  private depth = 0;

  constructor(
    private readonly route: Route,
    readonly wanted: ts.Node,
  ) {}

  spend(steps = 1): void {
    this.route.spend(steps);
  }

  nested<Result>(run: () => Result): Result {
    if (++this.depth > MAX_DEPTH) giveUp();
    try {
      return run();
    } finally {
      this.depth--;
    }
  }

  truthy(value: Value): boolean {
    if (!(value instanceof Unknown)) return Boolean(value);
    return (value.truth ??= this.route.choose());
  }

  /** The result of a computation that is not followed. A structure could be changed by it, so that ends the path. */
  opaque(...inputs: Value[]): Unknown {
    if (inputs.some((input) => input instanceof Struct)) giveUp();
    return this.blur(...inputs);
  }

  /** The result of a computation that is not followed, but is known only to read its inputs. */
  blur(...inputs: Value[]): Unknown {
    if (inputs.some((input) => input instanceof CancelId && input.isParameter)) this.listener.usedCancelId();
    return new Unknown();
  }
}
