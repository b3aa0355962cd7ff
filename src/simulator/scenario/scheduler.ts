// Every choice of when to interrupt a call goes through a Scheduler.
import type { Action, Interruption, PointKind } from "./scenario.js";

export interface Point {
  kind: PointKind;
  nth: number;
  site: number;
  /** The call has looked at the queue before this point and is about to look again. */
  betweenLooks: boolean;
  /** All that the call knows of the queue is whether it was empty. */
  hasOnlyPeeked: boolean;
  /** The call is itself an interruption. */
  isNested: boolean;
  /** The processor holds a lock, so only re-entry can happen here. */
  locked: boolean;
  /** The IDs now in a lone handler's queue, as letters. */
  queue: string;
  /** A whole filter has a list below, or an armed timer. */
  canComplete: boolean;
  canFire: boolean;
}

export interface Scheduler {
  /** Whether it has any use for points of this kind. Some cost much to find. */
  wants(kind: PointKind): boolean;
  /** Whether it has no more use for any. */
  isSpent(): boolean;
  /**
   * What happens at this point, if anything. After an action it is asked again.
   * @param inspect tells more about the point, at a cost.
   */
  choose(kind: PointKind, nth: number, inspect: (kind: PointKind, nth: number) => Point): Action | undefined;
}

/** A scheduler that replaces the interruptions of one step of a scenario. */
export interface Steering {
  step: number;
  scheduler: Scheduler;
}

/** Performs the given interruptions in order. */
export class ScriptedScheduler implements Scheduler {
  /** The points that followed the last interruption, of those kinds that were to be noted. */
  readonly later: Point[] = [];
  private done = 0;

  constructor(
    private readonly script: Interruption[],
    private readonly noted: readonly PointKind[] = [],
  ) {}

  wants(kind: PointKind): boolean {
    return this.noted.includes(kind) || this.script.some(({ point }) => point === kind);
  }

  isSpent(): boolean {
    return this.done === this.script.length && this.noted.length === 0;
  }

  choose(kind: PointKind, nth: number, inspect: (kind: PointKind, nth: number) => Point): Action | undefined {
    const next = this.script[this.done];
    if (next === undefined) {
      if (this.noted.includes(kind)) this.later.push(inspect(kind, nth));
    } else if (next.point === kind && next.nth === nth) {
      this.done++;
      return next.action;
    }
    return undefined;
  }
}
