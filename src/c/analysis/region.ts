// The bytes at one unknown address, as far as a path has read or written them. It holds values, and makes none.
import { POINTER_BYTES, type Value } from "./values.js";

/** Looking at every cell is quicker than looking at every byte of a longer stretch. */
const MAX_BYTES_SCANNED = 64;

/** A number or a pointer in memory. Two cells never overlap. */
export interface Cell {
  offset: number;
  size: number;
  value: Value;
  /** The path wrote it, and did not just find it there. */
  isWritten: boolean;
}

/** A stretch that holds one byte over and over, wherever no cell lies. */
export interface Fill {
  from: number;
  to: number;
  /** Undefined for contents that may be anything: they are uninitialised, or outside code may have written them. */
  byte: bigint | undefined;
}

export class Region {
  /** By offset. */
  readonly cells = new Map<number, Cell>();
  /** Where two overlap, the later one counts. */
  readonly fills: Fill[] = [];
  /** The path has read or written here. */
  isAccessed = false;
  /** The path has relied on this being an object of its own, so it cannot turn out to be a part of another. */
  isPinned = false;

  put(cell: Cell): void {
    this.cells.set(cell.offset, cell);
  }

  /** The cells that have a byte in a stretch. */
  cellsIn(from: number, to: number): Cell[] {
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
  fillIn(from: number, to: number): Fill | undefined {
    return this.fills.findLast((fill) => fill.from < to && from < fill.to);
  }
}
