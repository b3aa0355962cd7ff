// The copies of a driver's files that Clang reads. Every line and column is where it was, but each #include names
// another copy, and the text has no comments, and one byte for each character.
import path from "node:path";
import type { Source } from "../../results/sources.js";
import { INCLUDE, shimHeaderFor } from "../find/includes.js";
import { codeOf, DIRECTIVE, STRING } from "../text/tokens.js";
import type { Clang } from "./run.js";

export const TRACE_HEADER = "__trace.h";
const LITERAL_OR_ODD = new RegExp(`((?:\\bL)?(?:${STRING}))|[^\\n -~\\t]`, "g");

/** An #include that names nothing that can be read. */
export interface Missing {
  file: string;
  line: number;
  name: string;
  isQuoted: boolean;
}

function standInFor(character: string): string {
  if (/\s/.test(character)) return " ";
  return /\p{L}/u.test(character) ? "_" : "`";
}

/**
 * A wide literal keeps its value, at the cost of the columns that follow it on its line. In a narrow one each character
 * is one byte, which is its own if it is of Latin-1.
 */
function plainLiteral(literal: string): string {
  if (!literal.startsWith("L")) return literal.replace(/[^\n -~\t\xa0-\xff]/g, standInFor);
  const escaped = (character: string): string => `\\U${character.codePointAt(0)!.toString(16).padStart(8, "0")}`;
  return literal.replace(/[\xa0-\ud7ff\ue000-\u{10ffff}]/gu, escaped).replace(/[^\n -~\t]/g, standInFor);
}

/** Outside its literals, the text becomes ASCII. */
function toPlain(code: string): string {
  const withNewlines = code.replace(/\r\n?/g, "\n");
  if (!/[^\n -~\t]/.test(withNewlines)) return withNewlines;
  return withNewlines.replace(LITERAL_OR_ODD, (text, literal: string | undefined) =>
    literal === undefined ? standInFor(text) : plainLiteral(literal),
  );
}

export class Copies {
  /** A copy marks each by its index. */
  readonly missing: Missing[] = [];
  private readonly names: Map<string, string>;
  private readonly paths: Map<string, string>;
  private readonly hasCode = new Map<string, boolean[]>();
  private readonly lines = new Map<string, string[]>();

  constructor(
    private readonly sources: Source[],
    private readonly clang: Clang,
  ) {
    this.names = new Map(sources.map((source, i) => [source.path, `__${i}.h`]));
    this.paths = new Map([...this.names].map(([file, name]) => [name, file]));
    // A header that a macro names is included by its own name.
    for (const [spelt, file] of sources.flatMap(({ links }) => Object.entries(links)))
      if (/^.[\w-]+\.h.$/.test(spelt))
        this.paths.set(spelt.slice(1, -1).toLowerCase(), this.paths.get(spelt.slice(1, -1).toLowerCase()) ?? file);
  }

  nameOf(file: string): string {
    return this.names.get(file)!;
  }

  /** Undefined for a file of the shim's. */
  pathOf(name: string): string | undefined {
    return this.paths.get(path.posix.basename(name.replaceAll("\\", "/")).toLowerCase());
  }

  /** The lines of a copy that has been written, with nothing cut. None for a file of the shim's. */
  linesOf(name: string): string[] {
    return this.lines.get(this.pathOf(name) ?? "") ?? [];
  }

  private rewrite(source: Source): string[] {
    const code = toPlain(codeOf(source));
    const spellings = Array.from(codeOf(source).matchAll(INCLUDE), (match) => match[2]!).reverse();
    const included = code.replace(INCLUDE, (_, directive: string, __, at: number) => {
      const spelt = spellings.pop()!;
      const target = Object.hasOwn(source.links, spelt)
        ? this.names.get(source.links[spelt]!)
        : (shimHeaderFor(spelt) ?? (/\.tmh.$/i.test(spelt) ? TRACE_HEADER : undefined));
      if (target !== undefined) return `${directive}"${target}"`;
      const packing = /^.(?:pshpack(\d+)|poppack)\.h.$/i.exec(spelt);
      if (packing) return packing[1] ? `#pragma pack(push, ${packing[1]})` : "#pragma pack(pop)";
      const line = code.slice(0, at).split("\n").length;
      const missing = { file: source.path, line, name: spelt.slice(1, -1), isQuoted: spelt.startsWith('"') };
      return `#pragma ndis_check missing ${this.missing.push(missing) - 1} //`;
    });
    return included
      .replace(/^[ \t]*#[ \t]*(?:line\b|\d).*/gm, "")
      .replace(/^([ \t]*#[ \t]*pragma[ \t]+)(alloc_text|NDIS_PAGE?ABLE_FUNCTION)\b/gm, "$1ndis_check $2")
      .split("\n");
  }

  /** The files that a compiled one may include, and itself. */
  closure(files: string[]): Source[] {
    const byPath = new Map(this.sources.map((source) => [source.path, source]));
    const found = new Set(files);
    for (const file of found)
      for (const target of Object.values(byPath.get(file)!.links)) if (byPath.has(target)) found.add(target);
    return [...found].map((file) => byPath.get(file)!);
  }

  /** @param cuts for each file, the lines whose code is to be replaced, and by what. Their directives stay. */
  write(sources: Source[], cuts: ReadonlyMap<string, Map<number, string>> = new Map()): void {
    for (const source of sources) {
      if (!this.lines.has(source.path)) this.lines.set(source.path, this.rewrite(source));
      let lines = this.lines.get(source.path)!;
      const cut = cuts.get(source.path);
      if (cut) {
        if (!this.hasCode.has(source.path))
          this.hasCode.set(
            source.path,
            lines
              .join("\n")
              .replace(DIRECTIVE, (directive) => directive.replace(/.+/g, ""))
              .split("\n")
              .map((line) => line.trim() !== ""),
          );
        const hasCode = this.hasCode.get(source.path)!;
        lines = lines.map((line, i) => (hasCode[i] ? (cut.get(i + 1) ?? line) : line));
      }
      const aliases = [...this.paths].filter(([, file]) => file === source.path).map(([name]) => name);
      this.clang.write(this.nameOf(source.path), `${lines.join("\n")}\n`, aliases);
    }
  }
}
