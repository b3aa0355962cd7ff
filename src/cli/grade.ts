// The `grade` and `gradescope` commands.
import { constants } from "node:os";
import path from "node:path";
import iconv from "iconv-lite";
import { statOf } from "../files/store.js";
import { writeAtomically } from "../files/write.js";
import { gradesCsv } from "../grade/csv.js";
import { gradeAll, type GradeOptions } from "../grade/grade.js";
import { readGradebook, type Gradebook } from "../grade/gradebook-file.js";
import { fillGradebook, type Filled } from "../grade/gradebook.js";
import { renderClass, statistics } from "../grade/html/class.js";
import { renderStudent } from "../grade/html/student.js";
import { findSubmissions, type Submission } from "../grade/layout.js";
import { MAX_CLASS_ENTRIES, MAX_STUDENTS, Unusable } from "../grade/limits.js";
import { Output } from "../grade/output.js";
import { readRubric } from "../grade/rubric.js";
import { listFolder, listZip, type Tree } from "../grade/tree.js";
import type { Grades, SubmissionGrade } from "../grade/types.js";
import { count, printable, toJson } from "../results/text.js";
import { UsageError } from "../results/usage-error.js";
import { print, warn } from "./output.js";
import { ProgressBar } from "./progress.js";

const GRADEBOOK = "gradebook.csv";
const NAMES_LISTED = 20;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export interface GradeFlags {
  out: string;
  rubric?: string;
  gradebook?: string;
  assignment?: string;
  namesEncoding?: string;
  jobs?: number;
  timeout?: number;
}

export interface GradescopeFlags {
  out: string;
  rubric?: string;
  run?: string;
}

function checkFlags(input: string, { out, gradebook, assignment, namesEncoding }: GradeFlags): void {
  const isSame = (a: string, b: string): boolean => path.relative(a, b) === "";
  if (!statOf(input)) throw new UsageError(`${input} does not exist.`);
  if (isSame(input, out)) throw new UsageError("--out must be another folder than that of the submissions.");
  if (assignment !== undefined && gradebook === undefined)
    throw new UsageError("--assignment names a column of the file given with --gradebook.");
  if (gradebook !== undefined && [GRADEBOOK, "grades.csv"].some((name) => isSame(gradebook, path.join(out, name)))) {
    throw new UsageError(`The output would overwrite ${gradebook}. Move it out of ${out}.`);
  }
  if (namesEncoding !== undefined && !iconv.encodingExists(namesEncoding)) {
    throw new UsageError(
      `There is no encoding "${String(namesEncoding)}". Try cp437, cp850, cp866, shift_jis, gbk or euc-kr.`,
    );
  }
}

async function openDownload(
  input: string,
  { out, rubric, gradebook }: GradeFlags,
  legacyEncoding: string,
): Promise<Tree> {
  const own = [out, rubric, gradebook].flatMap((file) => (file === undefined ? [] : [path.resolve(file)]));
  try {
    return statOf(input)!.isDirectory()
      ? listFolder(input, legacyEncoding, new Set(own))
      : await listZip(input, legacyEncoding, MAX_CLASS_ENTRIES);
  } catch (error) {
    throw error instanceof Unusable ? new UsageError(`${input} cannot be graded: ${error.message}.`) : error;
  }
}

async function writeGrades(
  submissions: Submission[],
  options: GradeOptions,
  gradebook: Gradebook | undefined,
  out: string,
): Promise<[SubmissionGrade[], Filled | undefined]> {
  const output = new Output(out);
  const progress = new ProgressBar(submissions.length);
  const interrupt = (signal: NodeJS.Signals): void => {
    progress.clear();
    output.discard();
    warn(`interrupted; ${out} is as it was.`);
    process.exit(128 + constants.signals[signal]);
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    const grades: SubmissionGrade[] = [];
    for await (const graded of gradeAll(submissions, options)) {
      output.write(graded.grade.page, renderStudent(graded));
      progress.update(
        grades.push({ ...graded.grade, findings: graded.grade.findings.map(({ trace, fix, ...finding }) => finding) }),
      );
    }
    const filled = gradebook && fillGradebook(gradebook, grades);
    if (filled) output.write(GRADEBOOK, filled.csv);
    output.write("grades.csv", gradesCsv(grades, options.rubric));
    output.write("index.html", renderClass(grades, options.rubric, filled));
    output.write("grades.json", toJson({ formatVersion: 1, submissions: grades } satisfies Grades));
    output.commit();
    return [grades, filled];
  } catch (error) {
    output.discard();
    throw error;
  } finally {
    progress.clear();
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}

function listing(title: string, lines: string[]): string[] {
  const more = lines.length > NAMES_LISTED ? [`… and ${lines.length - NAMES_LISTED} more, in index.html`] : [];
  return lines.length > 0
    ? [`${title} (${lines.length}):`, ...[...lines.slice(0, NAMES_LISTED), ...more].map((line) => `  ${line}`)]
    : [];
}

function summarise(grades: SubmissionGrade[], filled: Filled | undefined, out: string): string {
  const { mean, median } = statistics(grades);
  const toReview = grades
    .filter(({ needsReview }) => needsReview)
    .map(({ student, notes }) => `${student}: ${notes[0]}`);
  const lines = [
    `Graded ${count(grades.length, "submission")}: mean ${mean}, median ${median}, out of ${grades[0]!.maxScore}.`,
    ...listing("For a person to look at", toReview),
    ...listing("On the roster, but sent nothing", filled?.sentNothing ?? []),
    ...listing("Not entered in the gradebook", filled?.notEntered ?? []),
    `Open ${path.join(out, "index.html")}. The marks are in grades.csv and grades.json beside it.`,
    ...(filled ? [`Upload ${path.join(out, GRADEBOOK)}, with ${count(filled.filled, "mark")} filled in.`] : []),
  ];
  return `${lines.map(printable).join("\n")}\n`;
}

export async function runGrade(input: string, flags: GradeFlags): Promise<number> {
  checkFlags(input, flags);
  const { namesEncoding: legacyEncoding = "cp437", jobs, timeout: timeoutSeconds } = flags;
  const options: GradeOptions = { rubric: readRubric(flags.rubric), legacyEncoding, jobs, timeoutSeconds };
  const gradebook = flags.gradebook === undefined ? undefined : readGradebook(flags.gradebook, flags.assignment);
  const tree = await openDownload(input, flags, legacyEncoding);
  try {
    const submissions = findSubmissions(tree.items);
    if (submissions.length === 0) throw new UsageError(`${input} holds no submissions.`);
    if (submissions.length > MAX_STUDENTS)
      throw new UsageError(`${input} cannot be graded: it has more than ${count(MAX_STUDENTS, "submission")}.`);
    if (tree.guessedNames && flags.namesEncoding === undefined) {
      warn("some names do not say their encoding, and were read as cp437. If they look wrong, use --names-encoding.");
    }
    print(summarise(...(await writeGrades(submissions, options, gradebook, flags.out)), flags.out));
    return 0;
  } finally {
    tree.close();
  }
}

export async function runGradescope({ out, rubric, run }: GradescopeFlags): Promise<number> {
  const { buildAutograder, runAutograder } = await import("../grade/gradescope/autograder.js");
  if (run !== undefined) await runAutograder(run, rubric);
  else {
    writeAtomically(out, buildAutograder(rubric));
    print(`Wrote ${printable(out)}. Upload it in Gradescope, under Configure Autograder.\n`);
  }
  return 0;
}
