// The steps that the checked code may take: in one call from NDIS, and over all its scenarios.
// In this file, a step is a turn of a loop or a call of a function. The probe counts them down as `fuel`.
import type { Probe } from "../../results/program.js";
import type { CheckedCode } from "../../sandbox/guest/guest.js";
import { Refusal } from "./refusal.js";

/** Steps that one call from NDIS may take, with no lists. */
export const BASE_BUDGET = 200_000;
/** Further steps for each pair of lists, so that a quadratic handler finishes. */
export const PAIR_BUDGET = 8;
/** Reads of an ID that one call may make, and further ones for each pair of lists. A walk that never ends meets this first. */
export const BASE_ID_READS = 5_000;
export const PAIR_ID_READS = 4;
/** Steps over all the scenarios of one handler. */
export const TOTAL_BUDGET = 60_000_000;
/** Once the lists are in disorder, there is no need to wait as long; and once the code is known not to end, even less. */
const SHORT_BUDGET = 1_000;
const IMPATIENT_BUDGET = 250;
const STEPS_PER_LIST = 50;
const BRIEF_BUDGET = 16;
const BRIEF_STEPS_PER_LIST = 4;
/** How many plain steps a logged one may cost. */
const LOGGED_WEIGHT = 16;

export class Budget {
  /** The search knows that the code can loop for ever, and gives each call only a few steps. */
  isImpatient = false;
  /** Code that is known not to end is being played again for its log, which needs only a few turns of its loop. */
  isBrief = false;
  /** A step that is logged and diagnosed takes more of the engine's work, and the sandbox must allow for that. */
  isLogged = false;
  /** A call has been seen to spin for the one that it interrupted, so such calls get only a few steps. */
  spinsForOthers = false;
  /** Past this many steps in all, the code cannot be judged. */
  total: number = TOTAL_BUDGET;
  /** Past this many, a scenario is abandoned, and its code is not to blame. While it is set, `total` does not apply. */
  ceiling = Infinity;
  /** The running call has fewer steps than are its due, because of the ceiling. */
  isCapped = false;
  spent = 0;
  idReadsLeft = 0;
  private granted = 0;
  private readonly probe: Probe;

  constructor(private readonly code: CheckedCode) {
    this.probe = code.probe;
  }

  /** Gives the code its steps for one call from NDIS. */
  refuel(lists: number): void {
    if (this.isBrief) this.grant(BRIEF_BUDGET + BRIEF_STEPS_PER_LIST * lists);
    else if (this.isImpatient) this.grant(IMPATIENT_BUDGET + STEPS_PER_LIST * lists);
    else this.grant(BASE_BUDGET + PAIR_BUDGET * lists * lists);
    this.idReadsLeft = BASE_ID_READS + PAIR_ID_READS * lists * lists;
  }

  /** Counts the steps that have been taken, and lets the code take so many more. */
  grant(steps: number): void {
    const { probe } = this;
    const used = probe.fuel > 0 ? this.granted - probe.fuel : this.granted;
    this.spent += used;
    const room = this.ceiling - this.spent;
    this.isCapped = steps > room;
    this.granted = this.isCapped ? Math.max(room, 0) : steps;
    probe.fuel = this.granted;
    if (this.spent > this.total && this.ceiling === Infinity)
      throw new Refusal("limit", `The code took more than ${this.total / 1e6} million steps over all scenarios.`);
    const weight = this.isLogged ? LOGGED_WEIGHT : 1;
    this.code.allow(weight * used, weight * this.granted);
  }

  /** After a fault that may well make the code loop, only a little more of it is worth running. */
  shorten(lists: number): void {
    this.limit(SHORT_BUDGET + STEPS_PER_LIST * lists);
  }

  /** Runs a call that interrupts another. */
  interpose(lists: number, call: () => void): void {
    if (!this.spinsForOthers) return call();
    const { fuel } = this.probe;
    this.shorten(lists);
    call();
    this.grant(fuel);
  }

  /** Takes steps away. With none left, code that catches HALT can neither loop nor call. */
  limit(steps: number): void {
    const excess = this.probe.fuel - steps;
    if (excess > 0) this.granted -= excess;
    if (excess > 0 || steps === 0) this.probe.fuel = steps;
  }

  /** Counts the steps of a scenario that has ended. */
  settle(): void {
    this.grant(0);
    this.isCapped = false;
  }
}
