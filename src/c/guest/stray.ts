// The uses of memory that would stop Windows, and the words that point at no memory at all.
import { abandon, damage, halt } from "../../simulator/model/faults.js";
import { Opaque } from "../../simulator/model/opaque.js";
import { show } from "../../simulator/model/show.js";
import { Pointer, through, type Addressable, type Word } from "./pointer.js";
import { scene } from "./scene.js";

export type Misuse =
  "null" | "unset" | "stray" | "freed" | "returned" | "bounds" | "index" | "not-allocated" | "unset-lock";

/** @param history where the object was made and freed. */
export function misuse(sort: Misuse, access: string, site: number, history?: string): never {
  const { world, probe } = scene;
  probe.at = site;
  if (scene.hasGuessedTypes && (sort === "bounds" || sort === "index" || sort === "unset" || sort === "unset-lock"))
    abandon(world, "It uses memory whose layout is a guess.");
  const [, name, isCall] = scene.noteOn(site) ?? [];
  const pointer = isCall ? `a pointer that ${name} is given` : name || "a pointer";
  damage(world, "bad-memory", site, { detail: sort, access, name: pointer, other: history });
  halt(world);
}

/** A word through which nothing can be read or written. */
abstract class Barrier extends Opaque implements Addressable {
  abstract refuse(access: string, site: number): never;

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
  refuse(access: string, site: number): never {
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

  refuse(_access: string, site: number): never {
    scene.probe.at = site;
    abandon(scene.world, `What it does next depends on ${this.source}, which the checker does not know.`);
  }

  describe(): string {
    return `a value from ${this.source}`;
  }
}

export function known<Value extends Word>(value: Value): Value {
  return value instanceof Guess ? value.refuse("reads", scene.probe.at) : value;
}

/** Windows maps nothing this near to NULL, and a field of NULL lies here. */
const NEAR_NULL = 0x10000;

export function refuse(word: unknown, access: string, site: number): never {
  if (word instanceof Barrier) word.refuse(access, site);
  if (typeof word === "number" && Math.abs(word) < NEAR_NULL) misuse("null", access, site);
  const what = typeof word === "function" ? "a function's address" : typeof word === "object" ? "a handle" : show(word);
  misuse("stray", access, site, word instanceof Opaque ? word.describe() : what);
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
