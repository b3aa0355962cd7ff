// Turns a file's bytes into text, however an editor or a shell saved it.
import { isUtf8 } from "node:buffer";
import { decodeDoubleByte, type DoubleByteEncoding } from "./double-byte.js";

export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "windows-1252" | DoubleByteEncoding;

export interface Decoded {
  text: string;
  encoding: Encoding;
  /** How many bytes of byte-order mark come before the text. */
  bomLength: number;
}

const BOMS: [Encoding, number[]][] = [
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];
const SAMPLE_BYTES = 4096;

/** UTF-16 without a mark shows in the zero high bytes of its ASCII characters. */
function sniffUtf16(bytes: Buffer): Encoding | undefined {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  if (!sample.includes(0) || bytes.length < 2) return undefined;
  const zeros = [0, 0];
  sample.forEach((byte, i) => (zeros[i % 2]! += Number(byte === 0)));
  const [even = 0, odd = 0] = zeros;
  if (odd > sample.length / 4 && even < odd / 8) return "utf-16le";
  return even > sample.length / 4 && odd < even / 8 ? "utf-16be" : undefined;
}

function looksBinary(text: string): boolean {
  // eslint-disable-next-line no-control-regex -- control characters are what it looks for
  const controls = text.slice(0, SAMPLE_BYTES).match(/[\x01-\x08\x0e-\x19\x1c-\x1f]/g)?.length ?? 0;
  return text.includes("\0") || controls > Math.max(4, Math.min(text.length, SAMPLE_BYTES) / 32);
}

function toText(body: Buffer, encoding: Encoding): string {
  if (encoding === "utf-8") return body.toString("utf8");
  // Some Node 20 releases decode windows-1252 as Latin-1, except when streaming.
  if (encoding === "windows-1252") return new TextDecoder(encoding).decode(body, { stream: true });
  const whole = body.subarray(0, body.length & ~1);
  return (encoding === "utf-16le" ? whole : Buffer.from(whole).swap16()).toString("utf16le");
}

/** Returns undefined for bytes that are not text. */
export function decode(input: Uint8Array): Decoded | undefined {
  const bytes = Buffer.from(input.buffer, input.byteOffset, input.byteLength);
  const bom = BOMS.find(([, mark]) => mark.every((byte, i) => bytes[i] === byte));
  const bomLength = bom?.[1].length ?? 0;
  const body = bytes.subarray(bomLength);
  let encoding = bom?.[0] ?? sniffUtf16(body) ?? "utf-8";
  if (encoding === "utf-8" && !isUtf8(body)) encoding = "windows-1252";
  // `copy a + b` on Windows ends a file with Ctrl-Z.
  const decoded = toText(body, encoding);
  const text = decoded.endsWith("\x1a") ? decoded.slice(0, -1) : decoded;
  return looksBinary(text) ? undefined : { text, encoding, bomLength };
}

/** The same for a file of code, which may also be in a double-byte code page. */
export function decodeSource(input: Uint8Array): Decoded | undefined {
  const decoded = decode(input);
  if (decoded?.encoding !== "windows-1252" || decoded.bomLength > 0) return decoded;
  const end = input.at(-1) === 0x1a ? -1 : undefined;
  return { ...decoded, ...decodeDoubleByte(Buffer.from(input.subarray(0, end))) };
}
