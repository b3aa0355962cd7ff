// What users stored with version 1 of each format still opens. The files in fixtures/stored/v1 are never rewritten.
import { expect, it } from "vitest";
import { checkFiles, replay } from "../../src/index.js";
import { CLASS, grade, under } from "../support/class.js";
import { FIXTURES, outline, project, readFixture } from "../support/project.js";

const stored = (name) => readFixture(`stored/v1/${name}`);
const REPORT = JSON.parse(stored("report.json"));

/** Every path to a value, with that value's type. */
function fieldsOf(value, at = "") {
  if (typeof value !== "object" || value === null) return [`${at}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, inner]) =>
    fieldsOf(inner, Array.isArray(value) ? `${at}[]` : `${at}.${key}`),
  );
}

function missingFields(then, now) {
  const present = new Set(fieldsOf(now));
  return [...new Set(fieldsOf(then))].filter((field) => !present.has(field));
}

it.for([
  ["init.config.json", { "a.ts": "pass step-order", "b.ts": "fail irql-annotation", "old/c.ts": "pass" }],
  ["full.config.json", { "a.ts": "fail step-order", "b.ts": "pass irql-annotation" }],
])("%s keeps its meaning", ([name, expected]) => {
  const folder = project({
    "ndis-check.config.json": stored(name),
    "a.ts": readFixture("conforming/forwards-first.ts"),
    "b.ts": readFixture("faulty/no-annotation.ts"),
    "old/c.ts": readFixture("conforming/rotates.ts"),
  });
  expect(outline(folder.results())).toEqual(expected);
});

it("the report has every field that it had, and the same verdicts", async () => {
  const now = await checkFiles(
    REPORT.results.map(({ file }) => file),
    { cwd: FIXTURES },
  );
  expect(missingFields(REPORT, now)).toEqual([]);
  expect(now.results.map(({ verdict }) => verdict)).toEqual(REPORT.results.map(({ verdict }) => verdict));
});

it("each token of the report shows its finding", async () => {
  const tokens = REPORT.results.flatMap(({ file, findings }) =>
    findings.filter((finding) => finding.replay).map((finding) => [file, finding]),
  );
  expect(tokens.length).toBeGreaterThan(50);
  for (const [file, { replay: token, rule }] of tokens) {
    const { verdict, findings } = await replay(file, token, { cwd: FIXTURES });
    expect([file, verdict, findings.map((finding) => finding.rule)]).toEqual([
      file,
      "fail",
      expect.arrayContaining([rule]),
    ]);
  }
});

it("the rubric gives the same marks, into a folder that holds the old grades", () => {
  const then = JSON.parse(stored("grades.json"));
  const { submissions } = grade(
    Object.assign({}, ...Object.entries(CLASS).map(([student, files]) => under(student, files))),
    {
      args: ["--rubric", "rubric.json"],
      files: { "rubric.json": stored("rubric.json"), "out/grades.json": stored("grades.json") },
    },
  );
  const marks = ({ student, page, criteria }) => [student, page, criteria.map(({ score }) => score)];
  expect(submissions.map(marks)).toEqual(then.submissions.map(marks));
  expect(missingFields(then.submissions, submissions)).toEqual([]);
});
