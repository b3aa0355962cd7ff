// The conditions of MSBuild and nmake. Each is true, false, or undefined where that cannot be told.

export type Truth = boolean | undefined;

export interface Dialect {
  /** The value of an operand, without its quotes. Undefined if it cannot be told. */
  valueOf(operand: string): string | undefined;
  /** Answers `Exists('…')` and `defined(…)`. @param name in lower case. */
  test(name: string, argument: string): Truth;
}

const SIMPLE_TOKEN = /[=!<>]=|&&|\|\||[\w.\\/-]+|\S/y;
const COMPARISONS = ["==", "!=", "<", ">", "<=", ">="];
const MAX_BRACKETS = 500;

/** The index after the bracket that closes the one at `open`. Brackets in quotes do not count. */
export function afterBracket(text: string, open: number): number {
  let depth = 0;
  for (let at = open; at < text.length; at++) {
    if (`'"\``.includes(text[at]!)) at = afterQuote(text, at) - 1;
    else if (text[at] === "(") depth++;
    else if (text[at] === ")" && --depth === 0) return at + 1;
  }
  return text.length;
}

/** The index after the quote that closes the one at `open`. An expression inside may have quotes of its own. */
export function afterQuote(text: string, open: number): number {
  for (let at = open + 1; at < text.length; at++) {
    if (text[at] === text[open]) return at + 1;
    if (text.startsWith("$(", at)) at = afterBracket(text, at + 1) - 1;
  }
  return text.length;
}

function endOfToken(text: string, start: number): number {
  if (`'"`.includes(text[start]!)) return afterQuote(text, start);
  if (/^[$@%]\(/.test(text.slice(start, start + 2))) return afterBracket(text, start + 1);
  SIMPLE_TOKEN.lastIndex = start;
  return start + (SIMPLE_TOKEN.exec(text)?.[0].length ?? 1);
}

function tokensOf(condition: string): string[] {
  const tokens: string[] = [];
  for (let start = 0; start < condition.length;) {
    const end = endOfToken(condition, start);
    if (condition[start]!.trim() !== "") tokens.push(condition.slice(start, end));
    start = end;
  }
  return tokens;
}

function truthOf(value: string | undefined): Truth {
  if (value === undefined) return undefined;
  if (/^(?:true|on|yes)$/i.test(value)) return true;
  if (/^(?:false|off|no|)$/i.test(value)) return false;
  return Number.isNaN(Number(value)) ? undefined : Number(value) !== 0;
}

/** Negative, zero or positive, for two numbers or two versions such as 10.0.19041. NaN for anything else. */
export function compareVersions(left: string, right: string): number {
  const [first, second] = [left, right].map((text) => text.replace(/^v/i, "").split(".").map(Number)) as [
    number[],
    number[],
  ];
  for (let index = 0; index < Math.max(first.length, second.length); index++) {
    const difference = (first[index] ?? 0) - (second[index] ?? 0);
    if (difference !== 0) return difference;
  }
  return 0;
}

function compare(sign: string, left: string | undefined, right: string | undefined): Truth {
  if (left === undefined || right === undefined) return undefined;
  const areNumbers = left !== "" && right !== "" && !Number.isNaN(Number(left) - Number(right));
  const difference = areNumbers ? Number(left) - Number(right) : compareVersions(left, right);
  const areEqual = areNumbers ? difference === 0 : left.toLowerCase() === right.toLowerCase();
  if (sign === "==" || sign === "!=") return areEqual === (sign === "==");
  if (Number.isNaN(difference)) return undefined;
  if (difference === 0) return sign.endsWith("=");
  return sign.startsWith("<") ? difference < 0 : difference > 0;
}

/** @param decisive the value of one part that settles the whole: false for `and`, and true for `or`. */
function combine(parts: Truth[], decisive: boolean): Truth {
  if (parts.includes(decisive)) return decisive;
  return parts.includes(undefined) ? undefined : !decisive;
}

/** Recursive descent, which works the value out as it goes. */
class Parser {
  private isMalformed = false;

  constructor(
    private readonly tokens: string[],
    private readonly dialect: Dialect,
  ) {}

  whole(): Truth {
    const truth = this.either();
    return this.isMalformed || this.tokens.length > 0 ? undefined : truth;
  }

  private accept(...words: string[]): string | undefined {
    return words.includes(this.tokens[0]?.toLowerCase() ?? "") ? this.tokens.shift() : undefined;
  }

  private operand(): string {
    if (this.tokens.length === 0) this.isMalformed = true;
    return (this.tokens.shift() ?? "").replace(/^(['"])(.*)\1$/s, "$2");
  }

  private closed(truth: Truth): Truth {
    if (!this.accept(")")) this.isMalformed = true;
    return truth;
  }

  private simple(): Truth {
    const { dialect } = this;
    if (this.accept("!")) {
      const truth = this.simple();
      return truth === undefined ? undefined : !truth;
    }
    if (this.accept("(")) return this.closed(this.either());
    const left = this.operand();
    if (this.accept("(")) return this.closed(dialect.test(left.toLowerCase(), this.operand()));
    const sign = this.accept(...COMPARISONS);
    return sign
      ? compare(sign, dialect.valueOf(left), dialect.valueOf(this.operand()))
      : truthOf(dialect.valueOf(left));
  }

  private both(): Truth {
    const parts = [this.simple()];
    while (this.accept("and", "&&")) parts.push(this.simple());
    return combine(parts, false);
  }

  private either(): Truth {
    const parts = [this.both()];
    while (this.accept("or", "||")) parts.push(this.both());
    return combine(parts, true);
  }
}

export function holds(condition: string, dialect: Dialect): Truth {
  // Each bracket is a level of recursion.
  if ((condition.match(/[(!]/g)?.length ?? 0) > MAX_BRACKETS) return undefined;
  return new Parser(tokensOf(condition), dialect).whole();
}
