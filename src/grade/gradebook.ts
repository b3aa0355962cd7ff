// Fills a gradebook in: finds each student's row, and scales the mark to the assignment's maximum.
import { toCsv } from "./csv.js";
import type { Gradebook, RosterRow } from "./gradebook-file.js";
import { round } from "./score.js";
import type { SubmissionGrade } from "./types.js";

export interface Filled {
  csv: string;
  filled: number;
  /** On the roster, with no submission. Their cells are left as they were. */
  sentNothing: string[];
  /** Submissions whose marks were not entered, each with the reason. */
  notEntered: string[];
}

function fold(text: string): string {
  return text
    .normalize("NFKD")
    .replace(/[^\p{L}\p{N}]/gu, "")
    .toLowerCase();
}

function keysOf({ name, id, aliases }: RosterRow): string[] {
  const words = name.includes(",") ? name.split(",") : name.split(/ (?=\S+$)/);
  return [name, words.toReversed().join(""), id, ...aliases, ...aliases.map((alias) => alias.replace(/@.*/, ""))]
    .map(fold)
    .filter(Boolean);
}

export function fillGradebook({ rows, gradeColumn, roster }: Gradebook, grades: SubmissionGrade[]): Filled {
  const byId = new Map(roster.map((row) => [row.id, row]));
  const byKey = new Map<string, Set<RosterRow>>();
  for (const row of roster)
    for (const key of keysOf(row)) byKey.set(key, (byKey.get(key) ?? new Set<RosterRow>()).add(row));

  const claims = new Map<RosterRow, SubmissionGrade[]>();
  const notEntered: string[] = [];
  const mentioned = new Set<RosterRow>();
  for (const grade of grades) {
    // An ID is never overruled by a name: two students can share a name.
    const found =
      grade.id === undefined
        ? [...(byKey.get(fold(grade.student)) ?? [])]
        : [byId.get(grade.id)].filter((row) => row !== undefined);
    for (const row of found) mentioned.add(row);
    if (found.length === 1) claims.set(found[0]!, [...(claims.get(found[0]!) ?? []), grade]);
    else
      notEntered.push(
        `${grade.student} ${found.length === 0 ? "is not on the roster" : `could be any of ${found.length} students`}`,
      );
  }

  let filled = 0;
  for (const [row, [grade, ...rivals]] of claims) {
    if (rivals.length > 0 || row.locked) {
      notEntered.push(`${row.name} ${row.locked ?? `has ${rivals.length + 1} submissions`}`);
      continue;
    }
    const points = String(round((grade!.score / grade!.maxScore) * row.maximum));
    row.cells[gradeColumn] = row.usesDecimalComma ? points.replace(".", ",") : points;
    filled++;
  }
  return {
    csv: toCsv(rows),
    filled,
    sentNothing: roster.filter((row) => !mentioned.has(row)).map(({ name }) => name),
    notEntered,
  };
}
