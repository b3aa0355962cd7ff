import { beforeAll, describe, expect, it } from "vitest";
import { DEFAULT_RUBRIC } from "../../src/grade/rubric.js";
import { grade } from "../support/class.js";
import { handler } from "../support/handlers.js";
import { labelsIn, project, readFixture } from "../support/project.js";

const LABELS = Object.entries(labelsIn("attempts")).map(([file, label]) => [file.slice("attempts/".length, -3), label]);
const textOf = (name) => readFixture(`attempts/${name}.ts`);

describe("an attempt", () => {
  let graded;
  beforeAll(() => void (graded = grade(Object.fromEntries(LABELS.map(([name]) => [`${name}.ts`, textOf(name)])))));

  it.for(LABELS)(
    "%s meets its label",
    ([
      name,
      {
        score: [least, most],
        atMost,
        review = false,
        says,
        fixed,
      },
    ]) => {
      const { score, needsReview, page } = graded.byName[name];
      expect(score).toBeGreaterThanOrEqual(least);
      expect(score).toBeLessThanOrEqual(atMost ? Math.min(most, graded.scores[atMost.slice(0, -3)]) : most);
      expect(needsReview).toBe(review);
      const { findings, notes } = graded.byName[name];
      if (says) expect([...notes, ...findings.map(({ message, help }) => `${message} ${help}`)].join()).toContain(says);
      expect(graded.folder.read(`out/${page}`)).toContain(`${score} / 100`);
      if (fixed)
        expect(project({ "a.ts": textOf(name) }).results("--fix")).toMatchObject([{ verdict: "pass", findings: [] }]);
    },
  );

  it("is told which step a crash is in, and why the later ones are lost", () => {
    const reasons = Object.fromEntries(
      graded.byName["throws-in-place-of-tail"].criteria.map(({ id, reason }) => [id, reason]),
    );
    expect(reasons.unlink).toMatch(/^The handler crashes at line 24, in this step\. .*TODO/);
    expect(reasons.forward).toMatch(/^The handler crashes at line 24, in the unlink step/);
  });

  it("is told that a slip was judged as mended, and that a type error was not charged twice", () => {
    expect(graded.byName["c-null"].notes).toEqual([expect.stringMatching(/NULL.*as if it were mended/)]);
    expect(graded.byName["no-null-check"].notes).toEqual([expect.stringMatching(/only restates/)]);
  });
});

it("asks for a person where a compile error or an early crash hid the work", () => {
  const { byName } = grade({
    "unknown.ts": handler({ complete: "finish(nbl);" }),
    "early.ts": handler({ before: "if (CancelId) throw new Error();" }),
    "late.ts": handler({ forward: "throw new Error();" }),
  });
  expect(byName.unknown).toMatchObject({
    needsReview: true,
    notes: [expect.stringMatching(/^A compile error/), expect.anything()],
  });
  expect(byName.early).toMatchObject({ needsReview: true, notes: [expect.stringMatching(/too early/)] });
  expect(byName.late.needsReview).toBe(false);
});

it("charges a crash to its step under the default criteria, and to its rule alone under any others", () => {
  const criteria = DEFAULT_RUBRIC.map(({ id, rules }) => ({ id, rules, points: 1 }));
  const scoreUnder = (list) =>
    grade(
      { "a.ts": textOf("throws-in-place-of-tail") },
      { args: ["--rubric", "r.json"], files: { "r.json": JSON.stringify({ criteria: list }) } },
    ).scores.a;
  expect([scoreUnder(criteria), scoreUnder(criteria.slice(1))]).toEqual([1, 4]);
});
