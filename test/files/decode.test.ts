import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { decode } from "../../src/files/decode.js";
import { applyEdits } from "../../src/files/edits.js";

fc.configureGlobal({ seed: 20_240_101, numRuns: 300 });

describe("a file's text", () => {
  const saved = fc.oneof(
    fc.record({
      text: fc.string({ unit: "grapheme" }),
      encoding: fc.constantFrom("utf-8", "utf-16le", "utf-16be"),
      addBOM: fc.constant(true),
    }),
    fc.record({
      text: fc.string({ unit: "grapheme" }).map((text) => `//${text}`),
      encoding: fc.constant("utf-8"),
      addBOM: fc.constant(false),
    }),
    fc.record({
      text: fc.string({ unit: fc.constantFrom(..."a \r\né€“”–ÿ") }).map((text) => `// é ${text}`),
      encoding: fc.constant("windows-1252"),
      addBOM: fc.constant(false),
    }),
  );

  it("comes back from each encoding, and an edit changes only its own bytes", () =>
    fc.assert(
      fc.property(saved, fc.nat(), ({ text, encoding, addBOM }, n) => {
        const bytes = iconv.encode(text, encoding, { addBOM });
        expect(decode(bytes)).toMatchObject({ text, encoding });
        const at = [...text].slice(0, n % (text.length + 1)).join("").length;
        expect(applyEdits(bytes, decode(bytes), [{ start: at, end: at, text: "x" }])).toEqual(
          iconv.encode(`${text.slice(0, at)}x${text.slice(at)}`, encoding, { addBOM }),
        );
      }),
    ));
});
