// Makes the unknowns of one path. Each is made once for its description (hash-consing), so `m->Count & 3` is the same
// object wherever the code works it out, and two unknowns can be compared with `===`.
import { present } from "../../results/assert.js";
import { rootOf, valueAt, valueOf, type Computed, type Unknown, type Value } from "./values.js";

/** Arithmetic with more constants than this is going round a loop, and is followed no further. */
const MAX_HINTS = 40;

/** Gives each description a short key. All the paths through a handler share one, so that they agree on the keys. */
export class Keys {
  private readonly byDescription = new Map<string, string>();

  of(description: string): string {
    const existing = this.byDescription.get(description);
    if (existing !== undefined) return existing;
    const key = `u${this.byDescription.size}`;
    this.byDescription.set(description, key);
    return key;
  }
}

/** One piece of arithmetic on a value. */
export interface Operation {
  name: string;
  /** The constant that takes part in it. */
  hint: bigint;
  apply(operand: bigint): bigint;
}

export class Unknowns {
  private readonly byKey = new Map<string, Unknown>();
  private serial = 0;

  constructor(private readonly keys: Keys) {}

  private intern(description: string, make: (key: string) => Unknown): Unknown {
    const key = this.keys.of(description);
    const existing = this.byKey.get(key);
    if (existing) return existing;
    const unknown = make(key);
    this.byKey.set(key, unknown);
    return unknown;
  }

  private numbered(word: string): string {
    this.serial++;
    return `${word} ${this.serial}`;
  }

  context(): Unknown {
    return this.intern("context", (key) => ({ kind: "context", key, isGuess: false }));
  }

  global(linkName: string): Unknown {
    return this.intern(`@${linkName}`, (key) => ({ kind: "global", key, isGuess: false, linkName }));
  }

  /** The address of a new object. */
  fresh(): Value {
    return valueOf(this.intern(this.numbered("object"), (key) => ({ kind: "fresh", key, isGuess: false })));
  }

  input(description: string, isGuess: boolean): Unknown {
    return this.intern(description, (key) => ({ kind: "input", key, isGuess, holder: undefined }));
  }

  /** What memory held, so many bytes from an address, before the path began. */
  contents(holder: Unknown, offset: number): Unknown {
    const { isGuess } = holder;
    return this.intern(`${holder.key}[${offset}]`, (key) => ({ kind: "input", key, isGuess, holder }));
  }

  /** A new value, which may be anything. */
  guess(): Value {
    return valueOf(this.input(this.numbered("guess"), true));
  }

  element(description: string, array: Unknown, isGuess: boolean): Unknown {
    return this.intern(description, (key) => ({ kind: "element", key, isGuess, array }));
  }

  /** @param operand is not a constant. */
  compute(operand: Value, operation: Operation): Value {
    const root = present(rootOf(operand), "arithmetic on constants is done at once");
    const earlier = operand.unknown?.kind === "computed" ? operand.unknown : { shape: "", hints: [] };
    if (earlier.hints.length > MAX_HINTS) return this.guess();
    const shape = `${earlier.shape}+${operand.offset} ${operation.name}`;
    const make = (key: string): Computed => ({
      kind: "computed",
      key,
      isGuess: root.isGuess,
      root,
      apply: (value) => operation.apply(valueAt(operand, value)),
      shape,
      hints: [...earlier.hints, operation.hint, -operand.offset],
    });
    return valueOf(this.intern(`${root.key}${shape}`, make));
  }
}
