// Turns offsets into the lines and columns, and paths into the names, that people are shown, and keeps the
// spellings of the language that they are in.
import { present } from "../results/assert.js";
import type { Place } from "../results/faults.js";
import type { Spellings } from "../results/language.js";
import type { Source } from "../results/sources.js";
import type { Span } from "../results/types.js";

export class Locator {
  private readonly lineStarts = new Map<string, number[]>();

  constructor(
    private readonly sources: Source[],
    readonly nameOf: (path: string) => string,
    readonly spellings: Spellings,
  ) {}

  private position(file: string, offset: number): [line: number, column: number] {
    let starts = this.lineStarts.get(file);
    if (!starts) {
      const source = this.sources.find(({ path }) => path === file);
      const { text } = present(source, "a finding lies in a file of its unit");
      starts = [0, ...Array.from(text.matchAll(/\r\n|\r|\n/g), (match) => match.index + match[0].length)];
      this.lineStarts.set(file, starts);
    }
    let line = 0;
    for (let stride = 2 ** Math.floor(Math.log2(starts.length)); stride >= 1; stride /= 2) {
      if ((starts[line + stride] ?? Infinity) <= offset) line += stride;
    }
    return [line + 1, offset - starts[line]! + 1];
  }

  span({ file, start, end }: Place): Span {
    const [line, column] = this.position(file, start);
    const [endLine, endColumn] = this.position(file, end);
    return { file: this.nameOf(file), line, column, endLine, endColumn };
  }
}
