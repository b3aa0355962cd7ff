// The values of symbolic execution. Each is a constant, or an unknown with a constant added. Addresses are values too:
// with `m` as the context, `&m->Lock` is the context's unknown plus 8.
import type { Place } from "../../results/faults.js";

interface Named {
  /** It is the same on every path that meets this unknown. */
  key: string;
  /**
   * Only code that the checker cannot see knows the value, so no finding may rest on which way a test of it goes.
   * Any other unknown belongs to the entry state, and a path may make assumptions about it.
   */
  isGuess: boolean;
}

/** The address of the handler's context. */
export interface ContextAddress extends Named {
  kind: "context";
}

/** The address of a global or of a function. */
export interface GlobalAddress extends Named {
  kind: "global";
  linkName: string;
}

/** The address of a local, or of memory that the path has allocated. Nothing that the context held can point at it. */
export interface FreshAddress extends Named {
  kind: "fresh";
}

/** A number or a pointer that comes from outside the path, such as `m->Count` when it is first read. */
export interface Input extends Named {
  kind: "input";
  /** The address from which it was read: `m`, in that example. */
  holder: Unknown | undefined;
}

/** The address of an element whose index is not constant, such as `&m->Queues[m->Current]`. */
export interface ElementAddress extends Named {
  kind: "element";
  /** The outermost address that the array lies at: `m`, in that example. */
  array: Unknown;
}

/** The result of arithmetic on one other unknown, its root, such as `(m->Flags >> 4) & 3`. */
export interface Computed extends Named {
  kind: "computed";
  root: Unknown;
  apply(root: bigint): bigint;
  /** It is the same for the same arithmetic on any root. */
  shape: string;
  /** The constants in the arithmetic. */
  hints: bigint[];
}

export type Unknown = ContextAddress | GlobalAddress | FreshAddress | Input | ElementAddress | Computed;

export interface Value {
  unknown?: Unknown;
  offset: bigint;
  /** Where a constant stands in the source. */
  origin?: () => Place;
}

/** A pointer that can be followed. */
export interface Address extends Value {
  unknown: Unknown;
}

export const POINTER_BYTES = 8;

export function constant(value: bigint | number): Value {
  return { offset: BigInt(value) };
}

export function valueOf(unknown: Unknown): Value {
  return { unknown, offset: 0n };
}

export function plus({ unknown, offset }: Value, amount: bigint | number): Value {
  return { unknown, offset: offset + BigInt(amount) };
}

export function isZero({ unknown, offset }: Value): boolean {
  return !unknown && offset === 0n;
}

/** Whether it is the address of an object of its own, and so differs from NULL and from that of any other. */
export function isObject(unknown: Unknown | undefined): boolean {
  return unknown?.kind === "context" || unknown?.kind === "global" || unknown?.kind === "fresh";
}

export function isComputed({ unknown }: Value): boolean {
  return unknown?.kind === "computed";
}

/** The address that an element's array lies at. Any other address is its own base. */
export function baseOf(unknown: Unknown): Unknown {
  return unknown.kind === "element" ? unknown.array : unknown;
}

export function keyOf({ unknown, offset }: Value): string {
  return `${unknown?.key ?? ""}+${offset}`;
}

export function rootOf({ unknown }: Value): Unknown | undefined {
  return unknown?.kind === "computed" ? unknown.root : unknown;
}

/** What a value comes to, for one value of its root. */
export function valueAt({ unknown, offset }: Value, root: bigint): bigint {
  if (!unknown) return offset;
  if (unknown.kind === "computed") return unknown.apply(root) + offset;
  return root + offset;
}
