// Memory along one path, with lazy initialisation: what the context and the globals hold is made up when it is first
// read. `m->Head` becomes a new unknown, and so does `m->Head->Next`. Each unknown address has a region of its own, so
// two of them are taken to differ until a comparison says otherwise (see aliasing.ts).
import { giveUp } from "../../paths/route.js";
import { operate, resize } from "../ir/arithmetic.js";
import type { Code, Global, KnownField, Operand } from "../ir/form.js";
import type { PathCondition } from "./path-condition.js";
import { Region, type Cell } from "./region.js";
import type { Unknowns } from "./unknowns.js";
import { constant, isObject, keyOf, plus, valueOf, type Address, type Unknown, type Value } from "./values.js";

/** Times a byte, it gives that byte in all eight places. */
const EVERY_BYTE = 0x0101010101010101n;
/** A field that is no longer than this is not taken for an array. */
const MAX_SCALAR_BYTES = 16;

/** The memory that a pointer gives access to. */
export interface Extent {
  pointer: Value;
  /** Infinity for the whole of the object that it points into. */
  length: number;
}

interface Location {
  unknown: Unknown;
  region: Region;
  offset: number;
}

export function wholeObject(pointer: Value): Extent {
  return { pointer, length: Infinity };
}

export class Memory {
  /** It goes up with each change, and with whatever else could make a loop go another way. */
  version = 0;
  private readonly regions = new Map<Unknown, Region>();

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

  /** The value of an operand that needs no register: `5`, or `&Counters[2]`. */
  literal(operand: Exclude<Operand, { kind: "register" }>): Value {
    if (operand.kind === "number") return constant(operand.value);
    return plus(valueOf(this.unknowns.global(operand.name)), operand.offset);
  }

  private globalAt(unknown: Unknown): Global | undefined {
    return unknown.kind === "global" ? this.code.globals.get(unknown.linkName) : undefined;
  }

  isReadOnly(unknown: Unknown): boolean {
    return this.globalAt(unknown)?.isConstant ?? false;
  }

  private layOutGlobal(region: Region, { cells, isConstant }: Global): void {
    // It is only declared, so outside code owns it.
    if (!cells) {
      region.fills.push({ from: -Infinity, to: Infinity, byte: undefined });
      return;
    }
    if (!isConstant && !this.hasFirstValues) return;
    region.fills.push({ from: -Infinity, to: Infinity, byte: 0n });
    for (const { offset, bits, value } of cells) {
      if (value.kind !== "register")
        region.put({ offset, size: bits / 8, value: this.literal(value), isWritten: false });
    }
  }

  private regionOf(unknown: Unknown): Region {
    const existing = this.regions.get(unknown);
    if (existing) return existing;
    const region = new Region();
    this.regions.set(unknown, region);
    const global = this.globalAt(unknown);
    if (global) this.layOutGlobal(region, global);
    if (unknown.kind === "fresh") region.fills.push({ from: -Infinity, to: Infinity, byte: undefined });
    return region;
  }

  /** Follows a pointer. One that is NULL, or any other constant, ends the path. */
  private locate(pointer: Value): Location {
    const { unknown, offset } = this.condition.resolve(pointer);
    if (!unknown) giveUp();
    const region = this.regionOf(unknown);
    region.isAccessed = true;
    return { unknown, region, offset: Number(offset) };
  }

  isPinned(unknown: Unknown): boolean {
    return this.regions.get(unknown)?.isPinned ?? false;
  }

  isAccessed(unknown: Unknown): boolean {
    return this.regions.get(unknown)?.isAccessed ?? false;
  }

  /** Gives the address that a pointer holds, which from now on will not turn out to be any other. */
  pin(pointer: Value): Address {
    const { unknown, region, offset } = this.locate(pointer);
    region.isPinned = true;
    return { unknown, offset: BigInt(offset) };
  }

  /** Two cells that the path only found have turned out to be one, so they hold one value. */
  private unify(kept: Cell, dropped: Cell): void {
    const { unknown, offset } = this.condition.resolve(kept.value);
    if (!unknown || isObject(unknown) || this.isPinned(unknown)) return;
    if (unknown === this.condition.resolve(dropped.value).unknown) return;
    this.condition.bind(unknown, plus(dropped.value, -offset));
  }

  /** An unknown has turned out to be some other address, so its cells move there. */
  merge(unknown: Unknown, address: Value): void {
    for (const cell of this.regions.get(unknown)?.cells.values() ?? []) {
      const { region, offset } = this.locate(plus(address, cell.offset));
      const there = region.cells.get(offset);
      if (cell.isWritten || !there) region.put({ ...cell, offset });
      else if (!there.isWritten) this.unify(there, cell);
    }
    this.regions.delete(unknown);
  }

  /** Some of the bytes of a cell, as a number. */
  private partOf(cell: Cell, offset: number, size: number): Value {
    const skipped = offset - cell.offset;
    const apply = (whole: bigint): bigint =>
      resize(64, size * 8, false, operate("lshr", 64, whole, BigInt(skipped * 8)));
    const value = this.condition.resolve(cell.value);
    if (!value.unknown) return constant(apply(value.offset));
    return this.unknowns.compute(value, { name: `part ${skipped} ${size}`, hint: 0n, apply });
  }

