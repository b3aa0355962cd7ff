// Makes the unknowns of one path. Each is made once for its description (hash-consing), so `m->Count & 3` is the same
// object wherever the code works it out, and two unknowns can be compared with `===`.
import { giveUp } from "../../paths/route.js";
import { wrap } from "../ir/arithmetic.js";
import type { Operand } from "../ir/form.js";
import { isGuessedConstant } from "../primitives.js";
import {
  constant,
  hintsIn,
  isPlacedAddress,
  keyOf,
  plus,
  rootsOf,
  valueOf,
  type Address,
  type Computed,
  type ElementAddress,
  type Indexing,
  type Operation,
  type Unknown,
  type Value,
} from "./values.js";

/** A value that takes more operations than this is going round a loop, and ends the path. */
const MAX_OPERATIONS = 100;
const AS_NUMBER: Operation = { name: "number", bits: 64, apply: (address) => address };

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

function sizeOf({ unknown }: Value): number {
  return unknown?.kind === "computed" ? unknown.size : 0;
}

function makeComputed(key: string, operation: Operation, operands: Value[]): Computed {
  const size = operands.reduce((sum, operand) => sum + sizeOf(operand), 1);
  if (size > MAX_OPERATIONS) giveUp();
  const roots = [...new Set(operands.flatMap(rootsOf))];
  const constants = operands.map(({ unknown, offset }) => (unknown ? -offset : offset));
  const hints = [...new Set([...constants, ...operands.flatMap(hintsIn)])].filter((hint) => hint !== 0n);
  // Whether `(ULONG_PTR)&local & 15` is 0 is not for the entry state to say.
  const isGuess = roots.some((root) => root.isGuess || isPlacedAddress(root));
  return { kind: "computed", key, isGuess, bits: operation.bits, operation, operands, roots, hints, size };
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

  /** The value of an operand that needs no register: `5`, or `&Counters[2]`. */
  literal(operand: Exclude<Operand, { kind: "register" }>): Value {
    if (operand.kind === "symbol") return plus(valueOf(this.global(operand.name)), operand.offset);
    // It stands for a name that no header defines.
    if (isGuessedConstant(operand.value)) return valueOf(this.namedGuess(`constant ${operand.value}`));
    return constant(operand.value);
  }

  private global(linkName: string): Unknown {
    return this.intern(`@${linkName}`, (key) => ({ kind: "global", key, isGuess: false, linkName }));
  }

  /** The address of a new object. */
  fresh(): Value {
    return valueOf(this.intern(this.numbered("object"), (key) => ({ kind: "fresh", key, isGuess: false })));
  }

  /** A value that may be anything, and is the same wherever it has this description. */
  namedGuess(description: string, bits = 64): Unknown {
    return this.intern(description, (key) => ({ kind: "input", key, isGuess: true, bits, source: undefined }));
  }

  /** A new value, which may be anything. The small form does not give the width of a call's result. */
  guess(bits = 64): Value {
    return valueOf(this.namedGuess(this.numbered(`guess of ${bits} bits`), bits));
  }

  /** What memory held at an address before the path began. */
  contents(source: Address, bits: number): Unknown {
    const { isGuess } = source.unknown;
    return this.intern(`[${keyOf(source)}]${bits}`, (key) => ({ kind: "input", key, isGuess, bits, source }));
  }

  /** The address of an element that the path has not met before. */
  element(indexing: Indexing, isGuess: boolean): ElementAddress {
    const { start, index, scale } = indexing;
    return { kind: "element", key: this.keys.of(`${keyOf(start)}[${keyOf(index)}*${scale}]`), isGuess, indexing };
  }

  /** The result of an operation on resolved values. It is a constant if they all are. */
  compute(operation: Operation, operands: Value[]): Value {
    if (operands.every(({ unknown }) => !unknown))
      return constant(wrap(operation.bits, operation.apply(...operands.map(({ offset }) => offset))));
    const description = `${operation.name}${operation.bits}(${operands.map(keyOf).join()})`;
    return valueOf(this.intern(description, (key) => makeComputed(key, operation, operands)));
  }

  /** An address as a number, which makes it a guess. */
  asNumber(address: Value): Value {
    return this.compute(AS_NUMBER, [address]);
  }
}
