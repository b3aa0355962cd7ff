// The values of checked C. A number of up to 32 bits is signed. One of 64 is a number while that is exact, and else an
// unsigned bigint. An address is an object, and there is one object for each address, so === compares them all.
import { Opaque } from "./opaque.js";
import { describe } from "./describe.js";

export type Word = number | bigint | object;

/** Emitted code calls these on any word. `site` is that of the instruction. */
export interface Addressable {
  word(offset: number, site: number): Word;
  setWord(offset: number, value: Word, site: number): void;
  /** @param size 1, 2 or 4 bytes. */
  small(offset: number, size: number, site: number): Word;
  setSmall(offset: number, size: number, value: Word, site: number): void;
  plus(bytes: number): Word;
}

/** Something that pointers lead into. */
export interface Target extends Addressable {
  inner: Record<number, Pointer> | undefined;
}

/** Every word can be used so: stray.ts sees to those that are no address. */
export function through(word: Word): Addressable {
  return word as Addressable;
}

/** An address other than that of an object's first byte, which is the object itself. */
export class Pointer extends Opaque implements Addressable {
  constructor(
    readonly target: Addressable,
    readonly offset: number,
  ) {
    super();
  }

  word(offset: number, site: number): Word {
    return this.target.word(this.offset + offset, site);
  }

  setWord(offset: number, value: Word, site: number): void {
    this.target.setWord(this.offset + offset, value, site);
  }

  small(offset: number, size: number, site: number): Word {
    return this.target.small(this.offset + offset, size, site);
  }

  setSmall(offset: number, size: number, value: Word, site: number): void {
    this.target.setSmall(this.offset + offset, size, value, site);
  }

  plus(bytes: number): Word {
    return this.target.plus(this.offset + bytes);
  }

  describe(): string {
    return `${describe(this.target)} ${this.offset < 0 ? "-" : "+"} ${Math.abs(this.offset)}`;
  }

  parts(): unknown[] {
    return this.target instanceof Opaque ? this.target.parts() : [this.target];
  }
}

export function inside(target: Target, bytes: number): Word {
  if (bytes === 0) return target;
  target.inner ??= {};
  target.inner[bytes] ??= new Pointer(target, bytes);
  return target.inner[bytes];
}

/** The object that a word points into, and how far. */
export function split(word: Word): [target: Word, offset: number] {
  return word instanceof Pointer ? [word.target, word.offset] : [word, 0];
}
