// Memory along one path. What the context and the globals hold is made up as it is first read.
// Two unknown addresses are taken to differ until a comparison says otherwise, but for the two links of a LIST_ENTRY.
import { giveUp } from "../../paths/route.js";
import { operate, resize } from "../ir/arithmetic.js";
import type { KnownField, Operand } from "../ir/form.js";
import type { Program } from "../read/program.js";
import type { Aliasing, Facts } from "./facts.js";
import { keyOf, known, moved, valueOf, type Unknown, type Unknowns, type Value } from "./values.js";

export interface Cell {
  size: number;
  value: Value;
  isWritten: boolean;
}

interface Region {
  cells: Map<number, Cell>;
  /** Stretches that were filled with a byte, or that outside code may have written. The last counts. */
  fills: { from: number; to: number; byte: bigint | undefined }[];
  isSettled: boolean;
  isUsed: boolean;
}

export class Memory implements Aliasing {
  /** Counts the changes, and whatever else could make a loop go another way. */
  version = 0;
  private readonly regions = new Map<Unknown, Region>();

  /** @param isFresh the globals have their first values. */
  constructor(
    private readonly program: Program,
    private readonly unknowns: Unknowns,
    private readonly facts: Facts,
    private readonly isFresh: boolean,
  ) {}

  constant(operand: Exclude<Operand, { kind: "register" }>): Value {
    if (operand.kind === "number") return known(operand.value);
    return moved(
      valueOf(this.unknowns.get(`@${operand.name}`, { isGuess: false, object: "global", name: operand.name })),
      operand.offset,
    );
  }

  private region(unknown: Unknown): Region {
    if (!this.regions.has(unknown)) {
      const region: Region = { cells: new Map(), fills: [], isSettled: false, isUsed: false };
      this.regions.set(unknown, region);
      const global = this.program.globals.get(unknown.name ?? "");
      const isKnown = global?.cells && (global.isConstant || this.isFresh);
      if (isKnown || unknown.object === "new" || (global && !global.cells))
        region.fills.push({ from: -Infinity, to: Infinity, byte: isKnown ? 0n : undefined });
      for (const { offset, bits, value } of isKnown ? global.cells! : [])
        if (value.kind !== "register")
          region.cells.set(offset, { size: bits / 8, value: this.constant(value), isWritten: false });
    }
    return this.regions.get(unknown)!;
  }

  private locate(address: Value): [Unknown, Region, number] {
    const { unknown = giveUp(), offset } = this.facts.resolve(address);
    const region = this.region(unknown);
    region.isUsed = true;
    return [unknown, region, Number(offset)];
  }

  isSettled(unknown: Unknown): boolean {
    return this.regions.get(unknown)?.isSettled ?? false;
  }

  isUsed(unknown: Unknown): boolean {
    return this.regions.get(unknown)?.isUsed ?? false;
  }

  /** From now on this address is one thing, and no other. */
  settle(address: Value): void {
    this.locate(address)[1].isSettled = true;
  }

  merge(unknown: Unknown, address: Value): void {
    for (const [offset, cell] of this.regions.get(unknown)?.cells ?? []) {
      const [, { cells }, at] = this.locate(moved(address, offset));
      const there = cells.get(at);
      const { unknown: loose, offset: added } = this.facts.resolve(there?.value ?? known(0));
      if (cell.isWritten || !there) cells.set(at, cell);
      else if (
        !there.isWritten &&
        loose &&
        !loose.object &&
        !this.isSettled(loose) &&
        loose !== this.facts.resolve(cell.value).unknown
      )
        this.facts.bind(loose, moved(cell.value, -added));
    }
    this.regions.delete(unknown);
  }

  private overlapping({ cells }: Region, from: number, to: number): [number, Cell][] {
    const found: [number, Cell][] = [];
    if (to - from > 64) return [...cells].filter(([at, { size }]) => at < to && at + size > from);
    for (let at = from - 7; at < to; at++)
      if (at + (cells.get(at)?.size ?? -Infinity) > from) found.push([at, cells.get(at)!]);
    return found;
  }

