// The ways that the driver's own code can go, told from the labels that Clang gives its blocks.
import type { BranchKind } from "../../results/types.js";
import { sourceName, type Fn, type Instruction } from "../ir/form.js";
import type { Tables } from "./tables.js";

const KINDS: [RegExp, BranchKind][] = [
  [/^(?:if\.then|cond\.true)/, "then"],
  [/^(?:if\.else|if\.end|cond\.false)/, "else"],
  [/^(?:while|for)\.body/, "loop"],
  [/^sw\.(?:bb|default)/, "case"],
  [/^l(?:and|or)\.(?:rhs|lhs)/, "operand"],
];

export class Branches {
  /** The statement that marks the function as entered. */
  readonly entry: string = "";
  private readonly within: number;
  private readonly byTarget = new Map<number, number>();

  constructor(
    private readonly fn: Fn,
    private readonly tables: Tables,
  ) {
    const { branches, program } = tables;
    this.within = branches.length;
    if (!fn.at) return;
    branches.push({ at: program.places.nameFrom(fn.at, sourceName(fn.name), 400), kind: "entry", within: this.within });
    this.entry = `H[${this.within}] = 1;`;
  }

  /** The statement that marks this instruction as run, if it is one that keeps a list. */
  kept(instruction: Instruction): string {
    const { branches, program, keeping } = this.tables;
    if (!keeping.has(instruction) || !instruction.at) return "";
    return `H[${branches.push({ at: program.places.site(instruction.at), kind: "keep", within: this.within }) - 1}] = 1;`;
  }

  /** The statement that marks a choice of this block as made. */
  taken(choice: Instruction, target: number): string {
    const { branches, program } = this.tables;
    const { label, instructions } = this.fn.blocks[target]!;
    const kind = KINDS.find(([pattern]) => pattern.test(label))?.[1];
    const at = (label.startsWith("if.end") ? undefined : instructions.find((first) => first.at)?.at) ?? choice.at;
    if (!kind || !at || !this.fn.at) return "";
    if (!this.byTarget.has(target))
      this.byTarget.set(target, branches.push({ at: program.places.site(at), kind, within: this.within }) - 1);
    return `H[${this.byTarget.get(target)}] = 1;`;
  }
}
