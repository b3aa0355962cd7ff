// An object of checked C: a global, a variable on the stack, or memory from a pool. Only what was written is stored,
// in the size in which it was written, so a pointer stays a pointer.
import { NO_SITE } from "../../results/program.js";
import { count } from "../../results/text.js";
import { Opaque } from "../../simulator/model/opaque.js";
import { bitsOf, fromHalves, high, low } from "./numbers.js";
import { inside, type Pointer, type Target, type Word } from "./pointer.js";
import { scene } from "./scene.js";
import { Guess, misuse, UNSET, UNSET_BYTE, UNSET_INT } from "./stray.js";

type Cells = Record<number, Word | undefined>;

export type Home = "global" | "stack" | "pool" | "kernel";

/** A byte, or something that only outside code knows. */
export type Fill = number | Guess;

const NO_CELLS: Cells = Object.freeze({});

function signed(value: number, size: number): number {
  return (value << (32 - 8 * size)) >> (32 - 8 * size);
}

function forget(cells: Cells, from: number, to: number, size: number): void {
  if (to - from > 64 * size) {
    for (const key in cells) if (Number(key) >= from && Number(key) < to) cells[key] = undefined;
  } else
    for (let at = from + ((size - (from % size)) % size); at < to; at += size)
      if (cells[at] !== undefined) cells[at] = undefined;
}

export class Block extends Opaque implements Target {
  declare inner: Record<number, Pointer> | undefined;
  /** By offset. The first two are aligned, and no byte is in more than one. */
  private words: Cells = {};
  declare private ints: Cells | undefined;
  declare private bytes: Cells | undefined;
  /** The words, by offset, that may have been written as bytes. */
  declare private divided: Record<number, true> | undefined;
  /** What lies where there is no cell, if not `rest`. The last counts. */
  declare private fills: { from: number; to: number; fill: Fill }[] | undefined;
  /** Where it was freed, or NO_SITE once its function has returned. */
  declare private endedAt: number | undefined;

  /** @param made the site that made it, or a global's name. */
  constructor(
    readonly size: number,
    readonly home: Home,
    private readonly made: number | string,
    private rest: Fill,
  ) {
    super();
  }

  describe(): string {
    if (typeof this.made === "string") return `&${this.made}`;
    const [where = "the kernel", name] = scene.noteOn(this.made) ?? [];
    return this.home === "stack" ? `&${name || "a local variable"}` : `memory from ${where}`;
  }

  private history(): string {
    const { made, size, home, endedAt = NO_SITE } = this;
    const [where, name] = typeof made === "string" ? [undefined, made] : (scene.noteOn(made) ?? []);
    const origin = where && `, ${home === "pool" ? "allocated" : "declared"} at ${where}`;
    const [freed] = scene.noteOn(endedAt) ?? [];
    const subject = home === "pool" || !name ? "The object" : name;
    return `${subject} has ${count(size, "byte")}${origin ?? ""}${freed ? `, and freed at ${freed}` : ""}.`;
  }

  parts(): unknown[] {
    return Object.values(this.words);
  }

  /** The words in a stretch of it. */
  wordsIn(from: number, to: number): Word[] {
    return Object.entries(this.words).flatMap(([at, word]) =>
      Number(at) >= from && Number(at) < to ? (word ?? []) : [],
    );
  }

  get hasEnded(): boolean {
    return this.endedAt !== undefined;
  }

  end(site: number = NO_SITE): void {
    this.endedAt = site;
    this.words = NO_CELLS;
    if (this.ints ?? this.bytes) this.ints = this.bytes = undefined;
  }

  check(offset: number, length: number, access: string, site: number): void {
    if (this.endedAt !== undefined) misuse(this.home === "pool" ? "freed" : "returned", access, site, this.history());
    if (offset >= 0 && length >= 0 && offset + length <= this.size) return;
    misuse("bounds", access, site, `${this.history()} The access is to ${count(length, "byte")} at offset ${offset}.`);
  }

  private fillAt(offset: number): Fill {
    return this.fills?.findLast(({ from, to }) => from <= offset && offset < to)?.fill ?? this.rest;
  }

  /** Whether nothing has been written in an aligned stretch of 4 or 8 bytes. */
  private isUntouched(offset: number, size: number): boolean {
    const { ints } = this;
    if (this.fills || offset % size !== 0 || this.words[offset & ~7] !== undefined) return false;
    if (ints && (ints[offset] !== undefined || ints[offset + size - 4] !== undefined)) return false;
    return !this.divided?.[offset & ~7];
  }

  private byteAt(offset: number): Fill {
    const word = this.words[offset & ~7];
    const cell = word ?? this.ints?.[offset & ~3] ?? this.bytes?.[offset];
    if (cell === undefined || cell instanceof Guess) return cell ?? this.fillAt(offset);
    if (word !== undefined) return Number((bitsOf(word) >> BigInt(8 * (offset & 7))) & 0xffn);
    return (this.bytes?.[offset] === undefined ? (cell as number) >> (8 * (offset & 3)) : (cell as number)) & 0xff;
  }

  /** Puts a value together from its bytes. */
  private gather(offset: number, size: number): Word {
    const { rest } = this;
    if (size >= 4 && (rest === 0 || rest === UNSET_BYTE) && this.isUntouched(offset, size))
      return rest === 0 ? 0 : size === 8 ? UNSET : UNSET_INT;
    const word = size === 4 && offset % 4 === 0 ? this.words[offset & ~7] : undefined;
    if (word !== undefined && !(word instanceof Guess)) return offset % 8 === 0 ? low(word) : high(word);
    let value = 0;
    if (size === 8) {
      const halves = [this.peek(offset, 4), this.peek(offset + 4, 4)];
      const [lower, upper] = halves as [number, number];
      return halves.find((half) => half instanceof Guess) ?? fromHalves(upper, lower);
    }
    for (let i = 0; i < size; i++) {
      const byte = this.byteAt(offset + i);
      if (byte instanceof Guess) return byte;
      value |= byte << (8 * i);
    }
    return signed(value, size);
  }

