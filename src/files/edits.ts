// Edits a text file in its own encoding.
import type { TextEdit } from "../results/types.js";
import type { Decoded } from "./decode.js";

/** How the text of one file lies in its bytes. */
interface Layout {
  offsetOf(index: number): number;
  encode(text: string): Buffer;
}

function unicodeLayout({ encoding, text: original }: Decoded): Layout {
  const encode = (text: string): Buffer => {
    if (encoding === "utf-8") return Buffer.from(text);
    const littleEndian = Buffer.from(text, "utf16le");
    return encoding === "utf-16be" ? littleEndian.swap16() : littleEndian;
  };
  return { offsetOf: (index) => encode(original.slice(0, index)).length, encode };
}

/** Node cannot encode to a code page. It need not: whatever a fix writes beyond ASCII, it has copied from the file. */
function codePageLayout({ encoding, text: original }: Decoded, body: Buffer): Layout {
  const decoder = new TextDecoder(encoding);
  const offsets = [0];
  for (let end = 1; end <= body.length; end++) {
    const { length } = decoder.decode(body.subarray(end - 1, end), { stream: true });
    for (let unit = 0; unit < length; unit++) offsets.push(end);
  }
  const bytesOf = (character: string): Buffer => {
    if (character < "\x80") return Buffer.from(character);
    const index = original.indexOf(character);
    return body.subarray(offsets[index], offsets[index + character.length]);
  };
  return { offsetOf: (index) => offsets[index]!, encode: (text) => Buffer.concat(Array.from(text, bytesOf)) };
}

/** Changes only the bytes under the edits, which must be in order. */
export function applyEdits(bytes: Buffer, decoded: Decoded, edits: TextEdit[]): Buffer {
  const { bomLength, encoding } = decoded;
  const body = bytes.subarray(bomLength);
  const layout = encoding.startsWith("utf-") ? unicodeLayout(decoded) : codePageLayout(decoded, body);
  const parts: Buffer[] = [bytes.subarray(0, bomLength)];
  let copied = 0;
  for (const { start, end, text } of edits) {
    parts.push(body.subarray(copied, layout.offsetOf(start)), layout.encode(text));
    copied = layout.offsetOf(end);
  }
  return Buffer.concat([...parts, body.subarray(copied)]);
}
