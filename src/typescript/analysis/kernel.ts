// What NDIS is to the walk: the values that it gave out or was given, and the account that it keeps.
import type { ts } from "ts-morph";
import type { PathState } from "../../paths/path-state.js";
import { parsedOf, placeOf } from "../load/parsed.js";
import { isEarlyReturn, nameNodeOf, type FunctionNode } from "../load/syntax.js";
import { Struct, type Value } from "./values.js";
import type { Listener, Walker } from "./walker.js";

export class SpinLock extends Struct {}

export class Kernel implements Listener {
  readonly handle = new Struct();
  /** What a whole filter gave to NDIS. */
  characteristics: Value;
  driverContext: Value;
  moduleContext: Value;

  constructor(
    readonly walker: Walker,
    readonly account: PathState,
    /** The handlers, whose own tags are not those of a helper. */
    private readonly handlers: ReadonlySet<ts.Node>,
  ) {
    walker.listener = this;
  }

  aroundCall(fn: FunctionNode, at: ts.Node, run: () => Value): Value {
    const { account } = this;
    const allowed = this.handlers.has(fn) ? undefined : parsedOf(fn)!.annotated.get(fn);
    if (!allowed) return account.inFunction(fn, run);
    const name = nameNodeOf(fn)?.getText() ?? "The helper";
    return account.processor.callHelper(name, allowed, placeOf(at), () => account.inFunction(fn, run));
  }

  returned(statement: ts.ReturnStatement): void {
    if (isEarlyReturn(statement)) this.account.returnEarly(placeOf(statement));
  }

  usedCancelId(): void {
    this.account.useCancelId();
  }
}
