// Lowers one function of Clang's IR, at -O0, to the small form.
// Nothing throws an exception in the simulator, so the blocks of an __except, and those that unwind, are left out.
import { LIST } from "../layout.js";
import { isOperator } from "./arithmetic.js";
import {
  UNREACHABLE,
  type Block,
  type Fn,
  type Instruction,
  type KnownField,
  type Operand,
  type Operator,
  type Position,
  type Predicate,
} from "./form.js";
import { bitsOf, number, Reader, Unsupported, type Scope } from "./reader.js";
import { tidy } from "./tidy.js";

type Bare<Whole> = Whole extends unknown ? Omit<Whole, "at"> : never;

const KNOWN_FIELDS: Record<string, KnownField> = {
  "%struct._LIST_ENTRY 0": "Flink",
  "%struct._LIST_ENTRY 8": "Blink",
  [`%struct._NET_BUFFER_LIST ${LIST.CancelId}`]: "CancelId",
};
const RESIZES = ["trunc", "zext", "sext", "ptrtoint", "inttoptr", "bitcast"];
const IGNORED = /^llvm\.(?:dbg|lifetime|va_end|assume|var\.annotation|prefetch|stackrestore|seh)/;
const PASSED_THROUGH = /^llvm\.(?:expect|ptr\.annotation)/;

class Lowering {
  readonly fn: Fn;
  private readonly scope: Scope;
  private readonly registers = new Map<string, number>();
  private readonly labels = new Map<string, number>();
  /** The struct and the offset in it, for a register that is the address of a field. */
  private readonly fields = new Map<number, [string, number]>();
  /** The sizes of objects that hold one number. */
  private readonly scalars = new Map<number, number>();
  private readonly phis: { to: number; value: Operand; from: number }[] = [];
  /** Registers that are the address of what they name, and not its value. */
  private readonly addresses = new Set<number>();
  private block!: Block;
  private at: Position | undefined;
  /** The addresses of the variables that a __finally shares. */
  private frame: Operand | undefined;

  constructor(name: string, at: Position | undefined, outer: Omit<Scope, "register">) {
    this.fn = { name, at, parameters: 0, isVariadic: false, blocks: [], names: [], variables: new Map() };
    this.scope = {
      ...outer,
      register: (text) => this.registers.get(text) ?? this.registers.set(text, this.fresh()).get(text)!,
    };
  }

  private fresh(name?: string): number {
    return this.fn.names.push(name) - 1;
  }

  private add(instruction: Bare<Instruction>): Operand {
    this.block.instructions.push({ ...instruction, at: this.at });
    return { kind: "register", index: instruction.to! };
  }

  private nameOf(operand: Operand): string | undefined {
    if (operand.kind === "symbol") return operand.offset === 0 ? /\w+$/.exec(operand.name)?.[0] : undefined;
    return operand.kind === "register" ? this.fn.names[operand.index] : undefined;
  }

  private offset(base: Operand, bytes: number): Operand {
    return this.add({ op: "offset", to: this.fresh(), from: [base], bytes, scale: 0 });
  }

  private load(address: Operand, bits: number, to = this.fresh(), isVolatile = false): Operand {
    const field =
      address.kind === "register" ? KNOWN_FIELDS[this.fields.get(address.index)?.join(" ") ?? ""] : undefined;
    this.fn.names[to] = this.nameOf(address);
    return this.add({ op: "load", to, from: [address], bits, isVolatile, field });
  }

  private address(reader: Reader, to: number, text: string): void {
    const { base, bytes, steps, outer, inner } = reader.address();
    const fieldOfBase = base.kind === "register" ? this.fields.get(base.index) : undefined;
    const within = outer.name ? ([outer.name, 0] as const) : fieldOfBase;
    if (within && steps.length === 0) this.fields.set(to, [within[0], within[1] + bytes]);
    const owner = this.nameOf(base);
    const isObject = base.kind === "symbol" || this.addresses.has(base.kind === "register" ? base.index : -1);
    const field = outer.name && /^%([A-Za-z_]\w*?)\d*$/.exec(text)?.[1];
    const selector = isObject ? "." : "->";
    const subscript = outer.element ? "[…]" : "";
    this.fn.names[to] = owner && (field ? `${owner}${selector}${field}` : `${owner}${subscript}`);
    this.addresses.add(to);
    const extent = outer.name && inner !== outer ? inner.size : undefined;
    let from = base;
    for (const { index, scale, length } of steps.slice(1))
      from = this.add({ op: "offset", to: this.fresh(), from: [from, index], bytes: 0, scale, length });
    const [first] = steps;
    this.add({
      op: "offset",
      to,
      from: first ? [from, first.index] : [from],
      bytes,
      scale: first?.scale ?? 0,
      extent,
      length: first?.length,
    });
  }

