// What emitted code calls, beside the primitives and the methods of an address.
import { count } from "../../results/text.js";
import { plainCall, SPINS } from "../../simulator/drivers/shim.js";
import { abandon, bugcheck } from "../../simulator/model/faults.js";
import { spin } from "../../simulator/model/waits.js";
import type { Support } from "../primitives.js";
import { Block } from "./block.js";
import { Globals } from "./globals.js";
import { amount, calculate, low, order } from "./numbers.js";
import { callOutside, spread, tested } from "./outside.js";
import { getId } from "./overlays.js";
import type { Word } from "./pointer.js";
import { scene } from "./scene.js";
import { Guess, known, misuse, refuse, UNSET, UNSET_BYTE } from "./stray.js";

export const globals: Globals = new Globals();

/** A loop that has read a volatile this often may be spinning on it. */
let polls = 0;

export function resetSupport(): void {
  polls = 0;
  globals.reset();
}

export const SUPPORT: Record<Support, unknown> = {
  UNSET,
  made: globals.made,
  make: globals.make,
  calculate,
  order,
  low,
  amount,
  known,
  spread,
  tested,
  getId,
  /** Holds a call of the kernel to its IRQL. */
  enter: plainCall,
  guess: (source: string): Guess => new Guess(source, false),
  local: (size: number, site: number): Block => new Block(size, "stack", site, UNSET_BYTE),
  /** A function's extra arguments, as va_arg finds them. */
  rest(values: Word[]): Block {
    const block = new Block(8 * values.length, "stack", "The argument list", 0);
    values.forEach((value, i) => block.poke(8 * i, 8, value));
    return block;
  },
  callable: (word: Word): Word => (typeof word === "function" ? word : refuse(word, "calls", scene.probe.at)),
  divisor: (word: Word): Word => (word === 0 ? bugcheck(scene.world, "it divides by zero") : word),
  outside: (name: string, handed: [Word, number][]): Guess => callOutside(name, handed, globals.isConstant),
  overrun: (index: number, length: number, access: string, site: number): never =>
    misuse("index", access, site, `The array has ${count(length, "element")}, and the index is ${index}.`),
  abandon: (words: string): never => abandon(scene.world, words),
  poll(): void {
    if (++polls % SPINS === 0) spin(scene.world, "a loop", 0);
  },
  /** No other processor can come between an interlocked function's read and its write. */
  atomic:
    (fn: (...args: Word[]) => Word) =>
    (...args: Word[]): Word => {
      const { probe } = scene;
      const { writing } = probe;
      probe.writing = false;
      const result = fn(...args);
      probe.writing = writing;
      return result;
    },
};
