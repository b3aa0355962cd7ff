// Invariants of the checker itself. A broken one is our fault, and is never reported as the checked code's.

export class BrokenInvariant extends Error {
  readonly #isOurs = true;

  /** Unlike `instanceof`, this runs none of the code of a proxy that the checked code may have thrown. */
  static is(error: unknown): error is BrokenInvariant {
    return typeof error === "object" && error !== null && #isOurs in error && error.#isOurs;
  }
}

/** @param invariant says what is always so, such as "a call is running". */
export function broken(invariant: string): never {
  throw new BrokenInvariant(`It should always hold that ${invariant}`);
}

export function assert(condition: unknown, invariant: string): asserts condition {
  if (!condition) broken(invariant);
}

/** The same value, which an invariant says is neither null nor undefined. */
export function present<Value>(value: Value | null | undefined, invariant: string): Value {
  return value ?? broken(invariant);
}

/** Ends a switch that has a case for every value. A new value then fails to compile. */
export function unreachable(value: never): never {
  throw new BrokenInvariant(`No case handles ${String(value)}`);
}
