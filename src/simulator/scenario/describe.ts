// Puts a scenario into words.
import { levelName } from "../../results/levels.js";
import type { Case } from "../../results/simulation.js";
import { groupsOf } from "./repeats.js";
import {
  countLists,
  interruptionsOf,
  isReentry,
  listName,
  sizeOf,
  type Action,
  type Interruption,
  type PlainStep,
  type PointKind,
  type Scenario,
  type Step,
} from "./scenario.js";
import { encodeStep, encodeToken } from "./token.js";

const MARKS: Record<string, string> = {
  m: "*",
  o: "",
  n: " (no ID)",
  l: " (lowest bit differs)",
  h: " (bit 33 differs)",
  t: " (top byte differs)",
};

const PLAIN: Record<PlainStep["do"], string> = {
  "switch-module": "on the other module",
  "complete-one": "one send completes below",
  "complete-all": "all sends complete below",
  "fail-all": "all sends fail below",
  "fire-timers": "timers fire",
  idle: "run until idle",
  restart: "pause and restart",
  detach: "pause and detach",
};

const POINTS: Record<PointKind, string> = {
  acquire: "just before acquire",
  release: "just after release",
  look: "just before unlocked look",
  complete: "inside completion",
  forward: "inside forward",
  send: "inside send down",
  write: "just before unlocked write",
};

const ACTIONS: Record<Action, string> = {
  "send-match": "a send with the cancelled ID arrives",
  "send-other": "a send with another ID arrives",
  "take-head": "another processor sends the head of the queue down",
  "cancel-match": "another processor cancels the same ID",
  "cancel-other": "another processor cancels the other ID",
  "complete-below": "the driver below completes its sends",
  "fire-timers": "a timer fires on another processor",
  "cancel-shifted": "another processor cancels the same ID, at another IRQL",
};

/** A longer run of like lists is given by its ends, and a send with more runs by its beginning. */
const LONGEST_SPELT_RUN = 3;
const MOST_RUNS = 10;
const RUNS_SHOWN = 8;

function describeList(letter: string, serial: number, named: boolean): string {
  if (named) return listName(serial) + MARKS[letter];
  return letter === "m" ? "match" : `other${MARKS[letter]}`;
}

function describeRun(run: string, first: number, named: boolean): string[] {
  const names = Array.from(run, (letter, i) => describeList(letter, first + i, named));
  if (run.length <= LONGEST_SPELT_RUN) return names;
  return [named ? `${names[0]} … ${names.at(-1)} (${run.length} lists)` : `${run.length} × ${names[0]}`];
}

function describeLists(ids: string, first: number, named: boolean): string {
  const runs = [...ids.matchAll(/(.)\1*/g)].flatMap((run) => describeRun(run[0], first + run.index, named));
  const shown = runs.length > MOST_RUNS ? [...runs.slice(0, RUNS_SHOWN), `… ${ids.length} lists in all`] : runs;
  return `[${shown.join(", ")}]`;
}

function describeInterruption({ point, nth, action }: Interruption, isLone: boolean, inCancel: boolean): string {
  let what = ACTIONS[action];
  if (action === "take-head" && !isLone) what = "one send completes below, on another processor";
  if (action === "cancel-match" && !inCancel) what = "another processor cancels";
  return `${POINTS[point]} ${nth}, ${what}`;
}

/** @param named whether the lists' names follow from their order, which they do not once a filter allocates its own. */
export function describeScenario(scenario: Scenario, isLone: boolean, named = true): string {
  let serial = 0;
  const describeHead = (step: Step, isFirst: boolean, isNamed: boolean): string => {
    if (step.do === "cancel") return `cancel${step.id === "o" ? " the other ID" : ""} at ${levelName(step.level)}`;
    if (step.do !== "send") return PLAIN[step.do];
    const lists = describeLists(step.ids, serial, isNamed);
    serial += step.ids.length;
    if (isLone) return isFirst ? `queue ${lists}` : `then queue ${lists}`;
    return step.singly ? `send ${lists}` : `send ${lists} as one chain`;
  };
  const parts = groupsOf(scenario.map(encodeStep)).map(({ start, length, times }) => {
    const steps = scenario.slice(start, start + length);
    const words = steps.map((step, i) => {
      const during = (step.interruptions ?? []).map((one) => describeInterruption(one, isLone, step.do === "cancel"));
      return [describeHead(step, times > 1 || start + i === 0, named && times === 1), ...during].join("; ");
    });
    serial += (times - 1) * countLists(steps);
    return times > 1 ? `${times} × (${words.join(", ")})` : words.join(", ");
  });
  if (isLone && scenario[0]?.do === "cancel") parts.unshift("empty queue");
  if (parts.length === 0) return isLone ? "loading the file" : "starting and stopping the filter";
  const text = parts.join(", ");
  return text.includes("*") ? `${text}   (* has the cancelled ID)` : text;
}

export function caseOf(scenario: Scenario, isLone: boolean, named: boolean): Case {
  const interruptions = interruptionsOf(scenario);
  const needs = interruptions.every(({ point, action }) => isReentry(point, action)) ? "reentry" : "race";
  return {
    words: describeScenario(scenario, isLone, named),
    token: encodeToken(scenario),
    strictToken: encodeToken(scenario, true),
    size: sizeOf(scenario),
    lists: countLists(scenario),
    needs: interruptions.length > 0 ? needs : undefined,
  };
}
