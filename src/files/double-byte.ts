// Tells text in one of Windows's double-byte code pages from Windows-1252. It matters in C, since the second byte of a
// character can be that of a backslash, and would then join the next line to a comment.

export type DoubleByteEncoding = "shift_jis" | "euc-kr" | "big5" | "gbk";

const BEYOND_ASCII = /[^\0-\x7f]/g;
const BACKSLASH = 0x5c;

/** Undefined unless all the bytes are valid in that encoding. A Node without full ICU knows none of them. */
function strictly(encoding: DoubleByteEncoding, bytes: Buffer): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function shareOf(pattern: RegExp, text: string): number {
  return (text.match(pattern)?.length ?? 0) / (text.match(BEYOND_ASCII)?.length ?? 1);
}

/**
 * An accented letter and the letter after it often make a valid character too. But such characters stand alone inside
 * words, where those of Chinese, Japanese and Korean come in runs. And no word has a backslash after an accent.
 */
function isPlausible(text: string, bytes: Buffer): boolean {
  const hidesBackslash = bytes.some((byte, index) => byte === BACKSLASH && (bytes[index - 1] ?? 0) > 0x80);
  return hidesBackslash || shareOf(/(?<=[^\0-\x7f])[^\0-\x7f]|[^\0-\x7f](?=[^\0-\x7f])/g, text) >= 0.5;
}

/** What is usual in text that really is in each encoding. GBK takes nearly any bytes, so it comes last. */
const SIGNS: [DoubleByteEncoding, (text: string, bytes: Buffer) => boolean][] = [
  ["shift_jis", (text) => shareOf(/[\uff61-\uff9f\ue000-\uf8ff]/g, text) < 0.2],
  ["euc-kr", (text) => shareOf(/[\uac00-\ud7a3]/g, text) > 0.9],
  [
    "big5",
    (text, bytes) =>
      !/[\ue000-\uf8ff]/.test(text) &&
      /(?<![\x80-\xff])(?:[\x80-\xff]{2})*[\xa1-\xff][@-~]/.test(bytes.toString("latin1")),
  ],
  ["gbk", () => true],
  // Half-width katakana are single bytes, which the others cannot take.
  ["shift_jis", () => true],
];

export function decodeDoubleByte(bytes: Buffer): { text: string; encoding: DoubleByteEncoding } | undefined {
  for (const [encoding, isUsual] of SIGNS) {
    const text = strictly(encoding, bytes);
    if (text !== undefined && isUsual(text, bytes) && isPlausible(text, bytes)) return { text, encoding };
  }
  return undefined;
}
