// The points of a call at which it can be interrupted. The model reports them, and the search chooses among them.
import type { PointKind } from "./scenario.js";

export interface Point {
  kind: PointKind;
  nth: number;
  site: number;
  /** The call has looked at the queue before this point and is about to look again. */
  isBetweenLooks: boolean;
  /** All that the call knows of the queue is whether it was empty. */
  hasOnlyPeeked: boolean;
  /** The call is itself an interruption. */
  isNested: boolean;
  /** The IDs now in a lone handler's queue, as letters. */
  queue: string;
  /** A whole filter has a list below, or an armed timer. */
  canComplete: boolean;
  canFire: boolean;
}

/** Asks for the points that one step of a scenario reaches, with no lock held, after its last interruption. */
export interface Survey {
  step: number;
  kinds: readonly PointKind[];
  /** The model adds them here. */
  points: Point[];
}
