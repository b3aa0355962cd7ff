// The text of a DbgPrint, for a trace, and of a sprintf that has only numbers.
import { Block } from "./block.js";
import { describe } from "./describe.js";
import { split, type Word } from "./pointer.js";

const MAX_TEXT = 300;
const CONVERSION = /%([-+ #0]*)(\d{0,2})(?:\.(\d{0,2}))?(ll|I64|I|z|l|L|h*|w)([a-zA-Z%])/g;
const EXACT_CONVERSION = /%[-0]?\d{0,2}(?:ll|I64|l)?[diuxX]/g;

/** Reads a string, as far as it is there. */
function textAt(address: Word): string {
  const [target, offset] = split(address);
  if (!(target instanceof Block) || offset < 0) return describe(address);
  let text = "";
  for (let at = offset; at < target.size && text.length < MAX_TEXT; at++) {
    const byte = target.peek(at, 1);
    if (typeof byte !== "number" || byte === 0) break;
    text += String.fromCharCode(byte & 0xff);
  }
  return text;
}

function formatNumber(value: bigint, width: string, letter: string): string {
  if (letter === "d" || letter === "i") return String(BigInt.asIntN(64, value));
  const isWide = letter === "p" || /ll|I|z/.test(width);
  const bits = BigInt.asUintN(isWide ? 64 : 32, value);
  if (letter === "c") return String.fromCharCode(Number(bits & 0xffn));
  if (letter === "u") return String(bits);
  return letter === "x" ? bits.toString(16) : bits.toString(16).toUpperCase();
}

function formatFloat(bits: bigint, digits: number): string {
  const view = new DataView(new ArrayBuffer(8));
  view.setBigInt64(0, BigInt.asIntN(64, bits));
  return view.getFloat64(0).toFixed(digits);
}

function padded(text: string, flags: string, length: number): string {
  if (flags.includes("-")) return text.padEnd(length);
  return text.padStart(length, flags.includes("0") && !text.startsWith("-") ? "0" : " ");
}

function convertAll(pattern: Word, values: Word[]): string {
  const pending = values.toReversed();
  const convert = (whole: string, ...parts: (string | undefined)[]): string => {
    const [flags = "", length = "", precision, width = "", letter = ""] = parts;
    if (letter === "%") return letter;
    const value = pending.pop();
    if (value === undefined) return whole;
    if (letter === "s" && width === "")
      return padded(textAt(value).slice(0, Number(precision ?? MAX_TEXT)), flags, Number(length));
    if (typeof value === "object" || typeof value === "function") return describe(value);
    const bits = BigInt(value);
    const text = letter === "f" ? formatFloat(bits, Number(precision ?? 6)) : formatNumber(bits, width, letter);
    return padded(text, flags, Number(length));
  };
  return textAt(pattern).replace(CONVERSION, convert);
}

export function format(pattern: Word, values: Word[]): string {
  return convertAll(pattern, values).trimEnd();
}

/** Undefined unless the text is sure to be just what Windows would write. */
export function formatExactly(pattern: Word, values: Word[]): string | undefined {
  const [target] = split(pattern);
  const isLiteral = target instanceof Block && target.home === "global" && target.size <= MAX_TEXT;
  const text = textAt(pattern);
  const isWhole = isLiteral && text.length === target.size - 1;
  const areNumbers = values.every((value) => typeof value === "number" && value >= 0);
  const isExact = !text.replace(EXACT_CONVERSION, "").includes("%");
  const hasAll = (text.match(EXACT_CONVERSION)?.length ?? 0) === values.length;
  return isWhole && areNumbers && isExact && hasAll ? convertAll(pattern, values) : undefined;
}
