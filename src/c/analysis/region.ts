// The bytes at one unknown address, as far as a path has read or written them. It holds values, and makes none.
import { POINTER_BYTES, type ElementAddress, type Value } from "./values.js";

/** Looking at every cell is quicker than looking at every byte of a longer stretch. */
const MAX_BYTES_SCANNED = 64;

/** The bytes from one offset up to another. */
export interface Stretch {
  from: number;
  to: number;
}

export const EVERYWHERE: Stretch = { from: -Infinity, to: Infinity };

/** The time of what was there before the path wrote anything. Time counts the path's accesses. */
export const FROM_THE_START = 0;

/** A number or a pointer in memory. Two cells never overlap. */
export interface Cell {
  offset: number;
  size: number;
  value: Value;
  writtenAt: number;
  /** The time of the last read or write. */
  usedAt: number;
}

/** A stretch that holds one byte over and over, wherever no cell lies. */
export interface Fill extends Stretch {
  /** Undefined for contents that may be anything: they are uninitialised, or outside code may have written them. */
  byte: bigint | undefined;
  writtenAt: number;
}

export function isWritten({ writtenAt }: Cell | Fill): boolean {
  return writtenAt !== FROM_THE_START;
}

export function bytesOf({ offset, size }: Pick<Cell, "offset" | "size">): Stretch {
  return { from: offset, to: offset + size };
}

export class Region {
  /** By offset. */
  readonly cells = new Map<number, Cell>();
  /** Where two overlap, the later one counts. */
  readonly fills: Fill[] = [];
  /** The elements of its arrays that have an index that is not constant. */
  readonly elements: ElementAddress[] = [];
  /** The path has read or written here. */
  isAccessed = false;
  /** The path has relied on this being an object of its own, so it cannot turn out to be a part of another. */
  isPinned = false;
  /** Outside code has had some or all of it. */
  hasEscaped = false;

  put(cell: Cell): void {
    this.cells.set(cell.offset, cell);
  }

  /** The cells that have a byte in a stretch. */
  cellsIn({ from, to }: Stretch): Cell[] {
    if (to - from > MAX_BYTES_SCANNED)
      return [...this.cells.values()].filter(({ offset, size }) => offset < to && offset + size > from);
    const found: Cell[] = [];
    for (let offset = from - POINTER_BYTES + 1; offset < to; offset++) {
      const cell = this.cells.get(offset);
      if (cell && offset + cell.size > from) found.push(cell);
    }
    return found;
  }

  /** The last fill that has a byte in a stretch. */
  fillIn({ from, to }: Stretch): Fill | undefined {
    return this.fills.findLast((fill) => fill.from < to && from < fill.to);
  }
}
