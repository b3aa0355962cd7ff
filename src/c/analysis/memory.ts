// Memory along one path, with lazy initialisation: what the context and the globals hold is made up when it is first
// read. `m->Head` becomes a new unknown, and so does `m->Head->Next`. Each unknown address has a region of its own, so
// two of them are taken to differ until a comparison says otherwise (see aliasing.ts).
import { giveUp } from "../../paths/route.js";
import { wrap } from "../ir/arithmetic.js";
import type { Code, Global } from "../ir/form.js";
import { findElement, keepOutside, stretchOf } from "./elements.js";
import type { PathCondition } from "./path-condition.js";
import { bytesOf, EVERYWHERE, FROM_THE_START, isWritten, Region, type Cell, type Stretch } from "./region.js";
import type { Unknowns } from "./unknowns.js";
import {
  baseOf,
  constant,
  keyOf,
  plus,
  POINTER_BYTES,
  valueOf,
  type Address,
  type ElementAddress,
  type Indexing,
  type Unknown,
  type Value,
} from "./values.js";

/** Times a byte, it gives that byte in all eight places. */
const EVERY_BYTE = 0x0101010101010101n;
/** No object is this large, and an offset below it is exact as a number. */
const MAX_OFFSET = 2 ** 48;

interface Location {
  unknown: Unknown;
  region: Region;
  offset: number;
}

/** x64 has the lowest byte first. */
function joinBytes(...bytes: bigint[]): bigint {
  return bytes.reduceRight((whole, byte) => (whole << 8n) | (byte & 0xffn), 0n);
}

export class Memory {
  /** It goes up with each change, and with whatever else could make a loop go another way. */
  version = 0;
  readonly regions = new Map<Unknown, Region>();
  private time = FROM_THE_START;

  /** @param hasFirstValues no code has run yet, so each global holds what its definition gives it. */
  constructor(
    private readonly code: Code,
    private readonly unknowns: Unknowns,
    private readonly condition: PathCondition,
    private readonly hasFirstValues: boolean,
  ) {}

  /** Something has happened that memory does not show: time has passed, or another processor may have run. */
  noteChange(): void {
    this.version++;
  }

  isReadOnly(unknown: Unknown): boolean {
    if (unknown.kind !== "global") return false;
    // What is no variable is a function.
    return this.code.globals.get(unknown.linkName)?.isConstant ?? true;
  }

  private layOutGlobal(region: Region, { cells, isConstant }: Global): void {
    // It is only declared, so outside code owns it.
    if (!cells) {
      region.fills.push({ ...EVERYWHERE, byte: undefined, writtenAt: FROM_THE_START });
      return;
    }
    if (!isConstant && !this.hasFirstValues) return;
    region.fills.push({ ...EVERYWHERE, byte: 0n, writtenAt: FROM_THE_START });
    for (const { offset, bits, value } of cells) {
      if (value.kind === "register" || bits > 64) giveUp();
      const first = this.unknowns.literal(value);
      region.put({ offset, size: bits / 8, value: first, writtenAt: FROM_THE_START, usedAt: FROM_THE_START });
    }
  }

  regionOf(unknown: Unknown): Region {
    const existing = this.regions.get(unknown);
    if (existing) return existing;
    const region = new Region();
    this.regions.set(unknown, region);
    // A name with no variable of its own is a function, or another name for some variable.
    if (unknown.kind === "global") this.layOutGlobal(region, this.code.globals.get(unknown.linkName) ?? giveUp());
    if (unknown.kind === "fresh") region.fills.push({ ...EVERYWHERE, byte: undefined, writtenAt: FROM_THE_START });
    return region;
  }

  /** Follows a pointer. The path ends at NULL, and at one such as `p & ~7`, which may point into any region. */
  private locate(pointer: Value): Location {
    const { unknown, offset } = this.condition.resolve(pointer);
    if (!unknown || unknown.kind === "computed") giveUp();
    if (Math.abs(Number(offset)) > MAX_OFFSET) giveUp();
    const region = this.regionOf(unknown);
    region.isAccessed = true;
    return { unknown, region, offset: Number(offset) };
  }

  /** Follows a pointer, in order to read or write some bytes. */
  private access(pointer: Value, size: number): Location {
    const location = this.locate(pointer);
    const { region, offset } = location;
    for (const { indexing } of region.elements) keepOutside(this.condition, indexing, bytesOf({ offset, size }));
    this.time++;
    return location;
  }

  isPinned(unknown: Unknown): boolean {
    return this.regions.get(unknown)?.isPinned ?? false;
  }

  isAccessed(unknown: Unknown): boolean {
    return this.regions.get(unknown)?.isAccessed ?? false;
  }

  /** Whether outside code has had some of the memory at an address, or of the object that its array lies in. */
  hasEscaped(unknown: Unknown): boolean {
    return [unknown, baseOf(unknown)].some((address) => this.regions.get(address)?.hasEscaped);
  }

  /** Gives the address that a pointer holds, which from now on will not turn out to be any other. */
  pin(pointer: Value): Address {
    const { unknown, region, offset } = this.locate(pointer);
    region.isPinned = true;
    return { unknown, offset: BigInt(offset) };
  }

  /** The element that the path has already made for the same slot, if any. */
  findElement(indexing: Indexing): ElementAddress | undefined {
    const region = this.regions.get(indexing.start.unknown);
    return region && findElement(this.condition, region, indexing);
  }

