// Appends instructions of the small form to a function, each with the position of the line that is being lowered.
import { present } from "../../results/assert.js";
import type { Block, Fn, Instruction, Operand, Operator, Position, Predicate } from "./form.js";

type Bare<Whole> = Whole extends unknown ? Omit<Whole, "at"> : never;

export class Builder {
  block: Block | undefined;
  at: Position | undefined;

  constructor(readonly fn: Fn) {}

  /** A new register. */
  fresh(): number {
    return this.fn.names.push(undefined) - 1;
  }

  /** Gives the register that it sets, if it sets one. */
  add(instruction: Bare<Instruction>): Operand {
    present(this.block, "a function begins with a label").instructions.push({ ...instruction, at: this.at });
    return { kind: "register", index: instruction.to ?? -1 };
  }

  binary(operator: Operator, bits: number, left: Operand, right: Operand): Operand {
    return this.add({ op: "binary", to: this.fresh(), from: [left, right], operator, bits });
  }

  compare(predicate: Predicate, bits: number, left: Operand, right: Operand): Operand {
    return this.add({ op: "compare", to: this.fresh(), from: [left, right], predicate, bits, isPointer: false });
  }

  select(condition: Operand, ifTrue: Operand, ifFalse: Operand): Operand {
    return this.add({ op: "select", to: this.fresh(), from: [condition, ifTrue, ifFalse] });
  }

  resize(value: Operand, was: number, bits: number, isSigned = false): Operand {
    return was === bits ? value : this.add({ op: "resize", to: this.fresh(), from: [value], was, bits, isSigned });
  }

  call(name: string, args: Operand[], to: number | undefined): void {
    this.add({ op: "call", to, from: [{ kind: "symbol", name, offset: 0 }, ...args], returnsPointer: false });
  }
}
