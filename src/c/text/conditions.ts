// The token that stands for the condition of an `if`: its loosest operator, or else its start.
import { depthChange, isAssignment, type Lexeme } from "./lexemes.js";

/** The loosest first. */
const PRECEDENCE = [",", "=", "?", "||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %"].map(
  (level) => level.split(" "),
);

function outsideBrackets(tokens: Lexeme[]): Lexeme[] {
  let depth = 0;
  return tokens.filter(({ text }) => {
    const wasOutside = depth === 0;
    depth += depthChange(text);
    return wasOutside || depth === 0;
  });
}

function endsOperand(token: Lexeme | undefined): boolean {
  return token !== undefined && /(?:[\w$)\]"']|\+\+|--)$/.test(token.text);
}

/** @param condition what lies between the brackets. */
export function pointOfCondition(condition: Lexeme[]): Lexeme | undefined {
  const tokens = outsideBrackets(condition);
  const [first] = tokens;
  const infixes = tokens.filter((_, i) => endsOperand(tokens[i - 1]));
  for (const level of PRECEDENCE) {
    const operators = infixes.filter(({ text }) => level.includes(isAssignment(text) ? "=" : text));
    if (operators.length === 0) continue;
    if (level.includes("?")) return first;
    return level.includes("=") ? operators[0] : operators.at(-1);
  }
  const last = tokens.at(-1);
  const hasPrefix = !/^[\w$(]/.test(first?.text ?? "");
  const hasSuffix = last?.text === "++" || last?.text === "--";
  return hasSuffix && !hasPrefix ? last : first;
}
