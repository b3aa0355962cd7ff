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
    /** A filter that is `unstarted` may only lack something that the model does not give. */
    readonly kind: NonNullable<Simulation["problem"]>["kind"] | "unstarted",
    message: string,
  ) {
    super(message);
  }
}
