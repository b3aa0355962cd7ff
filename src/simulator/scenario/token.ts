// The replay token: a scenario spelled out in lower-case letters, digits, dots and dashes.
// Tokens are stored by users, so version 1 may gain letters but none may change its meaning.
// The grammar is in docs/simulator.md.
import { groupsOf } from "./repeats.js";
import {
  cancel,
  countLists,
  repeated,
  send,
  type Action,
  type Interruption,
  type PlainStep,
  type PointKind,
  type Scenario,
  type Step,
} from "./scenario.js";

const VERSION = "1";
export const MAX_LISTS = 9_999;
export const MAX_STEPS = 9_999;

const LEVELS = "pad";
/** Ends the token of a warning, whose replay must fail for as long as the warning stands. */
const STRICT = ".v";
const PLAIN: Record<PlainStep["do"], string> = {
  "switch-module": "x",
  "complete-one": "b",
  "complete-all": "k",
  "fail-all": "f",
  "fire-timers": "w",
  idle: "i",
  restart: "z",
  detach: "q",
};
const POINTS: Record<PointKind, string> = {
  acquire: "a",
  release: "r",
  look: "u",
  complete: "c",
  forward: "f",
  send: "d",
  write: "y",
};
const ACTIONS: Record<Action, string> = {
  "send-match": "m",
  "send-other": "o",
  "take-head": "t",
  "cancel-match": "c",
  "cancel-other": "e",
  "complete-below": "k",
  "fire-timers": "w",
  "cancel-shifted": "j",
};

export class TokenError extends Error {}

function keyOf<Key extends string>(table: Record<Key, string>, letter: string | undefined): Key | undefined {
  return (Object.keys(table) as Key[]).find((key) => table[key] === letter);
}

function encodeHead(step: Step): string {
  if (step.do === "send") {
    return (step.singly ? "" : "s") + step.ids.replace(/(.)\1{2,}/g, (run, letter: string) => letter + run.length);
  }
  if (step.do === "cancel") return LEVELS.charAt(step.level) + (step.id === "o" ? "o" : "");
  return PLAIN[step.do];
}

export function encodeStep(step: Step): string {
  const { interruptions = [] } = step;
  return (
    encodeHead(step) +
    interruptions.map(({ point, nth, action }) => `-${POINTS[point]}${nth}${ACTIONS[action]}`).join("")
  );
}

export function encodeToken(scenario: Scenario, strict = false): string {
  const steps = scenario.map(encodeStep);
  const parts = groupsOf(steps).flatMap(({ start, length, times }) => [
    ...steps.slice(start, start + length),
    ...(times > 1 ? [`g${length}r${times}`] : []),
  ]);
  return `${VERSION}.${parts.join(".") || "e"}${strict ? STRICT : ""}`;
}

function decodeInterruption(text: string): Interruption {
  const parts = /^([a-z])([1-9]\d{0,3})([a-z])$/.exec(text);
  const point = keyOf(POINTS, parts?.[1]);
  const action = keyOf(ACTIONS, parts?.[3]);
  if (!parts || !point || !action) throw new TokenError(`"${text}" is not an interruption`);
  return { point, nth: Number(parts[2]), action };
}

function decodeHead(text: string): Step {
  const plain = keyOf(PLAIN, text);
  if (plain) return { do: plain };
  if (/^[pad]o?$/.test(text)) return cancel(LEVELS.indexOf(text[0]!), text[1] ? "o" : "m");
  const sent = /^(s?)((?:[monlht](?:[1-9]\d{0,3})?)+)$/.exec(text);
  if (!sent) throw new TokenError(`"${text}" is not a step`);
  const ids = sent[2]!.replace(/(\D)(\d+)/g, (_, letter: string, count: string) => letter.repeat(Number(count)));
  return send(ids, sent[1] === "");
}

function decodeSteps(parts: string[]): Scenario {
  const scenario: Scenario = [];
  for (const part of parts) {
    const [, length, times] = /^g([1-9])r([1-9]\d{0,3})$/.exec(part) ?? [];
    const [head = "", ...interruptions] = part.split("-");
    if (interruptions.length > 2) throw new TokenError("a step has two interruptions at most");
    if (length === undefined) {
      const step = decodeHead(head);
      scenario.push(
        interruptions.length > 0 ? { ...step, interruptions: interruptions.map(decodeInterruption) } : step,
      );
    } else if (Number(length) > scenario.length)
      throw new TokenError(`"${part}" repeats more steps than come before it`);
    else for (const step of repeated(scenario.slice(-Number(length)), Number(times) - 1)) scenario.push(step);
    if (scenario.length > MAX_STEPS) throw new TokenError("it is too long");
  }
  return scenario;
}

/** @throws TokenError, whose message says what is wrong with it. */
export function decodeToken(text: string): { scenario: Scenario; strict: boolean } {
  const strict = text.endsWith(STRICT);
  const token = strict ? text.slice(0, -STRICT.length) : text;
  const [version = "", ...parts] = token.split(".");
  if (!/^\d+$/.test(version) || parts.length === 0) throw new TokenError('a token looks like "1.mo.p"');
  if (version !== VERSION) throw new TokenError(`it is of version ${version}, and this release reads version 1`);
  if (token.length > 2 * MAX_LISTS) throw new TokenError("it is too long");
  const scenario = token === `${VERSION}.e` ? [] : decodeSteps(parts);
  if (countLists(scenario) > MAX_LISTS) throw new TokenError(`it sends more than ${MAX_LISTS} lists`);
  return { scenario, strict };
}
