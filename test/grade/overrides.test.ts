import iconv from "iconv-lite";
import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { grade } from "../support/class.js";
import { handler } from "../support/handlers.js";
import { project, readFixture } from "../support/project.js";

const STALE = readFixture("faulty/stale-tail.ts");
const CLASS = { "Zoë_1_5_cancel.ts": STALE, "bo_2_6_report.pdf": "%PDF", "cy_3_7_cancel.ts": handler() };
const HEADER = "student,criterion,points,comment\n";
const ROWS = [
  ["student", "criterion", "points", "comment"],
  ["Zoë", "unlink", "12.5", "Only Tail; the rest is right"],
  ["2", "total", "70", "=On paper <b>"],
  ["CY", "Safety", "", "Neat"],
];
const FLAG = ["--overrides", "own.csv"];

const withOverrides = (text, ...args) =>
  grade(CLASS, {
    args: [...FLAG, ...args],
    files: { "own.csv": text, "book.csv": "Student,ID,Lab (1)\nPoints Possible,,10\nBo,2,\n" },
  });

function regrade({ folder }, ...args) {
  const { status, stdout } = folder.run("grade", "in", "--out", "out", ...args);
  expect(status).toBe(0);
  return { stdout, zoe: JSON.parse(folder.read("out/grades.json")).submissions[0] };
}

describe("overrides", () => {
  it.for([
    ["UTF-8", Papa.unparse(ROWS)],
    [
      "semicolons, decimal commas and Windows-1252",
      iconv.encode(`sep=;\r\n${Papa.unparse(ROWS, { delimiter: ";" }).replace("12.5", "12,5")}\r\n;;;`, "windows-1252"),
    ],
    [
      "UTF-16 with tabs, in another order",
      Buffer.from(
        `\uFEFF${Papa.unparse(
          ROWS.map((row) => row.toReversed()),
          { delimiter: "\t" },
        )}`,
        "utf16le",
      ),
    ],
  ])("are read from %s", ([, text]) => {
    expect(withOverrides(text).scores).toEqual({ Zoë: 92.5, bo: 70, cy: 100 });
  });

  it("show on the pages, in the CSV and in the gradebook, as text", () => {
    const { byName, folder } = withOverrides(Papa.unparse(ROWS), "--gradebook", "book.csv");
    expect(byName.Zoë.overrides).toMatchObject([{ criterion: "unlink", points: 12.5, was: 0, isStale: false }]);
    expect(folder.read(`out/${byName.Zoë.page}`)).toMatch(/in place of 0:<\/b> <span>Only Tail/);
    expect(folder.read(`out/${byName.bo.page}`)).toContain("=On paper &#60;b&#62;");
    expect(folder.read(`out/${byName.cy.page}`)).not.toContain("paper");
    const [zoe, bo] = Papa.parse(folder.read("out/grades.csv").slice(1), { header: true }).data;
    expect(zoe).toMatchObject({
      score: "92.5",
      unlink: "12.5",
      overrides: "unlink 0 → 12.5: Only Tail; the rest is right",
    });
    expect(bo).toMatchObject({ score: "70", "needs review": "", overrides: "total 0 → 70: =On paper <b>" });
    expect(folder.read("out/gradebook.csv")).toContain("Bo,2,7");
  });

  it("survive a regrade, and are flagged from when the submission changes until they are edited", () => {
    const first = withOverrides(Papa.unparse(ROWS));
    expect(regrade(first, ...FLAG).zoe).toMatchObject({ score: 92.5, needsReview: false });
    first.folder.write({ "in/Zoë_1_5_cancel.ts": `${STALE}// again\n` });
    for (const { zoe, stdout } of [regrade(first, ...FLAG), regrade(first, ...FLAG)]) {
      expect(zoe).toMatchObject({ score: 92.5, needsReview: true, overrides: [{ isStale: true }] });
      expect(stdout).toContain("Zoë: The submission has changed");
    }
    first.folder.write({ "own.csv": `${HEADER}Zoë,unlink,12.5,Looked again\n` });
    expect(regrade(first, ...FLAG).zoe).toMatchObject({ score: 92.5, needsReview: false });
  });

  it("are kept without the flag for the same work only, and are dropped by an empty file", () => {
    const first = withOverrides(Papa.unparse(ROWS));
    const kept = regrade(first);
    expect([kept.zoe.score, kept.stdout]).toEqual([
      92.5,
      expect.stringContaining("Overrides kept from the earlier run (3)"),
    ]);
    first.folder.write({ "in/Zoë_1_5_cancel.ts": handler({ forward: "" }) });
    expect(regrade(first).zoe).toMatchObject({
      score: 80,
      needsReview: true,
      notes: [expect.stringContaining("unlink 0 → 12.5")],
    });
    first.folder.write({ "own.csv": HEADER });
    expect(regrade(first, ...FLAG).stdout).not.toContain("Overrides");
  });

  it("are flagged in a new folder if they give a fingerprint", () => {
    const { fingerprint } = grade(CLASS).byName.cy;
    const { byName } = withOverrides(
      `student,criterion,points,comment,fingerprint\ncy,total,9,,${fingerprint}\nbo,total,9,,${fingerprint}`,
    );
    expect([byName.cy.needsReview, byName.bo.needsReview]).toEqual([false, true]);
  });

  it.for([
    [`${HEADER}Zoee,total,1,`, 'row 2: there is no submission from "Zoee". Did you mean "Zoë"?'],
    [`${HEADER}\ncy,unlnk,1,`, 'row 3: there is no criterion "unlnk". Did you mean "unlink"?'],
    [`${HEADER}cy,unlink,21,`, 'from 0 to 20, not "21"'],
    [`${HEADER}cy,total,-1,`, 'from 0 to 100, not "-1"'],
    [`${HEADER}cy,total,80%,`, 'not "80%"'],
    [`${HEADER}cy,total,12,5,half`, "more cells than there are headings"],
    [`${HEADER}cy,total,1,\n3,total,2,`, "cy already has a row for total"],
    [`${HEADER}twin,total,1,`, 'could be any of 2 students. Write one of "8", "9"'],
    ["name,mark\ncy,1", "a row of headings"],
  ])("that say %j are refused", ([text, message]) => {
    const names = [...Object.keys(CLASS), "twin_8_1_a.ts", "twin_9_2_a.ts"];
    const folder = project({ "own.csv": text, ...Object.fromEntries(names.map((name) => [`in/${name}`, ""])) });
    expect(folder.run("grade", "in", "--out", "out", ...FLAG)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});
