import { readdirSync } from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { conformingPrograms } from "../../bench/corpus.js";
import { checkFiles, replay } from "../../src/index.js";
import { FIXTURES, LABELS, labelsIn, run } from "../support/project.js";

const ALL = { ...LABELS, ...labelsIn("deep"), ...labelsIn("language", ".ts") };
const UNLABELLED = [
  ...conformingPrograms()
    .filter(({ name }) => name.startsWith("tricky/"))
    .map(({ name, entry }) => (name.endsWith(".ts") ? name : `${name}/${entry}`)),
  ...readdirSync(path.join(FIXTURES, "designs")).map((name) => `designs/${name}`),
];

/** The warnings that a label speaks of. */
function warningsOf(file, findings) {
  const isJudgedInFull = file.startsWith("deep/") && ALL[file].warns !== undefined;
  const rules = findings.filter(({ severity }) => severity === "warning").map(({ rule }) => rule);
  return [...new Set(rules)].filter((rule) => isJudgedInFull || (rule !== "life-cycle" && rule !== "not-run"));
}

describe.for([false, true])("with staticOnly %s", (staticOnly) => {
  let resultOf;
  beforeAll(async () => {
    const { results } = await checkFiles([...Object.keys(ALL), ...UNLABELLED], { cwd: FIXTURES, staticOnly });
    resultOf = (file) => results.find((result) => result.file === file);
  });

  it.for(Object.entries(ALL))("%s meets its label", ([file, label]) => {
    const { verdict, findings, notes, refuted } = resultOf(file);
    expect(refuted).toBeUndefined();
    const errors = findings.filter(({ severity }) => severity === "error");
    for (const { rule } of errors) expect(label.only).toContain(rule);
    expect(errors.length).toBeLessThanOrEqual(1);
    if (staticOnly && label.verdict === "fail" && !label.static) return;

    expect([verdict, notes]).toEqual([label.verdict, undefined]);
    if (staticOnly && file.startsWith("deep/"))
      expect(label.warns ?? []).toEqual(expect.arrayContaining(warningsOf(file, findings)));
    else expect(warningsOf(file, findings)).toEqual(label.warns ?? []);
    if (label.anyOf) expect(label.anyOf).toContain(errors[0].rule);
    if (label.line) expect(errors[0].line).toBe(label.line);
    if (label.notBlamed) expect(errors[0].message).not.toContain(label.notBlamed);
  });

  it.for(UNLABELLED)("%s is not flagged", (file) => {
    const { verdict, findings, handlers, refuted } = resultOf(file);
    expect(refuted).toBeUndefined();
    const expected = file === "tricky/filter-sends-copies.ts" && !staticOnly ? ["own-below"] : [];
    expect([verdict, findings.map(({ messageId }) => messageId)]).toEqual(["pass", expected]);
    expect(handlers[0].scenarios > 0).toBe(!staticOnly);
  });

  if (staticOnly) return;

  it("a file gives the same bytes on one thread, among other neighbours", () => {
    const files = Object.keys(ALL).filter((_, i) => i % 4 === 0);
    const { stdout } = run([...files, "--format", "json", "--jobs", "1"]);
    expect(stdout).toContain('"replay"');
    const { results } = JSON.parse(stdout);
    expect(JSON.stringify(results)).toBe(JSON.stringify(results.map(({ file }) => resultOf(file))));
  });

  it("every token reproduces its finding", async () => {
    const found = Object.keys(ALL).flatMap((file) =>
      resultOf(file)
        .findings.filter((finding) => finding.replay)
        .map((finding) => [file, finding]),
    );
    expect(found.length).toBeGreaterThan(80);
    for (const [file, { replay: token, rule }] of found) {
      const again = await replay(file, token, { cwd: FIXTURES });
      expect([file, again.verdict, again.findings.map((finding) => finding.rule)]).toEqual([
        file,
        "fail",
        expect.arrayContaining([rule]),
      ]);
    }
  });

  it.for([
    ["deep/filters/refused-but-queued.ts", "message", /send handler/],
    ["deep/filters/compares-chain-heads.ts", "help", /every list/],
    ["deep/filters/old-irql-shared.ts", "help", /race/],
    ["filters/shaper.ts", "messageId", /^own-below$/],
  ])("%s has the cause in its %s", ([file, field, words]) => {
    expect(resultOf(file).findings[0][field]).toMatch(words);
  });

  it.for([
    ["faulty/stale-tail.ts", "1.m.p"],
    ["faulty/one-batch-only.ts", "1.m33.p"],
    ["faulty/compares-32-bits.ts", "1.h.p"],
    ["faulty/caches-handle.ts", "1.p.x.p"],
    ["faulty/sleeps.ts", "1.d"],
    ["races/race-head-read-early.ts", "1.m.p-a1t"],
    ["filters/no-handler.ts", "1.oom.p"],
    ["deep/sizes/empty-last-batch.ts", "1.m16.p"],
    ["deep/filters/dpr-lock-in-complete.ts", "1.m.w.b"],
  ])("%s shrinks to %s", ([file, token]) => {
    expect(resultOf(file).findings[0].replay).toBe(token);
  });
});
