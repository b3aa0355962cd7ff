// Every choice of when to interrupt a cancel goes through a Scheduler.
import type { Action, Interruption, PointKind } from "./scenario.js";

export interface Point {
  kind: PointKind;
  nth: number;
  /** The call has looked at the queue before this point and is about to look again. */
  betweenLooks: boolean;
  /** The processor holds a lock, so only re-entry can happen here. */
  locked: boolean;
  /** The IDs now in a lone handler's queue, as letters. */
  queue: string;
  /** A whole filter has a list below, or an armed timer. */
  canComplete: boolean;
  canFire: boolean;
}

export interface Scheduler {
  /** What happens at this point, if anything. After an action it is asked again. */
  choose(point: Point): Action | undefined;
}

/** Performs the given interruptions in order, and notes the points that follow the last of them. */
export class ScriptedScheduler implements Scheduler {
  readonly later: Point[] = [];
  private done = 0;

  constructor(private readonly script: Interruption[]) {}

  choose(point: Point): Action | undefined {
    const next = this.script[this.done];
    if (!next) this.later.push(point);
    else if (next.point === point.kind && next.nth === point.nth) {
      this.done++;
      return next.action;
    }
    return undefined;
  }
}
