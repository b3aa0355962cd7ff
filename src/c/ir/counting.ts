// Whether code has any means to count the lists of a queue: arithmetic, an array, new memory, a clock or the depth of a
// recursion. When in doubt, it has. Flags and pointers alone are left to the search, as in TypeScript.
import type { Primitive } from "../primitives.js";
import { instructionsOf } from "./calls.js";
import { calleeOf, type Code, type Instruction } from "./form.js";

const HARMLESS = new Set<string>([
  "memcpy",
  "memset",
  "DbgPrint",
  "KeGetCurrentIrql",
  "KeLowerIrql",
  "NdisCheckAcquire",
  "NdisCheckRelease",
  "NdisCheckLevel",
  "NdisCheckRaise",
  "NdisCheckCrash",
  "NdisCheckCancelIdOf",
  "NdisFSendNetBufferListsComplete",
  "NdisFCancelSendNetBufferLists",
] satisfies Primitive[]);

function isMeans(instruction: Instruction): boolean {
  switch (instruction.op) {
    case "binary":
      return instruction.bits > 1 && instruction.operator !== "and" && instruction.operator !== "or";
    case "offset":
      // Only the address of a field has an extent.
      return instruction.scale !== 0 || (instruction.bytes !== 0 && instruction.extent === undefined);
    case "rest":
    case "unsupported":
      return true;
    case "copy":
    case "object":
    case "load":
    case "store":
    case "compare":
    case "resize":
    case "select":
    case "call":
    case "jump":
    case "branch":
    case "switch":
    case "return":
      return false;
  }
}

/** @param entry the link name of a function. */
export function mayCount(entry: string, { functions }: Code): boolean {
  /** A function is `false` while its calls are being followed, and `true` once it is known to have no means. */
  const plain = new Map<string, boolean>();
  const isPlainStep = (step: Instruction): boolean =>
    step.op === "call" ? isPlain(calleeOf(step) ?? "") : !isMeans(step);
  const isPlain = (name: string): boolean => {
    const fn = functions.get(name);
    if (!fn) return HARMLESS.has(name);
    if (!plain.has(name)) plain.set(name, false).set(name, instructionsOf(fn).every(isPlainStep));
    return plain.get(name)!;
  };
  return !isPlain(entry);
}