  private intrinsic(name: string, args: Operand[], to: number | undefined): void {
    const [first, second, third] = args as [Operand, Operand, Operand];
    const copying = /^llvm\.(memcpy|memmove|memset)/.exec(name)?.[1];
    if (copying)
      this.add({
        op: "call",
        from: [{ kind: "symbol", name: copying, offset: 0 }, first, second, third],
        returnsPointer: false,
      });
    else if (name.startsWith("llvm.va_start"))
      this.add({ op: "store", from: [first, this.add({ op: "rest", to: this.fresh(), from: [] })], bits: 64 });
    else if (name === "llvm.localescape") {
      const frame = (this.frame = this.add({ op: "object", to: this.fresh(), from: [], size: 8 * args.length }));
      args.forEach((variable, i) => this.add({ op: "store", from: [this.offset(frame, 8 * i), variable], bits: 64 }));
    } else if (name === "llvm.localaddress") this.add({ op: "copy", to, from: [this.frame ?? number(0)] });
    else if (name === "llvm.localrecover")
      this.load(this.offset(second, third.kind === "number" ? 8 * Number(third.value) : 0), 64, to);
    else if (PASSED_THROUGH.test(name)) this.add({ op: "copy", to, from: [first] });
    else if (!IGNORED.test(name) && name !== "llvm.debugtrap")
      throw new Unsupported(`the built-in ${name.slice("llvm.".length)}`);
  }

  private call(reader: Reader, to: number | undefined): void {
    const type = reader.type();
    reader.skipBrackets();
    const callee = reader.value();
    reader.next();
    const name = callee.kind === "symbol" ? callee.name : "";
    const args = IGNORED.test(name) ? [] : reader.list(")", () => reader.typed()[1]);
    if (name.startsWith("llvm.")) return this.intrinsic(name, args, to);
    if (to !== undefined && name !== "") this.fn.names[to] = `${name.replace(/^\d+:/, "")}(…)`;
    this.add({ op: "call", to, from: [callee, ...args], returnsPointer: type.isPointer === true });
  }

  /** No other processor runs between two instructions, so these are plain loads and stores. */
  private atomic(word: string, reader: Reader, to: number): void {
    reader.accept("weak");
    reader.accept("volatile");
    const operator = word === "atomicrmw" ? reader.next() : "cmpxchg";
    const [[, address], [type, given]] = [reader.typed(), reader.typed()];
    const bits = bitsOf(type);
    const old = this.load(address, bits, to, true);
    let value = given;
    if (operator === "cmpxchg") {
      const same = this.add({
        op: "compare",
        to: this.fresh(),
        from: [old, given],
        predicate: "eq",
        bits,
        isPointer: false,
      });
      value = this.add({ op: "select", to: this.fresh(), from: [same, reader.typed()[1], old] });
    } else if (isOperator(operator))
      value = this.add({ op: "binary", to: this.fresh(), from: [old, given], operator, bits });
    else if (operator !== "xchg") throw new Unsupported(`an atomic ${operator}`);
    this.add({ op: "store", from: [address, value], bits });
  }

