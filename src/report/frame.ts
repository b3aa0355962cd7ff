// A line of the user's code, with a span underlined.
import { eastAsianWidth } from "get-east-asian-width";
import { printable } from "../results/text.js";
import type { Span } from "../results/types.js";
import type { Colours } from "./colour.js";

/** A longer line is cut down to the part around the span. */
const MAX_WIDTH = 140;
const LEAD = 50;

function shown(text: string): string {
  return printable(text.replaceAll("\t", "    "));
}

export function widthOf(text: string): number {
  return Array.from(text.replace(/\p{Mark}/gu, "")).reduce(
    (width, character) => width + eastAsianWidth(character.codePointAt(0)!),
    0,
  );
}

export function location({ file, line, column }: Span): string {
  return `${printable(file)}:${line}:${column}`;
}

/** Returns the frame's lines, and the margin that further lines should have. */
export function codeFrame(
  span: Span,
  lines: string[],
  label: string | undefined,
  paint: (text: string) => string,
  c: Colours,
): { frame: string[]; margin: string } {
  const line = lines[span.line - 1] ?? "";
  const margin = " ".repeat(String(span.line).length);
  const from = line.length > MAX_WIDTH ? Math.max(0, span.column - 1 - LEAD) : 0;
  const to = from + MAX_WIDTH;
  const before = (from > 0 ? "…" : "") + shown(line.slice(from, span.column - 1));
  const marked = shown(
    line.slice(span.column - 1, Math.min(to, span.endLine > span.line ? line.length : span.endColumn - 1)),
  );
  const whole = before + shown(line.slice(span.column - 1, to)) + (line.length > to ? "…" : "");
  const carets = "^".repeat(Math.max(1, widthOf(marked))) + (label ? ` ${printable(label)}` : "");
  const frame = [
    `${margin}${c.blue("┌─")} ${location(span)}`,
    `${c.blue(`${span.line}│`)} ${whole}`.trimEnd(),
    `${margin}${c.blue("│")} ${" ".repeat(widthOf(before))}${paint(carets)}`,
  ];
  return { frame, margin };
}
