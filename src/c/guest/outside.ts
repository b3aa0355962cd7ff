// A call of a function that the checker has no code for. Its result, and all the memory that it is handed, become
// guesses. The model's Doubts are told of the lists, the locks and the CancelId among what it is handed.
import { doubtsOf, type Handover } from "../../simulator/model/doubts.js";
import { callKernel } from "../../simulator/model/irql.js";
import { LARGEST_LOCK_BYTES } from "../layout.js";
import { Block } from "./block.js";
import { spend } from "./bulk.js";
import { formatExactly } from "./format.js";
import { handLock, isLock } from "./locks.js";
import { LoneContext } from "./lone-context.js";
import { idToModel, List } from "./overlays.js";
import { split, through, type Word } from "./pointer.js";
import { running } from "./running.js";
import { Guess } from "./stray.js";

/** The size of a KLOCK_QUEUE_HANDLE. */
const QUEUE_HANDLE_BYTES = 24;
const POINTER_BYTES = 8;

/** An argument, with the size of what it points at. */
export type Handed = [word: Word, extent: number, isDeclaredLock?: boolean];

export interface Callee {
  name: string;
  /** It is one of NDIS's or the kernel's, none of which passes a cancel on. */
  isDocumented: boolean;
}

/** Follows all that one call can reach from its arguments. */
class Exposure {
  private readonly seen = new Set<Word>();
  private readonly pending: Handed[] = [];
  private readonly changed: [block: Block, from: number, to: number][] = [];
  private readonly handover: Handover;

  constructor(
    private readonly callee: Callee,
    private readonly isConstant: (block: Block) => boolean,
  ) {
    this.handover = { callee: callee.name, site: running.probe.at };
  }

  addArgument(handed: Handed): void {
    const [word, extent, isDeclaredLock] = handed;
    const isAddress = typeof word === "object" && !(word instanceof Guess);
    const isLockItself = isAddress && (isDeclaredLock === true || (extent <= LARGEST_LOCK_BYTES && isLock(word)));
    if (isLockItself) handLock(word, this.handover);
    else this.pending.push(handed);
  }

  /** Makes guesses of all that can be reached. */
  havoc(): void {
    for (const [word, extent] of this.pending) {
      if (this.seen.has(word)) continue;
      this.seen.add(word);
      this.follow(word, extent);
    }
    const written = new Guess(this.callee.name, false);
    for (const [block, from, to] of this.changed) if (!block.hasEnded) block.fill(from, to, written);
    spend(POINTER_BYTES * this.pending.length);
  }

  private follow(word: Word, extent: number): void {
    const { world } = running;
    const [target, offset] = split(word);
    this.noteIfCancelId(word);
    // It may call the function at any later time, and what that would change cannot be told.
    if (typeof target === "function")
      world.scheduler.abandon(`It hands a function to ${this.callee.name}, which the checker does not know.`);
    if (target instanceof List) this.followList(target);
    else if (target instanceof LoneContext) this.followContext(target);
    else if (target instanceof Block && !this.isConstant(target) && target.home !== "kernel")
      this.followBlock(target, extent === Infinity ? 0 : offset, extent === Infinity ? target.size : offset + extent);
  }

  private followBlock(block: Block, from: number, to: number): void {
    for (const inner of block.wordsIn(from, to)) {
      // A KLOCK_QUEUE_HANDLE stands for the lock that it points at.
      if (block.home === "stack" && this.isQueuedLock(block, inner)) handLock(inner, this.handover);
      else this.pending.push([inner, Infinity]);
    }
    this.changed.push([block, from, to]);
  }

  private isQueuedLock(block: Block, inner: Word): boolean {
    return block.size <= QUEUE_HANDLE_BYTES && isLock(inner);
  }

  /** A list that the filter has given up can be handed on only to be printed. */
  private followList(list: List): void {
    const { nbl } = list;
    if (nbl.went !== null) return;
    doubtsOf(running.world).handList(nbl, this.handover);
    if (nbl.nextNbl) this.pending.push([nbl.nextNbl.view, Infinity]);
    const own = list.ownMemory();
    this.followBlock(own, 0, own.size);
  }

  private followContext(context: LoneContext): void {
    doubtsOf(running.world).handContext(this.handover);
    const queued = context.handTo(this.handover);
    for (const list of queued) this.pending.push([list, Infinity]);
  }

  private noteIfCancelId(word: Word): void {
    const { world } = running;
    const { call } = world.scheduler;
    if (call?.role !== "cancel" || word instanceof Guess || this.callee.isDocumented) return;
    if (idToModel(word) === call.cancelId) doubtsOf(world).handCancelId(call, this.handover);
  }
}

/** Does what sprintf does, and returns its result, if the text that it writes can be told. */
function printInto([to, pattern, ...values]: Word[]): number | undefined {
  const text = to === undefined || pattern === undefined ? undefined : formatExactly(pattern, values);
  if (to === undefined || text === undefined) return undefined;
  [...`${text}\0`].forEach((character, at) =>
    through(to).setSmall(at, 1, (character.charCodeAt(0) << 24) >> 24, running.probe.at),
  );
  return text.length;
}

export function callOutside(callee: Callee, args: Handed[], isConstant: (block: Block) => boolean): Word {
  const printed = callee.name === "sprintf" ? printInto(args.map(([word]) => word)) : undefined;
  if (printed !== undefined) return printed;
  const exposure = new Exposure(callee, isConstant);
  callKernel(running.world, callee.name);
  for (const handed of args) exposure.addArgument(handed);
  exposure.havoc();
  return new Guess(callee.name, true);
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
