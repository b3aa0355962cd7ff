// The uses of memory that would stop Windows, and the words that point at no memory at all.
import type { MemoryAccess, PointerFlaw } from "../../results/faults.js";
import { Opaque } from "./opaque.js";
import { describe } from "./describe.js";
import { Pointer, through, type Addressable, type Word } from "./pointer.js";
import { running } from "./running.js";

/** These may come of a wrong size or offset alone. */
const OF_LAYOUT: PointerFlaw[] = ["bounds", "index", "unset", "unset-lock"];

/** @param history where the object was made and freed. */
export function misuse(flaw: PointerFlaw, access: MemoryAccess, site: number, history?: string): never {
  const { world, probe } = running;
  probe.at = site;
  if (running.hasGuessedTypes && OF_LAYOUT.includes(flaw))
    world.scheduler.abandon("It uses memory whose layout is a guess.");
  const [, name, isCall] = running.noteOn(site) ?? [];
  const pointer = isCall ? `a pointer that ${name} is given` : name || "a pointer";
  return world.alarms.crash({ kind: "bad-memory", access, pointer, flaw, history });
}

/** A word through which nothing can be read or written. */
abstract class Barrier extends Opaque implements Addressable {
  abstract refuse(access: MemoryAccess, site: number): never;

  word(_offset: number, site: number): never {
    this.refuse("reads", site);
  }

  setWord(_offset: number, _value: Word, site: number): never {
    this.refuse("writes", site);
  }

  small(_offset: number, _size: number, site: number): never {
    this.refuse("reads", site);
  }

  setSmall(_offset: number, _size: number, _value: Word, site: number): never {
    this.refuse("writes", site);
  }

  plus(): this {
    return this;
  }

  parts(): unknown[] {
    return [];
  }
}

class Unset extends Barrier {
  refuse(access: MemoryAccess, site: number): never {
    misuse("unset", access, site);
  }

  describe(): string {
    return "an uninitialised pointer";
  }
}

/** What 64 bits hold until they are written. */
export const UNSET: Unset = new Unset();
/** What each smaller part holds, as in MSVC's checked builds. */
export const UNSET_BYTE = 0xcc;
export const UNSET_INT: number = 0xcccc_cccc | 0;

/** A value of any size that only outside code knows. It may be kept and passed on, but nothing may depend on it. */
export class Guess extends Barrier {
  /** @param isResult it is what a call returned, unchanged. */
  constructor(
    readonly source: string,
    readonly isResult: boolean,
  ) {
    super();
  }

  refuse(_access: MemoryAccess, site: number): never {
    running.probe.at = site;
    return running.world.scheduler.abandon(
      `What it does next depends on ${this.source}, which the checker does not know.`,
    );
  }

  describe(): string {
    return `a value from ${this.source}`;
  }
}

/** The same value, on which what happens next depends. If it is a guess, the scenario is given up. */
export function definite<Value extends Word>(value: Value): Value {
  return value instanceof Guess ? value.refuse("reads", running.probe.at) : value;
}

/** Windows maps nothing this near to NULL, and a field of NULL lies here. */
const NEAR_NULL = 0x10000;

function describeStray(word: unknown): string {
  if (typeof word === "function") return "a function's address";
  return typeof word === "object" && !(word instanceof Opaque) ? "a handle" : describe(word);
}

export function refuse(word: unknown, access: MemoryAccess, site: number): never {
  if (word instanceof Barrier) word.refuse(access, site);
  if (typeof word === "number" && Math.abs(word) < NEAR_NULL) misuse("null", access, site);
  misuse("stray", access, site, describeStray(word));
}

/** Lets a number, a function or one of the model's handles be used as an address, so that no load need test for them. */
export function catchStrays(add: (word: number | bigint, bytes: number) => Word): void {
  const methods: Addressable & ThisType<Word> = {
    word(_offset, site) {
      refuse(this, "reads", site);
    },
    setWord(_offset, _value, site) {
      refuse(this, "writes", site);
    },
    small(_offset, _size, site) {
      refuse(this, "reads", site);
    },
    setSmall(_offset, _size, _value, site) {
      refuse(this, "writes", site);
    },
    plus(bytes) {
      if (typeof this === "number" || typeof this === "bigint") return add(this, bytes);
      return bytes === 0 ? this : new Pointer(through(this), bytes);
    },
  };
  for (const [name, value] of Object.entries<unknown>({ ...methods }))
    Object.defineProperty(Object.prototype, name, { value, writable: true });
}