  private part(value: Value, skipped: number, size: number): Value {
    const cut = (whole: bigint): bigint => resize(64, size * 8, false, operate("lshr", 64, whole, BigInt(skipped * 8)));
    const resolved = this.facts.resolve(value);
    return resolved.unknown
      ? this.unknowns.derive(resolved, `part ${skipped} ${size}`, 0n, cut)
      : known(cut(resolved.offset));
  }

  private first(unknown: Unknown, region: Region, at: number, size: number): Value {
    const fill = region.fills.findLast(({ from, to }) => from < at + size && at < to);
    if (fill?.byte !== undefined && fill.from <= at && at + size <= fill.to)
      return known(BigInt.asIntN(size * 8, fill.byte * 0x0101010101010101n));
    if (fill) return this.unknowns.guess();
    region.isSettled = true;
    return valueOf(this.unknowns.get(`${unknown.key}[${at}]`, { isGuess: unknown.isGuess, holder: unknown }));
  }

  /** What is there, if the path has read or written just that. */
  peek(address: Value): Cell | undefined {
    const { unknown, offset } = this.facts.resolve(address);
    return unknown && this.regions.get(unknown)?.cells.get(Number(offset));
  }

  load(address: Value, size: number, field?: KnownField): Value {
    const [unknown, region, at] = this.locate(address);
    const exact = region.cells.get(at);
    if (exact?.size === size) return exact.value;
    const [inside, ...more] = this.overlapping(region, at, at + size);
    if (inside)
      return more.length === 0 && inside[0] <= at && at + size <= inside[0] + inside[1].size
        ? this.part(inside[1].value, at - inside[0], size)
        : this.unknowns.guess();
    const value = this.first(unknown, region, at, size);
    region.cells.set(at, { size, value, isWritten: false });
    if (value.unknown && (field === "Flink" || field === "Blink")) {
      const back: Cell = { size, value: moved(valueOf(unknown), field === "Flink" ? at : at - size), isWritten: false };
      this.region(value.unknown).cells.set(field === "Flink" ? size : 0, back);
    }
    return value;
  }

  private clear(region: Region, from: number, to: number): void {
    for (const [at, cell] of this.overlapping(region, from, to)) {
      region.cells.delete(at);
      for (let byte = at; byte < at + cell.size; byte++)
        if (byte < from || byte >= to)
          region.cells.set(byte, { ...cell, size: 1, value: this.part(cell.value, byte - at, 1) });
    }
  }

  store(address: Value, size: number, value: Value): void {
    const [, region, at] = this.locate(address);
    const old = region.cells.get(at);
    if (old?.size !== size) this.clear(region, at, at + size);
    if (old?.size !== size || keyOf(this.facts.resolve(old.value)) !== keyOf(this.facts.resolve(value))) this.version++;
    region.cells.set(at, { size, value, isWritten: true });
  }

  /** @param byte undefined for contents that only outside code knows. */
  fill(address: Value, length: number, byte: bigint | undefined): void {
    const [, region, from] = this.locate(address);
    this.clear(region, from, from + length);
    region.fills.push({ from, to: from + length, byte });
    this.version++;
  }

  /** The values that can be reached from these addresses, each with how many bytes of it count, and those themselves. */
  reach(starts: [address: Value, length: number][]): Set<Unknown> {
    const found = new Set<Unknown>();
    const pending = [...starts];
    for (const [address, length] of pending) {
      const { unknown, offset } = this.facts.resolve(address);
      if (!unknown || (found.has(unknown) && length === Infinity)) continue;
      if (length === Infinity) found.add(unknown);
      for (const [at, { value }] of this.regions.get(unknown)?.cells ?? [])
        if (length === Infinity || (at >= offset && at < Number(offset) + length)) pending.push([value, Infinity]);
      for (const element of this.regions.keys())
        if (element.array === unknown && length > 16) pending.push([valueOf(element), Infinity]);
    }
    return found;
  }

  /** All that the path has not made itself, and so is shared with other processors. */
  sharedRoots(): Value[] {
    return [...this.regions.keys()].filter(({ object }) => object === "context" || object === "global").map(valueOf);
  }
}
