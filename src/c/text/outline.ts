// Cuts the preprocessor's output into top-level declarations, by brackets alone, and notes what each declares and uses.
// It errs toward too many names, which only keeps more of the code.
import { APC_LEVEL, DISPATCH_LEVEL, HIGH_LEVEL, PASSIVE_LEVEL } from "../../shim/ndis.js";
import { closing, isName, opening, tokensOf } from "./tokens.js";

export interface Line {
  /** As Clang names it. */
  file: string;
  line: number;
}

export interface Tag extends Line {
  kind: "use-declaration" | "exactly" | "max" | "min";
  level: number | undefined;
}

export interface Declaration {
  tokens: string[];
  first: Line;
  last: Line;
  /** A part of it comes from another file. */
  isSplit: boolean;
  declares: string[];
  uses: Set<string>;
  tags: Tag[];
  isStatic: boolean;
  isPageable: boolean;
  /** For the definition of a function. */
  fn?: { name: string; at: Line; /** The index of its brace. */ body: number; parameters: string[][] };
}

export interface Outline {
  declarations: Declaration[];
  /** The words of each `#pragma ndis_check`, by which the copies of the sources speak. */
  marks: string[][];
}

/** How the preprocessor says which line of which file comes next. */
export const LINE_MARKER: RegExp = /^#(?:line)? (\d+) "(?:.*[\\/])?(.*)"/;

const TAGS: Record<string, Tag["kind"]> = {
  _Use_decl_annotations_: "use-declaration",
  _IRQL_requires_: "exactly",
  _IRQL_requires_max_: "max",
  _IRQL_requires_min_: "min",
};
const LEVELS: Record<string, number> = { PASSIVE_LEVEL, APC_LEVEL, DISPATCH_LEVEL, HIGH_LEVEL };
const ATTRIBUTES = ["__declspec", "__attribute__", "__pragma"];
const AGGREGATES = ["struct", "union", "enum"];
const KEYWORDS = new Set([
  ...ATTRIBUTES,
  ...AGGREGATES,
  ..."void char short int long unsigned signed const volatile static extern typedef sizeof _Static_assert".split(" "),
]);

function levelIn(tokens: string[]): number | undefined {
  const [word = "", ...others] = tokens.filter((token) => !["(", ")", "KIRQL"].includes(token));
  return others.length > 0 ? undefined : (LEVELS[word] ?? (/^\d/.test(word) ? Number.parseInt(word) : undefined));
}

function declaredIn(tokens: string[]): string[] {
  const names: string[] = [];
  const braces: boolean[] = [];
  for (let i = 0; i < tokens.length; i++) {
    const [token, next = ";"] = [tokens[i]!, tokens[i + 1]];
    const owner = tokens
      .slice(Math.max(0, i - 9), i)
      .findLast((word) => AGGREGATES.includes(word) || ";{},".includes(word));
    if (token === "{") braces.push(owner === "enum");
    else if (token === "}") braces.pop();
    else if (token === "=")
      while (i + 1 < tokens.length && !",;}".includes(tokens[i + 1]!))
        i = "([{".includes(tokens[i + 1]!) ? closing(tokens, i + 1) - 1 : i + 1;
    else if (token === "[" || (token === "(" && !(tokens[closing(tokens, i)] === "(" || next === "*")))
      i = closing(tokens, i) - 1;
    else if (!isName(token) || KEYWORDS.has(token)) continue;
    else if (next === "{" || (braces.length === 0 ? ";,=[()".includes(next) : braces.at(-1))) names.push(token);
  }
  return names;
}

/** Whether the brace that comes next opens a function's body, and if so the index of its parameters' bracket. */
function parametersBefore(tokens: string[]): number | undefined {
  if (tokens.at(-1) !== ")") return undefined;
  const open = opening(tokens, tokens.length - 1);
  const hasValue = tokens.some((token, i) => token === "=" && i < open);
  return hasValue || ATTRIBUTES.includes(tokens[open - 1]!) ? undefined : open;
}

