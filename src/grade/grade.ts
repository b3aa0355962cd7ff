// Grades submissions, each in a file system of its own, with no config and no suppressions.
import { createHash } from "node:crypto";
import { ANY_LANGUAGE, isEntryName, isSourceName, openSources, usesShim } from "../check/languages.js";
import type { RunOptions } from "../check/options.js";
import { checkEntries, type Entry } from "../check/run.js";
import { memoryFiles } from "../files/store.js";
import type { TextOf } from "../report/common.js";
import type { Submission } from "./layout.js";
import { MAX_CHECKED_FILES, MIB, Unusable } from "./limits.js";
import type { Criterion } from "./rubric.js";
import { score, zero, type Marks } from "./score.js";
import type { SubmissionGrade } from "./types.js";
import { fingerprintOf, unpack, type Unpacked } from "./unpack.js";

export const PAGES_FOLDER = "feedback";

/** Submissions go through the pipeline a group at a time, so that memory does not grow with the class. */
const GROUP_SUBMISSIONS = 100;
const GROUP_BYTES = 8 * MIB;
const GROUPS_AT_ONCE = 3;

export interface GradeOptions extends Omit<RunOptions, "staticOnly"> {
  rubric: Criterion[];
  legacyEncoding: string;
}

export interface Graded {
  /** Its findings have their traces. */
  grade: SubmissionGrade;
  /** The files that use the shim, as the student wrote them. */
  files: string[];
  textOf: TextOf;
  /** The tool for want of which it could not be graded at all, and how to get it. */
  lacking?: string;
}

interface Prepared {
  submission: Submission;
  entries: Entry[];
  bytes: number;
  fingerprint: string;
  notes: string[];
  /** The marks, if there is nothing to check. */
  marks?: Marks;
  files: string[];
  textOf: TextOf;
}

/** A name that is safe on every file system, and the same from one run to the next. */
function pageOf({ student, id }: Submission): string {
  const readable = [...student.replace(/[^\p{L}\p{M}\p{N}]+/gu, "-").replace(/^-|-$/g, "")].slice(0, 40).join("");
  const hash = createHash("sha256").update(`${student}\0${id}`).digest("hex").slice(0, 10);
  return `${PAGES_FOLDER}/${readable || "student"}-${hash}.html`;
}

function nothingToGrade({ sources, others: rest, notes }: Unpacked): string[] {
  const others = [...rest, ...sources.keys()];
  const listed = others.slice(0, 3).join(", ") + (others.length > 3 ? ` and ${others.length - 3} more` : "");
  if (others.length > 0) return [`There is no ${ANY_LANGUAGE} file, only ${listed}.`];
  return notes.length > 0 ? [] : ["The submission is empty."];
}

async function prepare(
  submission: Submission,
  index: number,
  { rubric, legacyEncoding }: GradeOptions,
): Promise<Prepared> {
  const empty: Prepared = {
    submission,
    fingerprint: fingerprintOf(submission.items.map(({ size }) => size)),
    entries: [],
    bytes: 0,
    notes: [],
    files: [],
    textOf: () => "",
  };
  try {
    const unpacked = await unpack(submission.items, legacyEncoding);
    const { sources, notes, fingerprint } = unpacked;
    if (![...sources.keys()].some(isSourceName))
      return {
        ...empty,
        notes,
        fingerprint,
        marks: zero(rubric, notes.length > 0 ? "error" : "skipped", nothingToGrade(unpacked)),
      };
    // The folder keeps one submission's files apart from another's in the compiler.
    const root = `/${index}/`;
    const files = memoryFiles(new Map([...sources].map(([name, bytes]) => [root + name, bytes])));
    const [graph, asWritten] = [openSources(files, true), openSources(files)];
    const nameOf = (path: string): string => path.slice(root.length);
    const paths = [...sources.keys()].filter(isEntryName).map((name) => root + name);
    const reaching = paths.filter((path) => usesShim(path, graph));
    if (reaching.length > MAX_CHECKED_FILES)
      throw new Unusable(`more than ${MAX_CHECKED_FILES} of its files use the shim`);
    return {
      submission,
      notes,
      fingerprint,
      entries: paths.map((path) => ({ path, graph, nameOf, settings: {}, suppressions: false })),
      bytes: [...sources.values()].reduce((sum, { length }) => sum + length, 0),
      files: graph.closure(reaching).map(({ path }) => nameOf(path)),
      textOf: (name) => asWritten.source(root + name).text,
    };
  } catch (error) {
    if (!(error instanceof Unusable)) throw error;
    return { ...empty, marks: zero(rubric, "error", [`The submission was refused: ${error.message}.`]) };
  }
}

async function gradeGroup(group: Prepared[], workload: number, options: GradeOptions): Promise<Graded[]> {
  const results = await checkEntries(
    group.flatMap(({ entries }) => entries),
    { ...options, traces: true, workload },
  );
  return group.map(({ submission, entries, notes, fingerprint, marks: given, files, textOf }) => {
    const own = results.splice(0, entries.length);
    const marks = given ?? score(own, options.rubric);
    const lacking =
      marks.verdict === "error" ? own.find(({ problem }) => problem?.kind === "tool")?.problem!.message : undefined;
    const { student, id, late } = submission;
    const review = { needsReview: marks.needsReview || notes.length > 0, notes: [...marks.notes, ...notes] };
    return {
      grade: {
        student,
        ...marks,
        ...review,
        ...(id !== undefined && { id }),
        late,
        page: pageOf(submission),
        fingerprint,
      },
      files: [...new Set([...files, ...marks.findings.map(({ file }) => file)])],
      textOf,
      lacking,
    };
  });
}

/** Yields the grades in the order of the submissions. */
export async function* gradeAll(submissions: Submission[], options: GradeOptions): AsyncGenerator<Graded> {
  const running: Promise<Graded[]>[] = [];
  // Small groups keep the progress bar moving for a small class.
  const groupSize = Math.min(GROUP_SUBMISSIONS, Math.max(10, Math.ceil(submissions.length / 10)));
  let group: Prepared[] = [];
  for (const [index, submission] of submissions.entries()) {
    group.push(await prepare(submission, index, options));
    const isFull = group.length >= groupSize || group.reduce((sum, { bytes }) => sum + bytes, 0) >= GROUP_BYTES;
    if (!isFull && index < submissions.length - 1) continue;
    running.push(gradeGroup(group, submissions.length, options));
    group = [];
    if (running.length >= GROUPS_AT_ONCE) yield* await running.shift()!;
  }
  for (const pending of running) yield* await pending;
}
