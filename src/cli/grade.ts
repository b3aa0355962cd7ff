// The `grade` and `gradescope` commands.
import { constants } from "node:os";
import path from "node:path";
import iconv from "iconv-lite";
import { statOf } from "../files/store.js";
import { writeAtomically } from "../files/write.js";
import { gradesCsv } from "../grade/csv.js";
import { readEarlier } from "../grade/earlier.js";
import { gradeAll, type GradeOptions } from "../grade/grade.js";
import { readGradebook, type Gradebook } from "../grade/gradebook-file.js";
import { fillGradebook, type Filled } from "../grade/gradebook.js";
import { renderClass } from "../grade/html/class.js";
import { renderStudent } from "../grade/html/student.js";
import { findSubmissions, type Submission } from "../grade/layout.js";
import { MAX_CLASS_ENTRIES, MAX_STUDENTS, Unusable } from "../grade/limits.js";
import { Output } from "../grade/output.js";
import { readOverrides, type Override } from "../grade/overrides-file.js";
import { applyOverrides, keepOverrides } from "../grade/overrides.js";
import { searchRoster } from "../grade/roster.js";
import { readRubric } from "../grade/rubric.js";
import { listFolder, listZip, type Tree } from "../grade/tree.js";
import type { Grades, SubmissionGrade } from "../grade/types.js";
import { count, printable, toJson } from "../results/text.js";
import { UsageError } from "../results/usage-error.js";
import { GRADEBOOK, summarise } from "./grade-summary.js";
import { print, warn } from "./output.js";
import { ProgressBar } from "./progress.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export interface GradeFlags {
  out: string;
  rubric?: string;
  gradebook?: string;
  assignment?: string;
  keepMarks?: boolean;
  cache?: boolean;
  overrides?: string;
  csvEncoding?: string;
  namesEncoding?: string;
  jobs?: number;
  timeout?: number;
}

export interface GradescopeFlags {
  out: string;
  rubric?: string;
  run?: string;
  clang?: boolean;
}

function checkFlags(input: string, flags: GradeFlags): void {
  const { out, gradebook, overrides, assignment, keepMarks } = flags;
  const isSame = (a: string, b: string): boolean => path.relative(a, b) === "";
  if (!statOf(input)) throw new UsageError(`${input} does not exist.`);
  if (isSame(input, out)) throw new UsageError("--out must be another folder than that of the submissions.");
  if (assignment !== undefined && gradebook === undefined)
    throw new UsageError("--assignment names a column of the file given with --gradebook.");
  if (keepMarks && gradebook === undefined)
    throw new UsageError("--keep-marks is for the file given with --gradebook.");
  for (const file of [gradebook, overrides]) {
    if (file !== undefined && [GRADEBOOK, "grades.csv"].some((name) => isSame(file, path.join(out, name))))
      throw new UsageError(`The output would overwrite ${file}. Move it out of ${out}.`);
  }
  for (const encoding of [flags.namesEncoding, flags.csvEncoding]) {
    if (encoding !== undefined && !iconv.encodingExists(encoding))
      throw new UsageError(
        `There is no encoding "${String(encoding)}". Try cp437, cp866, windows-1251, shift_jis, gbk or euc-kr.`,
      );
  }
}

async function openDownload(
  input: string,
  { out, rubric, gradebook, overrides }: GradeFlags,
  legacyEncoding: string,
): Promise<Tree> {
  const own = [out, rubric, gradebook, overrides].flatMap((file) => (file === undefined ? [] : [path.resolve(file)]));
  try {
    return statOf(input)!.isDirectory()
      ? listFolder(input, legacyEncoding, new Set(own))
      : await listZip(input, legacyEncoding, MAX_CLASS_ENTRIES);
  } catch (error) {
    throw error instanceof Unusable ? new UsageError(`${input} cannot be graded: ${error.message}.`) : error;
  }
}

/** The instructor's files. */
interface Sheets {
  gradebook?: Gradebook;
  overrides?: Map<Submission, Override[]>;
}

