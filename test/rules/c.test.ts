import { describe, expect, it } from "vitest";
import { brief, checkOne, CLANG, covered, lone } from "../support/c.js";

describe.skipIf(!CLANG)("c", () => {
  it.for([
    [{ acquire: "NdisAcquireSpinLock(m->Lock);" }, "m", /lock's address/],
    [{ acquire: "NdisAquireSpinLock(&m->Lock);" }, "NdisAquireSpinLock", undefined],
    [{ before: "nbl = null;" }, "null", /write NULL/],
    [{ before: "nbl = Context->SendQueue.Head;" }, "-", /cast the context/],
    [{ top: "```c" }, "`", /Markdown/],
    [{ top: '#include "nowhere.h"' }, "#", /nowhere.h was not found/],
  ])("%j is shown at its place", async ([changes, place, help]) => {
    const text = lone(changes);
    const {
      verdict,
      findings: [first],
    } = await checkOne(text);
    expect([verdict, first.rule, first.help]).toEqual(["error", "c", help && expect.stringMatching(help)]);
    expect(text.split("\n")[first.line - 1]).toContain(Object.values(changes)[0]);
    expect(covered(text, first)).toBe(place);
  });

  it("shows a missing brace at the end", async () => {
    expect((await checkOne(lone().replace(/\}\s*$/, ""))).findings).toMatchObject([
      { message: "expected '}'", line: 23 },
    ]);
  });

  it("judges a lone handler that lacks only its include", async () => {
    const result = await checkOne(lone({ include: "#include <ndis.h>", tail: "" }));
    expect(brief(result)).toBe("fail missing-include stale-tail");
  });
});
