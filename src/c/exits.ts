// The jumps by which a function leaves early: a `return` that is not its last statement, or a `goto` past work that counts.
import { instructionsOf } from "./ir/calls.js";
import { calleeOf, type Fn, type Instruction } from "./ir/form.js";
import type { Places } from "./text/places.js";
import { FORWARD } from "./text/roles.js";

const found = new WeakMap<Fn, Map<Instruction, "return" | "goto">>();

export function exitsOf(fn: Fn, places: Places): Map<Instruction, "return" | "goto"> {
  if (found.has(fn)) return found.get(fn)!;
  const exits = new Map<Instruction, "return" | "goto">();
  const end = instructionsOf(fn).find(({ op }) => op === "return")?.at;
  fn.blocks.forEach(({ instructions }, index) => {
    const jump = instructions.at(-1)!;
    if (jump.op !== "jump" || !jump.at) return;
    const [code, target] = [places.codeAt(jump.at), jump.targets[0]!];
    const last = /^return\b[^;]*;\s*(?=\})/.exec(code)?.[0];
    const isLast = last !== undefined && jump.at.offset + last.length === end?.offset;
    const skipped = fn.blocks.slice(index + 1, target).flatMap((block) => block.instructions);
    // A macro may hold the return.
    if (
      (/^return\b/.test(code) || (fn.blocks[target]!.label === "return" && /^\w/.test(code) && skipped.length > 0)) &&
      !isLast
    )
      exits.set(jump, "return");
    else if (/^goto\b/.test(code) && skipped.some((instruction) => calleeOf(instruction) === FORWARD))
      exits.set(jump, "goto");
  });
  found.set(fn, exits);
  return exits;
}
