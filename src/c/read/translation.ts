// One .c file with its headers: preprocessed for its outline, and then compiled.
import type { Source } from "../../results/sources.js";
import { TRACE_HEADER, type Copies, type Missing } from "../clang/copies.js";
import type { Clang, ClangError, Output } from "../clang/run.js";
import type { FileSettings } from "../find/build.js";
import type { DriverUnit } from "../find/driver.js";
import { shimHeaderFor } from "../find/includes.js";
import { Macros } from "../text/macros.js";
import { outlineOf, type Declaration } from "../text/outline.js";
import { Leniencies } from "./leniencies.js";
import { annotationLines, defineLines, keywordLines, traceHeader } from "./prelude.js";
import { readShim } from "./shim.js";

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
  private readonly head: string[];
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
    const settings = (this.settings = unit.settings[index - 1]!);
    const sources = (this.sources = copies.closure([file, ...settings.forced]));
    const hasShim = sources.some(({ text }) =>
      text.match(/[<"]\w+\.h[>"]/gi)?.some((spelt) => shimHeaderFor(spelt) === "ndis.h"),
    );
    this.head = [
      ...defineLines(settings),
      ...(unit.isStrict ? [] : annotationLines(sources, readShim().names)),
      ...keywordLines(sources),
      ...(unit.isStrict || hasShim ? [] : ["#include <ndis.h>"]),
      ...(unit.lacksHeader ? ["#include <ndis-check.h>"] : []),
    ];
    clang.write(TRACE_HEADER, traceHeader(unit.sources));
    copies.write(sources);
    const { text: withMacros, errors } = clang.preprocess(this.main("", []));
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

  private main(guesses: string, wanted: string[]): string {
    const included = [...this.settings.forced, this.file].map((file) => `#include "${this.copies.nameOf(file)}"`);
    // A static function that nothing uses would get no IR.
    const kept = wanted.length > 0 ? [`void *NdisCheckKept${this.index}[] = { ${wanted.join(", ")} };`] : [];
    this.clang.write("__main.c", [...this.head, guesses, ...included, ...kept, ""].join("\n"));
    return "__main.c";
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
    const main = this.main([...leniencies.definitions, guesses].join("\n"), wanted);
    const output = this.clang.compile(main, this.unit.isStrict);
    return leniencies.mend(output.errors) ? this.compile(wanted, guesses, cuts) : output;
  }
}
