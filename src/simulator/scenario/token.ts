// The replay token: a scenario spelled out in lower-case letters, digits, dots and dashes.
// Tokens are stored by users, so version 1 may gain letters but none may change its meaning.
// The grammar is in docs/simulator.md.
import {
  countLists,
  type Action,
  type Interruption,
  type PlainStep,
  type PointKind,
  type Scenario,
  type Step,
} from "./scenario.js";

const VERSION = "1";
const MAX_LISTS = 2_500;
const MAX_STEPS = 64;

const LEVELS = "pad";
/** Ends the token of a warning, whose replay must fail for as long as the warning stands. */
const STRICT = ".v";
const PLAIN: Record<PlainStep["do"], string> = {
  "switch-module": "x",
  "complete-one": "b",
  "complete-all": "k",
  "fire-timers": "w",
  idle: "i",
};
const POINTS: Record<PointKind, string> = { acquire: "a", release: "r", look: "u", complete: "c", forward: "f" };
const ACTIONS: Record<Action, string> = {
  "send-match": "m",
  "send-other": "o",
  "take-head": "t",
  "cancel-match": "c",
  "cancel-other": "e",
  "complete-below": "k",
  "fire-timers": "w",
};

export class TokenError extends Error {}

function keyOf<Key extends string>(table: Record<Key, string>, letter: string | undefined): Key | undefined {
  return (Object.keys(table) as Key[]).find((key) => table[key] === letter);
}

function encodeStep(step: Step): string {
  if (step.do === "send") {
    return (step.singly ? "" : "s") + step.ids.replace(/(.)\1{2,}/g, (run, letter: string) => letter + run.length);
  }
  if (step.do !== "cancel") return PLAIN[step.do];
  const interruptions = step.interruptions.map(({ point, nth, action }) => `-${POINTS[point]}${nth}${ACTIONS[action]}`);
  return LEVELS[step.level]! + (step.id === "o" ? "o" : "") + interruptions.join("");
}

export function encodeToken(scenario: Scenario, strict = false): string {
  return `${VERSION}.${scenario.map(encodeStep).join(".") || "e"}${strict ? STRICT : ""}`;
}

function decodeInterruption(text: string): Interruption {
  const parts = /^([a-z])([1-9]\d{0,3})([a-z])$/.exec(text);
  const point = keyOf(POINTS, parts?.[1]);
  const action = keyOf(ACTIONS, parts?.[3]);
  if (!parts || !point || !action) throw new TokenError(`"${text}" is not an interruption`);
  return { point, nth: Number(parts[2]), action };
}

function decodeStep(text: string): Step {
  const plain = keyOf(PLAIN, text);
  if (plain) return { do: plain };
  const sent = /^(s?)((?:[monlht](?:[1-9]\d{0,3})?)+)$/.exec(text);
  if (sent) {
    const ids = sent[2]!.replace(/(\D)(\d+)/g, (_, letter: string, count: string) => letter.repeat(Number(count)));
    return { do: "send", ids, singly: sent[1] === "" };
  }
  const [head = "", ...interruptions] = text.split("-");
  if (!/^[pad]o?$/.test(head)) throw new TokenError(`"${text}" is not a step`);
  if (interruptions.length > 2) throw new TokenError("a cancel has two interruptions at most");
  return {
    do: "cancel",
    id: head[1] ? "o" : "m",
    level: LEVELS.indexOf(head[0]!),
    interruptions: interruptions.map(decodeInterruption),
  };
}

/** @throws TokenError, whose message says what is wrong with it. */
export function decodeToken(text: string): { scenario: Scenario; strict: boolean } {
  const strict = text.endsWith(STRICT);
  const token = strict ? text.slice(0, -STRICT.length) : text;
  const [version = "", ...parts] = token.split(".");
  if (!/^\d+$/.test(version) || parts.length === 0) throw new TokenError('a token looks like "1.mo.p"');
  if (version !== VERSION) throw new TokenError(`it is of version ${version}, and this release reads version 1`);
  if (parts.length > MAX_STEPS || token.length > 2 * MAX_LISTS) throw new TokenError("it is too long");
  const scenario = token === `${VERSION}.e` ? [] : parts.map(decodeStep);
  if (countLists(scenario) > MAX_LISTS) throw new TokenError(`it sends more than ${MAX_LISTS} lists`);
  return { scenario, strict };
}
