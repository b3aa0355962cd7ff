// A student's file, highlighted, with each finding under its line.
import jsTokens from "js-tokens";
import { languageOf } from "../../check/languages.js";
import type { Language } from "../../results/language.js";
import { splitLines } from "../../results/text.js";
import type { Finding } from "../../results/types.js";
import { html, type Markup } from "./markup.js";

/** The tokeniser's patterns can be slow on text that is made to be, and this runs outside any worker. */
const MAX_HIGHLIGHTED_CHARS = 40_000;
const MAX_LINES = 5_000;
const MAX_LINE_CHARS = 1_000;

interface Piece {
  text: string;
  style: string | undefined;
}

function styleOf(
  { type, value }: { type: string; value: string },
  keywords: Language["keywords"] | undefined,
): string | undefined {
  if (type.includes("Comment")) return "c";
  if (type.includes("String") || type.includes("Template")) return "s";
  if (type === "NumericLiteral") return "n";
  return keywords?.has(value) ? "k" : undefined;
}

function piecesByLine(text: string, language: Language | undefined): Piece[][] {
  const lines: Piece[][] = [[]];
  const tokens = text.length <= MAX_HIGHLIGHTED_CHARS ? jsTokens(text) : [{ type: "", value: text }];
  for (const token of tokens) {
    const style = styleOf(token, language?.keywords);
    splitLines(token.value).forEach((part, i) => {
      if (i > 0) lines.push([]);
      const line = lines.at(-1)!;
      const last = line.at(-1);
      if (last && last.style === style) last.text += part;
      else line.push({ text: part, style });
    });
  }
  return lines;
}

function paint(pieces: Piece[], from: number, to: number): Markup[] {
  let start = 0;
  return pieces.flatMap(({ text, style }) => {
    const part = text
      .slice(Math.max(0, from - start), Math.max(0, Math.min(to, MAX_LINE_CHARS) - start))
      .replaceAll("\t", "    ");
    start += text.length;
    return part === "" ? [] : [style ? html`<span class="${style}">${part}</span>` : html`${part}`];
  });
}

export function lineId(fileIndex: number, line: number): string {
  return `f${fileIndex}-${line}`;
}

/** @param findings all of the submission's, since their positions in that list name them. */
export function renderSource(file: string, fileIndex: number, text: string, findings: Finding[]): Markup {
  const lines = piecesByLine(text, languageOf(file));
  const rows = lines.slice(0, MAX_LINES).map((pieces, i) => {
    const here = findings.filter((finding) => finding.file === file && finding.line === i + 1);
    const [first] = here;
    const [from, to] = first
      ? [first.column - 1, first.endLine > first.line ? Infinity : first.endColumn - 1]
      : [Infinity, Infinity];
    const code = [
      paint(pieces, 0, from),
      first && html`<mark>${paint(pieces, from, to)}</mark>`,
      paint(pieces, to, Infinity),
    ];
    const remarks = here.map(
      (finding) =>
        html`<div class="inline ${finding.severity}"><a href="#finding-${findings.indexOf(finding)}">${finding.rule}</a>: ${finding.message}</div>`,
    );
    return html`<div class="row" id="${lineId(fileIndex, i + 1)}"><b>${i + 1}</b><span>${code}</span></div>${remarks}`;
  });
  const cut = lines.length > MAX_LINES && html`<p class="soft">Only the first ${MAX_LINES} lines are shown.</p>`;
  return html`<section><h2>${file}</h2><div class="code">${rows}</div>${cut}</section>`;
}
