// What lasts through all the scenarios of one handler: the code, its budget, and what it was seen to do.
import type { CheckedCode, Probe } from "../sandbox/guest/probe.js";
import type { Simulation, Subject } from "./protocol.js";
import { CANCEL_IDS, type IdLetter } from "./scenario.js";

/** Steps (loop turns and function calls) that one call from NDIS may take, with no lists. */
export const BASE_BUDGET = 200_000;
/** Further steps for each pair of lists, so that a quadratic handler finishes. */
export const PAIR_BUDGET = 8;
/** Reads of an ID that one call may make, and further ones for each pair of lists. A walk that never ends meets this first. */
export const BASE_ID_READS = 5_000;
export const PAIR_ID_READS = 4;
/** Steps over all the scenarios of one handler. */
export const TOTAL_BUDGET = 60_000_000;
/** Once the code is known not to end, there is no need to wait as long again. */
function shortBudget(lists: number): number {
  return 1_000 + 50 * lists;
}

/** Ends the whole simulation with the verdict `error`. */
export class Refusal extends Error {
  readonly #isOurs = true;

  /** Unlike `instanceof`, this runs none of a proxy's code. */
  static is(error: unknown): error is Refusal {
    return typeof error === "object" && error !== null && #isOurs in error && error.#isOurs;
  }

  constructor(
    readonly kind: NonNullable<Simulation["problem"]>["kind"],
    message: string,
  ) {
    super(message);
  }
}

export class Session {
  readonly probe: Probe;
  readonly seen = { match: false, unlink: false, complete: false, forward: false };
  tookMatch = false;
  heldSends = false;
  allocates = false;
  /** A whole filter reads IDs outside its cancel handler, as one does that files its sends by ID. */
  readsIdsEarly = false;
  /** The code asked for the IRQL, so it may act differently at each level. */
  knowsIrql = false;
  stateful: boolean;
  /** The top level has run. Without state, there is no need to run it again. */
  isLoaded = false;
  /** Some call looked at the queue twice, with a moment between in which it could have changed. */
  looksTwice = false;
  /** Some call took a lock again after releasing it, and so may have kept any pointer from inside the queue. */
  holdsTwice = false;
  impatient = false;
  exploring = false;
  /** Whether the handler reads any ID of a mixed queue; undefined until that matters. */
  readsIds: boolean | undefined;
  /** The IDs that the letters of a scenario stand for, and any that were chosen for single lists. */
  ids: Record<IdLetter, bigint | null> = CANCEL_IDS;
  listIds: (bigint | null)[] | undefined;
  spent = 0;
  idReadsLeft = 0;
  private granted = 0;

  constructor(
    readonly subject: Subject,
    readonly code: CheckedCode,
  ) {
    this.probe = code.probe;
    this.stateful = subject.stateful;
  }

  /** Gives the code its steps for one call from NDIS. */
  refuel(lists: number): void {
    const { fuel } = this.probe;
    const used = fuel > 0 ? this.granted - fuel : this.granted;
    this.spent += used;
    this.granted = this.impatient ? shortBudget(lists) : BASE_BUDGET + PAIR_BUDGET * lists * lists;
    this.probe.fuel = this.granted;
    this.idReadsLeft = BASE_ID_READS + PAIR_ID_READS * lists * lists;
    if (this.spent > TOTAL_BUDGET) {
      throw new Refusal("limit", `The code took more than ${TOTAL_BUDGET / 1e6} million steps over all scenarios.`);
    }
    this.code.allow(used, this.granted);
  }

  /** After a fault that may well make the code loop, only a little more of it is worth running. */
  shorten(lists: number): void {
    this.limit(shortBudget(lists));
  }

  /** Takes steps away. With none left, code that catches HALT can neither loop nor call. */
  limit(steps: number): void {
    const excess = this.probe.fuel - steps;
    this.granted -= Math.max(excess, 0);
    if (excess > 0 || steps === 0) this.probe.fuel = steps;
  }
}
