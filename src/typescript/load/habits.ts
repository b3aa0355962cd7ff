// Names the habit behind a syntax error: most are of C, or come from pasting.
import jsTokens from "js-tokens";
import { ts } from "ts-morph";
import type { StaticFault } from "../../results/examination.js";
import type { Habit } from "../../results/faults.js";
import type { TextEdit } from "../../results/types.js";
import type { Diagnostic } from "./diagnostics.js";
import { placeIn, type Parsed } from "./parsed.js";
import { some } from "./syntax.js";

const FENCE = /^[ \t]*```\w*[ \t]*(?:\r\n?|\n|$)/gm;
const C_TYPE = String.raw`(?:(?:static|unsigned|struct) +)*(?:void|int|bool|char|long|[A-Z][A-Z_\d]{2,})`;

/** Tried in order on the line of the error, from a little before it. */
const SIGNS: [Habit, RegExp][] = [
  ["curly-quotes", /[“”‘’„]/],
  ["entities", /.*&(?:lt|gt|amp|quot);.*/],
  ["directive", /^\s*# *(?:include|define|pragma|ifn?def|if|endif)\b/],
  ["arrow", /[\w)\]] *-> *[A-Za-z_]/],
  ["goto", /\bgoto +\w+/],
  [
    "c-declaration",
    new RegExp(String.raw`(?:^|[(;{])\s*(?:const +)?${C_TYPE}(?: +| *\*+ *)(?!as\b|in\b|of\b)\w+ *[=;,([]`),
  ],
  ["c-cast", new RegExp(String.raw`\( *${C_TYPE} *\** *\) *\w`)],
  ["address", /[(,=] *&[A-Za-z_(]/],
  ["dereference", /(?:^|[(,=;!]) *\*[A-Za-z_(]/],
  ["suffix", /\b(?:0x[\da-f]+|\d+)(?:u?ll?|u)\b/i],
];

interface Token {
  text: string;
  start: number;
}

/** Those of the code, without white space, comments or what is in strings. */
function tokensOf(text: string): Token[] {
  const tokens: Token[] = [];
  let start = 0;
  for (const { type, value } of jsTokens(text)) {
    if (type === "Punctuator" || type === "Invalid" || type === "IdentifierName") tokens.push({ text: value, start });
    start += value.length;
  }
  return tokens;
}

const FIXES: Partial<
  Record<Habit, [description: string, edit: (token: Token, i: number, all: Token[]) => TextEdit | false]>
> = {
  arrow: [
    "Write . for ->",
    ({ text, start }, i, all) =>
      text === "-" &&
      all[i + 1]?.text === ">" &&
      all[i + 1]!.start === start + 1 &&
      /^\w/.test(all[i + 2]?.text ?? "") && { start, end: start + 2, text: "." },
  ],
  "curly-quotes": [
    "Straighten the quotes",
    ({ text, start }) => /^[“”‘’„]$/.test(text) && { start, end: start + 1, text: /[‘’]/.test(text) ? "'" : '"' },
  ],
};

function faultOf({ ast }: Parsed, habit: Habit, start: number, end: number): StaticFault {
  return { kind: "syntax-error", at: placeIn(ast, start, end), cause: { habit } };
}

/** Text that the parser may accept though it is no TypeScript: it takes a fence for strings, and #include for a comparison. */
export function foreignText(file: Parsed): StaticFault | undefined {
  const { text } = file.ast;
  if (text.startsWith("{\\rtf")) return faultOf(file, "rich-text", 0, 5);
  const include = text.search(/(?<=^[ \t]*)#include *</m);
  if (include >= 0 && some(file.ast, (node) => ts.isPrivateIdentifier(node) && node.getStart() === include))
    return faultOf(file, "directive", include, include + "#include".length);
  const fences = text.includes("```") ? [...text.matchAll(FENCE)] : [];
  const start = fences[0] ? text.indexOf("`", fences[0].index) : -1;
  const opensString = (node: ts.Node): boolean => ts.isNoSubstitutionTemplateLiteral(node) && node.getStart() === start;
  if (start < 0 || !some(file.ast, opensString)) return undefined;
  const edits = fences.map(({ index, 0: line }) => ({ start: index, end: index + line.length, text: "" }));
  const isAllInside = edits.length === 2 && (text.slice(0, start) + text.slice(edits[1]!.end)).trim() === "";
  return {
    ...faultOf(file, "fence", start, start + 3),
    fix: isAllInside ? { description: "Take the fences away", edits } : undefined,
  };
}

export function explainSyntaxError(file: Parsed, { place, text: diagnostic }: Diagnostic): StaticFault {
  const { ast } = file;
  const { line } = ast.getLineAndCharacterOfPosition(place.start);
  const from = Math.max(ast.getLineStarts()[line]!, place.start - 200);
  const code = ast.text.slice(from, Math.min(ast.getLineEndOfPosition(place.start), place.start + 200));
  const covers = (sign: RegExp): boolean =>
    [...code.matchAll(new RegExp(sign, `${sign.flags}g`))].some(
      ({ index, 0: found }) => from + index <= place.end && place.start <= from + index + found.length,
    );
  const [habit] = SIGNS.find(([, sign]) => covers(sign)) ?? [];
  if (!habit) return { kind: "syntax-error", at: place, cause: { diagnostic } };
  const [description, edit] = FIXES[habit] ?? [];
  const edits = edit
    ? tokensOf(ast.text)
        .map(edit)
        .filter((made) => made !== false)
    : [];
  const { start, end } = edits.find((made) => made.end >= place.start && made.start <= place.end) ?? place;
  return {
    ...faultOf(file, habit, start, end),
    fix: edits.length > 0 ? { description: description!, edits } : undefined,
  };
}
