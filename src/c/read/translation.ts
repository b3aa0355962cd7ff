// One .c file with its headers: preprocessed for its outline, and then compiled.
import type { Source } from "../../results/sources.js";
import type { Copies, Missing } from "../clang/copies.js";
import type { Clang, ClangError, Output } from "../clang/run.js";
import type { FileSettings } from "../find/build.js";
import type { DriverUnit } from "../find/driver.js";
import { Macros } from "../text/macros.js";
import { outlineOf, type Declaration } from "../text/outline.js";
import { Leniencies } from "./leniencies.js";
import { MainFile } from "./main-file.js";

export class Translation {
  readonly declarations: Declaration[];
  /** Of the preprocessor. */
  readonly errors: ClangError[];
  readonly missing: Missing[];
  readonly sources: Source[];
  readonly macros: Macros;
  readonly settings: FileSettings;
  /** Of its preprocessed text. */
  readonly size: number;
  private readonly byName = new Map<string, Declaration[]>();
  private readonly main: MainFile;
  private readonly leniencies: Leniencies;
  /** The functions that a pragma puts in a pageable section. */
  private readonly pageable: Set<string>;

  /** @param index counts from 1, and marks its statics. */
  constructor(
    readonly file: string,
    readonly index: number,
    private readonly unit: DriverUnit,
    private readonly clang: Clang,
    private readonly copies: Copies,
  ) {
    this.main = new MainFile(file, unit, clang, copies);
    this.settings = this.main.settings;
    this.sources = this.main.sources;
    const { text: withMacros, errors } = clang.run("preprocess");
    const text = withMacros.replace(/^#(?:define|undef) .*/gm, "");
    this.macros = new Macros(withMacros);
    this.leniencies = new Leniencies(text, (name) => copies.linesOf(name));
    const { declarations, marks } = outlineOf(text, (name) => copies.pathOf(name) !== undefined);
    this.declarations = declarations;
    this.errors = errors;
    this.size = text.length;
    this.missing = [
      ...new Set(marks.flatMap(([word, index]) => (word === "missing" ? (copies.missing[Number(index)] ?? []) : []))),
    ];
    // A driver can lock a section of its own, such as PAGESEND, into memory. PAGE itself is never locked.
    const locksSections = unit.sources.some((source) => source.text.includes("MmLockPagable"));
    const pageableSection = locksSections ? /^"?PAGE"?$/ : /^"?PAGE/;
    this.pageable = new Set(
      marks.flatMap(([word, , section = "", ...names]) => {
        if (word === "alloc_text") return pageableSection.test(section) ? names : [];
        return word === "missing" ? [] : [section];
      }),
    );
    for (const declaration of declarations)
      for (const name of new Set(declaration.declares)) this.byName.set(name, [...this.named(name), declaration]);
  }

  named(name: string): Declaration[] {
    return this.byName.get(name) ?? [];
  }

  definitionOf(name: string): Declaration | undefined {
    return this.named(name).find(({ fn }) => fn);
  }

  isPageable(declaration: Declaration, name: string): boolean {
    return declaration.isPageable || this.pageable.has(name);
  }

  linkName(name: string): string {
    return this.named(name).some(({ isStatic }) => isStatic) ? `${this.index}:${name}` : name;
  }

  /** @param cuts by the name of a copy. */
  compile(wanted: string[], guesses = "", cuts = new Map<string, Map<number, string>>()): Output {
    const { copies, leniencies } = this;
    const changes = new Map<string, Map<number, string>>();
    for (const [name, lines] of [...leniencies.replacements, ...cuts]) {
      const file = copies.pathOf(name)!;
      changes.set(file, new Map([...(changes.get(file) ?? []), ...lines]));
    }
    copies.write(this.sources, changes);
    const { isStrict } = this.unit;
    // A static function that nothing uses would get no IR.
    const kept = wanted.length > 0 && !isStrict ? `void *NdisCheckKept${this.index}[] = { ${wanted.join(", ")} };` : "";
    this.main.write([...leniencies.definitions, guesses].join("\n"), kept);
    const output = this.clang.run(isStrict ? "compile-whole" : "compile");
    return leniencies.rewrite(output.errors) ? this.compile(wanted, guesses, cuts) : output;
  }
}
