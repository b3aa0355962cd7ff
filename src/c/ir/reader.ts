// Reads one line of Clang's IR: its types, with their x64 layouts, and its values. Flags and attributes are passed over.
import { isOperator, operate, resize } from "./arithmetic.js";
import type { Global, Operand } from "./form.js";
import { bitsOfDouble, bitsOfFloat, doubleOf } from "./wide-operators.js";

/** Something that the small form has no way to say. The message names it. */
export class Unsupported extends Error {}

export interface Type {
  size: number;
  align: number;
  /** For a number or a pointer. */
  bits?: number;
  isPointer?: boolean;
  isFloat?: boolean;
  name?: string;
  element?: Type;
  length?: number;
  fields?: { type: Type; offset: number }[];
}

export interface Scope {
  /** The text that defines a named type. */
  typeText(name: string): string;
  types: Map<string, Type>;
  linkName(name: string): string;
  register(name: string): number;
}

/** One step of a getelementptr. */
export interface Step {
  index: Operand;
  scale: number;
  length: number | undefined;
}

const TOKEN = /[%@$!c]?"[^"]*"|[%@$!#]?[\w$.+-]+|\S/g;
const FLOATS: Record<string, number> = { half: 2, float: 4, double: 8, x86_fp80: 16, fp128: 16 };
export const ODD_VALUE = "a vector or a number of an unusual size";
const ZEROS = ["null", "false", "undef", "poison", "zeroinitializer"];
const CASTS = ["ptrtoint", "inttoptr", "bitcast", "trunc", "zext", "sext", "addrspacecast"];

export function number(value: bigint | number): Operand {
  return { kind: "number", value: BigInt(value) };
}

function structOf(types: Type[], isPacked: boolean): Type {
  let [size, align] = [0, 1];
  const fields = types.map((type) => {
    const unit = isPacked ? 1 : type.align;
    const offset = Math.ceil(size / unit) * unit;
    [size, align] = [offset + type.size, Math.max(align, unit)];
    return { type, offset };
  });
  return { size: Math.ceil(size / align) * align, align, fields };
}

export function bitsOf({ bits }: Type): number {
  if (bits === undefined || bits > 64) throw new Unsupported(ODD_VALUE);
  return bits;
}

/** One that is not exact in decimal is written as the bits of a double, whichever its type. */
function floatConstant(token: string, type: Type | undefined): Operand {
  if (!type?.isFloat) throw new Unsupported(ODD_VALUE);
  const value = token.startsWith("0x") ? doubleOf(BigInt(token)) : Number(token);
  return number(type.bits === 32 ? bitsOfFloat(value) : bitsOfDouble(value));
}

export class Reader {
  private readonly tokens: string[];
  private index = 0;

  constructor(
    line: string,
    private readonly scope: Scope,
  ) {
    this.tokens = line.match(TOKEN) ?? [];
  }

  peek(): string {
    return this.tokens[this.index] ?? "";
  }

  next(): string {
    if (this.index >= this.tokens.length) throw new Unsupported(`the instruction ${this.tokens.slice(0, 4).join(" ")}`);
    return this.tokens[this.index++]!;
  }

  accept(token: string): boolean {
    const isThere = this.peek() === token;
    if (isThere) this.index++;
    return isThere;
  }

  /** Reads what stands between brackets, with commas, once the first has been read. */
  list<Item>(close: string, item: () => Item): Item[] {
    const items: Item[] = [];
    for (; !this.accept(close); this.accept(",")) items.push(item());
    return items;
  }

  skipBrackets(): void {
    for (let depth = this.accept("(") ? 1 : 0; depth > 0;) {
      const token = this.next();
      depth += Number(token === "(") - Number(token === ")");
    }
  }

  private skipUntil(isThere: (token: string) => boolean): void {
    while (!isThere(this.peek())) {
      if (this.next() === "align") this.next();
      this.skipBrackets();
    }
  }

