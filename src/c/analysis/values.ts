// The values of symbolic execution. Each is a constant, or an unknown with a constant added. Addresses are values too:
// with `m` as the context, `&m->Lock` is the context's unknown plus 8.
import type { Place } from "../../results/faults.js";
import { wrap } from "../ir/arithmetic.js";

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
  bits: number;
  /** The address from which it was read, if it was. */
  source: Address | undefined;
}

/** The choice of one slot of an array. */
export interface Indexing {
  start: Address;
  index: Value;
  /** The size of a slot. */
  scale: number;
  /** How many slots there are, if the array's type says. */
  length: number | undefined;
}

/** The address of an element whose index is not constant, such as `&m->Queues[m->Current]`. */
export interface ElementAddress extends Named {
  kind: "element";
  indexing: Indexing;
}

export interface Operation {
  name: string;
  /** The width of its result. */
  bits: number;
  apply(...operands: bigint[]): bigint;
}

/** The result of arithmetic, such as `(m->Head + m->Count) & 7`. */
export interface Computed extends Named {
  kind: "computed";
  bits: number;
  operation: Operation;
  operands: Value[];
  /** The unknowns that it is made from, and that are not computed themselves: `m->Head` and `m->Count`. */
  roots: Unknown[];
  /** The constants in it: 7. */
  hints: bigint[];
  /** How many operations it takes to work it out. */
  size: number;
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

/** Whether it is an address whose number a compiler or an allocator chose, and the entry state does not. */
export function isPlacedAddress(unknown: Unknown | undefined): boolean {
  return isObject(unknown) || unknown?.kind === "element";
}

export function bitsOf(unknown: Unknown): number {
  return unknown.kind === "input" || unknown.kind === "computed" ? unknown.bits : POINTER_BYTES * 8;
}

export function isComputed({ unknown }: Value): boolean {
  return unknown?.kind === "computed";
}

/** The address that an element's array lies at. Any other address is its own base. */
export function baseOf(unknown: Unknown): Unknown {
  return unknown.kind === "element" ? baseOf(unknown.indexing.start.unknown) : unknown;
}

export function keyOf({ unknown, offset }: Value): string {
  return `${unknown?.key ?? ""}+${offset}`;
}

export function rootsOf({ unknown }: Value): Unknown[] {
  if (!unknown) return [];
  return unknown.kind === "computed" ? unknown.roots : [unknown];
}

export function hintsIn({ unknown }: Value): bigint[] {
  return unknown?.kind === "computed" ? unknown.hints : [];
}

/**
 * What a value comes to, given its roots. Adding the offset may overflow, so whatever uses it cuts it to its own width.
 */
export function evaluate({ unknown, offset }: Value, valueOfRoot: (root: Unknown) => bigint): bigint {
  if (!unknown) return offset;
  if (unknown.kind !== "computed") return valueOfRoot(unknown) + offset;
  const operands = unknown.operands.map((operand) => evaluate(operand, valueOfRoot));
  return wrap(unknown.bits, unknown.operation.apply(...operands)) + offset;
}
