// Takes a function's unreachable blocks away, and keeps each variable whose address is never used in a register.
import { targetsOf, type Fn, type Instruction } from "./form.js";

function dropUnreachable(fn: Fn): void {
  const reached = new Set([0]);
  for (const index of reached) for (const target of targetsOf(fn.blocks[index]!)) reached.add(target);
  const kept = [...reached].sort((a, b) => a - b);
  const renumbered = new Map(kept.map((old, index) => [old, index]));
  fn.blocks = kept.map((index) => fn.blocks[index]!);
  for (const { instructions } of fn.blocks) {
    const last = instructions.at(-1)!;
    if ("targets" in last) last.targets = last.targets.map((target) => renumbered.get(target)!);
  }
}

/** @param scalars the objects that hold one number, with its bits. */
export function tidy(fn: Fn, scalars: Map<number, number>): Fn {
  dropUnreachable(fn);
  fn.variables = new Map(scalars);
  for (const instruction of fn.blocks.flatMap(({ instructions }) => instructions)) {
    instruction.from.forEach((operand, i) => {
      if (operand.kind !== "register") return;
      const isAccess = i === 0 && (instruction.op === "load" || instruction.op === "store");
      if (!isAccess || instruction.bits !== scalars.get(operand.index)) fn.variables.delete(operand.index);
    });
  }
  const promote = (instruction: Instruction): Instruction[] => {
    const {
      op,
      at,
      to,
      from: [address, value],
    } = instruction;
    if (op === "object" && fn.variables.has(to!)) return [];
    if (address?.kind !== "register" || !fn.variables.has(address.index)) return [instruction];
    return [
      op === "load" ? { op: "copy", at, to, from: [address] } : { op: "copy", at, to: address.index, from: [value!] },
    ];
  };
  for (const block of fn.blocks) block.instructions = block.instructions.flatMap(promote);
  return fn;
}
