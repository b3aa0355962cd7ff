// Lowers one function of Clang's IR, at -O0, to the small form.
// Nothing throws an exception in the simulator, so the blocks of an __except, and those that unwind, are left out.
import { LIST } from "../layout.js";
import { isOperator } from "./arithmetic.js";
import { Builder } from "./builder.js";
import { lowerFloat } from "./floats.js";
import {
  sourceName,
  UNREACHABLE,
  type Fn,
  type IntegerOperator,
  type KnownField,
  type Operand,
  type Position,
  type Predicate,
} from "./form.js";
import { lowerCalculation } from "./intrinsics.js";
import { bitsOf, number, ODD_VALUE, Reader, Unsupported, type Scope, type Type } from "./reader.js";
import { tidy } from "./tidy.js";

/** Assembly that the driver itself has may do anything, unless it is empty. Only that has a place in the source. */
const WRITTEN_ASSEMBLY = /\basm [a-z ]*"[^"].*!srcloc/;

const KNOWN_FIELDS: Record<string, KnownField> = {
  "%struct._LIST_ENTRY 0": "Flink",
  "%struct._LIST_ENTRY 8": "Blink",
  [`%struct._NET_BUFFER_LIST ${LIST.CancelId}`]: "CancelId",
};
const RESIZES = ["trunc", "zext", "sext", "ptrtoint", "inttoptr", "bitcast"];
const IGNORED =
  /^llvm\.(?:dbg|lifetime|va_end|assume|var\.annotation|prefetch|stackrestore|seh|debugtrap|x86\.sse2?\.(?:pause|.fence))/;
/** These give their first argument, or 0 if they have none. */
const PASSED_THROUGH = /^(?:expect|ptr\.annotation|stacksave)/;
/** Instructions that give a value, and also jump or write. */
const EFFECTFUL = /^(?:callbr|va_arg|catch\w+|cleanuppad)$/;

class Lowering {
  readonly fn: Fn;
  private readonly builder: Builder;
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
  /** For the register of each compare-and-exchange: whether it made the exchange. */
  private readonly exchanges = new Map<number, Operand>();
  /** The addresses of the variables that a __finally shares. */
  private frame: Operand | undefined;

  constructor(name: string, at: Position | undefined, outer: Omit<Scope, "register">) {
    this.fn = { name, at, parameters: 0, isVariadic: false, blocks: [], names: [], variables: new Map() };
    this.builder = new Builder(this.fn);
    this.scope = {
      ...outer,
      register: (text) => this.registers.get(text) ?? this.registers.set(text, this.builder.fresh()).get(text)!,
    };
  }

  private nameOf(operand: Operand): string | undefined {
    if (operand.kind === "symbol") return operand.offset === 0 ? /\w+$/.exec(operand.name)?.[0] : undefined;
    return operand.kind === "register" ? this.fn.names[operand.index] : undefined;
  }

  private offset(base: Operand, bytes: number): Operand {
    return this.builder.add({ op: "offset", to: this.builder.fresh(), from: [base], bytes, scale: 0 });
  }

  private load(address: Operand, bits: number, to = this.builder.fresh(), isVolatile = false): Operand {
    const place = address.kind === "register" ? this.fields.get(address.index)?.join(" ") : undefined;
    // When one run of Clang compiles many files, it numbers the types of the later ones, as in `%struct._LIST_ENTRY.12`.
    const field = KNOWN_FIELDS[place?.replace(/\.\d+ /, " ") ?? ""];
    this.fn.names[to] = this.nameOf(address);
    return this.builder.add({ op: "load", to, from: [address], bits, isVolatile, field });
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
      from = this.builder.add({ op: "offset", to: this.builder.fresh(), from: [from, index], bytes: 0, scale, length });
    const [first] = steps;
    this.builder.add({
      op: "offset",
      to,
      from: first ? [from, first.index] : [from],
      bytes,
      scale: first?.scale ?? 0,
      extent,
      length: first?.length,
    });
  }

  /** The intrinsics by which a __finally gets at the variables of its function. Says whether it was one. */
  private frameIntrinsic(name: string, args: Operand[], to: number | undefined): boolean {
    const { builder } = this;
    const [, frame, index] = args;
    if (name === "localescape") {
      const made = builder.add({ op: "object", to: builder.fresh(), from: [], size: 8 * args.length });
      args.forEach((variable, i) => builder.add({ op: "store", from: [this.offset(made, 8 * i), variable], bits: 64 }));
      this.frame = made;
    } else if (name === "localaddress") builder.add({ op: "copy", to, from: [this.frame ?? number(0)] });
    else if (name === "localrecover" && frame && index?.kind === "number")
      this.load(this.offset(frame, 8 * Number(index.value)), 64, to);
    else return false;
    return true;
  }

