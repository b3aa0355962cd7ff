// What the analysis knows of a value: a number, or an unknown with a number added. An address is one of those too.
import type { Place } from "../../results/faults.js";

export interface Unknown {
  /** The same on every path that meets it. */
  key: string;
  /** Only outside code knows it, so no finding may rest on which way a test of it goes. */
  isGuess: boolean;
  /** What it is the address of, if that is something of its own. Nothing that the context held can point at what is `new`. */
  object?: "context" | "global" | "new";
  /** A global's or a function's link name. */
  name?: string;
  /** For the address of an element: that of its array. */
  array?: Unknown;
  /** What it was read from, if the path found it there. */
  holder?: Unknown;
  /** A list lies there. */
  isList?: boolean;
  /** It is worked out from one other. `shape` is the same for the same working, and `hints` are the numbers in it. */
  derived?: { root: Unknown; apply(root: bigint): bigint; shape: string; hints: bigint[] };
}

export interface Value {
  unknown?: Unknown;
  offset: bigint;
  /** Where a constant was written. */
  origin?: () => Place;
}

export function known(value: bigint | number): Value {
  return { offset: BigInt(value) };
}

export function valueOf(unknown: Unknown): Value {
  return { unknown, offset: 0n };
}

export function moved({ unknown, offset }: Value, bytes: bigint | number): Value {
  return { unknown, offset: offset + BigInt(bytes) };
}

export function keyOf({ unknown, offset }: Value): string {
  return `${unknown?.key ?? ""}+${offset}`;
}

export function rootOf({ unknown }: Value): Unknown | undefined {
  return unknown?.derived?.root ?? unknown;
}

/** The value, given that of its root. */
export function valueAt({ unknown, offset }: Value, root: bigint): bigint {
  return (unknown ? (unknown.derived?.apply(root) ?? root) : 0n) + offset;
}

/** Makes each unknown once in a path. */
export class Unknowns {
  private readonly made = new Map<string, Unknown>();
  private serial = 0;

  /** @param keys short names for descriptions, shared by all the paths. */
  constructor(private readonly keys: Map<string, string>) {}

  get(description: string, traits: Omit<Unknown, "key">): Unknown {
    if (!this.keys.has(description)) this.keys.set(description, `u${this.keys.size}`);
    const key = this.keys.get(description)!;
    if (!this.made.has(key)) this.made.set(key, { ...traits, key });
    return this.made.get(key)!;
  }

  guess(): Value {
    return valueOf(this.get(`guess ${this.serial++}`, { isGuess: true }));
  }

  object(): Value {
    return valueOf(this.get(`object ${this.serial++}`, { isGuess: false, object: "new" }));
  }

  /** A function of a value that has an unknown. */
  derive(from: Value, step: string, hint: bigint, apply: (value: bigint) => bigint): Value {
    const root = rootOf(from)!;
    const { shape = "", hints = [] } = from.unknown!.derived ?? {};
    const derived = {
      root,
      apply: (x: bigint) => apply(valueAt(from, x)),
      shape: `${shape}+${from.offset} ${step}`,
      hints: [...hints, hint, -from.offset],
    };
    // A long working is one that goes round a loop, and is followed no further.
    if (hints.length > 40) return this.guess();
    return valueOf(this.get(`${root.key}${derived.shape}`, { isGuess: root.isGuess, derived }));
  }
}
