// A value whose insides only its language's runtime understands, such as a pointer.

export abstract class Opaque {
  /** A few words for a trace. */
  abstract describe(): string;

  /** The values that it leads to directly. */
  abstract parts(): unknown[];
}
