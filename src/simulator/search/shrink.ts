// Cuts a failing scenario down until no list, step or interruption can go.
import { cancel, send, type CancelStep, type Scenario, type SendStep, type Step } from "../scenario/scenario.js";
import { encodeToken } from "../scenario/token.js";

function* smallerSends({ ids, singly }: SendStep): Generator<Step> {
  for (let length = 1; length < ids.length; length *= 2) yield send(ids.slice(0, length), singly);
  for (const letter of new Set(ids)) yield send(ids.replaceAll(letter, ""), singly);
  for (let size = ids.length >> 1; size > 0; size >>= 1) {
    for (let at = 0; at < ids.length; at += size) yield send(ids.slice(0, at) + ids.slice(at + size), singly);
  }
  yield send(ids.replace(/[nlht]/g, "o"), singly);
  if (!singly) yield send(ids, true);
}

function* smallerCancels({ level, id, interruptions }: CancelStep): Generator<Step> {
  for (let i = 0; i < interruptions.length; i++) yield cancel(level, id, interruptions.toSpliced(i, 1));
  if (level > 0) yield cancel(0, id, interruptions);
}

function* smaller(scenario: Scenario): Generator<Scenario> {
  for (let i = scenario.length - 1; i >= 0; i--) yield scenario.toSpliced(i, 1);
  for (const [i, step] of scenario.entries()) {
    const variants = step.do === "send" ? smallerSends(step) : step.do === "cancel" ? smallerCancels(step) : [];
    for (const variant of variants) yield tidy(scenario.with(i, variant));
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