function readSheets(submissions: Submission[], { rubric }: GradeOptions, flags: GradeFlags): Sheets {
  const reading = { encoding: flags.csvEncoding, names: submissions.map(({ student }) => student), warn };
  const gradebook =
    flags.gradebook === undefined ? undefined : readGradebook(flags.gradebook, flags.assignment, reading);
  const claimOf = gradebook && searchRoster(gradebook);
  for (const submission of submissions) {
    const claim = claimOf?.(submission);
    if (claim && claim.doubt === undefined) submission.late ||= claim.rows.some(({ late }) => late);
  }
  return {
    gradebook,
    overrides: flags.overrides === undefined ? undefined : readOverrides(flags.overrides, submissions, rubric, reading),
  };
}

async function writeGrades(
  submissions: Submission[],
  options: GradeOptions,
  { gradebook, overrides }: Sheets,
  { out, keepMarks }: GradeFlags,
): Promise<[SubmissionGrade[], Filled | undefined]> {
  const earlier = new Map(readEarlier(out).map((grade) => [grade.page, grade]));
  const output = new Output(out);
  const progress = new ProgressBar("Grading");
  progress.update(0, submissions.length);
  const interrupt = (signal: NodeJS.Signals): void => {
    progress.clear();
    output.discard();
    warn(`interrupted; ${out} is as it was.`);
    process.exit(128 + constants.signals[signal]);
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    const grades: SubmissionGrade[] = [];
    const lacking: string[] = [];
    for await (const graded of gradeAll(submissions, options)) {
      if (graded.lacking) lacking.push(graded.lacking);
      const before = earlier.get(graded.grade.page);
      const grade = overrides
        ? applyOverrides(graded.grade, overrides.get(submissions[grades.length]!) ?? [], before)
        : keepOverrides(graded.grade, before);
      output.write(grade.page, renderStudent({ ...graded, grade }));
      progress.update(
        grades.push({ ...grade, findings: grade.findings.map(({ trace, fix, ...finding }) => finding) }),
        submissions.length,
      );
    }
    if (lacking.length === submissions.length) throw new UsageError(`No submission can be graded. ${lacking[0]}`);
    const filled =
      gradebook &&
      fillGradebook(
        gradebook,
        grades.map((grade, i) => ({ ...grade, layout: submissions[i]!.layout })),
        keepMarks,
      );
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

export async function runGrade(input: string, flags: GradeFlags): Promise<number> {
  checkFlags(input, flags);
  const { namesEncoding: legacyEncoding = "cp437", jobs, cache, timeout: timeoutSeconds } = flags;
  const options: GradeOptions = { rubric: readRubric(flags.rubric), legacyEncoding, jobs, cache, timeoutSeconds };
  const tree = await openDownload(input, flags, legacyEncoding);
  try {
    const submissions = findSubmissions(tree.items);
    if (submissions.length === 0) throw new UsageError(`${input} holds no submissions.`);
    if (submissions.length > MAX_STUDENTS)
      throw new UsageError(`${input} cannot be graded: it has more than ${count(MAX_STUDENTS, "submission")}.`);
    if (tree.guessedNames && flags.namesEncoding === undefined) {
      warn("some names do not say their encoding, and were read as cp437. If they look wrong, use --names-encoding.");
    }
    const [grades, filled] = await writeGrades(submissions, options, readSheets(submissions, options, flags), flags);
    print(summarise(grades, filled, flags.out, flags.overrides !== undefined));
    return 0;
  } finally {
    tree.close();
  }
}

export async function runGradescope({ out, rubric, run, clang = false }: GradescopeFlags): Promise<number> {
  const { buildAutograder, runAutograder } = await import("../grade/gradescope/autograder.js");
  if (run !== undefined) await runAutograder(run, rubric);
  else {
    writeAtomically(out, buildAutograder(rubric, clang));
    print(`Wrote ${printable(out)}. Upload it in Gradescope, under Configure Autograder.\n`);
  }
  return 0;
}
