// What the program's instructions are numbered by: its sites, branches, comparisons and globals.

import path from "node:path";
import type { Branch, Site } from "../../results/program.js";
import type { Instruction, Operand } from "../ir/form.js";
import { isGuessedConstant, type Primitive, type SiteNote, type Support } from "../primitives.js";
import type { Program } from "../read/program.js";

export class Tables {
  readonly sites: Site[] = [];
  readonly notes: SiteNote[] = [];
  readonly branches: Branch[] = [];
  comparisons = 0;
  /** By link name, in the order of first use. */
  readonly globals = new Map<string, number>();
  readonly functions = new Map<string, number>();
  /** What the code calls of the runtime. */
  readonly used = new Set<Support | Primitive>();
  private readonly indexes = new Map<string, number>();

  /**
   * @param mayGuess some value may be one that only outside code knows.
   * @param keeping the instructions by which a send path keeps a list, if it must be known whether they ran.
   */
  constructor(
    readonly program: Program,
    readonly mayGuess: boolean,
    readonly keeping: ReadonlySet<Instruction>,
  ) {}

  site(place: Site, name = "", isCall = false): number {
    const key = [place.start, place.end, place.operands?.length, name, place.file].join();
    if (!this.indexes.has(key)) {
      const line = this.program.places.lineOf({ file: place.file, offset: place.start });
      this.notes.push([`line ${line} of ${path.posix.basename(place.file)}`, name, isCall]);
      this.indexes.set(key, this.sites.push(place) - 1);
    }
    return this.indexes.get(key)!;
  }

  /** The name by which emitted code calls something of the runtime. */
  use(name: Support | Primitive): string {
    this.used.add(name);
    return name;
  }

  private indexIn(table: Map<string, number>, name: string): number {
    return table.get(name) ?? table.set(name, table.size).get(name)!;
  }

  functionName(linkName: string): string {
    return `f${this.indexIn(this.functions, linkName)}`;
  }

  globalIndex(linkName: string): number {
    return this.indexIn(this.globals, linkName);
  }

  number(value: bigint): string {
    if (isGuessedConstant(value) && this.mayGuess) return `${this.use("guess")}("a constant that nothing defines")`;
    return Number.isSafeInteger(Number(value)) ? `(${value})` : `(${BigInt.asUintN(64, value)}n)`;
  }

  operand(operand: Operand): string {
    if (operand.kind === "register") return `r${operand.index}`;
    if (operand.kind === "number") return this.number(operand.value);
    if (!this.program.globals.has(operand.name)) return this.functionName(operand.name);
    const index = this.globalIndex(operand.name);
    const global = `(${this.use("made")}[${index}] ?? ${this.use("make")}(${index}))`;
    return operand.offset === 0 ? global : `${global}.plus(${operand.offset})`;
  }
}
