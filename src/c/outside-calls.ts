// What the text of an outside call tells of it. The path analysis and the simulator both go by this.
import { extentOf } from "./ir/calls.js";
import { calleeOf, sourceName, type Fn, type Instruction, type Operand } from "./ir/form.js";
import { LARGEST_LOCK_BYTES } from "./layout.js";
import type { Program } from "./read/program.js";
import { readShim } from "./read/shim.js";

/** As in `TxLock`, `spin_unlock` and `ACQUIRE_LOCK`, but not `block`, `clock` or `Interlocked`. */
const LOCK_WORD = /(?<![bcBC])lock(?!ed)|Lock(?!ed)|(?<![BC])LOCK(?!ED)/;
/** The prefixes of the WDK's functions, such as NdisFCancelOidRequest, EtwWrite and KeQueryTickCount. */
const WDK_NAME = /^(?:Ndis|Ke|Ex|Io|Mm|Ob|Ps|Po|Rtl|Zw|Etw|Wdf|Wpp|Dbg|Se|Hal)[A-Z]/;

export interface Argument {
  /** If it is the address of a field, the size of that. Otherwise Infinity: all of the object that it points into. */
  extent: number;
  /** The IR has no types, so until a lock has been used as one, only its name or the callee's prototype can tell. */
  isDeclaredLock: boolean;
}

export interface OutsideCall {
  /** That of the function, or of the pointer to it. */
  name: string;
  /** It is one of NDIS's or the kernel's, none of which passes a cancel on. */
  isDocumented: boolean;
  args: Argument[];
}

/** What the source calls it, such as "m->Lock". */
function textOf(fn: Fn, operand: Operand): string | undefined {
  if (operand.kind === "symbol") return sourceName(operand.name);
  return operand.kind === "register" ? fn.names[operand.index] : undefined;
}

function isNamedAsLock(text: string, extent: number, callee: string): boolean {
  const lastName = /\w*\W*$/.exec(text)?.[0] ?? "";
  return LOCK_WORD.test(lastName) || (extent <= LARGEST_LOCK_BYTES && LOCK_WORD.test(callee));
}

/** A function that the driver itself declares is its own, whatever its name. */
export function isDocumented(name: string, { prototypes }: Program): boolean {
  return readShim().names.has(name) || (WDK_NAME.test(name) && !prototypes.has(name));
}

export function describeOutsideCall(fn: Fn, call: Instruction, program: Program): OutsideCall {
  const callee = calleeOf(call);
  const name = callee ?? textOf(fn, call.from[0]!) ?? "a pointer";
  const lockParameters = program.prototypes.get(name)?.lockParameters ?? [];
  const args = call.from.slice(1).map((operand, index): Argument => {
    const extent = extentOf(fn, operand);
    const isLargerField = extent > LARGEST_LOCK_BYTES && extent < Infinity;
    const isNamed = !isLargerField && isNamedAsLock(textOf(fn, operand) ?? "", extent, name);
    return { extent, isDeclaredLock: isNamed || lockParameters.includes(index) };
  });
  return { name, isDocumented: callee !== undefined && isDocumented(callee, program), args };
}
