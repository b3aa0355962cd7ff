import { readdirSync } from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { checkFiles, replay } from "../../src/index.js";
import { CLANG } from "../support/c.js";
import { FIXTURES, labelsIn, run } from "../support/project.js";

const LABELS = { ...labelsIn("c"), ...labelsIn("c-trees"), ...labelsIn("language", ".c") };
const TRICKY = readdirSync(path.join(FIXTURES, "c-tricky"), { recursive: true })
  .filter((name) => name.endsWith(".c"))
  .map((name) => `c-tricky/${name.replaceAll("\\", "/")}`);

// describe.for takes no notice of skipIf.
describe.for([false, true])("with staticOnly %s", { skip: !CLANG }, (staticOnly) => {
  let results;
  const resultOf = (file) => results.find((result) => result.file === file);
  beforeAll(
    async () =>
      void ({ results } = await checkFiles(["c", "c-trees", "c-tricky", "language/*.c"], {
        cwd: FIXTURES,
        staticOnly,
      })),
  );

  it("a walk finds the labelled files, and no others", () => {
    const found = results.filter(({ verdict }) => verdict !== "skipped").map(({ file }) => file);
    expect(found).toEqual([...Object.keys(LABELS), ...TRICKY].sort());
  });

  it.for(Object.entries(LABELS))("%s meets its label", ([file, label]) => {
    const { verdict, findings, handlers, refuted } = resultOf(file);
    expect(refuted).toBeUndefined();
    const errors = findings.filter(({ severity }) => severity === "error");
    for (const { rule } of errors) expect(label.only).toContain(rule);
    // Its macro takes a list off the queue twice, which goes wrong in every step.
    if (!file.endsWith("macro-evaluates-twice.c")) expect(errors.length).toBeLessThanOrEqual(1);
    if (staticOnly && label.verdict === "fail" && !label.static) return;
    expect(verdict).toBe(label.verdict);
    if (label.anyOf) expect(label.anyOf).toContain(errors[0].rule);
    if (label.line) expect(errors[0].line).toBe(label.line);
    if (staticOnly) return;
    const warnings = findings.map(({ rule }) => rule).filter((rule) => label.warns || rule !== "not-run");
    if (label.verdict === "pass") expect(warnings).toEqual(label.warns ?? []);
    if (label.run !== undefined) expect(handlers[0].scenarios > 0).toBe(label.run);
    if (label.run === false) expect(Object.values(handlers[0].steps)).not.toContain("ok");
  });

  it.for(TRICKY)("%s is not flagged", (file) => {
    const { verdict, findings, handlers } = resultOf(file);
    const isRun = !staticOnly && !file.includes("miniport");
    expect([verdict, findings.map(({ rule }) => rule)]).toEqual(["pass", isRun || staticOnly ? [] : ["not-run"]]);
    expect(Object.values(handlers[0].steps).every((state) => state === "ok")).toBe(isRun);
  });

  if (staticOnly) return;

  it("a file gives the same bytes on one thread, among other neighbours", () => {
    const { stdout } = run(["c/lone", "c-trees", "--format", "json", "--jobs", "1"]);
    expect(stdout).toContain('"replay"');
    const again = JSON.parse(stdout).results;
    expect(JSON.stringify(again)).toBe(JSON.stringify(again.map(({ file }) => resultOf(file))));
  });

  it("every token reproduces its finding", async () => {
    const found = results.flatMap(({ file, findings }) =>
      findings.filter((finding) => finding.replay).map((finding) => [file, finding]),
    );
    expect(found.length).toBeGreaterThan(20);
    for (const [file, { replay: token, rule }] of found) {
      const { verdict, findings } = await replay(file, token, { cwd: FIXTURES });
      expect([file, verdict, findings.map((finding) => finding.rule)]).toEqual([
        file,
        "fail",
        expect.arrayContaining([rule]),
      ]);
    }
  });

  it("of two faults that each follow from the other, the smaller is reported", () => {
    expect(resultOf("c/filters/ring-keeps-write-index/ring.c").findings).toMatchObject([
      { messageId: "completed-queued", replay: "1.oom.p" },
    ]);
  });

  it("no help speaks TypeScript", () => {
    const words = results.flatMap(({ findings }) => findings.flatMap(({ message, help }) => [message, help]));
    expect(words.filter((text) => /\bnull\b|===|bigint|@_|satisfies/.test(text))).toEqual([]);
  });
});