  private targets(line: string): number[] {
    return Array.from(line.matchAll(/\blabel %("[^"]*"|[\w$.-]+)/g), ([, label]) => this.labels.get(label!)!);
  }

  private ending(word: string, reader: Reader, line: string): void {
    const targets = this.targets(line);
    if (word === "ret") this.add({ op: "return", from: reader.accept("void") ? [] : [reader.typed()[1]] });
    else if (word === "br")
      this.add(
        targets.length > 1 ? { op: "branch", from: [reader.typed()[1]], targets } : { op: "jump", from: [], targets },
      );
    else {
      const cases = Array.from(line.slice(line.indexOf("[")).matchAll(/ i\d+ (-?\d+), label/g), ([, value]) =>
        BigInt(value!),
      );
      this.add({ op: "switch", from: [reader.typed()[1]], cases, targets: [...targets.slice(1), targets[0]!] });
    }
  }

  private instruction(line: string): void {
    const reader = new Reader(line, this.scope);
    const text = reader.peek().startsWith("%") ? reader.next() : undefined;
    reader.accept("=");
    const to = text === undefined ? undefined : this.scope.register(text);
    let word = reader.next();
    if (word.endsWith("tail")) word = reader.next();
    if (word === "alloca") {
      const type = reader.type();
      if (reader.accept(",") && reader.peek() !== "align") throw new Unsupported("an array of variable length");
      this.fn.names[to!] = text!.slice(1).replace(/\.addr$/, "");
      if (type.bits !== undefined && type.bits <= 64) this.scalars.set(to!, type.bits);
      this.addresses.add(to!);
      this.add({ op: "object", to, from: [], size: type.size });
    } else if (word === "load") {
      const type = reader.type();
      this.load(reader.typed()[1], bitsOf(type), to, / volatile /.test(line));
    } else if (word === "store") {
      const [[type, value], [, address]] = [reader.typed(), reader.typed()];
      this.add({ op: "store", from: [address, value], bits: bitsOf(type) });
    } else if (word === "getelementptr") this.address(reader, to!, text!);
    else if (word === "icmp" || isOperator(word)) {
      reader.accept("samesign");
      const predicate = word === "icmp" ? (reader.next() as Predicate) : undefined;
      const [[type, left], right] = [reader.typed(), reader.value()];
      const common = { to, from: [left, right], bits: bitsOf(type) };
      this.add(
        predicate
          ? { op: "compare", ...common, predicate, isPointer: type.isPointer === true }
          : { op: "binary", ...common, operator: word as Operator },
      );
    } else if (RESIZES.includes(word)) {
      const [type, value] = reader.typed();
      const [was, bits] = [bitsOf(type), bitsOf(reader.type())];
      this.fn.names[to!] = this.nameOf(value);
      this.add(
        was === bits
          ? { op: "copy", to, from: [value] }
          : { op: "resize", to, from: [value], was, bits, isSigned: word === "sext" },
      );
    } else if (word === "select") this.add({ op: "select", to, from: [0, 1, 2].map(() => reader.typed()[1]) });
    else if (word === "phi") {
      reader.type();
      for (; reader.accept("["); reader.accept(",")) {
        const [value, , label] = [reader.value(), reader.next(), reader.next(), reader.next()];
        this.phis.push({ to: to!, value, from: this.labels.get(label.slice(1))! });
      }
    } else if (word === "call" || word === "invoke") {
      this.call(reader, to);
      if (word === "invoke") this.add({ op: "jump", from: [], targets: this.targets(line).slice(0, 1) });
    } else if (word === "atomicrmw" || word === "cmpxchg") this.atomic(word, reader, to!);
    else if (word === "extractvalue" && /^\{ \w+, i1 \} %\S+, 0/.test(line.split("extractvalue ")[1]!))
      this.add({ op: "copy", to, from: [reader.typed()[1]] });
    else if (word === "br" || word === "switch" || word === "ret") this.ending(word, reader, line);
    else if (word === "unreachable") throw new Unsupported(UNREACHABLE);
    else if (word !== "fence")
      throw new Unsupported(/^f|tofp$/.test(word) ? "floating point" : `the instruction ${word}`);
  }

  lower(header: string, lines: string[], positions: (Position | undefined)[]): Fn {
    const { fn } = this;
    const parameters = header.slice(header.indexOf("(", header.indexOf(`@`))).replace(/\b(?:sret|byval)\([^)]*\)/g, "");
    for (const [name] of parameters.matchAll(/%[\w$.]+(?=[,)])/g)) fn.parameters = this.scope.register(name) + 1;
    fn.isVariadic = parameters.includes("...)");
    const labelOf = (line: string): string | undefined => /^("[^"]*"|[\w$.-]+):/.exec(line)?.[1];
    for (const label of lines.map(labelOf))
      if (label !== undefined) this.labels.set(label, fn.blocks.push({ label, instructions: [] }) - 1);
    let isCut = false;
    for (const [index, line] of lines.entries()) {
      const label = labelOf(line);
      if (label !== undefined) [this.block, isCut] = [fn.blocks[this.labels.get(label)!]!, false];
      else if (!isCut) {
        this.at = positions[index];
        try {
          this.instruction(line);
        } catch (error) {
          if (!(error instanceof Unsupported)) throw error;
          this.add({ op: "unsupported", from: [], what: error.message });
          isCut = true;
        }
      }
    }
    for (const { to, value, from } of this.phis)
      fn.blocks[from]!.instructions.splice(-1, 0, { op: "copy", to, from: [value], at: undefined });
    return tidy(fn, this.scalars);
  }
}

/** A function as Clang wrote it. */
export interface Definition {
  name: string;
  header: string;
  at: Position | undefined;
  /** One for each label and instruction. */
  lines: string[];
  /** One for each line. */
  positions: (Position | undefined)[];
}

export function lowerFunction({ name, header, at, lines, positions }: Definition, scope: Omit<Scope, "register">): Fn {
  return new Lowering(name, at, scope).lower(header, lines, positions);
}
