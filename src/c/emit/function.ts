// JavaScript for one function of the small form.
import { NO_SITE } from "../../results/program.js";
import { exitsOf } from "../exits.js";
import { divides, wrap } from "../ir/arithmetic.js";
import { instructionsOf, isLocking, isTracing } from "../ir/calls.js";
import { calleeOf, sourceName, textOf, type Fn, type Instruction, type Of, type Position } from "../ir/form.js";
import type { Loop } from "../ir/loops.js";
import { describeOutsideCall, type OutsideCall } from "../outside-calls.js";
import { isPrimitive, takesName } from "../primitives.js";
import { FORWARD } from "../text/roles.js";
import { Accesses } from "./accesses.js";
import { Branches } from "./branches.js";
import { reportOperands } from "./comparisons.js";
import { layOut, type Pieces } from "./flow.js";
import { binary, comparison, resized } from "./numbers.js";
import type { Tables } from "./tables.js";

function unsetValue(bits: number, tables: Tables): string {
  return bits > 32 ? tables.use("UNSET") : String(wrap(bits, 0xcccc_ccccn));
}

/** An instruction that gives a value without reading memory. */
type Calculation = Of<"copy" | "object" | "rest" | "offset" | "binary" | "compare" | "resize" | "select" | "call">;

class Emitter implements Pieces {
  readonly branches: Branches;
  private readonly accesses: Accesses;
  private readonly exits: ReadonlyMap<Instruction, unknown>;
  /** The statements that end the lives of its variables. */
  private readonly ending: string;

  constructor(
    private readonly fn: Fn,
    private readonly tables: Tables,
  ) {
    const { handlers, places } = tables.program;
    const all = instructionsOf(fn);
    const lastForward = all.findLastIndex((instruction) => calleeOf(instruction) === FORWARD);
    const isHandler = handlers.some(({ linkName }) => linkName === fn.name);
    this.branches = new Branches(fn, tables);
    this.accesses = new Accesses(fn, tables);
    this.exits = new Map([...exitsOf(fn, places)].filter(([jump]) => isHandler || all.indexOf(jump) < lastForward));
    this.ending = fn.blocks[0]!.instructions.map(({ op, to }) => (op === "object" ? `r${to}.end();` : "")).join("");
  }

  private siteAt(at: Position | undefined): number {
    return at ? this.tables.site(this.tables.program.places.site(at)) : NO_SITE;
  }

  private mark({ at }: Instruction): string {
    return at ? `P.at = ${this.siteAt(at)};` : "";
  }

  /** A value on which what happens next depends. */
  private decisive(instruction: Instruction, value: string): string {
    const site = instruction.at ? `P.at = ${this.siteAt(instruction.at)}, ` : "";
    return this.tables.mayGuess ? `(${site}${this.tables.use("definite")}(${value}))` : value;
  }

  private orGuess(operands: string[], value: string): string {
    return this.tables.mayGuess ? `${this.tables.use("spread")}(${operands.join(", ")}) ?? ${value}` : value;
  }

  private call(instruction: Instruction, [callee, ...args]: string[]): string {
    const { tables, fn } = this;
    const { program } = tables;
    const { at, from } = instruction;
    const name = calleeOf(instruction);
    const pointer = from[0]!.kind === "register" ? fn.names[from[0]!.index] : undefined;
    const site = at
      ? `P.at = ${tables.site(program.places.site(at, sourceName(name ?? "")), name === undefined ? pointer : sourceName(name), name !== undefined)}, `
      : "";
    const target = program.functions.get(name ?? "");
    if (name === undefined) return `(${site}${this.throughPointer(instruction, callee!)}(${args.join(", ")}))`;
    if (target) {
      const isHeldToLevel = at && !target.at && Object.hasOwn(program.shimLevels, name) && !isLocking(target);
      const missing = Array.from({ length: Math.max(target.parameters - args.length, 0) }, () => tables.use("UNSET"));
      return `(${site}${isHeldToLevel ? `${tables.use("enter")}("${name}"), ` : ""}${callee}(${[...args, ...missing].join(", ")}))`;
    }
    if (isPrimitive(name)) {
      if (takesName(name)) args[0] = JSON.stringify(textOf(from[1], program) ?? name);
      return `(${site}${tables.use(name)}(${args.join(", ")}))`;
    }
    if (program.isUnreadable(name)) return `(${site}${tables.functionName(name)}())`;
    const outside = this.outside(instruction);
    const handed = outside.args.map(({ extent, isDeclaredLock }, i) => `[${args[i]}, ${extent}, ${isDeclaredLock}]`);
    return `(${site}${tables.use("outside")}(${JSON.stringify(name)}, ${outside.isDocumented}, [${handed.join(", ")}]))`;
  }

  /** A call with a format only prints its arguments, and so is handed none. */
  private outside(call: Instruction): OutsideCall {
    const { program } = this.tables;
    const outside = describeOutsideCall(this.fn, call, program);
    return isTracing(call, program) ? { ...outside, args: [] } : outside;
  }

  private throughPointer(call: Instruction, pointer: string): string {
    const { name, args } = this.outside(call);
    const extents = args.map(({ extent }) => extent).join(", ");
    return `${this.tables.use("callable")}(${pointer}, ${JSON.stringify(name)}, [${extents}])`;
  }

  /** A pageable function may not go on above APC_LEVEL, whichever of its calls took it there. */
  private resumed(instruction: Instruction, call: string): string {
    const { tables, fn } = this;
    const { limits, places } = tables.program;
    if (!limits.get(fn.name)?.isPageable || !instruction.at) return call;
    const site = tables.site(places.site(instruction.at, sourceName(calleeOf(instruction) ?? "")));
    return `${tables.use("resume")}(${JSON.stringify(sourceName(fn.name))}, ${site}, ${tables.use("level")}(), ${call})`;
  }

