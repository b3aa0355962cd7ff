// One call of a function: its registers, and how things stood when each of its loops last came round.
import { giveUp } from "../../paths/route.js";
import { present } from "../../results/assert.js";
import type { Place } from "../../results/faults.js";
import type { Fn, Instruction } from "../ir/form.js";
import { loopsOf } from "../ir/loops.js";
import type { Execution } from "./execution.js";
import { keyOf, plus, POINTER_BYTES, type Value } from "./values.js";

export class Frame {
  /** The index of the block that is running. */
  block = 0;
  private readonly registers: (Value | undefined)[];
  /** By the first block of the loop. */
  private readonly snapshots = new Map<number, string>();

  constructor(
    private readonly execution: Execution,
    readonly fn: Fn,
    private readonly args: Value[],
  ) {
    this.registers = args.slice(0, fn.parameters);
  }

  write(register: number, value: Value | undefined): void {
    this.registers[register] = value;
  }

  /** A variable that has not been set holds a guess. */
  private read(register: number): Value {
    const value = this.registers[register] ?? this.execution.unknowns.guess(this.fn.variables.get(register));
    this.registers[register] = value;
    return value;
  }

  /** Where a constant stands in the instruction that is running: as an argument, or as what is assigned. */
  private originOf({ at, op }: Instruction, index: number): () => Place {
    const { site } = this.execution;
    return () => {
      const whole = site();
      // A call's first operand is the function.
      const range = at && whole.operands?.[op === "call" ? index - 1 : 0];
      const [start, end] = range ?? [whole.start, whole.end];
      return { file: whole.file, start, end };
    };
  }

  /** The value of one operand of the instruction that is running. */
  operand(instruction: Instruction, index: number): Value {
    const operand = present(instruction.from[index], "an instruction has the operands that its opcode needs");
    if (operand.kind === "register") return this.read(operand.index);
    const value = this.execution.unknowns.literal(operand);
    return value.unknown ? value : { offset: value.offset, origin: this.originOf(instruction, index) };
  }

  /** What a `va_list` points at. On x64 each further argument has eight bytes. */
  layOutFurtherArguments(): Value {
    const { memory, unknowns } = this.execution;
    const area = unknowns.fresh();
    const further = this.args.slice(this.fn.parameters);
    for (const [index, value] of further.entries())
      memory.store(plus(area, index * POINTER_BYTES), POINTER_BYTES, value);
    return area;
  }

  /** All that decides what the function does next. */
  private snapshot(): string {
    const { condition, memory, pathState } = this.execution;
    const variables = Array.from(this.fn.variables.keys(), (register) => {
      const value = this.registers[register];
      return value && keyOf(condition.resolve(value));
    });
    return `${memory.version} ${pathState.processor.irql} ${variables.join()}`;
  }

  /** The path ends, since the loop would go round for ever. */
  private endInLoop(head: number): never {
    const { isLone, pathState, program } = this.execution;
    const loop = loopsOf(this.fn).find((candidate) => candidate.head === head);
    const { at } = present(loop, "a jump back makes a loop");
    // The simulator runs a lone handler, and says more of its hang.
    if (isLone || !at) giveUp();
    return pathState.repeat(program.places.site(at));
  }

  jumpTo(target: number): void {
    if (target <= this.block) {
      const snapshot = this.snapshot();
      if (this.snapshots.get(target) === snapshot) this.endInLoop(target);
      this.snapshots.set(target, snapshot);
    }
    this.block = target;
  }
}
