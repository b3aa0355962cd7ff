// Puts a scenario into words.
import { levelName } from "../../results/faults.js";
import type { Case } from "../../results/simulation.js";
import {
  interruptionsOf,
  listName,
  sizeOf,
  type Action,
  type Interruption,
  type PlainStep,
  type PointKind,
  type Scenario,
} from "./scenario.js";
import { encodeToken } from "./token.js";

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
  "fire-timers": "timers fire",
  idle: "run until idle",
};

const POINTS: Record<PointKind, string> = {
  acquire: "just before acquire",
  release: "just after release",
  look: "just before unlocked look",
  complete: "inside completion",
  forward: "inside forward",
};

const ACTIONS: Record<Action, string> = {
  "send-match": "a send with the cancelled ID arrives",
  "send-other": "a send with another ID arrives",
  "take-head": "another processor sends the head of the queue down",
  "cancel-match": "another processor cancels the same ID",
  "cancel-other": "another processor cancels the other ID",
  "complete-below": "the driver below completes its sends",
  "fire-timers": "a timer fires on another processor",
};

function describeLists(ids: string, first: number, named: boolean): string {
  let serial = first;
  const runs = (ids.match(/(.)\1*/g) ?? []).flatMap((run) => {
    const names = Array.from(run, (letter) =>
      named ? listName(serial++) + MARKS[letter] : letter === "m" ? "match" : `other${MARKS[letter]}`,
    );
    if (run.length <= 3) return names;
    return [named ? `${names[0]} … ${names.at(-1)} (${run.length} lists)` : `${run.length} × ${names[0]}`];
  });
  return `[${(runs.length > 10 ? [...runs.slice(0, 8), `… ${ids.length} lists in all`] : runs).join(", ")}]`;
}

function describeInterruption({ point, nth, action }: Interruption, isLone: boolean): string {
  const what = action === "take-head" && !isLone ? "one send completes below, on another processor" : ACTIONS[action];
  return `${POINTS[point]} ${nth}, ${what}`;
}

/** @param named whether the lists' names follow from their order, which they do not once a filter allocates its own. */
export function describeScenario(scenario: Scenario, isLone: boolean, named = true): string {
  let serial = 0;
  const parts = scenario.map((step, i) => {
    if (step.do === "send") {
      const lists = describeLists(step.ids, serial, named);
      serial += step.ids.length;
      return isLone
        ? `${i === 0 ? "queue" : "then queue"} ${lists}`
        : `send ${lists}${step.singly ? "" : " as one chain"}`;
    }
    if (step.do !== "cancel") return PLAIN[step.do];
    const call = `cancel${step.id === "o" ? " the other ID" : ""} at ${levelName(step.level)}`;
    return [call, ...step.interruptions.map((interruption) => describeInterruption(interruption, isLone))].join("; ");
  });
  if (isLone && scenario[0]?.do === "cancel") parts.unshift("empty queue");
  if (parts.length === 0) return isLone ? "loading the file" : "starting and stopping the filter";
  const text = parts.join(", ");
  return text.includes("*") ? `${text}   (* has the cancelled ID)` : text;
}

export function caseOf(scenario: Scenario, isLone: boolean, named: boolean): Case {
  return {
    words: describeScenario(scenario, isLone, named),
    token: encodeToken(scenario),
    strictToken: encodeToken(scenario, true),
    size: sizeOf(scenario),
    isInterrupted: interruptionsOf(scenario).length > 0,
  };
}
