// Reads Canvas's gradebook export or Moodle's grading worksheet, however Excel saved it.
import { readFileSync } from "node:fs";
import Papa from "papaparse";
import { didYouMean } from "../config/suggest.js";
import { decode } from "../files/decode.js";
import { causeOf } from "../files/store.js";
import { UsageError } from "../results/usage-error.js";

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
}

export interface Gradebook {
  rows: string[][];
  gradeColumn: number;
  roster: RosterRow[];
}

type Reject = (reason: string) => never;

const CANVAS_ASSIGNMENT = /^(.*) \((\d+)\)$/s;

function columnOf(header: string[], ...names: string[]): number {
  return header.findIndex((cell) => names.includes(cell.trim().toLowerCase()));
}

function isCanvas(row: string[]): boolean {
  return columnOf(row, "student", "lastname") >= 0 && columnOf(row, "id") >= 0;
}

function isMoodle(row: string[]): boolean {
  return columnOf(row, "identifier") >= 0 && columnOf(row, "grade") >= 0;
}

/** The last point or comma is the decimal mark, as Canvas takes it. */
function maximumOf(cell = ""): Pick<RosterRow, "maximum" | "usesDecimalComma"> | undefined {
  const text = cell.replace(/[\s']/g, "");
  const maximum = /^\d[\d.,]*$/.test(text) ? Number(text.replace(/[.,](?=.*[.,])/g, "").replace(",", ".")) : 0;
  return maximum > 0 ? { maximum, usesDecimalComma: /,\d*$/.test(text) } : undefined;
}

function assignmentColumn(header: string[], wanted: string | undefined, reject: Reject): number {
  const assignments = header.flatMap((cell, column) => {
    const [whole, title, id] = CANVAS_ASSIGNMENT.exec(cell.trim()) ?? [];
    return whole && !/(Score|Points|Grade)$/.test(title!) ? [{ column, whole, names: [whole, title!, id!] }] : [];
  });
  const fold = (text: string): string => text.trim().normalize("NFC").toLowerCase();
  const matching = assignments.filter(
    ({ names }) => wanted === undefined || names.some((name) => fold(name) === fold(wanted)),
  );
  if (matching.length === 1) return matching[0]!.column;
  const titled = header.findIndex(
    (cell) => wanted !== undefined && fold(cell.replace(/ \(\d+\)$/, "")) === fold(wanted),
  );
  if (matching.length === 0 && titled >= 0) return titled;
  if (assignments.length === 0)
    reject("it has no assignment column. Create the assignment in Canvas, and export the gradebook again.");
  if (matching.length === 0)
    reject(
      `it has no assignment "${wanted}". ${didYouMean(
        wanted!,
        assignments.map(({ whole }) => whole),
      )}`,
    );
  reject(`name the column with --assignment: one of ${matching.map(({ whole }) => `"${whole}"`).join(", ")}.`);
}

function readCanvas(rows: string[][], assignment: string | undefined, reject: Reject): Gradebook {
  const header = rows[0]!;
  const gradeColumn = assignmentColumn(header, assignment, reject);
  const points = rows.find((row) => row.some((cell) => /points\spossible/i.test(cell)));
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
      locked: /^ex$/i.test(cells[gradeColumn]?.trim() ?? "") ? "is excused" : undefined,
    }));
  return { rows, gradeColumn, roster };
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
    }));
  return { rows, gradeColumn: columnOf(header, "grade"), roster };
}

export function readGradebook(file: string, assignment: string | undefined): Gradebook {
  const reject: Reject = (reason) => {
    throw new UsageError(`${file}: ${reason}`);
  };
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    reject(`it cannot be read: ${causeOf(error)}.`);
  }
  const text = decode(bytes)?.text ?? reject('it is not a CSV file. In Excel, use Save As with the type "CSV UTF-8".');
  for (const delimiter of [",", ";", "\t"]) {
    const { data, errors } = Papa.parse<string[]>(text.replace(/\r\n?/g, "\n"), {
      delimiter,
      newline: "\n",
      skipEmptyLines: "greedy",
    });
    // A `sep=` line or a title may stand above the header, and neither system would take it.
    const start = data.findIndex((row) => isCanvas(row) || isMoodle(row));
    if (start < 0) continue;
    if (errors[0]) reject(`row ${(errors[0].row ?? 0) + 1} is not valid CSV: ${errors[0].message.toLowerCase()}.`);
    const rows = data.slice(start);
    for (const row of rows) while (row.length < rows[0]!.length) row.push("");
    return isCanvas(rows[0]!) ? readCanvas(rows, assignment, reject) : readMoodle(rows, reject);
  }
  reject(
    'it is neither a Canvas gradebook (columns "Student" and "ID") nor a Moodle grading worksheet (columns "Identifier" and "Grade"). Export it with the language set to English.',
  );
}
