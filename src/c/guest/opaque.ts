// A value of C's that is an object to the model, which may ask only these two things of it.

export abstract class Opaque {
  /** A few words for a trace. */
  abstract describe(): string;

  /** The values that it leads to directly. */
  abstract parts(): unknown[];
}
