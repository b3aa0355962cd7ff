// What NDIS is to one path: the values that it gave out or was given, and the path state that hears of each call.
import type { ts } from "ts-morph";
import type { PathState } from "../../../paths/path-state.js";
import { present } from "../../../results/assert.js";
import { parsedOf, placeOf } from "../../load/parsed.js";
import { isEarlyReturn, nameNodeOf, type FunctionNode } from "../../load/syntax.js";
import { PlainObject, type FunctionObject, type Value } from "../values.js";
import type { Listener } from "../walker.js";

export class SpinLock extends PlainObject {}

/** What a whole filter gave to NdisFRegisterFilterDriver. */
export interface Registration {
  driverContext: Value;
  attach: FunctionObject | undefined;
  restart: FunctionObject | undefined;
  send: FunctionObject | undefined;
  cancel: FunctionObject | undefined;
}

export class Kernel implements Listener {
  readonly filterHandle = new PlainObject();
  /** The SourceHandle of the NBLs that the driver above sends. */
  readonly protocolHandle = new PlainObject();
  registration: Registration | undefined;
  moduleContext: Value;
  /** A timer has been armed or an NBL sent down, so NDIS may have a reason to call the filter. */
  mayCallBack = false;
  /** Where the code last named a constant of the shim with each value. */
  readonly constants = new Map<Value, ts.Node>();

  constructor(
    readonly state: PathState,
    /** The handlers, whose own tags are not those of a helper. */
    private readonly handlers: ReadonlySet<ts.Node>,
  ) {}

  aroundCall(fn: FunctionNode, at: ts.Node, run: () => Value): Value {
    const { state } = this;
    const file = present(parsedOf(fn), "a function that is walked lies in a checked file");
    const allowed = file.annotated.get(fn);
    if (!allowed || this.handlers.has(fn)) return state.inFunction(fn, run);
    const name = nameNodeOf(fn)?.getText() ?? "The helper";
    return state.processor.callHelper(name, allowed, placeOf(at), () => state.inFunction(fn, run));
  }

  returned(statement: ts.ReturnStatement): void {
    if (isEarlyReturn(statement)) this.state.returnEarly(placeOf(statement));
  }

  usedCancelId(): void {
    this.state.useCancelId();
  }
}
