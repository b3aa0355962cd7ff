// Where a finding or a missed branch lies, in code that uses macros. releases.test.ts holds the other Clangs to this.
import { beforeAll, describe, expect, it } from "vitest";
import { checkAll, checkOne, CLANG, covered, lone } from "../support/c.js";
import { FALSE_ASSERTION, MISPLACED, MISTAKES } from "./macro-cases.js";

describe.skipIf(!CLANG)("a finding in a macro's argument", () => {
  let results;
  beforeAll(async () => {
    results = await checkAll(MISPLACED);
  });

  it.for(MISTAKES)("lies at what is wrong, in %s", ([file, , wrong]) => {
    const errors = results[file].findings.filter(({ severity }) => severity === "error");
    expect(errors.map((error) => covered(MISPLACED[file], error))).toEqual([wrong]);
  });
});

describe.skipIf(!CLANG)("a place", () => {
  it("is the comparison, for an if that always holds", async () => {
    const text = lone({ before: 'if (CancelId != NULL) DbgPrint("!");' });
    const [{ branches }] = (await checkOne(text)).handlers;
    expect(branches.missed.map((branch) => covered(text, branch))).toEqual(["CancelId != NULL"]);
  });

  it("is the assertion, for a static one that fails", async () => {
    const { findings } = await checkOne(FALSE_ASSERTION);
    expect(findings.map((finding) => covered(FALSE_ASSERTION, finding))).toEqual(["C_ASSERT"]);
  });

  it("is the outermost macro, for one that is too long to follow", async () => {
    const top = `#define FOUR(X) X X X X\n#define MANY(X) FOUR(FOUR(FOUR(FOUR(FOUR(FOUR(X))))))`;
    const text = lone({ top, before: "MANY((void)((PNET_BUFFER_LIST)0)->Next;)" });
    const { findings } = await checkOne(text);
    expect(findings.map((finding) => covered(text, finding))).toEqual(["MANY((void)((PNET_BUFFER_LIST)0)->Next;)"]);
  });
});
