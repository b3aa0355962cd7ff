// JavaScript for a function's loads and stores. The address of a field is not made where it is only read or written.
import { definitionIn, instructionsOf } from "../ir/calls.js";
import { calleeOf, type Fn, type Instruction, type Of, type Operand } from "../ir/form.js";
import { GETTER } from "../text/roles.js";
import type { Tables } from "./tables.js";

interface Access {
  base: Operand;
  bytes: number;
  /** The element that it lies in, if that is one of an array of known length. */
  element: { index: Operand; length: number } | undefined;
  /** What the source calls the pointer. */
  name: string | undefined;
}

export class Accesses {
  /** The registers whose values something needs. */
  private readonly needed = new Set<number>();

  constructor(
    private readonly fn: Fn,
    private readonly tables: Tables,
  ) {
    const need = (operand: Operand): void => {
      if (operand.kind !== "register" || this.needed.has(operand.index)) return;
      this.needed.add(operand.index);
      const made = definitionIn(fn, operand);
      if (made && this.isFoldable(made)) made.from.forEach(need);
    };
    for (const instruction of instructionsOf(fn)) {
      const { op, from } = instruction;
      const gotten = op === "load" && this.gottenFrom(instruction);
      if (gotten) need(gotten);
      else if (op === "load" || op === "store") [this.accessAt(from[0]!).base, ...from.slice(1)].forEach(need);
      else if (!this.isFoldable(instruction)) from.forEach(need);
    }
  }

  private isFoldable(instruction: Instruction): boolean {
    return (instruction.op === "offset" && instruction.from.length === 1) || calleeOf(instruction) === GETTER;
  }

  isIdle(instruction: Instruction): boolean {
    return this.isFoldable(instruction) && !this.needed.has(instruction.to!);
  }

  /** The list, if this reads what the getter gave. */
  private gottenFrom({ from: [address] }: Instruction): Operand | undefined {
    const made = definitionIn(this.fn, address!);
    return made && calleeOf(made) === GETTER ? made.from[1] : undefined;
  }

  private nameOf(operand: Operand): string | undefined {
    if (operand.kind !== "register") return operand.kind === "symbol" ? /\w*$/.exec(operand.name)![0] : undefined;
    const made = definitionIn(this.fn, operand);
    return made?.op === "offset" && made.length === undefined
      ? this.nameOf(made.from[0]!)
      : this.fn.names[operand.index];
  }

  private accessAt(address: Operand): Access {
    let [base, bytes, made] = [address, 0, definitionIn(this.fn, address)];
    for (; made?.op === "offset" && made.from.length === 1; made = definitionIn(this.fn, base))
      [base, bytes] = [made.from[0]!, bytes + made.bytes];
    // An array of one element, or of bytes, is often the start of a longer one.
    const isBounded = made?.op === "offset" && made.scale > 1 && (made.length ?? 0) > 1;
    const element = isBounded ? { index: made!.from[1]!, length: (made as Of<"offset">).length! } : undefined;
    return { base, bytes, element, name: this.nameOf(base) };
  }

  private siteOf({ at }: Instruction, name: string | undefined): string {
    return at ? String(this.tables.site(this.tables.program.places.site(at), name)) : "P.at";
  }

  emit(instruction: Of<"load" | "store">): string {
    const { tables } = this;
    const { op, from, to, bits } = instruction;
    const gotten = op === "load" && this.gottenFrom(instruction);
    if (gotten)
      return `r${to} = ${tables.use("getId")}(${tables.operand(gotten)}, ${this.siteOf(instruction, this.nameOf(gotten))});`;
    const { base, bytes, element, name } = this.accessAt(from[0]!);
    const [target, site, size] = [tables.operand(base), this.siteOf(instruction, name), Math.ceil(bits / 8)];
    const index = element && tables.operand(element.index);
    const guard = element
      ? `if (${index} < 0 || ${index} >= ${element.length}) ${tables.use("overrun")}(${index}, ${element.length}, "${op === "load" ? "reads" : "writes"}", ${site});`
      : "";
    const [method, sized] = size > 4 ? ["Word", ""] : ["Small", `${size}, `];
    if (op === "store")
      return `${guard}${target}.set${method}(${bytes}, ${sized}${tables.operand(from[1]!)}, ${site});`;
    const poll = instruction.isVolatile && bits < 64 ? `${tables.use("poll")}();` : "";
    return `${guard}${poll}r${to} = ${target}.${method.toLowerCase()}(${bytes}, ${sized}${site});`;
  }
}
