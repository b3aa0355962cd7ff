// What emitted code calls, beside the primitives and the methods of an address.
import type { MemoryAccess } from "../../results/faults.js";
import { count } from "../../results/text.js";
import { DISPATCH_LEVEL } from "../../shim/ndis.js";
import { callKernel } from "../../simulator/model/irql.js";
import { spin, SPINS } from "../../simulator/model/waits.js";
import type { Support } from "../primitives.js";
import { Block } from "./block.js";
import { Globals } from "./globals.js";
import { amount, calculate, low, MAX_OBJECT_BYTES, order } from "./numbers.js";
import { callOutside, spread, tested, type Handed } from "./outside.js";
import { getId } from "./overlays.js";
import type { Word } from "./pointer.js";
import { running } from "./running.js";
import { Guess, definite, misuse, refuse, UNSET, UNSET_BYTE } from "./stray.js";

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
  definite,
  spread,
  tested,
  getId,
  /** Holds a call of the kernel to its IRQL. */
  enter: (callee: string): boolean => callKernel(running.world, callee),
  guess: (source: string): Guess => new Guess(source, false),
  local: (size: number, site: number): Block => new Block(size, "stack", site, UNSET_BYTE),
  localArray(size: number, length: Word, site: number): Block {
    const bytes = size * amount(definite(length));
    if (bytes < 0 || bytes > MAX_OBJECT_BYTES) running.world.alarms.crash({ kind: "out-of-stack" });
    return new Block(bytes, "stack", site, UNSET_BYTE);
  },
  /** A function's extra arguments, as va_arg finds them. */
  rest(values: Word[]): Block {
    const block = new Block(8 * values.length, "stack", "The argument list", 0);
    values.forEach((value, i) => block.poke(8 * i, 8, value));
    return block;
  },
  /** A pointer that came from outside code leads to outside code. */
  callable(word: Word, name: string, extents: number[]): Word {
    if (typeof word === "function") return word;
    if (!(word instanceof Guess)) refuse(word, "calls", running.probe.at);
    return (...args: Word[]): Word => {
      const handed = extents.map((extent, index): Handed => [args[index]!, extent]);
      return callOutside({ name, isDocumented: false }, handed, globals.isConstant);
    };
  },
  divisor: (word: Word): Word => (word === 0 ? running.world.alarms.bugcheck("it divides by zero") : word),
  outside: (name: string, isDocumented: boolean, handed: Handed[]): Word =>
    callOutside({ name, isDocumented }, handed, globals.isConstant),
  level: (): number => running.world.scheduler.processor.irql,
  /** A call that a pageable function made at the level `before` has returned. */
  resume(caller: string, site: number, before: number, result: Word): Word {
    const { scheduler, alarms } = running.world;
    const level = scheduler.processor.irql;
    if (before < DISPATCH_LEVEL && level >= DISPATCH_LEVEL)
      alarms.raise({ type: "misuse", fault: { kind: "pageable-raised", caller, level }, site });
    return result;
  },
  overrun: (index: number, length: number, access: MemoryAccess, site: number): never =>
    misuse("index", access, site, `The array has ${count(length, "element")}, and the index is ${index}.`),
  abandon: (words: string): never => running.world.scheduler.abandon(words),
  poll(): void {
    polls++;
    if (polls % SPINS === 0) spin(running.world, "a loop", 0);
  },
  /** No other processor can come between an interlocked function's read and its write. */
  atomic:
    (fn: (...args: Word[]) => Word) =>
    (...args: Word[]): Word => {
      const { probe } = running;
      const { writing } = probe;
      probe.writing = false;
      const result = fn(...args);
      probe.writing = writing;
      return result;
    },
};
