// Shrinks a failing scenario by delta debugging, until no list, step or interruption can go.
import { PASSIVE_LEVEL } from "../../shim/ndis.js";
import { groupsOf, type Group } from "../scenario/repeats.js";
import {
  cancel,
  COMPLETE_ALL,
  COMPLETE_ONE,
  FIRE_TIMERS,
  interrupted,
  repeated,
  send,
  tidy,
  type Action,
  type Scenario,
  type SendStep,
  type Step,
} from "../scenario/scenario.js";
import { encodeStep, encodeToken } from "../scenario/token.js";

/** What an interruption would be as a step of its own. */
const AS_STEP: Record<Action, Step> = {
  "send-match": send("m"),
  "send-other": send("o"),
  "take-head": COMPLETE_ONE,
  "cancel-match": cancel(),
  "cancel-shifted": cancel(),
  "cancel-other": cancel(PASSIVE_LEVEL, "o"),
  "complete-below": COMPLETE_ALL,
  "fire-timers": FIRE_TIMERS,
};
/** Up to this many, each list or step is tried by itself. Of more steps, only so many at the start and the end are. */
const FEW = 24;
const FIRST_STEPS = 4;
const LAST_STEPS = 8;

/** The ranges to try leaving out of so many things: large ones first, and of many small ones only those near the ends. */
function* ranges(length: number): Generator<[from: number, to: number]> {
  for (let size = length >> 1; size > 0; size >>= 1) {
    const areMany = length > FEW && size * 8 < length;
    for (let at = 0; at < length; at += size) {
      const isNearEnd = at < 2 * size || at + 3 * size > length;
      if (!areMany || isNearEnd) yield [at, at + size];
    }
  }
}

function* smallerSends(step: SendStep): Generator<Step> {
  const { ids } = step;
  const without = (from: number, to: number): Step => ({ ...step, ids: ids.slice(0, from) + ids.slice(to) });
  for (let length = 1; length < ids.length; length *= 2) yield without(length, ids.length);
  for (const letter of new Set(ids)) yield { ...step, ids: ids.replaceAll(letter, "") };
  for (const [from, to] of ranges(ids.length)) yield without(from, to);
  // One list from the start of each run.
  for (let at = 1; at < ids.length; at++) if (ids[at] !== ids[at - 1]) yield without(at, at + 1);
  yield { ...step, ids: ids.replace(/[nlht]/g, "o") };
  if (!step.singly) yield { ...step, singly: true };
}

function isPlainSend(step: Step | undefined): step is SendStep {
  return step?.do === "send" && step.singly && !step.interruptions?.length;
}

/** The same scenario with each row of single sends as one step. */
function joined(scenario: Scenario): Scenario {
  const steps: Scenario = [];
  for (const step of scenario) {
    const last = steps.at(-1);
    if (isPlainSend(last) && isPlainSend(step)) steps[steps.length - 1] = send(last.ids + step.ids);
    else steps.push(step);
  }
  return steps;
}

function* withFewerSteps(scenario: Scenario): Generator<Scenario> {
  const { length } = scenario;
  for (let i = length - 1; i >= 0; i--) {
    const isNearEnd = i < FIRST_STEPS || i >= length - LAST_STEPS;
    if (length <= FEW || isNearEnd) yield scenario.toSpliced(i, 1);
  }
  if (length <= 3) return;
  for (const [from, to] of ranges(length)) yield scenario.toSpliced(from, to - from);
}

/** A group of steps that repeats comes fewer times, or every turn of it loses the same step. */
function* withSmallerGroup(scenario: Scenario, { start, length, times }: Group): Generator<Scenario> {
  const steps = scenario.slice(start, start + length);
  for (let fewer = times >> 1; fewer > 0; fewer >>= 1) yield scenario.toSpliced(start, fewer * length);
  for (let i = 0; i < length; i++)
    yield scenario.toSpliced(start, length * times, ...repeated(steps.toSpliced(i, 1), times));
}

function* withFewerInterruptions(scenario: Scenario, index: number): Generator<Scenario> {
  const { interruptions = [] } = scenario[index]!;
  if (interruptions.length === 0) return;
  for (let i = 0; i < interruptions.length; i++) yield interrupted(scenario, index, interruptions.toSpliced(i, 1));
  // What came in between may do as well before or after.
  const steps = interruptions.map(({ action }) => AS_STEP[action]);
  const calm = interrupted(scenario, index, []);
  yield calm.toSpliced(index, 0, ...steps);
  yield calm.toSpliced(index + 1, 0, ...steps);
}

function* withSmallerStep(scenario: Scenario, index: number): Generator<Scenario> {
  const step = scenario[index]!;
  yield* withFewerInterruptions(scenario, index);
  if (step.do === "send") for (const variant of smallerSends(step)) yield tidy(scenario.with(index, variant));
  if (step.do === "cancel" && step.level > PASSIVE_LEVEL) yield scenario.with(index, { ...step, level: PASSIVE_LEVEL });
}

function* smaller(scenario: Scenario): Generator<Scenario> {
  yield joined(scenario);
  yield* withFewerSteps(scenario);
  for (const group of groupsOf(scenario.map(encodeStep))) {
    if (group.times > 1) yield* withSmallerGroup(scenario, group);
    else yield* withSmallerStep(scenario, group.start);
  }
}

export function shrink(
  scenario: Scenario,
  stillFails: (scenario: Scenario) => boolean,
  mayGoOn: () => boolean,
): Scenario {
  let best = tidy(scenario);
  const tried = new Set([encodeToken(best)]);
  const findBetter = (): Scenario | undefined => {
    for (const candidate of smaller(best)) {
      if (!mayGoOn()) return undefined;
      const token = encodeToken(candidate);
      if (tried.has(token)) continue;
      tried.add(token);
      if (stillFails(candidate)) return candidate;
    }
    return undefined;
  };
  for (let better = findBetter(); better; better = findBetter()) best = better;
  return best;
}
