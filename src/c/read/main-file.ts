// The file that Clang is given for one translation unit: what the build would define, and then the copies.
import type { Source } from "../../results/sources.js";
import { TRACE_HEADER, type Copies } from "../clang/copies.js";
import { MAIN, type Clang } from "../clang/run.js";
import type { FileSettings } from "../find/build.js";
import type { DriverUnit } from "../find/driver.js";
import { shimHeaderFor } from "../find/includes.js";
import { annotationLines, defineLines, keywordLines, traceHeader } from "./prelude.js";
import { readShim } from "./shim.js";

export class MainFile {
  readonly settings: FileSettings;
  /** The file, and all that it may include. */
  readonly sources: Source[];
  private readonly head: string[];
  private readonly included: string[];

  /** Writes it, and the copies, with nothing added or cut. */
  constructor(
    file: string,
    unit: DriverUnit,
    private readonly clang: Clang,
    copies: Copies,
  ) {
    const settings = unit.settings[unit.compiled.indexOf(file)]!;
    const sources = copies.closure([file, ...settings.forced]);
    const hasShim = sources.some(({ text }) =>
      text.match(/[<"]\w+\.h[>"]/gi)?.some((spelt) => shimHeaderFor(spelt) === "ndis.h"),
    );
    this.settings = settings;
    this.sources = sources;
    this.head = [
      ...defineLines(settings),
      ...(unit.isStrict ? [] : annotationLines(sources, readShim().names)),
      ...keywordLines(sources),
      ...(unit.isStrict || hasShim ? [] : ['#include "ndis.h"']),
      ...(unit.lacksHeader ? ['#include "ndis-check.h"'] : []),
    ];
    this.included = [...settings.forced, file].map((path) => `#include "${copies.nameOf(path)}"`);
    clang.write(TRACE_HEADER, traceHeader(unit.sources));
    copies.write(sources);
    this.write("", "");
  }

  /** Writes it again, with code before the copies and after them. */
  write(before: string, after: string): void {
    this.clang.write(MAIN, [...this.head, before, ...this.included, after, ""].join("\n"));
  }
}
