// Cuts a failing scenario down until no list, step or interruption can go.
import { PASSIVE_LEVEL } from "../../shim/ndis.js";
import { groupsOf } from "../scenario/repeats.js";
import {
  cancel,
  COMPLETE_ALL,
  COMPLETE_ONE,
  FIRE_TIMERS,
  interrupted,
  repeated,
  send,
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
/** Up to this many, each list or step is tried by itself. */
const FEW = 24;

/** The ranges to try leaving out of so many things: large ones first, and of a long run only the ends. */
function* cuts(length: number): Generator<[from: number, to: number]> {
  for (let size = length >> 1; size > 0; size >>= 1) {
    const isSparse = length > FEW && size * 8 < length;
    for (let at = 0; at < length; at += size)
      if (!isSparse || at < 2 * size || at + 3 * size > length) yield [at, at + size];
  }
}

function* smallerSends(step: SendStep): Generator<Step> {
  const { ids } = step;
  for (let length = 1; length < ids.length; length *= 2) yield { ...step, ids: ids.slice(0, length) };
  for (const letter of new Set(ids)) yield { ...step, ids: ids.replaceAll(letter, "") };
  for (const [from, to] of cuts(ids.length)) yield { ...step, ids: ids.slice(0, from) + ids.slice(to) };
  // One list from the start of each run.
  for (let at = 1; at < ids.length; at++)
    if (ids[at] !== ids[at - 1]) yield { ...step, ids: ids.slice(0, at) + ids.slice(at + 1) };
  yield { ...step, ids: ids.replace(/[nlht]/g, "o") };
  if (!step.singly) yield { ...step, singly: true };
}

/** The same scenario with each row of single sends as one step. */
function joined(scenario: Scenario): Scenario {
  const isPlain = (step: Step | undefined): step is SendStep =>
    step?.do === "send" && step.singly && !step.interruptions?.length;
  const steps: Scenario = [];
  for (const step of scenario) {
    const last = steps.at(-1);
    if (isPlain(last) && isPlain(step)) steps[steps.length - 1] = send(last.ids + step.ids);
    else steps.push(step);
  }
  return steps;
}

function* calmer(scenario: Scenario, index: number): Generator<Scenario> {
  const { interruptions = [] } = scenario[index]!;
  if (interruptions.length === 0) return;
  const steps = interruptions.map(({ action }) => AS_STEP[action]);
  for (let i = 0; i < interruptions.length; i++) yield interrupted(scenario, index, interruptions.toSpliced(i, 1));
  // What came in between may do as well before or after.
  const calm = interrupted(scenario, index, []);
  yield calm.toSpliced(index, 0, ...steps);
  yield calm.toSpliced(index + 1, 0, ...steps);
}

function* smaller(scenario: Scenario): Generator<Scenario> {
  yield joined(scenario);
  const isLong = scenario.length > FEW;
  for (let i = scenario.length - 1; i >= 0; i--)
    if (!isLong || i < 4 || i >= scenario.length - 8) yield scenario.toSpliced(i, 1);
  for (const [from, to] of scenario.length > 3 ? cuts(scenario.length) : []) yield scenario.toSpliced(from, to - from);
  for (const { start, length, times } of groupsOf(scenario.map(encodeStep))) {
    const group = scenario.slice(start, start + length);
    if (times > 1) {
      // Every turn changes in the same way.
      for (let fewer = times >> 1; fewer > 0; fewer >>= 1) yield scenario.toSpliced(start, fewer * length);
      for (let i = 0; i < length; i++)
        yield scenario.toSpliced(start, length * times, ...repeated(group.toSpliced(i, 1), times));
      continue;
    }
    const step = group[0]!;
    yield* calmer(scenario, start);
    if (step.do === "send") for (const variant of smallerSends(step)) yield tidy(scenario.with(start, variant));
    if (step.do === "cancel" && step.level > PASSIVE_LEVEL)
      yield scenario.with(start, { ...step, level: PASSIVE_LEVEL });
  }
}

/** The same scenario without empty sends. */
export function tidy(scenario: Scenario): Scenario {
  return scenario.filter((step) => step.do !== "send" || step.ids !== "");
}

export function shrink(
  scenario: Scenario,
  stillFails: (scenario: Scenario) => boolean,
  mayGoOn: () => boolean,
): Scenario {
  let best = tidy(scenario);
  const tried = new Set([encodeToken(best)]);
  for (let improved = true; improved;) {
    improved = false;
    for (const candidate of smaller(best)) {
      if (!mayGoOn()) return best;
      const token = encodeToken(candidate);
      if (tried.has(token)) continue;
      tried.add(token);
      if (!stillFails(candidate)) continue;
      best = candidate;
      improved = true;
      break;
    }
  }
  return best;
}
