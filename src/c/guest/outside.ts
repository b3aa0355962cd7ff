// A call of a function that the checker has no code for. Its result, and all the memory that it is handed, become
// guesses. If it is handed a list, a lock or a function, nothing that follows can be judged.
import { callKernel } from "../../simulator/model/irql.js";
import { Block } from "./block.js";
import { isLock } from "./locks.js";
import { LoneContext } from "./lone-context.js";
import { idToModel, List } from "./overlays.js";
import { split, type Word } from "./pointer.js";
import { running } from "./running.js";
import { Guess } from "./stray.js";

/** An argument, or a value that one leads to, with the size of what it points at. */
export type Handed = [word: Word, extent: number];

/** A larger field that begins with a lock is a structure, and not the lock itself. */
const LARGEST_LOCK = 16;

/** What a word is, if the scenario cannot go on once outside code has had it. */
function whatIsLost([word, extent]: Handed, isArgument: boolean): string | undefined {
  const [target] = split(word);
  if (target instanceof List) return "a list";
  if (target instanceof LoneContext) return "its context";
  if (isArgument && extent <= LARGEST_LOCK && isLock(word)) return "a lock";
  return typeof target === "function" ? "a function" : undefined;
}

function noteIfCancelId(word: Word): void {
  const { call } = running.world.scheduler;
  if (call?.role !== "cancel" || word instanceof Guess) return;
  if (idToModel(word) === call.cancelId) call.mayHaveForwarded = true;
}

export function callOutside(name: string, args: Handed[], isConstant: (block: Block) => boolean): Guess {
  const { world } = running;
  const seen = new Set<Word>();
  const changed: [block: Block, from: number, to: number][] = [];
  const pending = [...args];
  callKernel(world, name);
  for (const [index, handed] of pending.entries()) {
    const [word, extent] = handed;
    noteIfCancelId(word);
    const lost = whatIsLost(handed, index < args.length);
    if (lost) world.scheduler.abandon(`It hands ${lost} to ${name}, which the checker does not know.`);
    const [target, offset] = split(word);
    if (!(target instanceof Block) || seen.has(word) || isConstant(target) || target.home === "kernel") continue;
    seen.add(word);
    const [from, to] = extent === Infinity ? [0, target.size] : [offset, offset + extent];
    for (const inner of target.wordsIn(from, to)) pending.push([inner, Infinity]);
    changed.push([target, from, to]);
  }
  const written = new Guess(name, false);
  for (const [block, from, to] of changed) if (!block.hasEnded) block.fill(from, to, written);
  return new Guess(name, true);
}

/**
 * The operand of a comparison with 0. As a filter starts, an outside call is taken to succeed, which it can: a status
 * is 0, and a pointer is not.
 */
export function tested(value: Word, isPointer: boolean): Word {
  return value instanceof Guess && value.isResult && running.world.player.isStarting ? Number(isPointer) : value;
}

/** What comes of working on these, if either is a guess. */
export function spread(left: Word, right?: Word): Guess | undefined {
  const guess = left instanceof Guess ? left : right;
  if (!(guess instanceof Guess)) return undefined;
  // A result that is only widened or narrowed is still that result.
  return guess.isResult && right !== undefined ? new Guess(guess.source, false) : guess;
}
