// The bytes of one object of checked C. Only what was written is stored, in the size in which it was written, so a
// pointer stays a pointer. A cell is divided when a part of it is written, and parts are joined when more is read.
import { bitsOf, fromHalves, high, low } from "./numbers.js";
import { Opaque } from "./opaque.js";
import type { Word } from "./pointer.js";
import { Guess, UNSET, UNSET_BYTE, UNSET_INT } from "./stray.js";

type ByOffset = Record<number, Word | undefined>;

/** A byte, or something that only outside code knows. */
export type Fill = number | Guess;

const NO_CELLS: ByOffset = Object.freeze({});
/** Over more cells than this, it is quicker to go through those that there are. */
const FEW_CELLS = 64;

/** The low bytes of a number, with their sign. */
function signed(value: number, size: number): number {
  return (value << (32 - 8 * size)) >> (32 - 8 * size);
}

/** The lower and the upper half of a value of 2, 4 or 8 bytes. */
function halvesOf(value: Word, size: number): [lower: Word, upper: Word] {
  if (value instanceof Guess) return [value, value];
  if (size === 8) return [low(value), high(value)];
  const half = size / 2;
  return [signed(value as number, half), signed((value as number) >> (8 * half), half)];
}

/** Removes the cells, each of this size, that begin in a stretch. */
function forget(cells: ByOffset, from: number, to: number, size: number): void {
  if (to - from > FEW_CELLS * size) {
    for (const key in cells) if (Number(key) >= from && Number(key) < to) cells[key] = undefined;
    return;
  }
  const firstAligned = from + ((size - (from % size)) % size);
  for (let at = firstAligned; at < to; at += size) if (cells[at] !== undefined) cells[at] = undefined;
}

export abstract class Cells extends Opaque {
  /** Cells of 8, 4 and 1 bytes. The first two are aligned, and no byte is in more than one. Few objects need all three. */
  protected words: ByOffset = {};
  declare protected ints: ByOffset | undefined;
  declare protected bytes: ByOffset | undefined;
  /** The words, by offset, that may have been written as bytes. */
  declare private divided: Record<number, true> | undefined;
  /** What lies where there is no cell, if not `rest`. The last counts. */
  declare private fills: { from: number; to: number; fill: Fill }[] | undefined;

  constructor(
    readonly size: number,
    private rest: Fill,
  ) {
    super();
  }

  parts(): unknown[] {
    return Object.values(this.words);
  }

  /** The words in a stretch of it. */
  wordsIn(from: number, to: number): Word[] {
    const inside = Object.entries(this.words).filter(([at]) => Number(at) >= from && Number(at) < to);
    return inside.flatMap(([, word]) => word ?? []);
  }

  /** The size in which what lies here is best read, if `most` bytes are wanted. */
  grainAt(offset: number, most: number): number {
    const mayBeWord = this.words[offset] !== undefined || (!this.ints && !this.bytes);
    if (offset % 8 === 0 && most >= 8 && mayBeWord) return 8;
    return offset % 4 === 0 && most >= 4 ? 4 : 1;
  }

  /** Reads with no check, and tells nobody. */
  peek(offset: number, size: number): Word {
    return this.cellsOf(size)?.[offset] ?? this.gather(offset, size);
  }

  /** Writes with no check, and tells nobody. */
  poke(offset: number, size: number, value: Word): void {
    if (size === 8 && offset % 8 === 0) return this.pokeWord(offset, value);
    if (size === 4 && offset % 4 === 0) return this.pokeInt(offset, value);
    if (size === 1) return this.pokeByte(offset, value);
    const half = size / 2;
    const [lower, upper] = halvesOf(value, size);
    this.poke(offset, half, lower);
    this.poke(offset + half, half, upper);
  }

  /** The stretch must have been checked. */
  fill(from: number, to: number, fill: Fill): void {
    if (from > 0 || to < this.size) {
      this.clear(from, to);
      const stillShowing = (this.fills ?? []).filter((old) => old.from < from || old.to > to);
      this.fills = [...stillShowing, { from, to, fill }];
      return;
    }
    this.dropCells();
    this.words = {};
    this.rest = fill;
    if (this.fills) this.fills = undefined;
  }

  protected cellsOf(size: number): ByOffset | undefined {
    if (size === 8) return this.words;
    if (size === 4) return this.ints;
    return size === 1 ? this.bytes : undefined;
  }

  protected dropCells(): void {
    this.words = NO_CELLS;
    if (!this.ints && !this.bytes) return;
    this.ints = undefined;
    this.bytes = undefined;
    this.divided = undefined;
  }

