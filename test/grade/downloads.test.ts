// Downloads and gradebooks as Canvas and Moodle really make them.
import { readFileSync } from "node:fs";
import path from "node:path";
import iconv from "iconv-lite";
import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { guessCodePage } from "../../src/grade/code-page.js";
import { grade, zip } from "../support/class.js";
import { handler } from "../support/handlers.js";
import { FIXTURES, project, readFixture } from "../support/project.js";

const GOOD = handler();
const STALE = readFixture("faulty/stale-tail.ts");
const bytesOf = (name) => readFileSync(path.join(FIXTURES, "downloads", name));
const textOf = (name) => bytesOf(name).toString();

/** `cells` is one column of the filled-in gradebook, by the name in another. */
function fill(download, book, ...args) {
  const graded = grade(typeof download === "string" ? bytesOf(download) : zip(download), {
    args: ["--gradebook", "book.csv", ...args],
    files: { "book.csv": book },
  });
  const { data } = Papa.parse(graded.folder.read("out/gradebook.csv").slice(1).trimEnd(), {
    header: true,
    delimiter: ",",
  });
  return { ...graded, cells: (key, column) => Object.fromEntries(data.map((row) => [row[key], row[column]])) };
}

function refusal(book, ...args) {
  const folder = project({ "in.zip": bytesOf("canvas-one.zip"), "book.csv": book });
  const { status, stderr } = folder.run("grade", "in.zip", "--out", "out", "--gradebook", "book.csv", ...args);
  expect(status).toBe(2);
  return stderr;
}

describe("Moodle", () => {
  const GROUPS = textOf("moodle-groups.csv");
  const marks = (...args) => Object.values(fill(...args).cells("Identifier", "Grade"));

  it("gives each member of a team the team's mark", () => {
    expect(marks("moodle-groups.zip", GROUPS)).toEqual(["100", "80", "100", "80"]);
  });

  it("knows the default group", () => {
    const { submissions, cells } = fill("moodle-default-group.zip", GROUPS.replaceAll("Team One", "Default group"));
    expect(submissions.map(({ student }) => student)).toEqual(["Default group", "Team Two"]);
    expect(Object.values(cells("Identifier", "Grade"))).not.toContain("");
  });

  it("finds a group whose name lost its punctuation, unless two did", () => {
    const download = { "AB team_9_assignsubmission_file/cancel.ts": GOOD };
    const renamed = GROUPS.replaceAll("Team One", "A/B_team");
    expect(marks(download, renamed)).toEqual(["100", "", "100", ""]);
    expect(fill(download, renamed.replaceAll("Team Two", "AB team")).stdout).toContain("could be any of 2 groups");
  });

  it.for([
    ["has no column of groups", GROUPS.replace(/(Group|Team \w+),/g, "")],
    ["names the groups otherwise", GROUPS.replaceAll("Team ", "Crew ")],
  ])("fills in nothing for teams if the worksheet %s", ([, book]) => {
    const { cells, stdout } = fill("moodle-groups.zip", book);
    expect(Object.values(cells("Identifier", "Grade"))).toEqual(["", "", "", ""]);
    expect(stdout).toContain("Team One has the number 2, but that participant is Student B");
  });

  it("takes an older download, with a folder for each member, and a blind one", () => {
    expect(marks({ "Team Two-Student B_2_assignsubmission_file_/a.ts": GOOD }, GROUPS)).toEqual(["", "100", "", ""]);
    const blind = GROUPS.replace(/(Group|Team \w+),/g, "");
    expect(marks({ "Participant_3_assignsubmission_file/a.ts": GOOD }, blind)).toEqual(["", "", "100", ""]);
  });

  it("keeps the names of a worksheet in a code page, and reads who was late", () => {
    const { cells, stderr, byName } = fill(
      { "Student Two_2002_assignsubmission_file/a.ts": GOOD, "Student Three_2003_assignsubmission_file/a.ts": STALE },
      bytesOf("moodle-cp1251.csv"),
    );
    expect(cells("Full name", "Grade")).toEqual({ "Моту Сизиба": "", "Student Two": "15", "Student Three": "12" });
    expect(stderr).toContain("windows-1251");
    expect([byName["Student Two"].late, byName["Student Three"].late]).toEqual([true, false]);
  });

  it("reads one in the code page that it is told", () => {
    const book = iconv.encode(GROUPS.replace("Student A", "Ученик"), "koi8-r");
    const { cells, stderr } = fill("moodle-groups.zip", book, "--csv-encoding", "koi8-r");
    expect([cells("Full name", "Grade").Ученик, stderr]).toEqual(["100", ""]);
  });
});

