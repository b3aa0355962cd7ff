// The small form to which Clang's IR is lowered. The path analysis walks it, and the sandbox's program is made from it.
// There are no types: a value is a number of so many bits, and a pointer is one of 64.

/** A point in the driver's own text. The shim's and the kernel's code has none. */
export interface Position {
  file: string;
  offset: number;
}

export type Operand =
  | { kind: "register"; index: number }
  /** Signed, but for 1 bit. */
  | { kind: "number"; value: bigint }
  /** An address within a global, or that of a function. */
  | { kind: "symbol"; name: string; offset: number };

export type IntegerOperator =
  "add" | "sub" | "mul" | "udiv" | "sdiv" | "urem" | "srem" | "and" | "or" | "xor" | "shl" | "lshr" | "ashr";
/** wide-operators.ts says what these do. */
export type WideOperator =
  | ("ctlz" | "cttz" | "ctpop" | "bswap")
  | ("fadd" | "fsub" | "fmul" | "fdiv" | "forder")
  | ("fromFloat" | "toFloat" | "fromSigned" | "fromUnsigned" | "toInteger");
export type Operator = IntegerOperator | WideOperator;
export type Predicate = "eq" | "ne" | "ult" | "ule" | "ugt" | "uge" | "slt" | "sle" | "sgt" | "sge";

/** The fields whose meaning the analysis knows. */
export type KnownField = "Flink" | "Blink" | "CancelId";

/** `to` is the register that gets the result. A variable's register is set many times, and any other once. */
export type Instruction = { at: Position | undefined; to?: number; from: Operand[] } & (
  | { op: "copy" }
  /** Memory on the stack, for a variable whose address is used. With an operand, there are that many of this size. */
  | { op: "object"; size: number }
  /** `from[0] + bytes + from[1] * scale`. `extent` is the size of the field, and `length` that of the array. */
  | { op: "offset"; bytes: number; scale: number; extent?: number; length?: number }
  | { op: "load"; bits: number; isVolatile: boolean; field?: KnownField }
  /** Writes `from[1]` at `from[0]`. */
  | { op: "store"; bits: number }
  | { op: "binary"; operator: Operator; bits: number }
  | { op: "compare"; predicate: Predicate; bits: number; isPointer: boolean }
  | { op: "resize"; was: number; bits: number; isSigned: boolean }
  | { op: "select" }
  /** Calls `from[0]` with the rest. */
  | { op: "call"; returnsPointer: boolean }
  /** Memory that holds the function's extra arguments. */
  | { op: "rest" }
  /** A jump or a call that cannot be followed. */
  | { op: "unsupported"; what: string }
  /** These end a block. A branch goes to `targets[0]` if true. A switch goes to the last if no case fits. */
  | { op: "jump"; targets: number[] }
  | { op: "branch"; targets: number[] }
  | { op: "switch"; targets: number[]; cases: bigint[] }
  | { op: "return" }
);

export type Of<Op extends Instruction["op"]> = Extract<Instruction, { op: Op }>;

export interface Block {
  /** Clang's, which says what statement it comes from. */
  label: string;
  instructions: Instruction[];
}

export interface Fn {
  name: string;
  /** The line of its name. */
  at: Position | undefined;
  /** They are its first registers. */
  parameters: number;
  isVariadic: boolean;
  /** In the order of the source, the entry first. */
  blocks: Block[];
  /** For each register, what the source calls its value, if anything. */
  names: (string | undefined)[];
  /** The registers that are variables, with their bits. */
  variables: Map<number, number>;
}

export interface Global {
  name: string;
  size: number;
  isConstant: boolean;
  /** What is not zero at the start. Undefined if it is only declared. */
  cells: { offset: number; bits: number; value: Operand }[] | undefined;
}

/** By link name. That of a static is marked with its file. */
export interface Code {
  functions: Map<string, Fn>;
  globals: Map<string, Global>;
}

export function sourceName(linkName: string): string {
  return linkName.replace(/^\d+:/, "");
}

export function targetsOf({ instructions }: Block): number[] {
  const last = instructions.at(-1)!;
  return "targets" in last ? last.targets : [];
}

/** The name of the function that a call names outright. */
export function calleeOf({ op, from: [callee] }: Instruction): string | undefined {
  return op === "call" && callee!.kind === "symbol" ? callee!.name : undefined;
}

/** The text of a string literal. */
export function textOf(operand: Operand | undefined, { globals }: Code): string | undefined {
  const global = operand?.kind === "symbol" ? globals.get(operand.name) : undefined;
  if (!global?.isConstant || !global.cells?.every(({ bits }) => bits <= 16)) return undefined;
  return String.fromCharCode(
    ...global.cells.slice(0, 300).map(({ value }) => (value.kind === "number" ? Number(value.value) & 0xff : 0)),
  );
}

/** What an `unsupported` instruction is called where the code has no way on. */
export const UNREACHABLE = "code that the compiler was told is never reached";