  /** Whether a small value that has been read here can be kept as a cell, without dividing a larger one. */
  protected fitsAsCell(offset: number, size: number): boolean {
    if (size === 2 || offset % size !== 0 || this.words[offset & ~7] !== undefined) return false;
    return size === 4 || this.ints?.[offset & ~3] === undefined;
  }

  /** Puts a value together from its parts. */
  protected gather(offset: number, size: number): Word {
    const untouched = size >= 4 ? this.untouchedValue(offset, size) : undefined;
    if (untouched !== undefined) return untouched;
    if (size === 8) return this.joinHalves(offset);
    const word = size === 4 && offset % 4 === 0 ? this.words[offset & ~7] : undefined;
    if (word !== undefined && !(word instanceof Guess)) return offset % 8 === 0 ? low(word) : high(word);
    return this.joinBytes(offset, size);
  }

  /** The value of an aligned stretch of 4 or 8 bytes, if it is still zero or still uninitialised. */
  private untouchedValue(offset: number, size: number): Word | undefined {
    const first = offset & ~7;
    if (this.fills || offset % size !== 0 || this.words[first] !== undefined) return undefined;
    if (this.divided?.[first] || this.hasIntIn(offset, size)) return undefined;
    if (this.rest === 0) return 0;
    if (this.rest !== UNSET_BYTE) return undefined;
    return size === 8 ? UNSET : UNSET_INT;
  }

  private hasIntIn(offset: number, size: number): boolean {
    const { ints } = this;
    return ints !== undefined && (ints[offset] !== undefined || ints[offset + size - 4] !== undefined);
  }

  private joinHalves(offset: number): Word {
    const lower = this.peek(offset, 4);
    const upper = this.peek(offset + 4, 4);
    if (lower instanceof Guess) return lower;
    if (upper instanceof Guess) return upper;
    return fromHalves(upper as number, lower as number);
  }

  private joinBytes(offset: number, size: number): Word {
    let value = 0;
    for (let i = 0; i < size; i++) {
      const byte = this.byteAt(offset + i);
      if (byte instanceof Guess) return byte;
      value |= byte << (8 * i);
    }
    return signed(value, size);
  }

  private byteAt(offset: number): Fill {
    const word = this.words[offset & ~7];
    const int = this.ints?.[offset & ~3];
    const cell = word ?? int ?? this.bytes?.[offset];
    if (cell instanceof Guess) return cell;
    if (cell === undefined)
      return this.fills?.findLast(({ from, to }) => from <= offset && offset < to)?.fill ?? this.rest;
    if (word !== undefined) return Number((bitsOf(word) >> BigInt(8 * (offset & 7))) & 0xffn);
    if (int !== undefined) return ((int as number) >> (8 * (offset & 3))) & 0xff;
    return (cell as number) & 0xff;
  }

  private pokeWord(offset: number, value: Word): void {
    if (this.divided?.[offset] || this.hasIntIn(offset, 8)) this.clear(offset, offset + 8);
    this.words[offset] = value;
  }

  private pokeInt(offset: number, value: Word): void {
    const first = offset & ~7;
    if (this.divided?.[first] || this.words[first] !== undefined) this.clear(offset, offset + 4);
    this.ints ??= {};
    this.ints[offset] = value;
  }

  private pokeByte(offset: number, value: Word): void {
    this.divideWord(offset);
    this.divideInt(offset);
    this.setByte(offset, value);
  }

  private setByte(offset: number, value: Word): void {
    this.bytes ??= {};
    this.bytes[offset] = value;
    this.divided ??= {};
    this.divided[offset & ~7] = true;
  }

  /** Turns the word that holds a byte, if one does, into two ints. */
  private divideWord(offset: number): void {
    const first = offset & ~7;
    const word = this.words[first];
    if (word === undefined) return;
    const [lower, upper] = halvesOf(word, 8);
    this.words[first] = undefined;
    this.ints ??= {};
    this.ints[first] = lower;
    this.ints[first + 4] = upper;
  }

  /** Turns the int that holds a byte, if one does, into four bytes. */
  private divideInt(offset: number): void {
    const { ints } = this;
    const first = offset & ~3;
    const int = ints?.[first];
    if (!ints || int === undefined) return;
    ints[first] = undefined;
    for (let i = 0; i < 4; i++)
      this.setByte(first + i, int instanceof Guess ? int : signed((int as number) >> (8 * i), 1));
  }

  /** Takes a stretch out of the cells. What a cell held beside it stays. */
  private clear(from: number, to: number): void {
    for (const end of [from, to]) {
      if (end % 8 !== 0) this.divideWord(end);
      if (end % 4 !== 0) this.divideInt(end);
    }
    forget(this.words, from, to, 8);
    if (this.ints) forget(this.ints, from, to, 4);
    if (this.bytes) forget(this.bytes, from, to, 1);
  }
}