  /** Turns the cell that holds a byte into the next smaller ones. */
  private divide(offset: number): void {
    const [first, half] = [offset & ~7, offset & ~3];
    const word = this.words[first];
    if (word !== undefined) {
      const ints = (this.ints ??= {});
      ints[first] = word instanceof Guess ? word : low(word);
      ints[first + 4] = word instanceof Guess ? word : high(word);
      this.words[first] = undefined;
    } else if (this.ints?.[half] !== undefined) {
      const [int, bytes] = [this.ints[half], (this.bytes ??= {})];
      for (let i = 0; i < 4; i++) bytes[half + i] = int instanceof Guess ? int : signed((int as number) >> (8 * i), 1);
      this.ints[half] = undefined;
      (this.divided ??= {})[first] = true;
    }
  }

  /** Takes a stretch out of the cells. What a cell held beside it stays. */
  private clear(from: number, to: number): void {
    if (from % 8 !== 0 && this.words[from & ~7] !== undefined) this.divide(from);
    if (to % 8 !== 0 && this.words[to & ~7] !== undefined) this.divide(to);
    if (from % 4 !== 0) this.divide(from);
    if (to % 4 !== 0) this.divide(to);
    forget(this.words, from, to, 8);
    if (this.ints) forget(this.ints, from, to, 4);
    if (this.bytes) forget(this.bytes, from, to, 1);
  }

  /** The size in which what lies here is best read, if `most` bytes are wanted. */
  grainAt(offset: number, most: number): number {
    const isWhole = offset % 8 === 0 && most >= 8 && (this.words[offset] !== undefined || (!this.ints && !this.bytes));
    return isWhole ? 8 : offset % 4 === 0 && most >= 4 ? 4 : 1;
  }

  /** Reads with no check, and tells nobody. */
  peek(offset: number, size: number): Word {
    const cells = size === 8 ? this.words : size === 4 ? this.ints : size === 1 ? this.bytes : undefined;
    return cells?.[offset] ?? this.gather(offset, size);
  }

  poke(offset: number, size: number, value: Word): void {
    const { ints, divided } = this;
    const first = offset & ~7;
    if (size === 8 && offset === first) {
      if (divided?.[first] || (ints && (ints[offset] !== undefined || ints[offset + 4] !== undefined)))
        this.clear(offset, offset + 8);
      this.words[offset] = value;
    } else if (size === 4 && offset % 4 === 0) {
      if (divided?.[first] || this.words[first] !== undefined) this.clear(offset, offset + 4);
      (this.ints ??= {})[offset] = value;
    } else if (size === 1) {
      while (this.words[first] !== undefined || this.ints?.[offset & ~3] !== undefined) this.divide(offset);
      (this.bytes ??= {})[offset] = value;
      (this.divided ??= {})[first] = true;
    } else {
      const isGuess = value instanceof Guess;
      const half = size / 2;
      this.poke(offset, half, isGuess ? value : size === 8 ? low(value) : signed(value as number, half));
      this.poke(
        offset + half,
        half,
        isGuess ? value : size === 8 ? high(value) : signed((value as number) >> (8 * half), half),
      );
    }
  }

  word(offset: number, site: number): Word {
    if (scene.probe.reading) scene.probe.read(this, String(offset));
    const word = this.words[offset];
    if (word !== undefined) return word;
    this.check(offset, 8, "reads", site);
    return this.gather(offset, 8);
  }

  setWord(offset: number, value: Word, site: number): void {
    const { probe } = scene;
    if (this.words[offset] !== undefined && !probe.writing) return void (this.words[offset] = value);
    if (offset < 0 || offset + 8 > this.size || this.endedAt !== undefined) this.check(offset, 8, "writes", site);
    if (probe.writing && this.home !== "stack") probe.write(site, this, String(offset), value, this.peek(offset, 8));
    this.poke(offset, 8, value);
  }

  small(offset: number, size: number, site: number): Word {
    const cell = size === 4 ? this.ints?.[offset] : size === 1 ? this.bytes?.[offset] : undefined;
    if (cell !== undefined) return cell;
    this.check(offset, size, "reads", site);
    const value = this.gather(offset, size);
    if (
      size !== 2 &&
      offset % size === 0 &&
      (size === 4 || this.ints?.[offset & ~3] === undefined) &&
      this.words[offset & ~7] === undefined
    )
      this.poke(offset, size, value);
    return value;
  }

  setSmall(offset: number, size: number, value: Word, site: number): void {
    const cells = size === 4 ? this.ints : size === 1 ? this.bytes : undefined;
    if (cells?.[offset] !== undefined) return void (cells[offset] = value);
    if (offset < 0 || offset + size > this.size || this.endedAt !== undefined) this.check(offset, size, "writes", site);
    this.poke(offset, size, value);
  }

  /** The stretch must have been checked. */
  fill(from: number, to: number, fill: Fill): void {
    if (from > 0 || to < this.size) {
      this.clear(from, to);
      this.fills = [...(this.fills ?? []).filter((old) => old.from < from || old.to > to), { from, to, fill }];
      return;
    }
    this.words = {};
    this.rest = fill;
    if (this.ints ?? this.bytes ?? this.fills) this.ints = this.bytes = this.divided = this.fills = undefined;
  }

  plus(bytes: number): Word {
    return inside(this, bytes);
  }
}