function describe(
  tokens: string[],
  lines: Line[],
  tags: Tag[],
  body: number | undefined,
  isPageable: boolean,
): Declaration {
  const head = tokens.slice(0, body);
  const open = body === undefined ? undefined : parametersBefore(head);
  const named = open === undefined ? -1 : head.findLastIndex((token, i) => i < open && isName(token));
  const parameters = head
    .slice((open ?? 0) + 1, -1)
    .join(" ")
    .split(" , ")
    .map((text) => text.split(" "));
  return {
    tokens,
    first: lines[0]!,
    last: lines.at(-1)!,
    isSplit: lines.some(({ file }) => file !== lines[0]!.file),
    declares: named < 0 ? declaredIn(head) : [head[named]!],
    uses: new Set(tokens.filter((token, i) => isName(token) && tokens[i - 1] !== "." && tokens[i - 1] !== "->")),
    tags,
    isStatic: head.includes("static"),
    isPageable: isPageable || /code_seg \( "PAGE/.test(head.join(" ")),
    fn: named < 0 ? undefined : { name: head[named]!, at: lines[named]!, body: body!, parameters },
  };
}

class Cutter {
  readonly outline: Outline = { declarations: [], marks: [] };
  private tokens: string[] = [];
  private lines: Line[] = [];
  private tags: Tag[] = [];
  private depth = 0;
  private body: number | undefined;
  /** Whether each section that `#pragma code_seg` has pushed is pageable. */
  private readonly sections = [false];

  pragma([name, ...words]: string[]): void {
    if (name === "ndis_check") this.outline.marks.push(words);
    if (name !== "code_seg") return;
    const isPageable = words.some((word) => word.startsWith('"PAGE'));
    if (words.includes("push")) this.sections.push(this.sections.at(-1)!);
    if (words.includes("pop") && this.sections.length > 1) this.sections.pop();
    if (isPageable || !words.some((word) => word === "push" || word === "pop"))
      this.sections[this.sections.length - 1] = isPageable;
  }

  line(tokens: string[], at: Line): void {
    for (let i = 0; i < tokens.length; i++) {
      const token = tokens[i]!;
      const kind = Object.hasOwn(TAGS, token) ? TAGS[token] : undefined;
      if (kind) {
        const end = kind === "use-declaration" ? i + 1 : closing(tokens, i + 1);
        if (this.depth === 0) this.tags.push({ ...at, kind, level: levelIn(tokens.slice(i + 1, end)) });
        i = end - 1;
        continue;
      }
      // A brace by itself follows the parameters of an old-style definition.
      if (
        token === "{" &&
        this.depth === 0 &&
        (this.tokens.length === 0 || parametersBefore(this.tokens) !== undefined)
      )
        this.body = this.tokens.length;
      this.tokens.push(token);
      this.lines.push(at);
      if ("([{".includes(token)) this.depth++;
      else if (")]}".includes(token)) this.depth = Math.max(this.depth - 1, 0);
      if (this.depth === 0 && (token === ";" || (token === "}" && this.body !== undefined))) this.cut();
    }
  }

  cut(): void {
    if (this.tokens.length > 0)
      this.outline.declarations.push(describe(this.tokens, this.lines, this.tags, this.body, this.sections.at(-1)!));
    [this.tokens, this.lines, this.tags, this.body] = [[], [], [], undefined];
  }
}

/** @param isWanted whether a file's declarations are. */
export function outlineOf(preprocessed: string, isWanted: (file: string) => boolean): Outline {
  const cutter = new Cutter();
  let [file, line, wanted] = ["", 1, isWanted("")];
  for (const text of preprocessed.split("\n")) {
    const marker = text.startsWith("#") ? LINE_MARKER.exec(text) : null;
    if (marker) [line, file, wanted] = [Number(marker[1]) - 1, marker[2]!, isWanted(marker[2]!)];
    else if (wanted && /^\s*#/.test(text)) cutter.pragma(tokensOf(text).slice(2));
    else if (wanted && text !== "") cutter.line(tokensOf(text), { file, line });
    line++;
  }
  cutter.cut();
  return cutter.outline;
}
