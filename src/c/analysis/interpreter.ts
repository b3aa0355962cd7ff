// Symbolic execution of the small form, along one route. It goes into each function whose code it has, and it never
// merges paths or goes back: another path is another run from the start, with other choices.
import { giveUp } from "../../paths/route.js";
import { unreachable } from "../../results/assert.js";
import type { Site } from "../../results/program.js";
import { exitsOf } from "../exits.js";
import { isLocking, isTracing } from "../ir/calls.js";
import { calleeOf, sourceName, textOf, type Fn, type Instruction, type Of, type Position } from "../ir/form.js";
import { describeOutsideCall } from "../outside-calls.js";
import { isGuessedConstant, takesName } from "../primitives.js";
import type { Places } from "../text/places.js";
import { load, store } from "./accesses.js";
import { Branches } from "./branches.js";
import type { Test } from "./comparisons.js";
import type { Execution } from "./execution.js";
import { Frame } from "./frame.js";
import { Invocation } from "./invocation.js";
import { binary, offsetAddress, resized } from "./operations.js";
import { callOutside, callTracing } from "./outside.js";
import { modelOf } from "./primitives.js";
import { bitsOf, constant, type Value } from "./values.js";

const MAX_DEPTH = 40;
/** So many instructions cost one step of the route's budget. */
const INSTRUCTIONS_PER_STEP = 4;

type Jump = Of<"jump" | "branch" | "switch">;
/** An instruction after which the next one runs. */
type Straight = Exclude<Instruction, Jump | Of<"return">>;

function bytesIn(bits: number): number {
  return Math.ceil(bits / 8);
}

/** Whether the driver's author wrote it as a function. Clang makes one of each `__finally` too. */
function isSourceFunction({ at, name }: Fn): boolean {
  return at !== undefined && !name.includes("?fin$");
}

/** Every path asks for the same sites again. */
const sites = new WeakMap<Instruction, Site>();

function siteOf(instruction: Instruction, at: Position, places: Places): Site {
  const found = sites.get(instruction);
  if (found) return found;
  const site = places.site(at, instruction.op === "call" ? sourceName(calleeOf(instruction) ?? "") : undefined);
  sites.set(instruction, site);
  return site;
}

export class Interpreter {
  private readonly branches: Branches;
  private depth = 0;

  constructor(private readonly execution: Execution) {
    this.branches = new Branches(execution);
  }

  /** Runs a function, and gives its result. */
  run(fn: Fn, args: Value[]): Value | undefined {
    if (this.depth >= MAX_DEPTH) giveUp();
    this.depth++;
    const runBody = (): Value | undefined => this.runBody(new Frame(this.execution, fn, args));
    const result = isSourceFunction(fn) ? this.execution.pathState.inFunction(fn, runBody) : runBody();
    this.depth--;
    return result;
  }

  private runBody(frame: Frame): Value | undefined {
    for (;;) {
      const { instructions } = frame.fn.blocks[frame.block]!;
      this.execution.route.spend(instructions.length / INSTRUCTIONS_PER_STEP);
      for (const instruction of instructions) {
        this.moveSiteTo(instruction);
        if (instruction.op === "return") return instruction.from.length > 0 ? frame.operand(instruction, 0) : undefined;
        if ("targets" in instruction) {
          this.noteEarlyExit(frame, instruction);
          frame.jumpTo(this.targetOf(frame, instruction));
          break;
        }
        const result = this.execute(frame, instruction);
        if (instruction.to !== undefined) frame.write(instruction.to, result);
      }
    }
  }

  private moveSiteTo(instruction: Instruction): void {
    const { execution } = this;
    const { at } = instruction;
    if (at) execution.site = () => siteOf(instruction, at, execution.program.places);
  }

  /** Gives the instruction's result, if it has one. */
  private execute(frame: Frame, instruction: Straight): Value | undefined {
    const { execution } = this;
    const operand = (index: number): Value => frame.operand(instruction, index);
    switch (instruction.op) {
      case "copy":
        return operand(0);
      case "object":
        return execution.unknowns.fresh();
      case "rest":
        return frame.layOutFurtherArguments();
      case "offset":
        return offsetAddress(execution, instruction, operand(0), instruction.from.length > 1 ? operand(1) : undefined);
      case "load":
        if (instruction.isVolatile) execution.memory.noteChange();
        return load(execution, operand(0), bytesIn(instruction.bits), instruction.field);
      case "store":
        store(execution, operand(0), bytesIn(instruction.bits), operand(1));
        return undefined;
      case "binary":
        return binary(execution, instruction, operand(0), operand(1));
      case "resize":
        return resized(execution, instruction, operand(0));
      case "compare":
        return this.compare(frame, instruction);
      case "select":
        return this.isTrue(frame, instruction) ? operand(1) : operand(2);
      case "call":
        return this.callAndResume(frame, instruction);
      case "unsupported":
        return giveUp();
    }
    return unreachable(instruction);
  }

