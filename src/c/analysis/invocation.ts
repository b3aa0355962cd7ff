// A call of a primitive, as its model sees it.
import { giveUp } from "../../paths/route.js";
import type { Execution } from "./execution.js";
import type { Value } from "./values.js";

export class Invocation {
  /** @param name that of the function that the driver called: "NdisAcquireSpinLock", and not "NdisCheckAcquire". */
  constructor(
    readonly execution: Execution,
    readonly name: string,
    private readonly args: Value[],
  ) {}

  /** An argument as the code gave it. A call that lacks it, as one with no prototype can, ends the path. */
  argument(index: number): Value {
    return this.args[index] ?? giveUp();
  }

  /** An argument in its simplest form. */
  resolved(index: number): Value {
    return this.execution.condition.resolve(this.argument(index));
  }

  /** An argument that must be a constant for the path to go on. */
  number(index: number): number {
    return this.execution.condition.numberOf(this.argument(index));
  }

  /** Has the path state check the call against its function's IRQL limits. */
  checkLevel(): void {
    this.execution.pathState.processor.callShim(this.name, this.execution.site());
  }
}
