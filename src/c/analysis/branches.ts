// Which way a path goes at a test that its path condition leaves open. A test of a guess forks the path, and a finding
// must show on both sides. A test of the entry state goes the plain way, unless the route assumes otherwise. The plain
// way is the one that ends a loop, or else the one on which the two values are equal, as in `m->Head == NULL`.
import { present } from "../../results/assert.js";
import { targetsOf, type Fn, type Instruction } from "../ir/form.js";
import { loopAround, type Loop } from "../ir/loops.js";
import { decideTest, isEquality, type Test } from "./comparisons.js";
import type { Execution } from "./execution.js";
import type { Choose } from "./path-condition.js";
import { describeTest, describeIdTest, describeLoopTest } from "./story.js";

/** One test may go the less plain way only the first few times that a path finds it open. */
const MAX_VISITS = 3;
/** The most jumps that Clang puts between a test and the end of its loop, as for `if (!nbl) break;`. */
const MAX_JUMPS_TO_EXIT = 2;

/** Where a test stands in the code. */
export interface TestPoint {
  fn: Fn;
  /** The index of its block. */
  block: number;
  instruction: Instruction;
}

function leavesLoop(fn: Fn, loop: Loop, block: number, jumps = 0): boolean {
  if (block < loop.head || block > loop.end) return true;
  if (jumps >= MAX_JUMPS_TO_EXIT) return false;
  const [next, ...others] = targetsOf(fn.blocks[block]!);
  if (next === undefined || others.length > 0) return false;
  return next > block && leavesLoop(fn, loop, next, jumps + 1);
}

/** The outcome of a test that would end the loop that it is in, if just one would. */
function outcomeThatEndsLoop({ fn, block, instruction }: TestPoint): boolean | undefined {
  const last = present(fn.blocks[block]!.instructions.at(-1), "no block is empty");
  if (last.op !== "branch") return undefined;
  const tested = last.from[0]!;
  if (tested.kind !== "register" || tested.index !== instruction.to) return undefined;
  const loop = loopAround(fn, block);
  if (!loop) return undefined;
  const [ifTrue, ifFalse] = last.targets.map((target) => leavesLoop(fn, loop, target));
  return ifTrue === ifFalse ? undefined : ifTrue;
}

export class Branches {
  private readonly visits = new Map<Instruction, number>();

  constructor(private readonly execution: Execution) {}

  /** @param plain the outcome that comes first. */
  private choose({ instruction }: TestPoint, plain: boolean, key: string, isGuess: boolean): boolean {
    const { route } = this.execution;
    const visits = (this.visits.get(instruction) ?? 0) + 1;
    this.visits.set(instruction, visits);
    // A switch makes a test for each of its cases, and any of them may be the one that fits.
    const mayDeviate = visits <= MAX_VISITS || instruction.op === "switch";
    const deviates = isGuess ? !route.choose() : route.deviates(key, mayDeviate);
    return deviates ? !plain : plain;
  }

  /** Undefined unless the test asks whether a list has an ID, or has the one that is cancelled. */
  private testId(point: TestPoint, test: Test): boolean | undefined {
    const { execution } = this;
    const { predicate, bits, left, right } = test;
    if (!isEquality(test) || left.unknown === right.unknown) return undefined;
    const choose: Choose = (key, isGuess) => {
      const passes = this.choose(point, true, key, isGuess);
      execution.say(describeIdTest(test, passes));
      return passes;
    };
    const areEqual = execution.ids.areEqual(left, right, bits, choose);
    if (areEqual === undefined) return undefined;
    return areEqual === (predicate === "eq");
  }

  private testValues(point: TestPoint, test: Test): boolean {
    const { execution } = this;
    const ifEqual = test.predicate === "eq";
    const ending = outcomeThatEndsLoop(point);
    const choose: Choose = (key, isGuess) => {
      const outcome = this.choose(point, ending ?? ifEqual, key, isGuess);
      if (execution.isLone) return outcome;
      if (ending !== undefined) {
        execution.say(describeLoopTest(outcome === ending));
        return outcome;
      }
      if (!test.isPointer) execution.restsOnNumbers = true;
      execution.say(describeTest(execution, test, outcome));
      return outcome;
    };
    return decideTest(execution, test, ending === ifEqual, choose);
  }

  /** Whether a test holds on this path. */
  holds(point: TestPoint, given: Test): boolean {
    const { condition, ids, pathState } = this.execution;
    const left = condition.resolve(given.left);
    const right = condition.resolve(given.right);
    const test = { ...given, left, right };
    if (ids.isIn(left) || ids.isIn(right)) {
      const outcome = this.testId(point, test);
      if (outcome !== undefined) return outcome;
      ids.loseTrack([left, right]);
      if (left.unknown && right.unknown) pathState.useCancelId();
    }
    return this.testValues(point, test);
  }
}
