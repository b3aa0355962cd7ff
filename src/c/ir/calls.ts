// What can be told of a call from its own function alone.
import { calleeOf, textOf, type Code, type Fn, type Instruction, type Operand } from "./form.js";

const flattened = new WeakMap<Fn, Instruction[]>();
const definitions = new WeakMap<Fn, Map<number, Instruction>>();

export function instructionsOf(fn: Fn): Instruction[] {
  if (!flattened.has(fn))
    flattened.set(
      fn,
      fn.blocks.flatMap(({ instructions }) => instructions),
    );
  return flattened.get(fn)!;
}

/** The instruction that sets a register which is no variable. */
export function definitionIn(fn: Fn, operand: Operand): Instruction | undefined {
  if (!definitions.has(fn))
    definitions.set(fn, new Map(instructionsOf(fn).map((instruction) => [instruction.to ?? -1, instruction])));
  return operand.kind === "register" && !fn.variables.has(operand.index)
    ? definitions.get(fn)!.get(operand.index)
    : undefined;
}

/** How many bytes an argument points at, if it is the address of a field. */
export function extentOf(fn: Fn, operand: Operand): number {
  const made = definitionIn(fn, operand);
  if (made?.op !== "offset") return Infinity;
  return made.extent ?? (made.bytes === 0 ? extentOf(fn, made.from[0]!) : Infinity);
}

/** A call with a format for its arguments only prints them. */
export function isTracing(call: Instruction, code: Code): boolean {
  const isFormatted = call.from.slice(1).some((argument) => /%[-#\d.!]*[a-zA-Z]/.test(textOf(argument, code) ?? ""));
  return isFormatted && !/sn?w?printf|String\w*Printf/i.test(calleeOf(call) ?? "");
}

/** The link names that a function or a global mentions. */
export function namesUsedBy(name: string, { functions, globals }: Code): string[] {
  const fn = functions.get(name);
  const operands = fn
    ? instructionsOf(fn).flatMap(({ from }) => from)
    : (globals.get(name)?.cells?.map(({ value }) => value) ?? []);
  return operands.flatMap((operand) => (operand.kind === "symbol" ? [operand.name] : []));
}

/** The functions and globals that some functions may use, by link name. */
export function reachedFrom(names: string[], code: Code): Set<string> {
  const reached = new Set(names);
  for (const name of reached) for (const used of namesUsedBy(name, code)) reached.add(used);
  return reached;
}

/** Whether a function of the kernel leaves its IRQL limits to the lock that it takes or releases. */
export function isLocking(fn: Fn): boolean {
  return instructionsOf(fn).some((instruction) => /^NdisCheck(?:Acquire|Release)$/.test(calleeOf(instruction) ?? ""));
}
