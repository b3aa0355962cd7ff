// Reads an instructor's own marks and comments, and finds whose they are.
import { didYouMean } from "../config/suggest.js";
import { foldName, type Author } from "./names.js";
import type { Criterion } from "./rubric.js";
import { round } from "./score.js";
import { columnOf, numberIn, readSheet, rejecting, type Reject, type SheetOptions } from "./spreadsheet.js";
import type { AppliedOverride } from "./types.js";

export const TOTAL = "total";

export type Override = Pick<AppliedOverride, "criterion" | "points" | "comment"> & { fingerprint?: string };

/** The ways to name a student, the surest first. */
const NAMINGS: ((author: Author, cell: string) => boolean)[] = [
  ({ student }, cell) => student === cell,
  ({ student, id }, cell) =>
    id !== undefined && [id, `${student} ${id}`].includes(cell.replace(/(?<=^\d+)[.,]0+$/, "")),
  ({ student }, cell) => foldName(cell) !== "" && foldName(student) === foldName(cell),
];

function authorNamed<Who extends Author>(cell: string, authors: Who[], reject: Reject): Who {
  if (cell === "") reject("there is no student.");
  const found = NAMINGS.map((isNamed) => authors.filter((author) => isNamed(author, cell))).find(
    ({ length }) => length > 0,
  );
  if (!found)
    reject(
      `there is no submission from "${cell}". ${didYouMean(
        cell,
        authors.map(({ student }) => student),
      )}`,
    );
  if (found.length > 1)
    reject(
      `"${cell}" could be any of ${found.length} students. Write one of ${found.map(({ student, id }) => `"${id ?? student}"`).join(", ")}.`,
    );
  return found[0]!;
}

export function maximumsOf(rubric: Criterion[]): Map<string, number> {
  const total = round(rubric.reduce((sum, { points }) => sum + points, 0));
  return new Map([...rubric.map(({ id, points }): [string, number] => [id, points]), [TOTAL, total]]);
}

function overrideIn(at: (column: string) => string, maximums: Map<string, number>, reject: Reject): Override {
  const [named, written, comment] = [at("criterion"), at("points"), at("comment")];
  const ids = [...maximums.keys()];
  if (named === "") reject(`there is no criterion. Write one of ${ids.join(", ")}.`);
  const criterion =
    [named, ...ids].find((id) => maximums.has(id) && id.toLowerCase() === named.toLowerCase()) ??
    reject(`there is no criterion "${named}". ${didYouMean(named, ids)}`);
  const maximum = maximums.get(criterion)!;
  const points = numberIn(written)?.value;
  if (written === "" && comment === "") reject("there are neither points nor a comment.");
  if (written !== "" && (points === undefined || points > maximum))
    reject(`the points for ${criterion} must be a number from 0 to ${maximum}, not "${written}".`);
  return {
    criterion,
    ...(points !== undefined && { points: round(points) }),
    comment,
    fingerprint: at("fingerprint") || undefined,
  };
}

export function readOverrides<Who extends Author>(
  file: string,
  authors: Who[],
  rubric: Criterion[],
  options: SheetOptions,
): Map<Who, Override[]> {
  const isHeader = (row: string[]): boolean =>
    ["student", "criterion", "points"].every((name) => columnOf(row, name) >= 0);
  const sheet =
    readSheet(file, isHeader, options) ??
    rejecting(file)("it needs a row of headings: student, criterion, points and comment.");
  const [header, ...rows] = sheet.rows;
  const maximums = maximumsOf(rubric);
  const overrides = new Map<Who, Override[]>();
  for (const row of rows) {
    const reject: Reject = (reason) => rejecting(file)(`row ${sheet.numberOf(row)}: ${reason}`);
    if (row.slice(header!.length).some((cell) => cell.trim() !== ""))
      reject("it has more cells than there are headings. Put quotes around a cell that holds a comma.");
    const at = (column: string): string => row[columnOf(header!, column, `${column}s`)]?.trim().normalize("NFC") ?? "";
    const author = authorNamed(at("student"), authors, reject);
    const override = overrideIn(at, maximums, reject);
    const others = overrides.get(author) ?? [];
    if (others.some(({ criterion }) => criterion === override.criterion))
      reject(`${author.student} already has a row for ${override.criterion}.`);
    overrides.set(author, [...others, override]);
  }
  return overrides;
}
