// Copies and fills of memory.
import type { MemoryAccess } from "../../results/faults.js";
import { NO_SITE } from "../../results/program.js";
import { LIST } from "../layout.js";
import { Block } from "./block.js";
import { amount, fromBits, low } from "./numbers.js";
import { split, through, type Addressable, type Word } from "./pointer.js";
import { running } from "./running.js";

/** So many bytes cost one step. */
const BYTES_PER_STEP = 32;
/** A longer fill is not made word by word, and so is not watched for races. */
const SHORT = 64;

/** Charges the steps that it takes to go through so many bytes. */
export function spend(length: number): void {
  const { probe } = running;
  for (let left = length; left > BYTES_PER_STEP; left -= BYTES_PER_STEP) if (--probe.fuel < 0) probe.exhausted(NO_SITE);
}

function check(address: Word, length: number, access: MemoryAccess): void {
  const [target, offset] = split(address);
  const site = running.probe.at;
  if (target instanceof Block) target.check(offset, length, access, site);
  // Anything else that can be copied is no larger than a list, so this read is bound to fail.
  else if (length < 0 || length > LIST.size) through(address).word(length, site);
}

function grainAt(source: Addressable, offset: number, most: number): number {
  if (source instanceof Block) return source.grainAt(offset, most);
  return offset % 8 === 0 && most >= 8 ? 8 : 1;
}

/** Reads a stretch in the sizes in which it was written. */
function readPieces(from: Word, length: number, site: number): { size: number; value: Word }[] {
  const [target, start] = split(from);
  const source = through(target);
  const pieces: { size: number; value: Word }[] = [];
  let at = 0;
  while (at < length) {
    const size = grainAt(source, start + at, length - at);
    pieces.push({ size, value: size === 8 ? source.word(start + at, site) : source.small(start + at, size, site) });
    at += size;
  }
  return pieces;
}

export function copy(to: Word, from: Word, count: Word): Word {
  const length = amount(count);
  const site = running.probe.at;
  if (length === 0) return to;
  check(from, length, "reads");
  check(to, length, "writes");
  spend(length);
  // All is read before any is written, since the two may overlap.
  let at = 0;
  for (const { size, value } of readPieces(from, length, site)) {
    if (size === 8) through(to).setWord(at, value, site);
    else through(to).setSmall(at, size, value, site);
    at += size;
  }
  return to;
}

export function fill(to: Word, given: Word, count: Word): Word {
  const { probe } = running;
  const length = amount(count);
  const site = probe.at;
  const byte = low(given) & 0xff;
  if (length === 0) return to;
  check(to, length, "writes");
  const [target, start] = split(to);
  if (target instanceof Block && (length > SHORT || (length === target.size && !probe.writing))) {
    target.fill(start, start + length, byte);
    return to;
  }
  const word = byte === 0 ? 0 : fromBits(BigInt(byte) * 0x0101010101010101n);
  let at = 0;
  for (; at + 8 <= length; at += 8) through(to).setWord(at, word, site);
  for (; at < length; at++) through(to).setSmall(at, 1, (byte << 24) >> 24, site);
  return to;
}
