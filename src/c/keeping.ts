// Where a filter's send path would keep a list. A filter whose cancel handler has no code for a queue is right only
// if it holds no sends, so it matters whether the simulator reached these places.
//
// The order of instructions is ignored: a register counts as a list, or as part of the context, if it ever is one.
import { definitionIn, instructionsOf } from "./ir/calls.js";
import { calleeOf, sourceName, type Fn, type Instruction, type Operand } from "./ir/form.js";
import type { Program } from "./read/program.js";
import { registeredName } from "./text/anchors.js";

/** The kernel's functions that add their second argument to the list or the stack that is their first. */
const ADDS_ENTRY = /(?:Insert(?:Head|Tail)|PushEntryS?)List$|^InterlockedExchangePointer$/;

/** `lasting` is the context, a global, or anything that is reached from one. */
type Origin = "list" | "lasting";

class Flow {
  private readonly origins = new Map<Fn, Map<number, Set<Origin>>>();
  private hasGrown = false;

  constructor(
    private readonly program: Program,
    send: Fn,
  ) {
    this.add(send, 0, "lasting");
    this.add(send, 1, "list");
    while (this.hasGrown) {
      this.hasGrown = false;
      for (const [fn, instruction] of this.instructions()) this.follow(fn, instruction);
    }
  }

  instructions(): [Fn, Instruction][] {
    return [...this.origins.keys()].flatMap((fn) => instructionsOf(fn).map((one): [Fn, Instruction] => [fn, one]));
  }

  has(fn: Fn, operand: Operand | undefined, origin: Origin): boolean {
    if (operand?.kind === "symbol") return origin === "lasting" && this.program.globals.has(operand.name);
    return operand?.kind === "register" && this.origins.get(fn)?.get(operand.index)?.has(origin) === true;
  }

  private add(fn: Fn, register: number, origin: Origin): void {
    const registers = this.origins.get(fn) ?? new Map<number, Set<Origin>>();
    const origins = registers.get(register) ?? new Set();
    if (!origins.has(origin)) this.hasGrown = true;
    this.origins.set(fn, registers.set(register, origins.add(origin)));
  }

  private follow(fn: Fn, instruction: Instruction): void {
    const { op, from, to } = instruction;
    const callee = this.program.functions.get(calleeOf(instruction) ?? "");
    for (const origin of ["list", "lasting"] as const) {
      if (callee?.at) {
        from.slice(1).forEach((argument, index) => this.has(fn, argument, origin) && this.add(callee, index, origin));
      } else if (to !== undefined && ["copy", "select", "offset", "load"].includes(op)) {
        const isInherited = from.some((operand) => this.has(fn, operand, origin));
        if (isInherited && (op !== "load" || this.isFollowed(fn, instruction, origin))) this.add(fn, to, origin);
      }
    }
  }

  /** Of a list's fields, only its first, Next, leads to another list. */
  private isFollowed(fn: Fn, load: Instruction, origin: Origin): boolean {
    if (load.op !== "load" || load.bits !== 64) return false;
    const address = definitionIn(fn, load.from[0]!);
    return origin === "lasting" || address?.op !== "offset" || address.bytes === 0;
  }
}

/** The stores and calls, in the send handler and what it calls by name, that put a list somewhere lasting. */
export function keepingInstructions(program: Program): Set<Instruction> {
  const name = registeredName("send", program.sources);
  const send = [...program.functions.values()].find((fn) => sourceName(fn.name) === name);
  if (!send) return new Set();
  const flow = new Flow(program, send);
  const all = flow.instructions();
  const storesList = ([fn, { op, from }]: [Fn, Instruction]): boolean =>
    op === "store" && flow.has(fn, from[1], "list") && !flow.has(fn, from[0], "list");
  // A node that wraps a list is queued in its place.
  const wrapsLists = all.some(storesList);
  const keeps = ([fn, instruction]: [Fn, Instruction]): boolean => {
    const [first, second, third] = instruction.from;
    if (instruction.op === "store") return storesList([fn, instruction]) && flow.has(fn, first, "lasting");
    const addsEntry = ADDS_ENTRY.test(calleeOf(instruction) ?? "") && flow.has(fn, second, "lasting");
    return addsEntry && (wrapsLists || flow.has(fn, third, "list"));
  };
  return new Set(all.filter(keeps).map(([, instruction]) => instruction));
}