  /** @param whole such as "llvm.ctlz.i32". */
  private intrinsic(whole: string, type: Type, args: Operand[], to: number | undefined): void {
    const { builder } = this;
    const name = whole.slice("llvm.".length).replace(/(?:\.(?:v\d+)?[ifp]\d+)+$/, "");
    const [first = number(0)] = args;
    if (this.frameIntrinsic(name, args, to)) return;
    if (/^mem(?:cpy|move|set)/.test(name)) return builder.call(name.replace(/\..*/, ""), args.slice(0, 3), undefined);
    if (name === "va_start") {
      const rest = builder.add({ op: "rest", to: builder.fresh(), from: [] });
      builder.add({ op: "store", from: [first, rest], bits: 64 });
      return;
    }
    if (name === "va_copy") return builder.call("memcpy", [...args, number(8)], undefined);
    const isNumber = type.bits !== undefined && type.bits <= 64;
    const calculated = isNumber ? lowerCalculation(builder, name, bitsOf(type), args) : undefined;
    const value = PASSED_THROUGH.test(name) ? first : calculated;
    if (value) builder.add({ op: "copy", to, from: [value] });
    else builder.call(`the built-in ${name}`, args, to);
  }

  private call(reader: Reader, to: number | undefined): void {
    const type = reader.type();
    reader.skipBrackets();
    const callee = reader.value();
    reader.next();
    const name = callee.kind === "symbol" ? callee.name : "";
    if (IGNORED.test(name)) return;
    const args = reader.list(")", () => reader.typed()[1]);
    if (name.startsWith("llvm.")) return this.intrinsic(name, type, args, to);
    if (to !== undefined && name !== "") this.fn.names[to] = `${sourceName(name)}(…)`;
    this.builder.add({ op: "call", to, from: [callee, ...args], returnsPointer: type.isPointer === true });
  }

  /** No other processor runs between two instructions, so these are plain loads and stores. */
  private atomic(word: string, reader: Reader, to: number): void {
    const { builder } = this;
    reader.accept("weak");
    reader.accept("volatile");
    const operator = word === "atomicrmw" ? reader.next() : "cmpxchg";
    const [[, address], [type, given]] = [reader.typed(), reader.typed()];
    const bits = bitsOf(type);
    const old = this.load(address, bits, to, true);
    let value = given;
    if (operator === "cmpxchg") {
      const isExpected = builder.compare("eq", bits, old, given);
      this.exchanges.set(to, isExpected);
      value = builder.select(isExpected, reader.typed()[1], old);
    } else if (isOperator(operator)) value = builder.binary(operator, bits, old, given);
    else if (operator !== "xchg") throw new Unsupported(`an atomic ${operator}`);
    builder.add({ op: "store", from: [address, value], bits });
  }

  /** Only the pair that a compare-and-exchange gives can be taken apart. */
  private part(reader: Reader): Operand {
    const [, pair] = reader.typed();
    const isExchanged = pair.kind === "register" ? this.exchanges.get(pair.index) : undefined;
    if (!isExchanged) throw new Unsupported("the instruction extractvalue");
    reader.accept(",");
    return reader.next() === "0" ? pair : isExchanged;
  }

