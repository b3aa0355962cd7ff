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
    const block = (this.made[index] = new Block(
      cells ? size : MAX_OBJECT_BYTES,
      "global",
      name,
      cells ? 0 : new Guess(name, false),
    ));
    if (isConstant) this.constants.add(block);
    if (!isConstant) this.passing.push(index);
    for (const [offset, bytes, value] of cells ?? []) {
      const [other, within] = Array.isArray(value) ? (value as [number, number]) : [];
      block.poke(offset, bytes, other === undefined ? value : (this.made[other] ?? this.make(other)).plus(within!));
      if (other !== undefined && this.passing.includes(other) && !this.passing.includes(index))
        this.passing.push(index);
    }
    return block;
  };
}
