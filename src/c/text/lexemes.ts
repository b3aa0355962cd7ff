// The tokens of a short stretch of code, each with its offset, and the shapes that brackets alone can tell.
import { isName, STRING } from "./tokens.js";

export interface Lexeme {
  text: string;
  offset: number;
}

const OPERATOR = String.raw`->|\+\+|--|&&|\|\||##|\.\.\.|(?:<<|>>|[-+*/%&|^<>=!])=|<<|>>`;
const LEXEME = new RegExp(String.raw`L?(?:${STRING})|[\w$]+|${OPERATOR}|[^\s\\]`, "g");
const OPENERS = new Set(["(", "[", "{"]);
const CLOSERS = new Set([")", "]", "}"]);
const STATEMENT_WORDS = new Set(["if", "else", "while", "do", "for", "switch", "return"]);

export function lexemesOf(code: string, start = 0, end = code.length): Lexeme[] {
  return Array.from(code.slice(start, end).matchAll(LEXEME), ({ 0: text, index }) => ({ text, offset: start + index }));
}

/** How much deeper in brackets the code is after this token. */
export function depthChange(text: string): number {
  if (OPENERS.has(text)) return 1;
  return CLOSERS.has(text) ? -1 : 0;
}

export function isAssignment(text: string | undefined): boolean {
  return /^(?:<<|>>|[-+*/%&|^])?=$/.test(text ?? "");
}

export function isFieldLink(text: string | undefined): boolean {
  return text === "." || text === "->";
}

export function isValueName(text: string | undefined): boolean {
  return isName(text) && !STATEMENT_WORDS.has(text);
}

/** The index of the bracket that the one at `close` closes. */
function openerOf(words: string[], close: number): number {
  let depth = 0;
  for (let i = close; i > 0; i--) {
    depth += depthChange(words[i]!);
    if (depth === 0) return i;
  }
  return 0;
}

/** The index at which an operand such as `f(a)->b[c]` starts, from that of its last token. */
export function operandStart(words: string[], last: number): number {
  let start = last;
  for (;;) {
    if (words[start] !== ")" && words[start] !== "]") {
      if (!isFieldLink(words[start - 1])) return start;
      start -= 2;
      continue;
    }
    start = openerOf(words, start);
    const before = words[start - 1];
    // In `if (a) (b)->c` and `(T)(b)->c`, the first brackets are no part of the operand.
    const isSuffix = words[start] === "[" || before === "]" || isValueName(before);
    if (!isSuffix) return start;
    start--;
  }
}
