// Follows a macro's use into its definition, to tell where in the user's text each token of the result comes from.
// This serves for places alone. What is compiled is Clang's own expansion, so a slip here can only cost a column.
import { depthChange, lexemesOf, type Lexeme } from "./lexemes.js";
import { isName } from "./tokens.js";

interface Macro {
  /** Undefined if it has no brackets. */
  parameters: string[] | undefined;
  body: string[];
}

interface Pending extends Lexeme {
  /** The macros that gave this token, which may not be expanded again for it. */
  within: string[];
}

const DEFINITION = /^#define ([\w$]+)(.*)/gm;
/** How many tokens may be handled for one use. */
const MAX_MACRO_STEPS = 4_000;

function macroFrom(definition: string): Macro {
  const words = lexemesOf(definition).map(({ text }) => text);
  if (!definition.startsWith("(")) return { parameters: undefined, body: words };
  const close = words.indexOf(")");
  const names = words.slice(1, close).filter((word) => word !== ",");
  return { parameters: names.map((name) => (name === "..." ? "__VA_ARGS__" : name)), body: words.slice(close + 1) };
}

/** Takes `(a, b)` off the top of a stack. The last of `count` arguments gets any that are left over. */
function takeArguments(stack: Pending[], count: number): Pending[][] {
  let current: Pending[] = [];
  const taken = [current];
  let depth = 0;
  stack.pop();
  for (let token = stack.pop(); token; token = stack.pop()) {
    if (token.text === "(" || token.text === ")") depth += depthChange(token.text);
    if (depth < 0) break;
    if (token.text === "," && depth === 0 && taken.length < count) {
      current = [];
      taken.push(current);
    } else current.push(token);
  }
  return taken;
}

/** An argument's tokens keep their offsets, and those of the body get that of the macro's name. */
function substitute(name: Pending, { parameters = [], body }: Macro, given: Pending[][]): Pending[] {
  const own = (text: string): Pending => ({ text, offset: name.offset, within: [...name.within, name.text] });
  const result: Pending[] = [];
  for (const [i, word] of body.entries()) {
    if (word === "#" || word === "##") continue;
    const tokens = parameters.includes(word) ? (given[parameters.indexOf(word)] ?? []) : [own(word)];
    const left = result.at(-1);
    const [right, ...rest] = tokens;
    if (body[i - 1] === "#") result.push(own('""'));
    else if (body[i - 1] === "##" && right && isName(left?.text)) {
      result.splice(-1, 1, own(left.text + right.text), ...rest);
    } else result.push(...tokens);
  }
  return result;
}

export class Macros {
  private readonly definitions = new Map<string, string>();
  private readonly parsed = new Map<string, Macro>();

  /** @param preprocessed the output of `clang -E -dD`. Of a name's definitions, the last one counts. */
  constructor(preprocessed: string) {
    for (const [, name = "", definition = ""] of preprocessed.matchAll(DEFINITION))
      this.definitions.set(name, definition);
  }

  private named(name: string): Macro | undefined {
    const definition = this.definitions.get(name);
    if (definition === undefined) return undefined;
    const macro = this.parsed.get(name) ?? macroFrom(definition);
    this.parsed.set(name, macro);
    return macro;
  }

  /** Whether brackets after this name may hold a macro's arguments, as they do after `#define LEAST min`. */
  takesArguments(name: string): boolean {
    const seen = new Set([name]);
    for (const alias of seen) {
      const macro = this.named(alias);
      if (!macro) return false;
      const last = macro.body.at(-1) ?? "";
      if (macro.parameters || last === ")") return true;
      seen.add(last);
    }
    return false;
  }

  /** Each token has the offset of the nearest thing that the user wrote. There are none if the result is too long. */
  expand(use: Lexeme[]): Lexeme[] {
    const stack: Pending[] = use.map((token) => ({ ...token, within: [] })).reverse();
    const result: Lexeme[] = [];
    let steps = stack.length;
    for (let token = stack.pop(); token; token = stack.pop()) {
      if (steps > MAX_MACRO_STEPS) return [];
      const macro = token.within.includes(token.text) ? undefined : this.named(token.text);
      if (!macro || (macro.parameters && stack.at(-1)?.text !== "(")) {
        result.push(token);
        continue;
      }
      const given = macro.parameters ? takeArguments(stack, macro.parameters.length) : [];
      // Each word of the body may stand for the longest argument.
      const longest = given.reduce((most, { length }) => Math.max(most, length), 1);
      if (macro.body.length * longest > MAX_MACRO_STEPS) return [];
      const replacement = substitute(token, macro, given);
      steps += replacement.length + 1;
      stack.push(...replacement.reverse());
    }
    return result;
  }
}
