// Fills a gradebook in, with each mark scaled to the assignment's maximum. Every cell that changes or cannot is accounted for.
import { toCsv } from "./csv.js";
import type { Gradebook, RosterRow } from "./gradebook-file.js";
import type { Author } from "./names.js";
import { searchRoster } from "./roster.js";
import { round } from "./score.js";
import { numberIn } from "./spreadsheet.js";

export interface Mark extends Author {
  score: number;
  maxScore: number;
}

export interface Filled {
  csv: string;
  /** The heading of the column. */
  column: string;
  filled: number;
  /** On the roster, with no submission. Their cells are left as they were. */
  sentNothing: string[];
  /** Submissions whose marks were not entered, each with the reason. */
  notEntered: string[];
  /** Cells that held another mark, each with the old and the new. */
  replaced: string[];
}

/** @param keepsMarks leaves a cell that holds a mark already. */
export function fillGradebook(gradebook: Gradebook, marks: Mark[], keepsMarks = false): Filled {
  const { rows, gradeColumn, roster } = gradebook;
  const claimOf = searchRoster(gradebook);
  const claims = new Map<RosterRow, Mark[]>();
  const notEntered: string[] = [];
  const replaced: string[] = [];
  const mentioned = new Set<RosterRow>();
  for (const mark of marks) {
    const { rows: found, doubt } = claimOf(mark);
    for (const row of found) mentioned.add(row);
    if (doubt !== undefined) notEntered.push(`${mark.student} ${doubt}`);
    else for (const row of found) claims.set(row, [...(claims.get(row) ?? []), mark]);
  }

  let filled = 0;
  for (const [row, [mark, ...rivals]] of claims) {
    const value = round((mark!.score / mark!.maxScore) * row.maximum);
    const points = row.usesDecimalComma ? String(value).replace(".", ",") : String(value);
    const old = row.cells[gradeColumn]!.trim();
    const isOther = old !== "" && old !== "-" && numberIn(old)?.value !== value;
    const reason =
      row.locked ??
      (rivals.length > 0 ? `has ${rivals.length + 1} submissions` : undefined) ??
      (isOther && keepsMarks ? `keeps the mark ${old}, in place of ${points}` : undefined);
    if (reason !== undefined) {
      notEntered.push(`${row.name} ${reason}`);
      continue;
    }
    if (isOther) replaced.push(`${row.name}: ${old} → ${points}`);
    row.cells[gradeColumn] = points;
    filled++;
  }
  // Nobody can be said to have sent nothing while a submission has no name.
  const isAnonymous = marks.some(({ layout }) => layout === "anonymous");
  const sentNothing = roster.filter((row) => !isAnonymous && !mentioned.has(row)).map(({ name }) => name);
  return { csv: toCsv(rows), column: rows[0]![gradeColumn]!, filled, sentNothing, notEntered, replaced };
}

/** What an instructor must be told of a gradebook, by heading. */
export function listsOf({ replaced, sentNothing, notEntered }: Filled): [title: string, lines: string[]][] {
  return [
    ["Marks that were in the gradebook, and are replaced (--keep-marks keeps them)", replaced],
    ["On the roster, but sent nothing", sentNothing],
    ["Not entered in the gradebook", notEntered],
  ];
}
