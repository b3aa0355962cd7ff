import iconv from "iconv-lite";
import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { readGradebook } from "../../src/grade/gradebook-file.js";
import { fillGradebook } from "../../src/grade/gradebook.js";
import { grade } from "../support/class.js";
import { project, readFixture } from "../support/project.js";

const CANVAS = [
  ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "Lab 1 (11)", "Cancel (12)", "Current Score"],
  ["", "", "", "", "", "", "Manual Posting", ""],
  ["    Points Possible", "", "", "", "", "10.00", "15.00", "(read only)"],
  ["Müller, A", "1", "007", "am", "S; 1", "9.00", "", "90"],
  ["Two, B", "2", "008", "bt", 'The "B" group', "EX", "3.00", ""],
  ["Three, C", "3", "009", "ct", "S", "", "EX", ""],
];
const MOODLE = [
  [
    "Identifier",
    "Full name",
    "Email address",
    "Status",
    "Grade",
    "Maximum Grade",
    "Grade can be changed",
    "Last modified (grade)",
    "Feedback comments",
  ],
  ["Participant 1", "A Müller", "am@example.org", "Submitted", "", "12,50", "Yes", "-", "line one\nline two"],
  ["Participant 2", "B Two", "bt@example.org", "No submission", "", "12,50", "Yes", "-", ""],
];
const SAVED = {
  "as exported": (rows) => Papa.unparse(rows, { newline: "\n" }),
  "CSV UTF-8": (rows) => `\uFEFF${Papa.unparse(rows)}\r\n`,
  "CSV with semicolons in Windows-1252": (rows) => iconv.encode(Papa.unparse(rows, { delimiter: ";" }), "windows-1252"),
  "Unicode text": (rows) => Buffer.from(`\uFEFF${Papa.unparse(rows, { delimiter: "\t" })}`, "utf16le"),
  "with a sep line and blank rows": (rows) => `sep=;\r\n${Papa.unparse(rows, { delimiter: ";" })}\r\n;;;\r\n`,
};

const mark = (student, id, score = 80) => ({ student, id, score, maxScore: 100 });
const read = (content, assignment) => readGradebook(project({ "book.csv": content }).path("book.csv"), assignment);
const rowsOf = (csv) => Papa.parse(csv.slice(1).trimEnd(), { delimiter: "," }).data;
const withCell = (rows, row, column, value) => rows.with(row, rows[row].with(column, value));

describe.for(Object.entries(SAVED))("a gradebook saved %s", ([, save]) => {
  it("is filled in for Canvas", () => {
    const { csv, ...lists } = fillGradebook(read(save(CANVAS), "cancel"), [
      mark("mullera", "1"),
      mark("threec", "3"),
      mark("gone", "4"),
    ]);
    expect(rowsOf(csv)).toEqual(withCell(CANVAS, 3, 6, "12"));
    expect(lists).toEqual({
      column: "Cancel (12)",
      replaced: [],
      filled: 1,
      sentNothing: ["Two, B"],
      notEntered: ["gone is not on the roster", "Three, C is excused"],
    });
  });

  it("is filled in for Moodle", () => {
    expect(rowsOf(fillGradebook(read(save(MOODLE)), [mark("A Müller", "1", 90)]).csv)).toEqual(
      withCell(MOODLE, 1, 4, "11,25"),
    );
  });
});

describe("a gradebook", () => {
  it.for(["am", "A Müller", "muller_a", "007"])("finds a student whose file is named %s", (name) => {
    expect(rowsOf(fillGradebook(read(Papa.unparse(CANVAS), "12"), [mark(name)]).csv)[3][6]).toBe("12");
  });

  it("finds an ID that a spreadsheet has formatted as a number", () => {
    const book = read(Papa.unparse(withCell(CANVAS, 3, 1, "1.00")), "12");
    expect(fillGradebook(book, [mark("mullera", "1")]).filled).toBe(1);
  });

  it("never guesses between two students", () => {
    const twins = Papa.unparse(withCell(CANVAS, 4, 0, "Müller, A"));
    expect(fillGradebook(read(twins, "12"), [mark("A Müller")])).toMatchObject({
      filled: 0,
      notEntered: ["A Müller could be any of 2 students"],
    });
  });

  it.for([
    [Papa.unparse(CANVAS), undefined, 'one of "Lab 1 (11)", "Cancel (12)"'],
    [Papa.unparse(CANVAS), "Cancle", 'Did you mean "Cancel (12)"?'],
    [Papa.unparse(CANVAS.toSpliced(2, 1)), "Cancel", "Points Possible"],
    [Papa.unparse(withCell(MOODLE, 1, 5, "")), undefined, "graded in points"],
    ["PK\x03\x04\0\0\0\x01", undefined, "Save As"],
    ["name,mark\n", undefined, "neither a Canvas gradebook"],
  ])("is refused with a reason (%#)", ([content, assignment, message]) => {
    expect(() => read(content, assignment)).toThrow(message);
  });

  it("is written by the command, beside the grades", () => {
    const { folder, stdout } = grade(
      { "mullera_1_5_cancel.ts": readFixture("faulty/stale-tail.ts") },
      { args: ["--gradebook", "book.csv", "--assignment", "Cancel"], files: { "book.csv": Papa.unparse(CANVAS) } },
    );
    expect(rowsOf(folder.read("out/gradebook.csv"))[3][6]).toBe("12");
    expect(stdout).toMatch(/sent nothing \(2\):\n {2}Two, B/);
  });
});
