// A scenario is plain data: what the drivers around the filter do, in order.

/** The IDs that a list can carry: the match, another, none, and three near misses. */
export const CANCEL_IDS = {
  m: 0xa7c3_5e19_8b64_d2f1n,
  o: 0x3c51_a0e7_14d9_6b2en,
  n: null,
  /** Differs from the match only in the lowest bit. */
  l: 0xa7c3_5e19_8b64_d2f0n,
  /** Differs only above bit 31. */
  h: 0xa7c3_5e1b_8b64_d2f1n,
  /** Differs only in the top byte. */
  t: 0x27c3_5e19_8b64_d2f1n,
} as const;

export type IdLetter = keyof typeof CANCEL_IDS;

/** The moments of a cancel call at which something else can happen. */
export const POINT_KINDS = ["acquire", "release", "look", "complete", "forward"] as const;
export type PointKind = (typeof POINT_KINDS)[number];

export type Action =
  "send-match" | "send-other" | "take-head" | "cancel-match" | "cancel-other" | "complete-below" | "fire-timers";

/** `nth` counts points of that kind from 1, through the cancel and any cancel that interrupts it. */
export interface Interruption {
  point: PointKind;
  nth: number;
  action: Action;
}

export interface SendStep {
  do: "send";
  /** One IdLetter for each list. */
  ids: string;
  /** One call for each list, at PASSIVE_LEVEL, or one chain at DISPATCH_LEVEL. */
  singly: boolean;
}

export interface CancelStep {
  do: "cancel";
  id: "m" | "o";
  level: number;
  interruptions: Interruption[];
}

export interface PlainStep {
  /** `idle` completes below and fires timers until the filter stops making progress. */
  do: "switch-module" | "complete-one" | "complete-all" | "fire-timers" | "idle";
}

export type Step = SendStep | CancelStep | PlainStep;
export type Scenario = Step[];

export const NO_INTERRUPTIONS: Interruption[] = [];

export function send(ids: string, singly = true): SendStep {
  return { do: "send", ids, singly };
}

export function cancel(level = 0, id: "m" | "o" = "m", interruptions = NO_INTERRUPTIONS): CancelStep {
  return { do: "cancel", id, level, interruptions };
}

export function interruptionsOf(scenario: Scenario): Interruption[] {
  return scenario.flatMap((step) => (step.do === "cancel" ? step.interruptions : []));
}

/** The scenario with these interruptions in its last cancel. */
export function interrupted(scenario: Scenario, interruptions: Interruption[]): Scenario {
  const copy = scenario.slice();
  for (let i = copy.length - 1; i >= 0; i--) {
    const step = copy[i]!;
    if (step.do !== "cancel") continue;
    copy[i] = cancel(step.level, step.id, interruptions);
    break;
  }
  return copy;
}

export function countLists(scenario: Scenario): number {
  return scenario.reduce((sum, step) => sum + (step.do === "send" ? step.ids.length : 0), 0);
}

/** Orders scenarios by their lists, then their interruptions, then their steps. */
export function sizeOf(scenario: Scenario): number {
  return countLists(scenario) * 10_000 + interruptionsOf(scenario).length * 100 + scenario.length;
}

/** Lists are named in order of arrival: A to Z, then AA. */
export function listName(serial: number): string {
  const letter = String.fromCharCode(65 + (serial % 26));
  return serial < 26 ? letter : listName(Math.floor(serial / 26) - 1) + letter;
}
