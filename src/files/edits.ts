// Edits a text file in its own encoding.
import type { TextEdit } from "../results/types.js";
import type { Decoded } from "./decode.js";

function encode(text: string, { encoding, text: original }: Decoded, body: Buffer): Buffer {
  if (encoding === "utf-8") return Buffer.from(text);
  if (encoding === "utf-16le") return Buffer.from(text, "utf16le");
  if (encoding === "utf-16be") return Buffer.from(text, "utf16le").swap16();
  // Whatever a fix writes beyond ASCII, it has copied from the file.
  return Buffer.from(
    Array.from(text, (character) =>
      character < "\x80" ? character.charCodeAt(0) : body[original.indexOf(character)]!,
    ),
  );
}

/** Changes only the bytes under the edits, which must be in order. */
export function applyEdits(bytes: Buffer, decoded: Decoded, edits: TextEdit[]): Buffer {
  const body = bytes.subarray(decoded.bomLength);
  const offset = (index: number): number =>
    decoded.bomLength + encode(decoded.text.slice(0, index), decoded, body).length;
  const parts: Buffer[] = [];
  let copied = 0;
  for (const { start, end, text } of edits) {
    parts.push(bytes.subarray(copied, offset(start)), encode(text, decoded, body));
    copied = offset(end);
  }
  return Buffer.concat([...parts, bytes.subarray(copied)]);
}