  /** @param count of elements, if it is an array whose length is worked out as the function runs. */
  private local({ to, size }: Of<"object">, count: string | undefined): string {
    const { tables, fn } = this;
    const name = fn.names[to!]?.replace(/^(?:agg\.|byval-|\.|retval|tmp|\d).*/, "");
    const declared = fn.at && name ? tables.site(tables.program.places.nameFrom(fn.at, name), name) : NO_SITE;
    if (count === undefined) return `${tables.use("local")}(${size}, ${declared})`;
    return `${tables.use("localArray")}(${size}, ${count}, ${declared})`;
  }

  private compare(instruction: Of<"compare">, [left, right]: [string, string]): string {
    const { tables } = this;
    const isTest = tables.mayGuess && right === "(0)";
    const operand = isTest ? `${tables.use("tested")}(${left}, ${instruction.isPointer})` : left;
    return this.orGuess([operand, right], comparison(instruction, operand, right, tables));
  }

  private value(instruction: Calculation, operands: string[]): string {
    const { tables } = this;
    const [first, second, third] = operands as [string, string, string];
    switch (instruction.op) {
      case "object":
        return this.local(instruction, operands[0]);
      case "rest":
        return `${tables.use("rest")}(extra)`;
      case "offset": {
        const index =
          operands.length > 1
            ? `${tables.use("amount")}(${this.decisive(instruction, second)}) * ${instruction.scale} + `
            : "";
        return index === "" && instruction.bytes === 0 ? first : `${first}.plus(${index}${instruction.bytes})`;
      }
      case "binary":
        return this.orGuess(operands, binary(instruction, first, second, tables));
      case "compare":
        return this.compare(instruction, [first, second]);
      case "resize":
        return this.orGuess(operands, resized(instruction, first, tables));
      case "select":
        return this.orGuess([first, "0"], `(${first} ? ${second} : ${third})`);
      case "call":
        return this.resumed(instruction, this.call(instruction, operands));
      case "copy":
        return first;
    }
  }

  private choice(instruction: Of<"branch" | "switch">, value: string, jump: (target: number) => string): string {
    const { targets } = instruction;
    const go = (target: number): string => `{ ${this.branches.taken(instruction, target)} ${jump(target)} }`;
    const decided = this.decisive(instruction, value);
    if (instruction.op === "branch") return `if (${decided}) ${go(targets[0]!)} else ${go(targets[1]!)}`;
    const cases = instruction.cases.map(
      (label, i) => `case ${this.decisive(instruction, this.tables.number(label))}: ${go(targets[i]!)}`,
    );
    return `switch (${decided}) { ${cases.join(" ")} default: ${go(targets.at(-1)!)} }`;
  }

  private statement(instruction: Instruction, jump: (target: number) => string): string {
    const { tables } = this;
    if (this.accesses.isIdle(instruction)) return "";
    if (instruction.op === "load" || instruction.op === "store") return this.accesses.emit(instruction);
    const isDirect =
      instruction.op === "call" &&
      !tables.program.functions.has(calleeOf(instruction) ?? "") &&
      calleeOf(instruction) !== undefined;
    const operands = instruction.from.map((operand, i) => (i === 0 && isDirect ? "" : tables.operand(operand)));
    const report = reportOperands(this.fn, instruction, operands, tables);
    switch (instruction.op) {
      case "return":
        return `${this.ending}return ${operands[0] ?? 0};`;
      case "jump":
        return `${this.exits.has(instruction) ? `P.exit = ${this.siteAt(instruction.at)};` : ""}${jump(instruction.targets[0]!)}`;
      case "branch":
      case "switch":
        return report + this.choice(instruction, operands[0]!, jump);
      case "unsupported":
        return `${this.mark(instruction)}${tables.use("abandon")}(${JSON.stringify(`It has ${instruction.what}, which the checker cannot run.`)});`;
      case "copy":
      case "object":
      case "rest":
      case "offset":
      case "binary":
      case "compare":
      case "resize":
      case "select":
      case "call": {
        const mark = instruction.op === "binary" && divides(instruction.operator) ? this.mark(instruction) : "";
        return `${report}${mark}${instruction.to === undefined ? "" : `r${instruction.to} = `}${this.value(instruction, operands)};`;
      }
    }
  }

  block(index: number, jump: (target: number) => string): string {
    return `${this.fn.blocks[index]!.instructions.map((instruction) => this.branches.kept(instruction) + this.statement(instruction, jump)).join("")}\n`;
  }

  turn({ at }: Loop): string {
    return `if (--P.fuel < 0) P.exhausted(${this.siteAt(at)});`;
  }
}

/** An expression whose value is the function. */
export function emitFunction(fn: Fn, tables: Tables): string {
  const emitter = new Emitter(fn, tables);
  const registers = fn.names.map((_, index) =>
    fn.variables.has(index) ? `r${index} = ${unsetValue(fn.variables.get(index)!, tables)}` : `r${index}`,
  );
  const parameters = [...registers.slice(0, fn.parameters), ...(fn.isVariadic ? ["...extra"] : [])];
  const locals = registers.length > fn.parameters ? `var ${registers.slice(fn.parameters).join(", ")};` : "";
  const step = fn.at ? `if (--P.fuel < 0) P.exhausted(${NO_SITE});` : "";
  return `function (${parameters.join(", ")}) { ${locals}${step}${emitter.branches.entry}\n${layOut(fn, emitter)}}`;
}
