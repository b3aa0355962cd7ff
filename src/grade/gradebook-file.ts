// Reads Canvas's gradebook export or Moodle's grading worksheet, however Excel saved it.
import { didYouMean } from "../config/suggest.js";
import { columnOf, numberIn, readSheet, rejecting, type Reject, type SheetOptions } from "./spreadsheet.js";

export interface RosterRow {
  /** The row of the file, which filling in changes. */
  cells: string[];
  name: string;
  id: string;
  /** Logins, e-mail addresses and student numbers. */
  aliases: string[];
  maximum: number;
  usesDecimalComma: boolean;
  /** Why its grade may not be changed. */
  locked?: string;
  /** Moodle's, if the assignment is for teams. */
  group?: string;
  /** Moodle says so here, and Canvas in the names of the files. */
  late?: boolean;
}

export interface Gradebook {
  system: "canvas" | "moodle";
  rows: string[][];
  gradeColumn: number;
  roster: RosterRow[];
}

const CANVAS_ASSIGNMENT = /^(.*) \((\d+)\)$/s;
/** Canvas takes a column with one of these anywhere in its heading for a total, and does not import it. */
const CANVAS_TOTAL = /(?:Current|Final) (?:Score|Points|Grade)|Override (?:Score|Grade)/;
const CANVAS_LOCKS: [RegExp, string][] = [
  [/^ex$/i, "is excused"],
  [/^n\/a$/i, "is not assigned this work (N/A), so Canvas would discard a mark"],
];

function isCanvas(row: string[]): boolean {
  return columnOf(row, "student", "lastname") >= 0 && columnOf(row, "id") >= 0;
}

function isMoodle(row: string[]): boolean {
  return columnOf(row, "identifier") >= 0 && columnOf(row, "grade") >= 0;
}

function maximumOf(cell: string | undefined): Pick<RosterRow, "maximum" | "usesDecimalComma"> | undefined {
  const number = numberIn(cell);
  return number?.value ? { maximum: number.value, usesDecimalComma: number.usesDecimalComma } : undefined;
}

/** @param points the row of maximums, in which a total has none. */
function assignmentColumn(header: string[], points: string[], wanted: string | undefined, reject: Reject): number {
  const fold = (text: string): string => text.trim().normalize("NFC").toLowerCase();
  const assignments = header.flatMap((cell, column) => {
    const [whole = cell.trim(), title = whole, id] = CANVAS_ASSIGNMENT.exec(cell.trim()) ?? [];
    const hasMaximum = numberIn(points[column]) !== undefined;
    // One that was added by hand has no ID.
    const isAssignment = hasMaximum || (id !== undefined && !CANVAS_TOTAL.test(whole));
    return isAssignment ? [{ column, whole, names: [whole, title, id ?? whole].map(fold) }] : [];
  });
  const matching = assignments.filter(({ names }) => wanted === undefined || names.includes(fold(wanted)));
  if (assignments.length === 0)
    reject("it has no assignment column. Create the assignment in Canvas, and export the gradebook again.");
  if (matching.length === 0)
    reject(
      `it has no assignment "${wanted}". ${didYouMean(
        wanted!,
        assignments.map(({ whole }) => whole),
      )}`,
    );
  if (matching.length > 1)
    reject(`name the column with --assignment: one of ${matching.map(({ whole }) => `"${whole}"`).join(", ")}.`);
  const { column, whole } = matching[0]!;
  const [phrase] = CANVAS_TOTAL.exec(whole) ?? [];
  if (phrase)
    reject(`Canvas would not import "${whole}", since it takes "${phrase}" for a total. Rename the assignment.`);
  return column;
}

function readCanvas(rows: string[][], assignment: string | undefined, reject: Reject): Gradebook {
  const header = rows[0]!;
  const points = rows.slice(1).find((row) => row.some((cell) => /points\spossible/i.test(cell)));
  const gradeColumn = assignmentColumn(header, points ?? [], assignment, reject);
  const scale =
    maximumOf(points?.[gradeColumn]) ??
    reject(`its "Points Possible" row gives no maximum above 0 for ${header[gradeColumn]}.`);
  const at = (cells: string[], name: string): string => cells[columnOf(header, name)]?.trim() ?? "";
  const roster = rows
    .slice(1)
    .filter((cells) => cells !== points && at(cells, "id") !== "")
    .map((cells) => ({
      cells,
      name: at(cells, "student") || `${at(cells, "lastname")}, ${at(cells, "firstname")}`,
      // A spreadsheet may have given the column a number format.
      id: at(cells, "id").replace(/[.,]0+$/, ""),
      aliases: [at(cells, "sis login id"), at(cells, "sis user id")],
      ...scale,
      locked: CANVAS_LOCKS.find(([sign]) => sign.test(cells[gradeColumn]!.trim()))?.[1],
    }));
  return { system: "canvas", rows, gradeColumn, roster };
}

function readMoodle(rows: string[][], reject: Reject): Gradebook {
  const header = rows[0]!;
  const at = (cells: string[], name: string): string => cells[columnOf(header, name)]?.trim() ?? "";
  const roster = rows
    .slice(1)
    .filter((cells) => /\d$/.test(at(cells, "identifier")))
    .map((cells) => ({
      cells,
      name: at(cells, "full name") || at(cells, "identifier"),
      id: /\d+$/.exec(at(cells, "identifier"))![0],
      aliases: [at(cells, "email address"), at(cells, "id number"), at(cells, "username")],
      ...(maximumOf(at(cells, "maximum grade")) ??
        reject(
          `${at(cells, "identifier")} has no "Maximum Grade". The assignment must be graded in points, not on a scale.`,
        )),
      locked: /^no$/i.test(at(cells, "grade can be changed")) ? "has a grade that is locked in Moodle" : undefined,
      group: at(cells, "group") || undefined,
      late: /\blate\b/i.test(at(cells, "status")),
    }));
  return { system: "moodle", rows, gradeColumn: columnOf(header, "grade"), roster };
}

export function readGradebook(file: string, assignment: string | undefined, options: SheetOptions = {}): Gradebook {
  const reject: Reject = rejecting(file);
  const { rows } =
    readSheet(file, (row) => isCanvas(row) || isMoodle(row), options) ??
    reject(
      'it is neither a Canvas gradebook (columns "Student" and "ID") nor a Moodle grading worksheet (columns "Identifier" and "Grade"). Export it with the language set to English.',
    );
  return isCanvas(rows[0]!) ? readCanvas(rows, assignment, reject) : readMoodle(rows, reject);
}