  private holds({ fn, block }: Frame, instruction: Instruction, test: Test): boolean {
    return this.branches.holds({ fn, block, instruction }, test);
  }

  /** The path takes a side at once, so the result of a comparison is always a constant. */
  private compare(frame: Frame, instruction: Of<"compare">): Value {
    const { predicate, bits, isPointer } = instruction;
    const left = frame.operand(instruction, 0);
    const right = frame.operand(instruction, 1);
    return constant(this.holds(frame, instruction, { predicate, bits, isPointer, left, right }) ? 1 : 0);
  }

  /**
   * Tests an instruction's first operand, which is one bit. It is an unknown only where a `bool` was read from memory.
   */
  private isTrue(frame: Frame, instruction: Of<"select" | "branch">): boolean {
    const left = frame.operand(instruction, 0);
    if (!left.unknown) return left.offset !== 0n;
    return this.holds(frame, instruction, { predicate: "ne", bits: 1, isPointer: false, left, right: constant(0) });
  }

  private switchTarget(frame: Frame, instruction: Of<"switch">): number {
    const { cases, targets } = instruction;
    if (cases.some(isGuessedConstant)) giveUp();
    const left = frame.operand(instruction, 0);
    // The instruction has no width. A constant and the cases are all signed, so they can be compared in any that holds
    // them.
    const bits = left.unknown ? bitsOf(left.unknown) : 64;
    const fits = (label: bigint): boolean =>
      this.holds(frame, instruction, { predicate: "eq", bits, isPointer: false, left, right: constant(label) });
    const index = cases.findIndex(fits);
    return targets[index < 0 ? cases.length : index]!;
  }

  private targetOf(frame: Frame, instruction: Jump): number {
    switch (instruction.op) {
      case "jump":
        return instruction.targets[0]!;
      case "branch":
        return instruction.targets[this.isTrue(frame, instruction) ? 0 : 1]!;
      case "switch":
        return this.switchTarget(frame, instruction);
    }
  }

  private noteEarlyExit({ fn }: Frame, jump: Jump): void {
    const { execution } = this;
    const keyword = jump.at && exitsOf(fn, execution.program.places).get(jump);
    if (!keyword) return;
    execution.pathState.returnEarly(execution.site());
    execution.say(keyword === "goto" ? "jumps ahead" : "returns");
  }

  private callAndResume(frame: Frame, instruction: Of<"call">): Value | undefined {
    const { program, pathState, site } = this.execution;
    const { processor } = pathState;
    const { name } = frame.fn;
    const before = processor.irql;
    const result = this.call(frame, instruction);
    if (program.limits.get(name)?.isPageable) processor.resumePageable(sourceName(name), before, site());
    return result;
  }

  private call(frame: Frame, instruction: Of<"call">): Value | undefined {
    const { execution } = this;
    const callee = execution.condition.resolve(frame.operand(instruction, 0));
    const args = instruction.from.slice(1).map((_, index) => frame.operand(instruction, index + 1));
    if (callee.offset !== 0n) giveUp();
    if (callee.unknown?.kind === "global") return this.callNamed(frame, instruction, callee.unknown.linkName, args);
    if (callee.unknown?.kind !== "input" && !callee.unknown?.isGuess) giveUp();
    // A pointer that has been called is not NULL.
    execution.memory.pin(callee);
    if (isTracing(instruction, execution.program)) return callTracing(execution, args);
    return callOutside(execution, describeOutsideCall(frame.fn, instruction, execution.program), args);
  }

  private callNamed(frame: Frame, instruction: Of<"call">, name: string, args: Value[]): Value | undefined {
    const { execution } = this;
    const { program, pathState } = execution;
    const fn = program.functions.get(name);
    if (fn) return this.callDefined(fn, args);
    const model = modelOf(name);
    if (model) {
      const calledAs = takesName(name) ? textOf(instruction.from[1], program) : name;
      return model(new Invocation(execution, calledAs ?? giveUp(), args));
    }
    // It is the driver's own function, which could not be read, and may do anything.
    if (program.isUnreadable(name)) giveUp();
    if (isTracing(instruction, program)) return callTracing(execution, args);
    pathState.processor.callShim(name, execution.site());
    return callOutside(execution, { ...describeOutsideCall(frame.fn, instruction, program), name }, args);
  }

  /** Calls a function of the driver's, or one of the kernel's that is written in C. */
  private callDefined(fn: Fn, args: Value[]): Value | undefined {
    const { execution } = this;
    const { site, program, pathState } = execution;
    const name = sourceName(fn.name);
    if (fn.at) execution.say(`calls ${name}`);
    else if (!isLocking(fn)) pathState.processor.callShim(fn.name, site());
    const limits = program.limits.get(fn.name);
    const run = (): Value | undefined => this.run(fn, args);
    const result = limits ? pathState.processor.callHelper(name, limits, site(), run) : run();
    execution.site = site;
    return result;
  }
}
