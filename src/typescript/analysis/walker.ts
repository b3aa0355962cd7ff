// What the interpreter needs on one path, whatever it evaluates: the route, the budget, and who listens.
import type { ts } from "ts-morph";
import { giveUp, type Route } from "../../paths/route.js";
import type { FunctionNode } from "../load/syntax.js";
import { CancelId, Unknown, type UnknownType, type Value } from "./values.js";

const MAX_DEPTH = 64;

/** Told of what the language itself does that matters to NDIS. */
export interface Listener {
  /** Runs a function of the checked code. */
  aroundCall(fn: FunctionNode, at: ts.Node, run: () => Value): Value;
  returned(statement: ts.ReturnStatement): void;
  usedCancelId(): void;
}

export class Walker {
  /** The value of the wanted node, once the walk has met it. */
  captured: Value;
  private depth = 0;

  constructor(
    private readonly route: Route,
    readonly listener: Listener,
    /** The expression or function declaration whose value is the handler or DriverEntry. */
    private readonly wanted: ts.Node,
  ) {}

  spend(steps = 1): void {
    this.route.spend(steps);
  }

  /** Keeps the value of a node, if that is the wanted one. */
  capture(node: ts.Node, value: Value): void {
    if (node === this.wanted) this.captured = value;
  }

  /** Runs something that the checked code can make recursive. */
  nested<Result>(run: () => Result): Result {
    if (this.depth >= MAX_DEPTH) giveUp();
    this.depth++;
    try {
      return run();
    } finally {
      this.depth--;
    }
  }

  /** An unknown value splits the path, the first time that it is a condition. */
  isTruthy(value: Value): boolean {
    if (!(value instanceof Unknown)) return Boolean(value);
    value.truth ??= this.route.choose();
    return value.truth;
  }

  /** Notes that a value decides something. If it is the handler's CancelId, the handler may be comparing IDs. */
  use(value: Value): void {
    if (value instanceof CancelId && value.isParameter) this.listener.usedCancelId();
  }

  /** The result of a computation that only reads its inputs, and cannot throw. */
  unknown(type: UnknownType, ...inputs: Value[]): Unknown {
    for (const input of inputs) this.use(input);
    return new Unknown(type);
  }
}