it.for([
  ["windows-1252", "Müller, Zoë – São"],
  ["windows-1251", "Моту Сизиба"],
  ["gbk", "张伟,王芳"],
  ["cp932", "山田 太郎,たなか"],
  ["cp949", "김민준"],
  ["windows-1250", "Łucja Włodek"],
])("%s is known by the names in it", ([codePage, names]) => {
  expect(guessCodePage(iconv.encode(`Full name\n${names},x`, codePage), [])).toBe(codePage);
});

it("a code page that makes the download's names wins", () => {
  expect(guessCodePage(iconv.encode("陳大文", "big5"), ["陳大文"])).toBe("big5");
});

describe("Canvas", () => {
  const TWO = textOf("canvas-two-assignments.csv");

  it("asks which of two assignments, whatever they are called", () => {
    expect(refusal(TWO)).toContain('--assignment: one of "Quiz 1 (76)", "Lab 3 Grade (77)"');
    expect(refusal(TWO.replace("Lab 3 Grade", "Lab Final Score"))).toContain("--assignment");
    expect(refusal(TWO.replace("Lab 3 Grade", "Lab Final Score"), "--assignment", "77")).toContain("would not import");
    const { cells } = fill("canvas-one.zip", TWO, "--assignment", "Lab 3 Grade");
    expect([cells("ID", "Quiz 1 (76)")[101], cells("ID", "Lab 3 Grade (77)")[101]]).toEqual(["1.00", "8"]);
  });

  it("lists a mark that it replaces, or keeps it", () => {
    const book = textOf("canvas-already-marked.csv");
    const [replaced, kept] = [fill("canvas-one.zip", book), fill("canvas-one.zip", book, "--keep-marks")];
    expect([replaced, kept].map(({ cells }) => cells("ID", "Lab 3 (77)")[101])).toEqual(["8", "9.5"]);
    expect(replaced.stdout).toContain("A, Student: 9.5 → 8");
    expect(replaced.folder.read("out/index.html")).toContain("A, Student: 9.5 → 8");
    expect(kept.stdout).toContain("A, Student keeps the mark 9.5, in place of 8");
  });

  it("leaves N/A", () => {
    const { cells, stdout } = fill("canvas-one.zip", textOf("canvas-not-assigned.csv"));
    expect(cells("ID", "Lab 3 (77)")[101]).toBe("N/A");
    expect(stdout).toMatch(/A, Student is not assigned[^]*0 marks filled in/);
  });

  it.for(["1.00E+01", "1e1", '"1,00E+01"'])("reads a maximum of %s", (maximum) => {
    const book = `Student,ID,Lab 3 (77)\n    Points Possible,,${maximum}\n"A, Student",101,\n`;
    expect(fill("canvas-one.zip", book).cells("ID", "Lab 3 (77)")[101]).toBe("8");
  });

  it("grades an anonymous download, and enters none of it", () => {
    const { submissions, stdout } = fill("canvas-anonymous.zip", textOf("canvas-already-marked.csv"));
    expect(submissions.map(({ student, score, late }) => [student, score, late])).toEqual([
      ["anon_Qw7rT", 100, true],
      ["anon_Zz9kP", 80, false],
      ["anon_aB3xZ", 100, false],
    ]);
    expect(stdout).toMatch(/anon_Zz9kP is anonymous[^]*0 marks filled in/);
  });

  it("does not take its IDs for Moodle's", () => {
    const { cells } = fill({ "someone_2_900_cancel.ts": GOOD }, textOf("moodle-groups.csv"));
    expect(Object.values(cells("Identifier", "Grade"))).toEqual(["", "", "", ""]);
  });

  it("tells the parts of a submission from uploads of one file", () => {
    expect(grade(bytesOf("canvas-parts.zip")).submissions).toMatchObject([{ score: 100, needsReview: false }]);
    expect(grade({ "a_1_5_cancel.ts": GOOD, "a_1_6_cancel-1.ts": STALE }).submissions).toMatchObject([
      { score: 80, needsReview: true },
    ]);
  });
});

it("ignores an editor's hidden copies", () => {
  const files = { "a/cancel.ts": STALE, "a/.history/cancel_20260101.ts": GOOD, "a/.cancel.ts": GOOD, "b.ts": GOOD };
  for (const download of [files, zip(files)])
    expect(grade(download).byName.a).toMatchObject({ score: 80, needsReview: false });
});
