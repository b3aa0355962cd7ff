// Declares the outside names that Clang misses, from its errors and from how the code uses each.
import type { ClangError } from "../clang/run.js";
import { GUESSED_CONSTANTS, UNKNOWN_MACRO } from "../primitives.js";
import type { Declaration } from "../text/outline.js";
import { isName } from "../text/tokens.js";
import { Shapes } from "./shapes.js";

export type Sort = "type" | "function" | "value" | "size" | "annotation" | "macro";

/** What an array's unknown length is taken to be. */
const SIZE = 4;
const STATEMENT_STARTS = [";", "{", "}", "(", ",", "const", "volatile", "static", "extern", "typedef", undefined];
const TYPE_WORDS = /^(?:void|char|short|int|long|unsigned|struct|static|extern|typedef)$/;

/** What a name must be, from the tokens around one use of it, if they tell. */
function sortAt({ tokens, fn }: Declaration, i: number): Sort | "constant" | undefined {
  const [before, next, after] = [tokens[i - 1], tokens[i + 1] ?? ";", tokens[i + 2] ?? ";"];
  if (before === "." || before === "->") return undefined;
  if (TYPE_WORDS.test(next) || (isName(next) && !/^(?:const|volatile)$/.test(next) && (isName(after) || after === "*")))
    return "annotation";
  const isCast =
    before === "(" && (!isName(tokens[i - 2]) || tokens[i - 2] === "return") && next === ")" && /^[\w(&]/.test(after);
  const declaresPointer =
    next === "*" &&
    (/^[*),]/.test(after) ||
      (STATEMENT_STARTS.includes(before) && (before !== "(" || !fn || i < fn.body) && isName(after)));
  if (isName(next) || isCast || declaresPointer || tokens[i - 2] === "__builtin_offsetof") return "type";
  const bracket = tokens.findLastIndex((token, at) => at < i && at >= i - 8 && "[]".includes(token));
  // In a function, brackets hold an index unless a type comes before the array's name.
  const isDeclared =
    !fn ||
    (isName(tokens[bracket - 2]) && tokens[bracket - 2] !== "return") ||
    (tokens[bracket - 2] === "*" && STATEMENT_STARTS.includes(tokens[bracket - 4]));
  if ((tokens[bracket] === "[" && isDeclared) || (!fn && before === ":")) return "size";
  return before === "case" || (!fn && before !== "&") ? "constant" : undefined;
}

/** Whether the code has a type of this name, which is unknown only for an error inside it. */
function defines(code: Declaration[], name: string): boolean {
  return code.some(({ declares, tokens }) => {
    const at = declares.includes(name) ? tokens.indexOf(name) : -1;
    return at >= 0 && (tokens[at + 1] === "{" || (tokens[0] === "typedef" && tokens[at - 1] !== "struct"));
  });
}

export class Guesses {
  readonly sorts = new Map<string, Sort>();
  private readonly shapes = new Shapes();
  private readonly declared = new Map<string, string>();

  private declare(name: string, sort: Sort, line: string): void {
    this.sorts.set(name, sort);
    this.declared.set(name, line);
  }

  /** A role type, or any other that declares functions. */
  functionType(name: string): void {
    if (!this.sorts.has(name)) this.shapes.add(name).sort = "function";
    this.sorts.set(name, "type");
  }

  private name(name: string, isType: boolean, code: Declaration[]): void {
    if (this.sorts.has(name) || defines(code, name)) return;
    const uses = code.flatMap((one) =>
      one.uses.has(name) ? one.tokens.flatMap((token, i) => (token === name ? [sortAt(one, i)] : [])) : [],
    );
    if (uses.includes("annotation")) this.declare(name, "annotation", `#define ${name}`);
    else if (isType || uses.includes("type")) this.sorts.set(this.shapes.add(name).name, "type");
    else if (uses.includes("size")) this.declare(name, "size", `enum { ${name} = ${SIZE} };`);
    else if (uses.includes("constant"))
      this.declare(name, "value", `enum { ${name} = ${GUESSED_CONSTANTS + this.sorts.size} };`);
    else this.declare(name, "value", `extern ${this.shapes.add().name} ${name};`);
  }

  /** @param text the code from the error on. @param code the declarations that are compiled. */
  learn({ message }: ClangError, text: string, code: Declaration[]): void {
    const [first = "", second = ""] = Array.from(
      message.replace(/ \(aka '[^']*'\)/g, "").matchAll(/'([^']*)'/g),
      ([, quoted]) => quoted!,
    );
    const { shapes } = this;
    const shape = shapes.inType(/^(?:no member|field designator)/.test(message) ? second : first);
    const tag = /incomplete.*?'(?:\w+ )*struct (\w+)/.exec(message)?.[1];
    if (/^(?:unknown type name|use of undeclared identifier)/.test(message))
      this.name(first, message.startsWith("unknown"), code);
    else if (/undeclared (?:library )?function|^implicit(?:ly)? declar/.test(message)) {
      if (!this.sorts.has(first)) this.declare(first, "function", `long long ${first}();`);
    } else if (tag !== undefined && !shapes.inType(tag)) {
      if (defines(code, tag)) return;
      const struct = shapes.add(undefined, tag);
      struct.sort = "struct";
      shapes.follow(struct, text.replace(/^->/, "."));
    } else if (!shape) return;
    else if (message.startsWith("offsetof requires") && shape.sort === "number") shape.sort = "struct";
    else if (/^(?:no member|field designator)/.test(message))
      shapes.follow(shapes.member(shape, first), text.startsWith(first) ? text.slice(first.length) : "");
    else if (/^member reference base|designator in initializer for scalar/.test(message)) {
      if (shape.sort === "number" || shape.target?.sort === "number") (shape.target ?? shape).sort = "struct";
      shapes.follow(shape.target ?? shape, text.replace(/^->/, "."));
    } else if (/^member reference type.*not a pointer$|^indirection requires/.test(message))
      shapes.follow(shape, text.startsWith("->") ? text : "[]");
    else if (message.startsWith("called object type") && shape.sort === "number") shape.sort = "callback";
  }

  /** For an error that is left: an unknown function on its line may be a macro, whose arguments need not be C. */
  giveUpOnCalls(line: string): void {
    for (const [, name] of line.matchAll(/(\w+)\s*\(/g)) {
      if (this.sorts.get(name!) !== "function") continue;
      this.declare(
        name!,
        "macro",
        `long long *${UNKNOWN_MACRO}${name}();\n#define ${name}(...) (*${UNKNOWN_MACRO}${name}())`,
      );
    }
  }

  text(): string {
    return [...this.shapes.lines(), ...this.declared.values(), ""].join("\n");
  }
}
