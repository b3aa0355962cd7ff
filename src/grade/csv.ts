// CSV for Excel: UTF-8 with a byte-order mark, commas and CRLF.
import Papa from "papaparse";
import { printable } from "../results/text.js";
import { describeOverride } from "./overrides.js";
import type { Criterion } from "./rubric.js";
import type { SubmissionGrade } from "./types.js";

export function toCsv(rows: (string | number)[][]): string {
  return `\uFEFF${Papa.unparse(rows, { newline: "\r\n", quotes: (cell) => typeof cell === "string" && /[;\t]/.test(cell) })}\r\n`;
}

/**
 * Puts an apostrophe before what a spreadsheet would take for a formula: also after spaces, in full-width
 * signs, and after a semicolon, where Excel starts a new cell in many locales.
 */
function asText(cell: string): string {
  return printable(cell).replace(/(^|;)(?=\s*"*[=+\-@＝＋－＠])/g, "$1'");
}

export function gradesCsv(grades: SubmissionGrade[], rubric: Criterion[]): string {
  const header = [
    "student",
    "id",
    "score",
    "max score",
    ...rubric.map(({ id }) => id),
    "verdict",
    "late",
    "needs review",
    "notes",
    "page",
    "overrides",
    "fingerprint",
  ];
  const yes = (flag: boolean): string => (flag ? "yes" : "");
  const rows = grades.map(
    ({
      student,
      id = "",
      score,
      maxScore,
      criteria,
      verdict,
      late,
      needsReview,
      notes,
      page,
      overrides = [],
      fingerprint,
    }) => {
      return [
        student,
        id,
        score,
        maxScore,
        ...criteria.map((criterion) => criterion.score),
        verdict,
        yes(late),
        yes(needsReview),
        notes.join(" "),
        page,
        overrides.map(describeOverride).join(" | "),
        fingerprint,
      ];
    },
  );
  return toCsv([header, ...rows].map((row) => row.map((cell) => (typeof cell === "string" ? asText(cell) : cell))));
}
