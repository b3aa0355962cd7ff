// Follows the small form along one route.
import { giveUp } from "../../paths/route.js";
import type { Place } from "../../results/faults.js";
import { exitsOf } from "../exits.js";
import { divides, operate, resize, wrap } from "../ir/arithmetic.js";
import { extentOf, isLocking, isTracing } from "../ir/calls.js";
import { calleeOf, sourceName, textOf, type Fn, type Instruction, type Of } from "../ir/form.js";
import { loopsOf } from "../ir/loops.js";
import { isGuessedConstant, takesName } from "../primitives.js";
import { Choices } from "./choices.js";
import { callOutside } from "./outside.js";
import { EFFECTS } from "./primitives.js";
import type { State } from "./state.js";
import { keyOf, known, moved, valueOf, type Value } from "./values.js";

const MAX_DEPTH = 40;

export class Machine {
  private readonly choices: Choices;
  private depth = 0;

  constructor(private readonly state: State) {
    this.choices = new Choices(state);
  }

  /** Where a constant stands in an instruction: an argument, or what is assigned. */
  private origin({ at, op }: Instruction, index: number): () => Place {
    const { site } = this.state;
    return () => {
      const whole = site();
      const [start, end] = (at && whole.operands?.[op === "call" ? index - 1 : 0]) ?? [whole.start, whole.end];
      return { file: whole.file, start, end };
    };
  }

  private operands(instruction: Instruction, registers: (Value | undefined)[]): Value[] {
    const { memory, unknowns } = this.state;
    return instruction.from.map((operand, i) => {
      if (operand.kind === "register") return (registers[operand.index] ??= unknowns.guess());
      if (operand.kind === "symbol") return memory.constant(operand);
      if (isGuessedConstant(operand.value))
        return valueOf(unknowns.get(`constant ${operand.value}`, { isGuess: true }));
      return { offset: operand.value, origin: this.origin(instruction, i) };
    });
  }

  private binary({ operator, bits }: Of<"binary">, left: Value, right: Value): Value {
    const { facts, unknowns, lists } = this.state;
    const [a, b] = [facts.resolve(left), facts.resolve(right)];
    if (divides(operator) && !b.unknown && b.offset === 0n) giveUp();
    const apply = (x: bigint, y: bigint): bigint =>
      divides(operator) && wrap(bits, y) === 0n ? 0n : operate(operator, bits, x, y);
    if (!a.unknown && !b.unknown) return known(apply(a.offset, b.offset));
    if (operator === "sub" && a.unknown === b.unknown) return known(apply(a.offset, b.offset));
    if (!b.unknown && (operator === "add" || operator === "sub"))
      return moved(a, operator === "add" ? b.offset : -b.offset);
    if (!a.unknown && operator === "add") return moved(b, a.offset);
    if (!b.unknown) return unknowns.derive(a, `${operator}${bits} ${b.offset}`, b.offset, (x) => apply(x, b.offset));
    if (!a.unknown) return unknowns.derive(b, `${a.offset} ${operator}${bits}`, a.offset, (x) => apply(a.offset, x));
    if (lists.isId(a) || lists.isId(b)) return lists.combine(a, b, operator === "xor" || operator === "sub");
    return valueOf(
      unknowns.get(`${operator} ${keyOf(a)} ${keyOf(b)}`, { isGuess: a.unknown.isGuess || b.unknown.isGuess }),
    );
  }

  private resized({ was, bits, isSigned }: Of<"resize">, given: Value): Value {
    const value = this.state.facts.resolve(given);
    const apply = (x: bigint): bigint => resize(was, bits, isSigned, x);
    return value.unknown
      ? this.state.unknowns.derive(value, `${was}${isSigned ? "s" : "u"}${bits}`, 0n, apply)
      : { offset: apply(value.offset), origin: value.origin };
  }

  private offset({ bytes, scale }: Of<"offset">, base: Value, given: Value = known(0)): Value {
    const { facts, unknowns, lists, account } = this.state;
    const index = facts.resolve(given);
    if (!index.unknown) return moved(base, BigInt(bytes) + index.offset * BigInt(scale));
    const { unknown = giveUp(), offset } = facts.resolve(base);
    // What is filed by ID is found by CancelId.
    if (lists.isId(index)) account.useCancelId();
    // An element of something that the path has filled in itself could be any of those that it knows.
    if (unknown.object === "new" || this.state.program.globals.get(unknown.name ?? "")?.isConstant) giveUp();
    const isGuess = unknown.isGuess || this.state.handed.has(unknown) || (index.unknown.isGuess && !lists.isId(index));
    return moved(
      valueOf(
        unknowns.get(`${unknown.key}+${offset}[${keyOf(index)}*${scale}]`, {
          isGuess,
          array: unknown.array ?? unknown,
        }),
      ),
      bytes,
    );
  }

