// An object of checked C: a global, a variable on the stack, or memory from a pool. Each access is checked against its
// size and its lifetime.
import type { MemoryAccess } from "../../results/faults.js";
import { NO_SITE } from "../../results/program.js";
import { count } from "../../results/text.js";
import { Cells, type Fill } from "./cells.js";
import { inside, type Pointer, type Target, type Word } from "./pointer.js";
import { running } from "./running.js";
import { misuse } from "./stray.js";
import { noteWrite } from "./writes.js";

export type Home = "global" | "stack" | "pool" | "kernel";

export class Block extends Cells implements Target {
  declare inner: Record<number, Pointer> | undefined;
  /** Where it was freed, or NO_SITE once its function has returned. */
  declare private endedAt: number | undefined;

  /**
   * @param made the site that made it, or a global's name.
   * @param rest what it holds until it is written.
   */
  constructor(
    size: number,
    readonly home: Home,
    private readonly made: number | string,
    rest: Fill,
  ) {
    super(size, rest);
  }

  get hasEnded(): boolean {
    return this.endedAt !== undefined;
  }

  describe(): string {
    if (typeof this.made === "string") return `&${this.made}`;
    const [where = "the kernel", name] = running.noteOn(this.made) ?? [];
    return this.home === "stack" ? `&${name || "a local variable"}` : `memory from ${where}`;
  }

  end(site: number = NO_SITE): void {
    this.endedAt = site;
    this.dropCells();
  }

  check(offset: number, length: number, access: MemoryAccess, site: number): void {
    if (this.endedAt !== undefined) misuse(this.home === "pool" ? "freed" : "returned", access, site, this.history());
    if (offset >= 0 && length >= 0 && offset + length <= this.size) return;
    misuse("bounds", access, site, `${this.history()} The access is to ${count(length, "byte")} at offset ${offset}.`);
  }

  // A cell is there only if an access to just those bytes has passed its check, and the object has not ended since.
  // So in the four methods below, an access that finds its cell needs no check.

  word(offset: number, site: number): Word {
    if (running.probe.reading) running.world.memory.noteUse(this, String(offset));
    const word = this.words[offset];
    if (word !== undefined) return word;
    this.check(offset, 8, "reads", site);
    return this.gather(offset, 8);
  }

  setWord(offset: number, value: Word, site: number): void {
    const isWatched = running.probe.writing && this.home !== "stack";
    if (this.words[offset] !== undefined && !isWatched) {
      this.words[offset] = value;
      return;
    }
    this.check(offset, 8, "writes", site);
    if (isWatched) noteWrite(site, this, String(offset), this.peek(offset, 8), value);
    this.poke(offset, 8, value);
  }

  small(offset: number, size: number, site: number): Word {
    const cell = this.cellsOf(size)?.[offset];
    if (cell !== undefined) return cell;
    this.check(offset, size, "reads", site);
    const value = this.gather(offset, size);
    if (this.fitsAsCell(offset, size)) this.poke(offset, size, value);
    return value;
  }

  setSmall(offset: number, size: number, value: Word, site: number): void {
    const cells = this.cellsOf(size);
    if (cells?.[offset] !== undefined) {
      cells[offset] = value;
      return;
    }
    this.check(offset, size, "writes", site);
    this.poke(offset, size, value);
  }

  plus(bytes: number): Word {
    return inside(this, bytes);
  }

  /** "Buffer has 16 bytes, declared at line 12 of send.c." */
  private history(): string {
    const { made, size, home, endedAt = NO_SITE } = this;
    const [where, name] = typeof made === "string" ? [undefined, made] : (running.noteOn(made) ?? []);
    const [freedAt] = running.noteOn(endedAt) ?? [];
    const isFromPool = home === "pool";
    const parts = [`${isFromPool || !name ? "The object" : name} has ${count(size, "byte")}`];
    if (where) parts.push(`${isFromPool ? "allocated" : "declared"} at ${where}`);
    if (freedAt) parts.push(`and freed at ${freedAt}`);
    return `${parts.join(", ")}.`;
  }
}