  type(): Type {
    this.skipUntil((token) => /^(?:i\d+|ptr|void|token|metadata|[%[{<].*)$/.test(token) || token in FLOATS);
    const token = this.next();
    if (token === "ptr") return { size: 8, align: 8, bits: 64, isPointer: true };
    if (token === "float") return { size: 4, align: 4, bits: 32, isFloat: true };
    if (token === "double") return { size: 8, align: 8, bits: 64, isFloat: true };
    if (token === "{")
      return structOf(
        this.list("}", () => this.type()),
        false,
      );
    if (token === "<" && this.accept("{")) {
      const packed = structOf(
        this.list("}", () => this.type()),
        true,
      );
      this.next();
      return packed;
    }
    if (token === "[" || token === "<") {
      const length = Number(this.next());
      const element = this.type();
      this.next();
      return {
        size: length * element.size,
        align: token === "<" ? length * element.size : element.align,
        element,
        length,
      };
    }
    if (token.startsWith("%")) return this.named(token);
    const bits = token.startsWith("i") ? Number(token.slice(1)) : undefined;
    const size = bits ? 2 ** Math.ceil(Math.log2(Math.ceil(bits / 8))) : (FLOATS[token] ?? 0);
    return { size, align: size || 1, bits };
  }

  private named(name: string): Type {
    const { types } = this.scope;
    if (!types.has(name)) {
      const text = this.scope.typeText(name);
      types.set(name, { ...new Reader(text === "opaque" ? "{}" : text, this.scope).type(), name });
    }
    return types.get(name)!;
  }

  /** @param type needed only if it may be floating point. */
  value(type?: Type): Operand {
    this.skipUntil(
      (token) =>
        /^(?:[%@-]|\d|true$|getelementptr$|asm$|icmp$|select$|blockaddress$)/.test(token) ||
        ZEROS.includes(token) ||
        CASTS.includes(token) ||
        isOperator(token),
    );
    const token = this.next();
    if (token.startsWith("%")) return { kind: "register", index: this.scope.register(token) };
    if (token.startsWith("@")) return { kind: "symbol", name: this.scope.linkName(token), offset: 0 };
    if (ZEROS.includes(token) || token === "true") return number(token === "true" ? 1 : 0);
    if (/^-?\d+$/.test(token)) return number(BigInt(token));
    if (token === "asm") return this.assembly();
    if (/^[-\d]/.test(token)) return floatConstant(token, type);
    return this.expression(token);
  }

  typed(): [Type, Operand] {
    const type = this.type();
    return [type, this.value(type)];
  }

  /** Clang makes some of MSVC's intrinsics into assembly. Each is an outside call. */
  private assembly(): Operand {
    while (this.peek() !== "(") this.next();
    return { kind: "symbol", name: "inline assembly", offset: 0 };
  }

  /** What follows `getelementptr`, up to its last index. */
  address(): { base: Operand; bytes: number; steps: Step[]; outer: Type; inner: Type } {
    const outer = this.type();
    const [, base] = this.typed();
    const steps: Step[] = [];
    let [bytes, inner, isFirst] = [0, outer, true];
    for (; this.accept(",") && !this.peek().startsWith("!"); isFirst = false) {
      const [, index] = this.typed();
      const known = index.kind === "number" ? Number(index.value) : undefined;
      const field = isFirst ? undefined : inner.fields?.[known!];
      const length = isFirst ? undefined : inner.length;
      if (!isFirst) inner = field?.type ?? inner.element!;
      if (known === undefined) steps.push({ index, scale: inner.size, length });
      else bytes += field?.offset ?? known * inner.size;
    }
    return { base, bytes, steps, outer, inner };
  }

  private expression(word: string): Operand {
    while (this.next() !== "(");
    let result: Operand | undefined;
    if (word === "getelementptr") {
      const { base, bytes, steps } = this.address();
      result = steps.length === 0 ? moved(base, bytes) : undefined;
    } else if (CASTS.includes(word)) {
      const [from, value] = this.typed();
      const to = this.type();
      if (value.kind === "number") result = number(resize(bitsOf(from), bitsOf(to), word === "sext", value.value));
      else if (to.bits === 64) result = value;
    } else if (isOperator(word)) {
      const [[type, left], [, right]] = [this.typed(), this.typed()];
      if (left.kind === "number" && right.kind === "number")
        result = number(operate(word, bitsOf(type), left.value, right.value));
      else if (right.kind === "number" && (word === "add" || word === "sub"))
        result = moved(left, Number(word === "add" ? right.value : -right.value));
    }
    if (!result || !this.accept(")")) throw new Unsupported(`a constant ${word} of an address`);
    return result;
  }

  /** Reads a global's first value into its cells. */
  initialiser(type: Type, offset: number, cells: NonNullable<Global["cells"]>): void {
    if (ZEROS.some((zero) => this.accept(zero))) return;
    if (this.peek().startsWith('c"')) {
      const bytes =
        this.next()
          .slice(2, -1)
          .match(/\\\\|\\..|[^]/g) ?? [];
      bytes.forEach((text, i) => {
        const byte = text.length === 3 ? Number.parseInt(text.slice(1), 16) : text.charCodeAt(0);
        if (byte !== 0) cells.push({ offset: offset + i, bits: 8, value: number((byte << 24) >> 24) });
      });
    } else if (type.fields ?? type.element) {
      const isPacked = type.fields !== undefined && this.accept("<");
      let i = 0;
      this.list({ "{": "}", "[": "]", "<": ">" }[this.next()]!, () => {
        const inner = this.type();
        this.initialiser(inner, offset + (type.fields?.[i]?.offset ?? inner.size * i), cells);
        i++;
      });
      if (isPacked) this.next();
    } else if (type.bits === undefined || type.bits > 64) throw new Unsupported(ODD_VALUE);
    else {
      const value = this.value(type);
      if (value.kind !== "number" || value.value !== 0n) cells.push({ offset, bits: type.size * 8, value });
    }
  }
}

function moved(base: Operand, bytes: number): Operand | undefined {
  if (base.kind === "register") return undefined;
  return base.kind === "number" ? number(base.value + BigInt(bytes)) : { ...base, offset: base.offset + bytes };
}
