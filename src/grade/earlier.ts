// The grades that an earlier run left in the output folder. Any release may have written them.
import { readFileSync } from "node:fs";
import path from "node:path";
import type { Grades, SubmissionGrade } from "./types.js";

export type EarlierGrade = Pick<SubmissionGrade, "page" | "student"> & Partial<SubmissionGrade>;

/** None if the file is missing or damaged. */
export function readEarlier(folder: string): EarlierGrade[] {
  try {
    const { submissions } = JSON.parse(readFileSync(path.join(folder, "grades.json"), "utf8")) as Grades;
    const isSound = ({ page, overrides = [] }: EarlierGrade): boolean =>
      typeof page === "string" &&
      overrides.every(
        ({ criterion, points = 0, comment }) =>
          typeof criterion === "string" && typeof comment === "string" && points >= 0,
      );
    return submissions.filter(isSound);
  } catch {
    return [];
  }
}
