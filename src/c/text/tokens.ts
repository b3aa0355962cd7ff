// C as text: enough to find comments, directives and names. What the code means is Clang's to say.
import type { Source } from "../../results/sources.js";

export const STRING: string = String.raw`"(?:\\[^]|[^"\\\r\n])*"|'(?:\\[^]|[^'\\\r\n])*'`;
const COMMENT = String.raw`/\*[^]*?(?:\*/|$)|//(?:\\\r?\n|[^\r\n])*`;
/** A header's name may end in a backslash or hold two slashes. */
const HEADER = String.raw`#[ \t]*include[ \t]*(?:"[^"\r\n]*"|<[^>\r\n]*>)`;
const COMMENT_OR_STRING = new RegExp(`${HEADER}|${STRING}|(${COMMENT})`, "g");
const TOKEN = new RegExp(String.raw`L?(?:${STRING})|[\w$]+|->|[=!<>]=|\S`, "g");

export const DIRECTIVE: RegExp = /^[ \t]*#(?:\\\r?\n|[^\r\n])*/gm;

export function blank(text: string): string {
  return text.replace(/[^\r\n]/g, " ");
}

export function commentsOf(text: string): { start: number; end: number; text: string }[] {
  return [...text.matchAll(COMMENT_OR_STRING)]
    .filter((match) => match[1] !== undefined)
    .map(({ index, 0: comment }) => ({ start: index, end: index + comment.length, text: comment }));
}

/** A comment does not end the directive that it is in, however many lines it has. */
function blankComment(comment: string, at: number, text: string): string {
  const spaces = blank(comment);
  if (!comment.startsWith("/*") || !comment.includes("\n")) return spaces;
  let start = text.lastIndexOf("\n", at);
  while (/\\\r?$/.test(text.slice(Math.max(start - 2, 0), Math.max(start, 0))))
    start = text.lastIndexOf("\n", start - 1);
  return /^\s*#/.test(text.slice(start + 1, at)) ? spaces.replace(/ (?=\r?\n)/g, "\\") : spaces;
}

const stripped = new WeakMap<Source, string>();

/** The text with spaces in place of its comments. */
export function codeOf(source: Source): string {
  if (!stripped.has(source))
    stripped.set(
      source,
      source.text.replace(COMMENT_OR_STRING, (text, comment: unknown, at: number) =>
        comment ? blankComment(text, at, source.text) : text,
      ),
    );
  return stripped.get(source)!;
}

export function tokensOf(text: string): string[] {
  return text.match(TOKEN) ?? [];
}

export function isName(token: string | undefined): token is string {
  return token !== undefined && /^[A-Za-z_$][\w$]*$/.test(token);
}

export function lineStartsOf(text: string): number[] {
  return [0, ...Array.from(text.matchAll(/\r\n|\r|\n/g), ({ index, 0: end }) => index + end.length)];
}

/** The index after the bracket that closes the one at `open`. */
export function closing(tokens: ArrayLike<string>, open: number): number {
  let depth = 0;
  for (let i = open; i < tokens.length; i++) {
    if ("([{".includes(tokens[i]!)) depth++;
    else if (")]}".includes(tokens[i]!) && --depth === 0) return i + 1;
  }
  return tokens.length;
}

/** The index of the bracket that the one at `close` closes. */
export function opening(tokens: ArrayLike<string>, close: number): number {
  let depth = 0;
  for (let i = close; i > 0; i--) {
    if (")]}".includes(tokens[i]!)) depth++;
    else if ("([{".includes(tokens[i]!) && --depth === 0) return i;
  }
  return 0;
}

/** The stretches between commas, inside the bracket at `open`. */
export function itemsIn(tokens: ArrayLike<string>, open: number): [start: number, end: number][] {
  const end = closing(tokens, open) - 1;
  const items: [number, number][] = [];
  let start = open + 1;
  for (let i = start; i <= end; i = "([{".includes(tokens[i]!) ? closing(tokens, i) : i + 1) {
    if (i < end && tokens[i] !== ",") continue;
    items.push([start, i]);
    start = i + 1;
  }
  return items;
}

/** Where the text, without its comments, has a definition of this function: the offset of its name. */
export function definitionOf(code: string, name: string): number | undefined {
  if (name === "" || !code.includes(name)) return undefined;
  const pattern = new RegExp(String.raw`(?<![\w$.>])${name.replaceAll("$", "\\$")}\s*\(`, "g");
  for (const { index, 0: found } of code.matchAll(pattern)) {
    const end = closing(code, index + found.length - 1);
    if (/^(?:\s|#.*[\r\n])*\{/.test(code.slice(end, end + 20_000))) return index;
  }
  return undefined;
}