  private call(fn: Fn, instruction: Instruction, [callee, ...args]: Value[]): Value | undefined {
    const { state } = this;
    const { program, account } = state;
    const { unknown, offset } = state.facts.resolve(callee!);
    const name = offset === 0n && unknown?.name !== undefined ? unknown.name : giveUp();
    const target = program.functions.get(name);
    if (target) {
      const { site } = state;
      if (target.at) account.say(site(), `calls ${sourceName(name)}`);
      else if (!isLocking(target)) account.processor.callShim(name, site());
      const limits = program.limits.get(name);
      const run = (): Value | undefined => this.run(target, args);
      const result = limits ? account.processor.callHelper(sourceName(name), limits, site(), run) : run();
      state.site = site;
      return result;
    }
    if (Object.hasOwn(EFFECTS, name))
      return EFFECTS[name as keyof typeof EFFECTS]({
        state,
        name: takesName(name) ? textOf(instruction.from[1], program)! : name,
        args,
      });
    if (isTracing(instruction, program) && !program.isUnreadable(name)) return state.unknowns.guess();
    return callOutside(
      state,
      name,
      args.map((value, i) => [value, extentOf(fn, instruction.from[i + 1]!)]),
    );
  }

  private step(fn: Fn, block: number, instruction: Instruction, values: Value[]): Value | undefined {
    const { state } = this;
    const [first, second, third] = values as [Value, Value, Value];
    switch (instruction.op) {
      case "copy":
        return first;
      case "object":
      case "rest":
        return state.unknowns.object();
      case "offset":
        return this.offset(instruction, first, second);
      case "load":
        if (instruction.isVolatile) state.memory.version++;
        return state.load(first, Math.ceil(instruction.bits / 8), instruction.field);
      case "store":
        return void state.store(first, Math.ceil(instruction.bits / 8), second);
      case "binary":
        return this.binary(instruction, first, second);
      case "resize":
        return this.resized(instruction, first);
      case "compare":
        return known(Number(this.choices.compare(fn, block, instruction, instruction, first, second)));
      case "select":
        return this.isTrue(fn, block, instruction, first) ? second : third;
      case "call":
        return this.call(fn, instruction, values);
      default:
        return giveUp();
    }
  }

  private isTrue(fn: Fn, block: number, instruction: Instruction, value: Value): boolean {
    return value.unknown
      ? this.choices.compare(fn, block, instruction, { predicate: "ne", bits: 1, isPointer: false }, value, known(0))
      : value.offset !== 0n;
  }

  private target(fn: Fn, block: number, instruction: Of<"jump" | "branch" | "switch">, value: Value): number {
    const { targets } = instruction;
    if (instruction.op === "branch") return targets[this.isTrue(fn, block, instruction, value) ? 0 : 1]!;
    if (instruction.op === "jump") return targets[0]!;
    if (instruction.cases.some(isGuessedConstant)) giveUp();
    const fits = (label: bigint): boolean =>
      this.choices.compare(
        fn,
        block,
        { ...instruction },
        { predicate: "eq", bits: 32, isPointer: false },
        value,
        known(label),
      );
    return targets.at(instruction.cases.findIndex(fits))!;
  }

  run(fn: Fn, args: Value[]): Value | undefined {
    const { state } = this;
    const { account, program, route } = state;
    if (++this.depth > MAX_DEPTH) giveUp();
    const registers: (Value | undefined)[] = args.slice(0, fn.parameters);
    const rounds = new Map<number, string>();
    const comeRound = (head: number): void => {
      const variables = Array.from(
        fn.variables.keys(),
        (index) => registers[index] && keyOf(state.facts.resolve(registers[index])),
      );
      const signature = `${state.memory.version} ${variables.join()}`;
      const at = loopsOf(fn).find((loop) => loop.head === head)!.at;
      if (rounds.get(head) === signature) account.repeat(at && !state.isLone ? program.places.site(at) : giveUp());
      rounds.set(head, signature);
    };
    const body = (): Value | undefined => {
      for (let block = 0; ;) {
        const { instructions } = fn.blocks[block]!;
        route.spend(instructions.length / 4);
        for (const instruction of instructions) {
          const { at } = instruction;
          if (at)
            state.site = () =>
              program.places.site(at, instruction.op === "call" ? sourceName(calleeOf(instruction) ?? "") : undefined);
          const values = this.operands(instruction, registers);
          if (instruction.op === "return") return values[0];
          if ("targets" in instruction) {
            const word = at && exitsOf(fn, program.places).get(instruction);
            if (word) account.returnEarly(state.site());
            if (word) account.say(state.site(), word === "goto" ? "jumps ahead" : "returns");
            const next = this.target(fn, block, instruction, values[0]!);
            if (next <= block) comeRound(next);
            block = next;
            break;
          }
          const result = this.step(fn, block, instruction, values);
          if (instruction.to !== undefined) registers[instruction.to] = result;
        }
      }
    };
    // A __finally is a part of its function.
    const result = fn.at && !fn.name.includes("?fin$") ? account.inFunction(fn, body) : body();
    this.depth--;
    return result;
  }
}
