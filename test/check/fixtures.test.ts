import { beforeAll, describe, expect, it } from "vitest";
import { conformingPrograms } from "../../bench/corpus.js";
import { checkFiles, replay } from "../../src/index.js";
import { FIXTURES, LABELS, run } from "../support/project.js";

const TRICKY = conformingPrograms().filter(({ name }) => name.startsWith("tricky/"));

describe.for([false, true])("with staticOnly %s", (staticOnly) => {
  let resultOf;
  beforeAll(async () => {
    const { results } = await checkFiles([...Object.keys(LABELS), "tricky"], { cwd: FIXTURES, staticOnly });
    resultOf = (file) => results.find((result) => result.file === file);
  });

  it.for(Object.entries(LABELS))("%s meets its label", ([file, label]) => {
    const { verdict, findings } = resultOf(file);
    const errors = findings.filter(({ severity }) => severity === "error");
    for (const { rule } of errors) expect(label.only).toContain(rule);
    expect(errors.length).toBeLessThanOrEqual(1);
    if (staticOnly && label.verdict === "fail" && !label.static) return;

    expect(verdict).toBe(label.verdict);
    expect(findings.filter(({ severity }) => severity === "warning").map(({ rule }) => rule)).toEqual(
      label.warns ?? [],
    );
    if (label.anyOf) expect(label.anyOf).toContain(errors[0].rule);
    if (label.line) expect(errors[0].line).toBe(label.line);
  });

  it.for(TRICKY)("$name is not flagged", ({ name, entry }) => {
    const { verdict, findings, handlers } = resultOf(name.endsWith(".ts") ? name : `${name}/${entry}`);
    expect({ verdict, findings }).toEqual({ verdict: "pass", findings: [] });
    expect(handlers[0].scenarios > 0).toBe(!staticOnly);
  });

  if (staticOnly) return;

  it("every token reproduces its finding", async () => {
    const found = Object.keys(LABELS).flatMap((file) =>
      resultOf(file)
        .findings.filter((finding) => finding.replay)
        .map((finding) => [file, finding]),
    );
    expect(found.length).toBeGreaterThan(50);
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
    ["faulty/stale-tail.ts", "1.m.p"],
    ["faulty/one-batch-only.ts", "1.m33.p"],
    ["faulty/compares-32-bits.ts", "1.h.p"],
    ["faulty/caches-handle.ts", "1.p.x.p"],
    ["faulty/sleeps.ts", "1.d"],
    ["races/race-head-read-early.ts", "1.m.p-a1t"],
    ["filters/no-handler.ts", "1.oom.p"],
  ])("%s shrinks to %s", ([file, token]) => {
    expect(resultOf(file).findings[0].replay).toBe(token);
  });
});

it("gives the same bytes twice, however many threads there are", () => {
  const once = run([".", "--format", "json", "--jobs", "1"]).stdout;
  expect(once).toContain('"replay"');
  expect(run([".", "--format", "json", "--jobs", "3"]).stdout).toBe(once);
});