  /** What some bytes hold where no cell lies. */
  private initialValue({ unknown, region, offset }: Location, size: number): Value {
    const fill = region.fillIn(offset, offset + size);
    if (!fill) {
      region.isPinned = true;
      return valueOf(this.unknowns.contents(unknown, offset));
    }
    const isCovered = fill.from <= offset && offset + size <= fill.to;
    if (fill.byte === undefined || !isCovered) return this.unknowns.guess();
    return constant(BigInt.asIntN(size * 8, fill.byte * EVERY_BYTE));
  }

  /** A LIST_ENTRY is taken to be well formed: `entry->Flink->Blink` is `entry`, and so is `entry->Blink->Flink`. */
  private linkBack({ unknown, offset }: Location, size: number, field: "Flink" | "Blink", neighbour: Unknown): void {
    const entry = plus(valueOf(unknown), field === "Flink" ? offset : offset - size);
    this.regionOf(neighbour).put({ offset: field === "Flink" ? size : 0, size, value: entry, isWritten: false });
  }

  private initialise(location: Location, size: number, field: KnownField | undefined): Value {
    const value = this.initialValue(location, size);
    location.region.put({ offset: location.offset, size, value, isWritten: false });
    const isLink = field === "Flink" || field === "Blink";
    if (isLink && value.unknown) this.linkBack(location, size, field, value.unknown);
    return value;
  }

  /** The cell that begins at a pointer, if the path has read or written one. Nothing is initialised. */
  peek(pointer: Value): Cell | undefined {
    const { unknown, offset } = this.condition.resolve(pointer);
    return unknown && this.regions.get(unknown)?.cells.get(Number(offset));
  }

  load(pointer: Value, size: number, field?: KnownField): Value {
    const location = this.locate(pointer);
    const { region, offset } = location;
    const exact = region.cells.get(offset);
    if (exact?.size === size) return exact.value;
    const [cell] = region.cellsIn(offset, offset + size);
    if (!cell) return this.initialise(location, size, field);
    const isInside = cell.offset <= offset && offset + size <= cell.offset + cell.size;
    return isInside ? this.partOf(cell, offset, size) : this.unknowns.guess();
  }

  /** Takes the cells out of a stretch. Of one that sticks out, the bytes outside stay. */
  private clear(region: Region, from: number, to: number): void {
    for (const cell of region.cellsIn(from, to)) {
      region.cells.delete(cell.offset);
      for (let offset = cell.offset; offset < cell.offset + cell.size; offset++) {
        if (offset < from || offset >= to)
          region.put({ ...cell, offset, size: 1, value: this.partOf(cell, offset, 1) });
      }
    }
  }

  private areSame(a: Value, b: Value): boolean {
    return keyOf(this.condition.resolve(a)) === keyOf(this.condition.resolve(b));
  }

  store(pointer: Value, size: number, value: Value): void {
    const { region, offset } = this.locate(pointer);
    const old = region.cells.get(offset);
    const replacesCell = old?.size === size;
    if (!replacesCell) this.clear(region, offset, offset + size);
    if (!replacesCell || !this.areSame(old.value, value)) this.noteChange();
    region.put({ offset, size, value, isWritten: true });
  }

  /** @param byte undefined for contents that may be anything. */
  fill(pointer: Value, length: number, byte: bigint | undefined): void {
    const { region, offset } = this.locate(pointer);
    this.clear(region, offset, offset + length);
    region.fills.push({ from: offset, to: offset + length, byte });
    this.noteChange();
  }

  /** The values that lie in an extent, and the addresses of the elements in it. */
  private contentsOf({ unknown, offset }: Address, length: number): Value[] {
    const cells = [...(this.regions.get(unknown)?.cells.values() ?? [])];
    const isInside = (cell: Cell): boolean => cell.offset >= offset && cell.offset < Number(offset) + length;
    const values = (length === Infinity ? cells : cells.filter(isInside)).map(({ value }) => value);
    if (length <= MAX_SCALAR_BYTES) return values;
    const elements = [...this.regions.keys()].filter((other) => other.kind === "element" && other.array === unknown);
    return [...values, ...elements.map(valueOf)];
  }

  /** The unknowns that can be reached from some extents, by following pointers. An object counts only if all of it can. */
  reachableFrom(extents: Extent[]): Set<Unknown> {
    const reached = new Set<Unknown>();
    const pending = [...extents];
    for (const { pointer, length } of pending) {
      const { unknown, offset } = this.condition.resolve(pointer);
      if (!unknown) continue;
      if (length === Infinity) {
        if (reached.has(unknown)) continue;
        reached.add(unknown);
      }
      for (const value of this.contentsOf({ unknown, offset }, length)) pending.push(wholeObject(value));
    }
    return reached;
  }

  /** The unknowns that the driver can still reach once the handler has returned. */
  reachableAfterReturn(): Set<Unknown> {
    const lasting = [...this.regions.keys()].filter(({ kind }) => kind === "context" || kind === "global");
    return this.reachableFrom(lasting.map((unknown) => wholeObject(valueOf(unknown))));
  }
}
