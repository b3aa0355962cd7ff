// Code that cannot be judged at all.
import type { Simulation } from "../../results/simulation.js";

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
