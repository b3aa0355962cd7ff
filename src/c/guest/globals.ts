// The program's globals. Each is made when a scenario first uses it, and only a constant outlives the scenario.
import { Block } from "./block.js";
import { MAX_OBJECT_BYTES } from "./numbers.js";
import type { Word } from "./pointer.js";
import { Guess } from "./stray.js";

/** A first value is a word, or an offset in another global. */
type Cell = [offset: number, size: number, value: Word | [global: number, offset: number]];

/** @returns no cells for one that only outside code defines. */
export type GlobalMaker = () => [name: string, size: number, isConstant: boolean, cells?: Cell[]];

export class Globals {
  /** Emitted code looks here first. */
  readonly made: (Block | undefined)[] = [];
  makers: GlobalMaker[] = [];
  private readonly constants = new Set<Block>();
  /** Those that a scenario can change, or that lead to one. */
  private readonly passing: number[] = [];

  reset(): void {
    for (let index = this.passing.pop(); index !== undefined; index = this.passing.pop()) {
      this.constants.delete(this.made[index]!);
      this.made[index] = undefined;
    }
  }

  readonly isConstant = (block: Block): boolean => this.constants.has(block);

  readonly make = (index: number): Block => {
    const [name, size, isConstant, cells] = this.makers[index]!();
    const block = cells
      ? new Block(size, "global", name, 0)
      : new Block(MAX_OBJECT_BYTES, "global", name, new Guess(name, false));
    // It is in its place before it is filled in, since it may point at itself.
    this.made[index] = block;
    if (isConstant) this.constants.add(block);
    else this.passing.push(index);
    for (const [offset, bytes, value] of cells ?? []) block.poke(offset, bytes, this.firstValue(value, index));
    return block;
  };

  /** @param owner the global that holds it. */
  private firstValue(value: Cell[2], owner: number): Word {
    if (!Array.isArray(value)) return value;
    const [other, offset] = value as [number, number];
    const target = this.made[other] ?? this.make(other);
    if (this.passing.includes(other) && !this.passing.includes(owner)) this.passing.push(owner);
    return target.plus(offset);
  }
}
