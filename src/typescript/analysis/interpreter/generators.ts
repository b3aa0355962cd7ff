// Generators, by inversion of control. The interpreter cannot pause, so the consumer runs inside each `yield`, which
// keeps events in their real order. To call `next` by hand ends the path.
import { giveUp } from "../../../paths/route.js";
import { Sequence, Thrown, type Consumer, type Value } from "../values.js";
import type { Frame } from "./scope.js";

/**
 * Unwinds a generator whose consumer has left, as `for (const nbl of walk()) break;` does.
 * It runs each `finally` on its way, and no `catch` takes it.
 */
export class Closing {
  /** @param cause what the consumer threw, if that is how it left. */
  constructor(readonly cause?: Thrown | Closing) {}
}

/** Whether the checked code is being unwound, and not the path ended. */
export function isUnwinding(error: unknown): error is Thrown | Closing {
  return error instanceof Thrown || error instanceof Closing;
}

/** Runs the consumer on one item. It gives a Closing if that wants no more. */
function offer(consume: Consumer, item: Value): Closing | undefined {
  try {
    return consume(item) ? undefined : new Closing();
  } catch (error) {
    if (!isUnwinding(error)) throw error;
    return new Closing(error);
  }
}

/** A `finally` that stops the closing, by a `yield`, a `return` or a `throw`, ends the path. */
function drive(frame: Frame, runBody: () => void, consume: Consumer): void {
  let closing: Closing | undefined;
  frame.onYield = (item) => {
    if (closing) giveUp();
    closing = offer(consume, item);
    if (closing) throw closing;
  };
  try {
    runBody();
  } catch (error) {
    if (!closing || !isUnwinding(error)) throw error;
    if (error !== closing) giveUp();
    if (closing.cause) throw closing.cause;
    return;
  }
  if (closing) giveUp();
}

export function makeGenerator(frame: Frame, runBody: () => void): Sequence {
  return new Sequence((consume) => drive(frame, runBody, consume));
}