  private targets(line: string): number[] {
    return Array.from(line.matchAll(/\blabel %("[^"]*"|[\w$.-]+)/g), ([, label]) => this.labels.get(label!)!);
  }

  private ending(word: string, reader: Reader, line: string): void {
    const targets = this.targets(line);
    if (word === "ret") this.builder.add({ op: "return", from: reader.accept("void") ? [] : [reader.typed()[1]] });
    else if (word === "br")
      this.builder.add(
        targets.length > 1 ? { op: "branch", from: [reader.typed()[1]], targets } : { op: "jump", from: [], targets },
      );
    else {
      const cases = Array.from(line.slice(line.indexOf("[")).matchAll(/ i\d+ (-?\d+), label/g), ([, value]) =>
        BigInt(value!),
      );
      this.builder.add({ op: "switch", from: [reader.typed()[1]], cases, targets: [...targets.slice(1), targets[0]!] });
    }
  }

  private variable(reader: Reader, to: number, text: string): void {
    const type = reader.type();
    const hasCount = reader.accept(",") && reader.peek() !== "align";
    this.fn.names[to] = text.slice(1).replace(/\.addr$/, "");
    if (!hasCount && type.bits !== undefined && type.bits <= 64) this.scalars.set(to, type.bits);
    this.addresses.add(to);
    this.builder.add({ op: "object", to, from: hasCount ? [reader.typed()[1]] : [], size: type.size });
  }

  private arithmetic(word: IntegerOperator | "icmp", reader: Reader, to: number): void {
    reader.accept("samesign");
    const predicate = (word === "icmp" ? reader.next() : "") as Predicate;
    const [[type, left], right] = [reader.typed(), reader.value()];
    const common = { to, from: [left, right], bits: bitsOf(type) };
    if (word === "icmp") this.builder.add({ op: "compare", ...common, predicate, isPointer: type.isPointer === true });
    else this.builder.add({ op: "binary", ...common, operator: word });
  }

  private resize(word: string, reader: Reader, to: number): void {
    const [type, value] = reader.typed();
    const [was, bits] = [bitsOf(type), bitsOf(reader.type())];
    this.fn.names[to] = this.nameOf(value);
    if (was === bits) this.builder.add({ op: "copy", to, from: [value] });
    else this.builder.add({ op: "resize", to, from: [value], was, bits, isSigned: word === "sext" });
  }

  private phi(reader: Reader, to: number): void {
    const type = reader.type();
    if (type.bits === undefined) throw new Unsupported(ODD_VALUE);
    for (; reader.accept("["); reader.accept(",")) {
      const [value, , label] = [reader.value(type), reader.next(), reader.next(), reader.next()];
      this.phis.push({ to, value, from: this.labels.get(label.slice(1))! });
    }
  }

  /** An instruction that does nothing but give a value. @param text its register, as Clang names it. */
  private calculation(word: string, reader: Reader, line: string, text: string): void {
    const to = this.scope.register(text);
    if (word === "alloca") this.variable(reader, to, text);
    else if (word === "load") {
      const bits = bitsOf(reader.type());
      this.load(reader.typed()[1], bits, to, / volatile /.test(line));
    } else if (word === "getelementptr") this.address(reader, to, text);
    else if (word === "icmp" || isOperator(word)) this.arithmetic(word, reader, to);
    else if (RESIZES.includes(word)) this.resize(word, reader, to);
    else if (word === "select") this.builder.add({ op: "select", to, from: [0, 1, 2].map(() => reader.typed()[1]) });
    else if (word === "phi") this.phi(reader, to);
    else {
      const value = word === "extractvalue" ? this.part(reader) : lowerFloat(this.builder, word, reader);
      if (!value) throw new Unsupported(`the instruction ${word}`);
      this.builder.add({ op: "copy", to, from: [value] });
    }
  }

  /** A value that the small form cannot calculate is left to outside code, so that all the rest can still be judged. */
  private calculationOrGuess(word: string, reader: Reader, line: string, text: string): void {
    try {
      this.calculation(word, reader, line, text);
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      this.builder.call(error.message, [], this.scope.register(text));
    }
  }

  private store(reader: Reader, line: string): void {
    const { builder } = this;
    const type = reader.type();
    if (type.bits !== undefined && type.bits <= 64) {
      const value = reader.value(type);
      builder.add({ op: "store", from: [reader.typed()[1], value], bits: type.bits });
      return;
    }
    // Outside code writes such a value, and so those bytes become unknown.
    const [, address] = new Reader(line.slice(line.indexOf(", ptr ")), this.scope).typed();
    const field = builder.add({
      op: "offset",
      to: builder.fresh(),
      from: [address],
      bytes: 0,
      scale: 0,
      extent: type.size,
    });
    builder.call(ODD_VALUE, [field], undefined);
  }

  private instruction(line: string): void {
    if (WRITTEN_ASSEMBLY.test(line)) throw new Unsupported("inline assembly");
    const reader = new Reader(line, this.scope);
    const text = reader.peek().startsWith("%") ? reader.next() : undefined;
    reader.accept("=");
    const to = text === undefined ? undefined : this.scope.register(text);
    let word = reader.next();
    if (word.endsWith("tail")) word = reader.next();
    if (word === "store") this.store(reader, line);
    else if (word === "call" || word === "invoke") {
      this.call(reader, to);
      if (word === "invoke") this.builder.add({ op: "jump", from: [], targets: this.targets(line).slice(0, 1) });
    } else if (word === "br" || word === "switch" || word === "ret") this.ending(word, reader, line);
    else if (word === "atomicrmw" || word === "cmpxchg") this.atomic(word, reader, to!);
    else if (word === "unreachable") throw new Unsupported(UNREACHABLE);
    else if (word === "indirectbr") throw new Unsupported("a goto through a pointer");
    else if (text !== undefined && !EFFECTFUL.test(word)) this.calculationOrGuess(word, reader, line, text);
    else if (word !== "fence") throw new Unsupported(`the instruction ${word}`);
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
      if (label !== undefined) [this.builder.block, isCut] = [fn.blocks[this.labels.get(label)!]!, false];
      else if (!isCut) {
        this.builder.at = positions[index];
        try {
          this.instruction(line);
        } catch (error) {
          if (!(error instanceof Unsupported)) throw error;
          this.builder.add({ op: "unsupported", from: [], what: error.message });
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
