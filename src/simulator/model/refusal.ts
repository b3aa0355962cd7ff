// Code that cannot be judged at all.

/** Ends the whole simulation with the verdict `error`. */
export class Refusal extends Error {
  readonly #isOurs = true;

  /** Unlike `instanceof`, this runs none of the code of a proxy that the checked code may have thrown. */
  static is(error: unknown): error is Refusal {
    return typeof error === "object" && error !== null && #isOurs in error && error.#isOurs;
  }

  constructor(
    /** A filter that is `unstarted` may only lack something that the model does not give. */
    readonly kind: "setup" | "async" | "limit" | "unstarted",
    message: string,
  ) {
    super(message);
  }
}
