// Gradescope: the autograder's zip, and the results.json that it writes.
import { mkdirSync, readdirSync, readFileSync, statSync } from "node:fs";
import path from "node:path";
import { zipSync, type Zippable } from "fflate";
import { assetPath } from "../../assets.js";
import { CACHE_EXTENSION } from "../../files/code-cache.js";
import { toSlashes } from "../../files/store.js";
import { writeAtomically } from "../../files/write.js";
import { coloursFor } from "../../report/colour.js";
import { detailsOf } from "../../report/common.js";
import { formatFinding } from "../../report/pretty.js";
import { printable, toJson } from "../../results/text.js";
import type { Finding } from "../../results/types.js";
import { gradeAll, type Graded } from "../grade.js";
import { readRubric, type Criterion } from "../rubric.js";
import { listFolder } from "../tree.js";

const UNIX = 3;
/** A fixed time, so that the same checker gives the same zip. */
const MODIFIED = new Date(2020, 0, 1);

/** @param withClang the image is to get Clang, for submissions in C. */
export function buildAutograder(rubricFile: string | undefined, withClang = false): Uint8Array {
  readRubric(rubricFile);
  const entry = (bytes: Uint8Array, mode = 0o100644): Zippable[string] => [
    bytes,
    { os: UNIX, attrs: mode << 16, mtime: MODIFIED },
  ];
  const files: Zippable = { "checker/package.json": entry(Buffer.from(toJson({ type: "module", private: true }))) };
  for (const script of ["setup.sh", "run_autograder"]) {
    files[script] = entry(
      Buffer.from(readFileSync(assetPath(`../gradescope/${script}`), "utf8").replaceAll("\r\n", "\n")),
      0o100755,
    );
  }
  if (withClang) files["needs-clang"] = entry(new Uint8Array());
  if (rubricFile !== undefined) files["rubric.json"] = entry(readFileSync(rubricFile));
  for (const name of readdirSync(assetPath(""), { recursive: true, encoding: "utf8" }).sort()) {
    // The code cache fits only the release of Node that made it.
    if (!name.endsWith(CACHE_EXTENSION) && statSync(assetPath(name)).isFile())
      files[`checker/dist/${toSlashes(name)}`] = entry(readFileSync(assetPath(name)));
  }
  return zipSync(files);
}

function toResults({ grade, textOf }: Graded, rubric: Criterion[]): object {
  const { score, maxScore, criteria, findings, notes, needsReview } = grade;
  const explain = (finding: Finding): string =>
    formatFinding(finding, detailsOf(finding, { file: grade.file ?? finding.file, handlers: [] }), {
      colours: coloursFor(false, {}),
      textOf,
    });
  const tests = criteria.map((criterion, i) => {
    const own = findings.filter(({ rule }) => rubric[i]!.rules.includes(rule));
    const reason =
      criterion.reason && !own.some(({ message }) => message === criterion.reason) ? [printable(criterion.reason)] : [];
    return {
      name: criterion.title,
      name_format: "text",
      number: String(i + 1),
      score: criterion.score,
      max_score: criterion.maxScore,
      status: criterion.reason ? "failed" : "passed",
      output: [...reason, ...own.map(explain)].join("\n\n") || "No findings.",
      output_format: "text",
      tags: [criterion.id],
    };
  });
  const unmarked = findings.filter(({ rule }) => !rubric.some(({ rules }) => rules.includes(rule)));
  const output = [`${score} of ${maxScore}.`, ...notes.map(printable), ...unmarked.map(explain)].join("\n\n");
  return {
    score,
    output,
    output_format: "text",
    test_output_format: "text",
    extra_data: { needs_review: needsReview },
    tests,
  };
}

/** Grades `submission` in an autograder's folder, and writes `results/results.json` there. */
export async function runAutograder(root: string, rubricFile: string | undefined): Promise<void> {
  const options = { rubric: readRubric(rubricFile), legacyEncoding: "cp437", jobs: 1, timeoutSeconds: 60 };
  const items = listFolder(path.join(root, "submission"), options.legacyEncoding, new Set()).items.filter(
    ({ kind }) => kind !== "folder",
  );
  mkdirSync(path.join(root, "results"), { recursive: true });
  for await (const graded of gradeAll([{ student: "submission", id: undefined, late: false, items }], options)) {
    writeAtomically(path.join(root, "results", "results.json"), toJson(toResults(graded, options.rubric)));
  }
}
