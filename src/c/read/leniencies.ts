// Lines that MSVC accepts and Clang refuses. Each is replaced by a macro that stands for its preprocessed text, rewritten,
// so that whatever lies in it is placed at the line's first word.
import type { ClangError } from "../clang/run.js";
import { withoutAssignedCasts } from "../text/casts.js";
import { LINE_MARKER } from "../text/outline.js";

const ASSIGNED_CAST =
  /lvalue casts are not supported|expression is not assignable|cannot take the address of an rvalue/;

function openBrackets(line: string): number {
  return line.split("(").length - line.split(")").length;
}

/** The preprocessor's text for each line of one file. */
function linesIn(preprocessed: string, wanted: string): Map<number, string> {
  const lines = new Map<number, string>();
  let file = "";
  let number = 1;
  for (const text of preprocessed.split("\n")) {
    const marker = LINE_MARKER.exec(text);
    if (marker) {
      number = Number(marker[1]) - 1;
      file = marker[2]!;
    } else if (file === wanted && /^\s*[^\s#]/.test(text)) {
      lines.set(number, `${lines.get(number) ?? ""} ${text.trim()}`);
    }
    number++;
  }
  return lines;
}

export class Leniencies {
  /** The macros that stand for the rewritten lines. */
  readonly definitions: string[] = [];
  /** By the name of a copy: what each rewritten line is replaced by. */
  readonly replacements = new Map<string, Map<number, string>>();

  /** @param sourceLines those of a copy, as they were written. */
  constructor(
    private readonly preprocessed: string,
    private readonly sourceLines: (copy: string) => string[],
  ) {}

  /** Returns whether any of these errors could be cured by rewriting its line. */
  rewrite(errors: ClangError[]): boolean {
    const before = this.definitions.length;
    for (const { file, line, message } of errors)
      if (ASSIGNED_CAST.test(message) && !this.replacements.get(file)?.has(line)) this.rewriteAround(file, line);
    return this.definitions.length > before;
  }

  /** The preprocessor puts all of a macro's call on its first line, so every line of that call is replaced. */
  private rewriteAround(file: string, line: number): void {
    const expanded = linesIn(this.preprocessed, file);
    const written = this.sourceLines(file);
    let first = line;
    while (first > 1 && !expanded.has(first)) first--;
    let last = first;
    for (let open = openBrackets(written[first - 1] ?? ""); open > 0 && last < written.length; last++)
      open += openBrackets(written[last]!);
    const numbers = Array.from({ length: last - first + 1 }, (_, index) => first + index);
    const text = numbers.map((number) => expanded.get(number) ?? "").join(" ");
    const rewritten = withoutAssignedCasts(text);
    if (rewritten === text) return;
    const name = `NdisCheckLine${this.definitions.length}`;
    this.definitions.push(`#define ${name} ${rewritten}`);
    const replaced = this.replacements.get(file) ?? new Map<number, string>();
    for (const number of numbers) replaced.set(number, "");
    replaced.set(first, `${/^\s*/.exec(written[first - 1] ?? "")?.[0]}${name}`);
    this.replacements.set(file, replaced);
  }
}