  addElement(indexing: Indexing, isGuess: boolean): ElementAddress {
    const region = this.regionOf(indexing.start.unknown);
    const array = stretchOf(indexing);
    for (const cell of region.cellsIn(array)) keepOutside(this.condition, indexing, bytesOf(cell));
    for (const fill of region.fills) {
      if (fill.byte !== undefined) keepOutside(this.condition, indexing, fill);
    }
    const element = this.unknowns.element(indexing, isGuess || region.fillIn(array) !== undefined);
    region.elements.push(element);
    return element;
  }

  /** Some of the bytes of a cell, as a number. */
  private partOf(cell: Cell, offset: number, size: number): Value {
    const shift = BigInt((offset - cell.offset) * 8);
    const operation = { name: "part", bits: size * 8, apply: (whole: bigint, by: bigint): bigint => whole >> by };
    return this.unknowns.compute(operation, [this.condition.resolve(cell.value), constant(shift)]);
  }

  /** Reads bytes that were not written together, as those of a union may be. */
  private loadByBytes(pointer: Value, size: number): Value {
    const bytes = Array.from({ length: size }, (_, index) =>
      this.condition.resolve(this.load(plus(pointer, index), 1)),
    );
    return this.unknowns.compute({ name: "join", bits: size * 8, apply: joinBytes }, bytes);
  }

  /** What some bytes hold where no cell lies. Undefined if a fill covers only some of them. */
  private initialValue({ unknown, region, offset }: Location, size: number): Value | undefined {
    const fill = region.fillIn(bytesOf({ offset, size }));
    if (!fill) {
      region.isPinned = true;
      return valueOf(this.unknowns.contents({ unknown, offset: BigInt(offset) }, size * 8));
    }
    if (fill.from > offset || fill.to < offset + size) return undefined;
    if (fill.byte === undefined) return this.unknowns.guess(size * 8);
    return constant(wrap(size * 8, fill.byte * EVERY_BYTE));
  }

  /** The cell of just this size at a pointer, if the path has read or written one. Nothing is initialised. */
  peek(pointer: Value, size: number): Cell | undefined {
    const { unknown, offset } = this.condition.resolve(pointer);
    const cell = unknown && this.regions.get(unknown)?.cells.get(Number(offset));
    return cell?.size === size ? cell : undefined;
  }

  /** Whether the path, or outside code, may have written any of some bytes. */
  mayBeWritten({ unknown, offset }: Address, size: number): boolean {
    const region = this.regionOf(unknown);
    const bytes = bytesOf({ offset: Number(offset), size });
    const fill = region.fillIn(bytes);
    return region.cellsIn(bytes).some(isWritten) || (fill !== undefined && isWritten(fill));
  }

  /** How many bytes from a pointer on belong together: the rest of a cell, or what lies before the next one. */
  pieceAt(pointer: Value): number {
    const { region, offset } = this.locate(pointer);
    const [cell] = region.cellsIn(bytesOf({ offset, size: POINTER_BYTES }));
    if (cell && cell.offset <= offset) return cell.offset + cell.size - offset;
    const toBoundary = POINTER_BYTES - (offset & (POINTER_BYTES - 1));
    return cell ? Math.min(toBoundary, cell.offset - offset) : toBoundary;
  }

  load(pointer: Value, size: number): Value {
    const location = this.access(pointer, size);
    const { region, offset } = location;
    const [cell] = region.cells.has(offset) ? [region.cells.get(offset)] : region.cellsIn(bytesOf({ offset, size }));
    if (!cell) {
      const value = this.initialValue(location, size);
      if (!value) return this.loadByBytes(pointer, size);
      region.put({ offset, size, value, writtenAt: FROM_THE_START, usedAt: this.time });
      return value;
    }
    cell.usedAt = this.time;
    if (cell.offset === offset && cell.size === size) return cell.value;
    const isInside = cell.offset <= offset && offset + size <= cell.offset + cell.size;
    return isInside ? this.partOf(cell, offset, size) : this.loadByBytes(pointer, size);
  }

  /** Takes the cells out of a stretch. Of one that sticks out, the bytes outside stay. */
  clear(region: Region, stretch: Stretch): void {
    for (const cell of region.cellsIn(stretch)) {
      region.cells.delete(cell.offset);
      for (let offset = cell.offset; offset < cell.offset + cell.size; offset++) {
        if (offset >= stretch.from && offset < stretch.to) continue;
        region.put({ ...cell, offset, size: 1, value: this.partOf(cell, offset, 1) });
      }
    }
  }

  private areSame(a: Value, b: Value): boolean {
    return keyOf(this.condition.resolve(a)) === keyOf(this.condition.resolve(b));
  }

  store(pointer: Value, size: number, value: Value): void {
    const { region, offset } = this.access(pointer, size);
    const old = region.cells.get(offset);
    const replacesCell = old?.size === size;
    if (!replacesCell) this.clear(region, bytesOf({ offset, size }));
    if (!replacesCell || !this.areSame(old.value, value)) this.noteChange();
    region.put({ offset, size, value, writtenAt: this.time, usedAt: this.time });
  }

  private overwrite(region: Region, stretch: Stretch, byte: bigint | undefined): void {
    this.clear(region, stretch);
    region.fills.push({ ...stretch, byte, writtenAt: this.time });
    this.noteChange();
  }

  /** @param byte undefined for contents that may be anything. */
  fill(pointer: Value, length: number, byte: bigint | undefined): void {
    const { region, offset } = this.access(pointer, length);
    this.overwrite(region, bytesOf({ offset, size: length }), byte);
  }

  /** Outside code may have written anything in a stretch. That does not show that the unknown is a pointer at all. */
  havoc(unknown: Unknown, stretch: Stretch): void {
    if (this.isReadOnly(unknown)) return;
    const region = this.regionOf(unknown);
    region.hasEscaped = true;
    this.time++;
    this.overwrite(region, stretch, undefined);
  }
}
