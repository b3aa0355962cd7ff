// Reads a CSV file however a spreadsheet saved it: any of three separators, any encoding, and rows above the header.
import { readFileSync } from "node:fs";
import iconv from "iconv-lite";
import Papa from "papaparse";
import { decode } from "../files/decode.js";
import { causeOf } from "../files/store.js";
import { UsageError } from "../results/usage-error.js";
import { guessCodePage } from "./code-page.js";

export interface SheetOptions {
  /** For a file that is not in Unicode. Without it, the encoding is guessed. */
  encoding?: string;
  /** Students' names, to guess by. */
  names?: string[];
  warn?(message: string): void;
}

export type Reject = (reason: string) => never;

export interface Sheet {
  /** The header first. Empty rows are left out, and short ones filled. */
  rows: string[][];
  /** A row's number, as the spreadsheet shows it. */
  numberOf(row: string[]): number;
}

export function rejecting(file: string): Reject {
  return (reason) => {
    throw new UsageError(`${file}: ${reason}`);
  };
}

export function columnOf(header: string[], ...names: string[]): number {
  return header.findIndex((cell) => names.includes(cell.trim().replace(/\s+/g, " ").toLowerCase()));
}

/** The last point or comma is the decimal mark, as Canvas takes it. */
export function numberIn(cell = ""): { value: number; usesDecimalComma: boolean } | undefined {
  const [, digits, exponent = ""] = /^\+?([\d.,]*\d[.,]?)(e[+-]?\d+)?$/i.exec(cell.replace(/[\s']/g, "")) ?? [];
  const value = Number(digits?.replace(/[.,](?=.*[.,])/g, "").replace(",", ".") + exponent);
  return Number.isFinite(value) ? { value, usesDecimalComma: /,\d*$/.test(digits!) } : undefined;
}

function readText(file: string, options: SheetOptions): string {
  const reject: Reject = rejecting(file);
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    reject(`it cannot be read: ${causeOf(error)}.`);
  }
  const decoded = decode(bytes) ?? reject('it is not a CSV file. In Excel, use Save As with the type "CSV UTF-8".');
  if (decoded.encoding !== "windows-1252") return decoded.text;
  const body = bytes.subarray(decoded.bomLength);
  const encoding = options.encoding ?? guessCodePage(body, options.names ?? []);
  if (options.encoding === undefined)
    options.warn?.(
      `${file} is not in Unicode, and was read as ${encoding}. If names look wrong, give its encoding with --csv-encoding.`,
    );
  return iconv.decode(body, encoding);
}

/** Undefined if no row is the header. */
export function readSheet(
  file: string,
  isHeader: (row: string[]) => boolean,
  options: SheetOptions,
): Sheet | undefined {
  const text = readText(file, options).replace(/\r\n?/g, "\n");
  for (const delimiter of [",", ";", "\t"]) {
    const { data, errors } = Papa.parse<string[]>(text, { delimiter, newline: "\n" });
    // A `sep=` line or a title may stand above the header.
    const start = data.findIndex(isHeader);
    if (start < 0) continue;
    if (errors[0])
      rejecting(file)(`row ${(errors[0].row ?? 0) + 1} is not valid CSV: ${errors[0].message.toLowerCase()}.`);
    const rows = data.slice(start).filter((row) => row.some((cell) => cell.trim() !== ""));
    for (const row of rows) while (row.length < rows[0]!.length) row.push("");
    return { rows, numberOf: (row) => data.indexOf(row) + 1 };
  }
  return undefined;
}
