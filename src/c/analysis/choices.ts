// Which way a path goes at a comparison that its facts leave open.
import type { Site } from "../../results/program.js";
import { targetsOf, type Fn, type Instruction, type Of } from "../ir/form.js";
import { loopAround } from "../ir/loops.js";
import type { Choose } from "./facts.js";
import type { State } from "./state.js";
import type { Value } from "./values.js";

/** One comparison may go the less plain way only the first few times that a path finds it open. */
const MAX_VISITS = 3;
const MAX_QUOTED = 70;

/** The result that would end the loop that a comparison is in, if just one would. */
function resultThatLeaves(fn: Fn, index: number, { to }: Instruction): boolean | undefined {
  const { instructions } = fn.blocks[index]!;
  const last = instructions.at(-1)!;
  const loop = loopAround(fn, index);
  if (!loop || last.op !== "branch" || last.from[0]!.kind !== "register" || last.from[0]!.index !== to)
    return undefined;
  const leaves = (target: number, depth = 0): boolean => {
    const next = targetsOf(fn.blocks[target]!);
    return (
      target < loop.head ||
      target > loop.end ||
      (depth < 2 && next.length === 1 && next[0]! > target && leaves(next[0]!, depth + 1))
    );
  };
  const [ifTrue, ifFalse] = last.targets.map((target) => leaves(target));
  return ifTrue === ifFalse ? undefined : ifTrue;
}

export class Choices {
  private readonly visits = new Map<Instruction, number>();

  constructor(private readonly state: State) {}

  private chooser(instruction: Instruction, plain: boolean, say: (outcome: boolean) => string): Choose {
    const { state } = this;
    return (key, isGuess) => {
      const visits = this.visits.set(instruction, (this.visits.get(instruction) ?? 0) + 1).get(instruction)!;
      const outcome = plain !== (isGuess ? !state.route.choose() : state.route.deviates(key, visits <= MAX_VISITS));
      if (!state.isLone) state.account.say(state.site(), say(outcome));
      return outcome;
    };
  }

  private quote({ file, start, end }: Site): string {
    const text = this.state.program.places
      .codeAt({ file, offset: start })
      .slice(0, end - start)
      .replace(/\s+/g, " ");
    return text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}…` : text;
  }

  /** @param block the index of the one that it is in. */
  compare(
    fn: Fn,
    block: number,
    instruction: Instruction,
    test: Omit<Of<"compare">, "op" | "at" | "from">,
    left: Value,
    right: Value,
  ): boolean {
    const { state } = this;
    const { predicate, bits, isPointer } = test;
    const [a, b] = [state.facts.resolve(left), state.facts.resolve(right)];
    const isEquality = predicate === "eq" || predicate === "ne";
    if (isEquality && a.unknown !== b.unknown && (state.lists.isId(a) || state.lists.isId(b))) {
      const hasIt = (outcome: boolean): string =>
        (a.unknown && b.unknown) || a.unknown?.derived
          ? `the list's ID ${outcome ? "passes" : "fails"} this test for CancelId`
          : `the list has ${outcome ? "an" : "no"} ID`;
      const areEqual = state.lists.areEqual(a, b, bits, this.chooser(instruction, true, hasIt));
      if (areEqual !== undefined) return areEqual === (predicate === "eq");
    }
    if (state.lists.isId(a) || state.lists.isId(b)) {
      state.lists.loseSightOf(a, b);
      if (a.unknown && b.unknown) state.account.useCancelId();
    }
    const leaving = resultThatLeaves(fn, block, instruction);
    const say = (outcome: boolean): string => {
      if (leaving !== undefined) return outcome === leaving ? "the loop ends" : "the loop goes on";
      state.restsOnNumbers ||= !isPointer;
      const quoted = this.quote(state.site());
      if (/[<>]|[=!]=/.test(quoted.replaceAll("->", "")) || !isEquality) return `${quoted} is ${outcome}`;
      const areSame = outcome === (predicate === "eq");
      return b.unknown || b.offset !== 0n
        ? `in ${quoted}, the two are ${areSame ? "the same" : "different"}`
        : `what ${quoted} tests is ${areSame ? "" : "not "}${isPointer ? "NULL" : "0"}`;
    };
    return state.facts.test(
      { predicate, bits, left: a, right: b, isPointer, endsLoop: leaving === (predicate === "eq") },
      this.chooser(instruction, leaving ?? predicate === "eq", say),
    );
  }
}
