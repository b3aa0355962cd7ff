// What `grade` says when it is done.
import path from "node:path";
import { listsOf, type Filled } from "../grade/gradebook.js";
import { statistics } from "../grade/html/class.js";
import { describeOverride } from "../grade/overrides.js";
import type { SubmissionGrade } from "../grade/types.js";
import { count, printable } from "../results/text.js";

export const GRADEBOOK = "gradebook.csv";
const NAMES_LISTED = 20;

function listing(title: string, lines: string[]): string[] {
  const more = lines.length > NAMES_LISTED ? [`… and ${lines.length - NAMES_LISTED} more, in index.html`] : [];
  return lines.length > 0
    ? [`${title} (${lines.length}):`, ...[...lines.slice(0, NAMES_LISTED), ...more].map((line) => `  ${line}`)]
    : [];
}

/** @param hasOverrides whether this run was given a file of them. */
export function summarise(
  grades: SubmissionGrade[],
  filled: Filled | undefined,
  out: string,
  hasOverrides: boolean,
): string {
  const { mean, median } = statistics(grades);
  const toReview = grades
    .filter(({ needsReview }) => needsReview)
    .map(({ student, notes }) => `${student}: ${notes[0]}`);
  const overridden = grades.flatMap(({ student, overrides = [] }) =>
    overrides.map((one) => `${student}: ${describeOverride(one)}`),
  );
  const lines = [
    `Graded ${count(grades.length, "submission")}: mean ${mean}, median ${median}, out of ${grades[0]!.maxScore}.`,
    ...listing("For a person to look at", toReview),
    ...listing(hasOverrides ? "Overrides" : "Overrides kept from the earlier run", overridden),
    ...(filled ? listsOf(filled) : []).flatMap(([title, names]) => listing(title, names)),
    `Open ${path.join(out, "index.html")}. The marks are in grades.csv and grades.json beside it.`,
    ...(filled
      ? [
          `Upload ${path.join(out, GRADEBOOK)}, with ${count(filled.filled, "mark")} filled in under "${filled.column}".`,
        ]
      : []),
  ];
  return `${lines.map(printable).join("\n")}\n`;
}
