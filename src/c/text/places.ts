// Clang gives an instruction one point in the text. This widens it to the call, assignment or operand that stands there.
import type { Site } from "../../results/program.js";
import type { Source } from "../../results/sources.js";
import { splitLines } from "../../results/text.js";
import type { Position } from "../ir/form.js";
import { closing, codeOf, itemsIn, lineStartsOf, opening } from "./tokens.js";

const WORD = /[\w$]/;
const STATEMENT_WORD = /\b(?:if|while|for|switch|else|do|return)\s*$/;
/** No expression that is worth showing is longer. */
const REACH = 2_000;

function skipSpace(code: string, from: number, step: 1 | -1): number {
  let at = from;
  while (/\s/.test(code[step > 0 ? at : at - 1] ?? "")) at += step;
  return at;
}

/** The start of the operand that ends here. */
function operandStart(code: string, end: number): number {
  let start = end;
  for (let at = skipSpace(code, end, -1); ; at = skipSpace(code, at, -1)) {
    const last = code[at - 1] ?? "";
    if (last === ")" || last === "]") {
      at = opening(code, at - 1);
      if (start < end && STATEMENT_WORD.test(code.slice(Math.max(0, at - 12), at))) return start;
      start = at;
      if (!STATEMENT_WORD.test(code.slice(Math.max(0, at - 12), at))) continue;
    } else if (WORD.test(last)) {
      while (WORD.test(code[at - 1] ?? "")) at--;
      start = at;
      at = skipSpace(code, at, -1);
      const selector = ["->", "."].find((text) => code.endsWith(text, at));
      if (selector) {
        at -= selector.length;
        continue;
      }
    }
    return start - /\**$/.exec(code.slice(Math.max(0, start - 4), start))![0].length;
  }
}

/** The end of the operand that starts here. */
function operandEnd(code: string, start: number, followsFields: boolean): number {
  let end = start + /^[\s*&!~+-]*[\w$]*/.exec(code.slice(start, start + 200))![0].length;
  for (let at = skipSpace(code, end, 1); at < code.length; at = skipSpace(code, end, 1)) {
    const field = followsFields && /^(?:\.|->)\s*[\w$]+/.exec(code.slice(at, at + 200));
    if (code[at] === "(" || code[at] === "[") end = closing(code, at);
    else if (field) end = at + field[0].length;
    else break;
  }
  return end;
}

/** The end of an expression, before the comma, semicolon or bracket that ends it. */
function expressionEnd(code: string, start: number): number {
  let at = start;
  while (at < code.length && !",;)]}".includes(code[at]!)) at = "([{".includes(code[at]!) ? closing(code, at) : at + 1;
  return skipSpace(code, at, -1);
}

function widen(code: string, at: number, callee: string | undefined): [number, number, Site["operands"]?] {
  const [word] = /^[\w$]*/.exec(code.slice(at, at + 200))!;
  if (word === "return" || word === "goto") {
    const end = expressionEnd(code, at);
    // As a macro's argument, it has no semicolon.
    return [at, code[end] === ";" ? end + 1 : end];
  }
  if (word !== "") {
    const open = skipSpace(code, at + word.length, 1);
    const isLoop = word === "while" || word === "for";
    // An element's point is the start of its whole expression, and a field's is its own name.
    const followsFields = callee === "" || (callee === undefined && code[operandEnd(code, at, true) - 1] === "]");
    let end = at + word.length;
    if (isLoop) end = closing(code, open);
    else if (word !== "do") end = operandEnd(code, at, followsFields);
    const start = isLoop ? at : operandStart(code, at + word.length);
    const trimmed = ([from, to]: [number, number]): [number, number] => [
      skipSpace(code, from, 1),
      skipSpace(code, to, -1),
    ];
    return word === callee && code[open] === "("
      ? [at, end, itemsIn(code, open).map(trimmed)]
      : [start + /^\**/.exec(code.slice(start, at))![0].length, end];
  }
  const [sign] = /^(?:\+\+|--|&&|\|\||[-+*/%&|^<>=!]{1,2}=|[^])?/.exec(code.slice(at, at + 3))!;
  const follows =
    /[\w$)\]]/.test(code[skipSpace(code, at, -1) - 1] ?? "") &&
    !(sign === "*" && /[\r\n]\s*$/.test(code.slice(Math.max(0, at - 80), at)));
  if (sign.endsWith("=") && !/^[=!<>]=$/.test(sign)) {
    const value: [number, number] = [skipSpace(code, at + sign.length, 1), expressionEnd(code, at + sign.length)];
    return [operandStart(code, at), value[1], [value]];
  }
  if (/^[{};]?$/.test(sign)) return [at, at + sign.length];
  if (follows && /^(?:\+\+|--)$/.test(sign)) return [operandStart(code, at), at + 2];
  return follows && sign !== "(" && sign !== "!"
    ? [operandStart(code, at), operandEnd(code, at + sign.length, true)]
    : [at, operandEnd(code, at, true)];
}

export class Places {
  private readonly sources: Map<string, Source>;
  private readonly starts = new Map<string, number[]>();
  private readonly sites = new Map<string, Site>();

  constructor(sources: Source[]) {
    this.sources = new Map(sources.map((source) => [source.path, source]));
  }

  source(file: string): Source {
    return this.sources.get(file)!;
  }

  private startsOf(file: string): number[] {
    if (!this.starts.has(file)) this.starts.set(file, lineStartsOf(this.source(file).text));
    return this.starts.get(file)!;
  }

  position(file: string, line: number, column = 1): Position {
    const { length } = this.source(file).text;
    return { file, offset: Math.min((this.startsOf(file)[line - 1] ?? length) + Math.max(column, 1) - 1, length) };
  }

  lineOf({ file, offset }: Position): number {
    return this.startsOf(file).findLastIndex((start) => start <= offset) + 1;
  }

  /** The code from a point on, as far as is ever needed. */
  codeAt({ file, offset }: Position): string {
    return codeOf(this.source(file)).slice(offset, offset + REACH);
  }

  /** @param callee the function that is called there, if that is known; "" for a call through a pointer. */
  site({ file, offset }: Position, callee?: string): Site {
    const key = `${offset} ${callee} ${file}`;
    if (!this.sites.has(key)) {
      const from = Math.max(0, offset - REACH);
      const code = codeOf(this.source(file)).slice(from, offset + REACH);
      const [start, end, operands] = widen(code, offset - from, callee);
      const moved = operands?.map(([a, b]): [number, number] => [from + a, from + b]);
      this.sites.set(key, {
        file,
        start: from + start,
        end: from + Math.min(Math.max(end, start), code.length),
        ...(moved && { operands: moved }),
      });
    }
    return this.sites.get(key)!;
  }

  /** The first match in the line of a point, or else that point. */
  matchFrom(position: Position, pattern: RegExp): Site {
    const match = pattern.exec(splitLines(this.codeAt(position))[0]!);
    const start = position.offset + (match?.index ?? 0);
    return match ? { file: position.file, start, end: start + match[0].length } : this.site(position);
  }

  /** The first use of a name from a point on, or else that point. */
  nameFrom(position: Position, name: string, reach = 100_000): Site {
    const { file, offset } = position;
    const found = codeOf(this.source(file))
      .slice(offset, offset + reach)
      .search(new RegExp(`(?<![\\w$])${name.replace(/[^\w]/g, "\\$&")}(?![\\w$])`));
    return found < 0 ? this.site(position) : { file, start: offset + found, end: offset + found + name.length };
  }
}
