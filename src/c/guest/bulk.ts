// Copies and fills of memory, and the text of a string.
import { NO_SITE } from "../../results/program.js";
import { show } from "../../simulator/model/show.js";
import { LIST } from "../layout.js";
import { Block } from "./block.js";
import { amount, fromBits, low } from "./numbers.js";
import { Pointer, split, through, type Word } from "./pointer.js";
import { scene } from "./scene.js";

/** So many bytes cost one step. */
const BYTES_PER_STEP = 32;
/** A longer fill is not made word by word, and so is not watched for races. */
const SHORT = 64;

function spend(length: number): void {
  const { probe } = scene;
  for (let left = length; left > BYTES_PER_STEP; left -= BYTES_PER_STEP) if (--probe.fuel < 0) probe.exhausted(NO_SITE);
}

function check(address: Word, length: number, access: string): void {
  const target = address instanceof Pointer ? address.target : address;
  if (target instanceof Block)
    target.check(address instanceof Pointer ? address.offset : 0, length, access, scene.probe.at);
  else if (length < 0 || length > LIST.size) through(address).word(length, scene.probe.at);
}

export function copy(to: Word, from: Word, count: Word): Word {
  const length = amount(count);
  const site = scene.probe.at;
  if (length === 0) return to;
  check(from, length, "reads");
  check(to, length, "writes");
  if (length > BYTES_PER_STEP) spend(length);
  const source = through(from instanceof Pointer ? from.target : from);
  const start = from instanceof Pointer ? from.offset : 0;
  // All is read before any is written, since the two may overlap. These are sizes and values by turns.
  const pieces: Word[] = [];
  for (let at = start, end = start + length, size: number; at < end; at += size) {
    size = source instanceof Block ? source.grainAt(at, end - at) : at % 8 === 0 && at + 8 <= end ? 8 : 1;
    pieces.push(size, size === 8 ? source.word(at, site) : source.small(at, size, site));
  }
  for (let i = 0, at = 0; i < pieces.length; at += pieces[i] as number, i += 2) {
    if (pieces[i] === 8) through(to).setWord(at, pieces[i + 1]!, site);
    else through(to).setSmall(at, pieces[i] as number, pieces[i + 1]!, site);
  }
  return to;
}

export function fill(to: Word, given: Word, count: Word): Word {
  const [length, site, byte] = [amount(count), scene.probe.at, low(given) & 0xff];
  if (length === 0) return to;
  check(to, length, "writes");
  const [target, start] = split(to);
  if (target instanceof Block && (length > SHORT || (length === target.size && !scene.probe.writing)))
    target.fill(start, start + length, byte);
  else {
    const word = byte === 0 ? 0 : fromBits(BigInt(byte) * 0x0101010101010101n);
    let at = 0;
    for (; at + 8 <= length; at += 8) through(to).setWord(at, word, site);
    for (; at < length; at++) through(to).setSmall(at, 1, (byte << 24) >> 24, site);
  }
  return to;
}

const MAX_TEXT = 300;

/** Reads a string for a trace, as far as it is there. */
function textAt(address: Word): string {
  const [target, offset] = split(address);
  if (!(target instanceof Block) || offset < 0) return show(address);
  let text = "";
  for (let at = offset; at < target.size && text.length < MAX_TEXT; at++) {
    const byte = target.peek(at, 1);
    if (typeof byte !== "number" || byte === 0) break;
    text += String.fromCharCode(byte & 0xff);
  }
  return text;
}

export function format(pattern: Word, values: Word[]): string {
  const pending = values.toReversed();
  const convert = (whole: string, width: string, letter: string): string => {
    const value = letter === "%" ? undefined : pending.pop();
    if (value === undefined) return letter === "%" ? letter : whole;
    if (letter === "s" && width === "") return textAt(value);
    if (typeof value !== "number" && typeof value !== "bigint") return show(value);
    const bits = BigInt.asUintN(letter === "p" || /ll|I|z/.test(width) ? 64 : 32, BigInt(value));
    if (letter === "c") return String.fromCharCode(Number(bits & 0xffn));
    if (letter === "d" || letter === "i" || letter === "u")
      return String(letter === "u" ? bits : BigInt.asIntN(64, BigInt(value)));
    return letter === "x" ? bits.toString(16) : bits.toString(16).toUpperCase();
  };
  return textAt(pattern)
    .replace(/%[-+ #\d.]*(ll|I64|I|z|l|h*|w)([a-zA-Z%])/g, convert)
    .trimEnd();
}
