// Gives an instruction the same point under every release of Clang. They differ in these ways:
//
// - Of `PtrToUlong(ID_OF(Nbl))`, older releases put every instruction at PtrToUlong, and newer ones put those of the
//   argument in the argument. So Clang is trusted only for the outermost macro, and the rest is worked out here.
// - The branch of `if (a == b)` lies at `a` in older releases, and at `==` in newer ones. Here it lies at `==`.
// - The read of the function in `a->b(c)`, and the sum in `*(a + b)`, have each had two points. Here the read lies at
//   the call, and the sum at what comes before it.
import { present } from "../../results/assert.js";
import type { Clues, Deed } from "../ir/clues.js";
import type { Position } from "../ir/form.js";
import { around, outermost, type Bracketed } from "./brackets.js";
import { pointOfCondition } from "./conditions.js";
import { deedsIn, starBefore } from "./deeds.js";
import { lexemesOf, type Lexeme } from "./lexemes.js";
import type { Macros } from "./macros.js";
import type { Places } from "./places.js";
import { codeOf } from "./tokens.js";

interface Landmarks {
  code: string;
  /** Of macros that take arguments. */
  uses: Bracketed[];
  ifs: Bracketed[];
}

/** The offsets of its first token, and of the one that stands for it. */
interface Condition {
  start: number;
  point: number;
}

function addTo<Key>(groups: Map<Key, number[]>, key: Key, line: number): void {
  const lines = groups.get(key) ?? [];
  lines.push(line);
  groups.set(key, lines);
}

/**
 * Pairs the lines that one use of a macro gave with the tokens of its expansion: the second read of `Next` with the
 * second `->Next`. Where the numbers do not agree, as when Clang has dropped dead code, a line gets no token.
 */
function tokensByLine(lines: number[], clues: Clues, expansion: Lexeme[]): Map<number, number> {
  const words = expansion.map(({ text }) => text);
  const written = deedsIn(words);
  const clueByLine = new Map(lines.map((line) => [line, clues.at(line)]));
  const emitted = new Map<Deed, number[]>();
  for (const [line, clue] of clueByLine) if (clue?.kind === "deed") addTo(emitted, clue.deed, line);

  const paired = new Map<number, number>();
  for (const [deed, doers] of emitted) {
    const tokens = written.get(deed) ?? [];
    const isOnePlace = new Set(tokens.map((token) => expansion[token]!.offset)).size === 1;
    // A function that is inlined twice gives each of its lines twice.
    if (!isOnePlace && doers.length % tokens.length !== 0) continue;
    doers.forEach((line, i) => paired.set(line, tokens[i % tokens.length]!));
  }
  for (const [line, clue] of clueByLine) {
    if (!clue || clue.kind === "deed") continue;
    const earlier = paired.get(clue.line);
    if (earlier === undefined) continue;
    const token = clue.kind === "beside" ? earlier : starBefore(words, earlier);
    if (token !== undefined) paired.set(line, token);
  }
  return paired;
}

/** For one translation unit. */
export class Points {
  private readonly landmarks = new Map<string, Landmarks>();
  private readonly conditions = new Map<Bracketed, Condition>();

  constructor(
    private readonly places: Places,
    private readonly macros: Macros,
  ) {}

  private landmarksOf(file: string): Landmarks {
    const source = this.places.source(file);
    const landmarks = this.landmarks.get(file) ?? {
      code: codeOf(source),
      uses: outermost(source, (word) => this.macros.takesArguments(word)),
      ifs: outermost(source, (word) => word === "if"),
    };
    this.landmarks.set(file, landmarks);
    return landmarks;
  }

  private conditionOf(head: Bracketed, code: string): Condition {
    const known = this.conditions.get(head);
    if (known) return known;
    const tokens = lexemesOf(code, head.start, head.end).slice(2, -1);
    const start = tokens[0]?.offset ?? head.start;
    const condition = { start, point: pointOfCondition(tokens)?.offset ?? start };
    this.conditions.set(head, condition);
    return condition;
  }

  /** The point of a branch, if the whole condition of an `if` outside any macro decides it. */
  private pointOfBranch({ file, offset }: Position, isLast: boolean): Position | undefined {
    const { code, uses, ifs } = this.landmarksOf(file);
    const start = around(uses, offset)?.start ?? offset;
    const head = around(ifs, start);
    if (!head) return undefined;
    const condition = this.conditionOf(head, code);
    // The other branches in a condition are those of its own operators.
    if (!isLast && start !== condition.start) return undefined;
    return { file, offset: condition.point };
  }

  /** @param given Clang's position for each line of one function. */
  settle(given: (Position | undefined)[], clues: Clues): (Position | undefined)[] {
    const settled = [...given];
    const linesByUse = new Map<Bracketed, number[]>();
    for (const [line, position] of given.entries()) {
      if (!position) continue;
      const branch = clues.branchAt(line);
      const point = branch && this.pointOfBranch(position, branch === "last");
      const use = around(this.landmarksOf(position.file).uses, position.offset);
      if (point) settled[line] = point;
      else if (use) addTo(linesByUse, use, line);
    }
    for (const [use, lines] of linesByUse) {
      const { file } = present(given[lines[0]!], "a line in a macro has a position");
      const expansion = this.macros.expand(lexemesOf(this.landmarksOf(file).code, use.start, use.end));
      const tokens = tokensByLine(lines, clues, expansion);
      for (const line of lines)
        settled[line] = { file, offset: expansion[tokens.get(line) ?? -1]?.offset ?? use.start };
    }
    for (const [line, from] of clues.borrowers()) settled[line] = settled[from] ?? settled[line];
    return settled;
  }
}
