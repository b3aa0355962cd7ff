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

/** The moments of a call at which something else can happen. `write` is one to something that holds lists, with no lock. */
export const POINT_KINDS = ["acquire", "release", "look", "complete", "forward", "send", "write"] as const;
export type PointKind = (typeof POINT_KINDS)[number];

export type Action =
  | "send-match"
  | "send-other"
  | "take-head"
  | "cancel-match"
  | "cancel-other"
  | "complete-below"
  | "fire-timers"
  /** The same ID, at DISPATCH_LEVEL if the interrupted call began below it, and else at PASSIVE_LEVEL. */
  | "cancel-shifted";

/** `nth` counts points of that kind from 1, through the calls of its step and, in a cancel, any cancel that interrupts it. */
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
  interruptions?: Interruption[];
}

export interface CancelStep {
  do: "cancel";
  id: "m" | "o";
  level: number;
  interruptions: Interruption[];
}

export interface PlainStep {
  /**
   * `idle` completes below and fires timers until the filter stops making progress.
   * `restart` and `detach` each begin with a pause.
   */
  do: "switch-module" | "complete-one" | "complete-all" | "fail-all" | "fire-timers" | "idle" | "restart" | "detach";
  interruptions?: Interruption[];
}

export type Step = SendStep | CancelStep | PlainStep;
export type Scenario = Step[];

const NO_INTERRUPTIONS: Interruption[] = [];

export const SWITCH: PlainStep = { do: "switch-module" };
export const COMPLETE_ONE: PlainStep = { do: "complete-one" };
export const COMPLETE_ALL: PlainStep = { do: "complete-all" };
export const FAIL_ALL: PlainStep = { do: "fail-all" };
export const FIRE_TIMERS: PlainStep = { do: "fire-timers" };
export const IDLE: PlainStep = { do: "idle" };
export const RESTART: PlainStep = { do: "restart" };
export const DETACH: PlainStep = { do: "detach" };

export function send(ids: string, singly = true): SendStep {
  return { do: "send", ids, singly };
}

export function cancel(level = 0, id: "m" | "o" = "m", interruptions = NO_INTERRUPTIONS): CancelStep {
  return { do: "cancel", id, level, interruptions };
}

export function isInterrupted(scenario: Scenario): boolean {
  return scenario.some((step) => step.interruptions?.length);
}

export function interruptionsOf(scenario: Scenario): Interruption[] {
  return scenario.flatMap((step) => step.interruptions ?? []);
}

/** The scenario with these interruptions in one of its steps. */
export function interrupted(scenario: Scenario, index: number, interruptions: Interruption[]): Scenario {
  return scenario.with(index, { ...scenario[index]!, interruptions });
}

export function lastCancelOf(scenario: Scenario): number {
  return scenario.findLastIndex((step) => step.do === "cancel");
}

/** A completion that brings a send, or a call down that brings completions, stays on the same processor. */
export function isReentry(point: PointKind, action: Action): boolean {
  if (point === "complete") return action === "send-match" || action === "send-other";
  return (point === "forward" || point === "send") && action === "complete-below";
}

/** The same scenario without empty sends. */
export function tidy(scenario: Scenario): Scenario {
  return scenario.filter((step) => step.do !== "send" || step.ids !== "");
}

/** The same scenario with every cancel at this level. */
export function atLevel(scenario: Scenario, level: number): Scenario {
  return scenario.map((step) => (step.do === "cancel" ? { ...step, level } : step));
}

export function repeated(steps: Step[], times: number): Step[] {
  return Array.from({ length: steps.length * times }, (_, i) => steps[i % steps.length]!);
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
