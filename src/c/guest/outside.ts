// A call of a function that the checker has no code for. Its result, and all the memory that it is handed, become
// guesses. If it is handed a list, a lock or a function, nothing that follows can be judged.
import { plainCall } from "../../simulator/drivers/shim.js";
import { abandon } from "../../simulator/model/faults.js";
import { Block } from "./block.js";
import { isLock } from "./locks.js";
import { idToModel, List, LoneContext } from "./overlays.js";
import { split, type Word } from "./pointer.js";
import { scene } from "./scene.js";
import { Guess } from "./stray.js";

/** @param handed each argument, with the size of what it points at. */
export function callOutside(name: string, handed: [Word, number][], isConstant: (block: Block) => boolean): Guess {
  const { world } = scene;
  const refuseFor = (what: string): never =>
    abandon(world, `It hands ${what} to ${name}, which the checker does not know.`);
  const written = new Guess(name, false);
  const seen = new Set<Word>();
  const changed: [Block, number, number][] = [];
  plainCall(name);
  const direct = handed.length;
  for (const [index, [word, extent]] of handed.entries()) {
    const [target, offset] = split(word);
    const { call } = world;
    if (call?.role === "cancel" && idToModel(word instanceof Guess ? 0 : word) === call.cancelId)
      call.mayHaveForwarded = true;
    if (target instanceof List) refuseFor("a list");
    if (target instanceof LoneContext) refuseFor("its context");
    if (index < direct && isLock(word) && extent <= 16) refuseFor("a lock");
    if (typeof target === "function") refuseFor("a function");
    if (!(target instanceof Block) || seen.has(word) || isConstant(target) || target.home === "kernel") continue;
    seen.add(word);
    const [from, to] = extent === Infinity ? [0, target.size] : [offset, offset + extent];
    for (const inner of target.wordsIn(from, to)) handed.push([inner, Infinity]);
    changed.push([target, from, to]);
  }
  for (const [block, from, to] of changed) if (!block.hasEnded) block.fill(from, to, written);
  return new Guess(name, true);
}

/**
 * The operand of a comparison with 0. As a filter starts, an outside call is taken to succeed, which it can: a status
 * is 0, and a pointer is not.
 */
export function tested(value: Word, isPointer: boolean): Word {
  return value instanceof Guess && value.isResult && scene.world.isStarting ? Number(isPointer) : value;
}

/** What comes of working on these, if either is a guess. */
export function spread(left: Word, right?: Word): Guess | undefined {
  const guess = left instanceof Guess ? left : right instanceof Guess ? right : undefined;
  return guess?.isResult && right !== undefined ? new Guess(guess.source, false) : guess;
}
