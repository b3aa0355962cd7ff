// The classes of error that checked code can throw or extend.
import { giveUp } from "../../../paths/route.js";
import { toText } from "../runtime/conversions.js";
import { ClassObject, PlainObject, Unknown, withProperties, type Invocation, type Value } from "../values.js";

class ErrorClass extends ClassObject {
  override isFrozen = true;
  /** All paths share it. Checked code cannot reach it, since a read of `prototype` or `__proto__` ends the path. */
  readonly instancePrototype: PlainObject;

  constructor(name: string, base?: ErrorClass) {
    super(base);
    this.instancePrototype = withProperties(new PlainObject(base?.instancePrototype), { name, message: "" });
  }

  /** `Error("full")` does what `new Error("full")` does. */
  call(invocation: Invocation): Value {
    return this.construct(invocation);
  }

  initialise(instance: PlainObject, { walker, args: [message, options] }: Invocation): void {
    if (options !== undefined) giveUp();
    instance.isError = true;
    if (message !== undefined) instance.properties.set("message", toText(walker, message));
    instance.properties.set("stack", new Unknown("string"));
  }
}

export const ERROR = new ErrorClass("Error");
export const TYPE_ERROR = new ErrorClass("TypeError", ERROR);
export const RANGE_ERROR = new ErrorClass("RangeError", ERROR);
