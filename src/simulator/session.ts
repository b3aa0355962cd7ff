// What lasts through all the scenarios of one handler: the code, its budget, and what it was seen to do.
import type { CheckedCode, Probe } from "../sandbox/guest/probe.js";
import type { Simulation, Subject } from "./protocol.js";
import { CANCEL_IDS, type IdLetter } from "./scenario.js";

/** Steps (loop turns and function calls) that one call from NDIS may take, with no lists. */
export const BASE_BUDGET = 200_000;
/** Further steps for each pair of lists, so that a quadratic handler finishes. */
export const PAIR_BUDGET = 8;
/** Steps over all the scenarios of one handler. */
export const TOTAL_BUDGET = 60_000_000;
/** Once the code is known not to end, there is no need to wait as long again. */
const IMPATIENT_BUDGET = 1_000;

/** Ends the whole simulation with the verdict `error`. */
export class Refusal extends Error {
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
  /** The code asked for the IRQL, so it may act differently at each level. */
  knowsIrql = false;
  stateful: boolean;
  impatient = false;
  /** Whether the handler reads any ID of a mixed queue; undefined until that matters. */
  readsIds: boolean | undefined;
  /** The IDs that the letters of a scenario stand for, and any that were chosen for single lists. */
  ids: Record<IdLetter, bigint | null> = CANCEL_IDS;
  listIds: (bigint | null)[] | undefined;
  spent = 0;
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
    const used = this.granted - Math.max(this.probe.fuel, 0);
    this.spent += used;
    this.granted = this.impatient ? IMPATIENT_BUDGET + 50 * lists : BASE_BUDGET + PAIR_BUDGET * lists * lists;
    this.probe.fuel = this.granted;
    if (this.spent > TOTAL_BUDGET) {
      throw new Refusal("limit", `The code took more than ${TOTAL_BUDGET / 1e6} million steps over all scenarios.`);
    }
    this.code.allow(used, this.granted);
  }

  /** Takes the remaining steps away, so that code which catches HALT cannot loop or call. */
  stop(): void {
    this.granted -= Math.max(this.probe.fuel, 0);
    this.probe.fuel = 0;
  }
}
