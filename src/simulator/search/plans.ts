// The scenarios that every handler goes through, smallest first. To add a scenario, add it here.
// `passed` is how many sends a whole filter passes down before it holds one, and `lead` is that many others.
import { APC_LEVEL, DISPATCH_LEVEL, PASSIVE_LEVEL } from "../../shim/ndis.js";
import type { Traits } from "../log/traits.js";
import {
  cancel,
  COMPLETE_ALL,
  COMPLETE_ONE,
  DETACH,
  FAIL_ALL,
  FIRE_TIMERS,
  IDLE,
  lastCancelOf,
  repeated,
  RESTART,
  send,
  SWITCH,
  type Scenario,
  type Step,
} from "../scenario/scenario.js";
import { LONG_MIXED_QUEUES, LONG_QUEUE, RUNS_QUEUE, SHORT_MIXED_QUEUES, shortQueues } from "./queues.js";
import type { Shortcuts } from "./shortcuts/shortcuts.js";

const EVERY_QUEUE_UP_TO = 6;
const IN_WIDE_WINDOW_UP_TO = 3;

/** A scenario whose cancels are at PASSIVE_LEVEL, and the other levels at which to run it. */
export interface Plan {
  scenario: Scenario;
  levels: number[];
}

function plan(scenario: Scenario, levels: number[] = [DISPATCH_LEVEL]): Plan {
  return { scenario, levels: lastCancelOf(scenario) < 0 ? [] : levels };
}

function levelsFor(queue: string): number[] {
  return queue.length <= 2 ? [DISPATCH_LEVEL, APC_LEVEL] : [DISPATCH_LEVEL];
}

/** Several cancels in a row, for state that the code keeps between calls. */
function sequences(lead: string): Scenario[] {
  const first = (ids: string): Step => send(lead + ids);
  const same = cancel();
  const another = cancel(PASSIVE_LEVEL, "o");
  return [
    [same, same],
    [same, SWITCH, same],
    [same, first("m"), same],
    [first("m"), same, same],
    [first("m"), SWITCH, same],
    [first("o"), same, another],
    [first("o"), same, send("m"), same],
    [first("m"), same, send("m"), same],
    [first("m"), same, SWITCH, first("m"), same],
    [first("mo"), same, another],
    [first("om"), another, same],
    [first("om"), same, send("mo"), same],
    [first("mo"), SWITCH, first("om"), same, SWITCH, same],
    [first("momo"), same, send("om"), another, send("mo"), same, another],
  ];
}

/** A level that is kept from one call is wrong in the next. */
function changesOfLevel(lead: string): Plan[] {
  const low = cancel(PASSIVE_LEVEL);
  const high = cancel(DISPATCH_LEVEL);
  return [plan([send(`${lead}m`), low, send("m"), high], []), plan([send(`${lead}m`), high, send("m"), low], [])];
}

export const LONE_PLANS: Plan[] = [
  ...shortQueues(EVERY_QUEUE_UP_TO).map((queue) => plan([send(queue), cancel()], levelsFor(queue))),
  ...sequences("").map((scenario) => plan(scenario)),
  ...changesOfLevel(""),
];

/** @param passed undefined for a lone handler. */
function planForLonger(queue: string, passed: number | undefined): Plan {
  const levels = queue === LONG_QUEUE ? [DISPATCH_LEVEL] : [DISPATCH_LEVEL, APC_LEVEL];
  if (passed === undefined) return plan([send(queue), cancel()], levels);
  return plan([send("o".repeat(passed) + queue, false), cancel(), send("o")], levels);
}

/** Stands in for the long queues, for a lone handler that may not need them. */
export const RUNS_PLAN: Plan = planForLonger(RUNS_QUEUE, undefined);

export function middlingPlans(passed: number | undefined): Plan[] {
  return SHORT_MIXED_QUEUES.map((queue) => planForLonger(queue, passed));
}

export function longPlans(passed: number | undefined): Plan[] {
  return [LONG_QUEUE, ...LONG_MIXED_QUEUES].map((queue) => planForLonger(queue, passed));
}

/** Ever more sends, singly and in a chain, to learn how many a filter passes on before it holds one. */
export const FILTER_PROBES: Scenario[] = [4, 40, 1_100].flatMap((count) => {
  const ids = "om".repeat(count / 2);
  return [[send(ids)], [send(ids, false)]];
});

function withoutCancel(lead: string): Plan[] {
  const sends = ["m", "mo", "momn"].flatMap((ids) => [send(lead + ids), send(lead + ids, false)]);
  return [
    plan([]),
    ...sends.flatMap((step) => [plan([step]), plan([step, IDLE])]),
    plan([send(`${lead}mo`), FIRE_TIMERS, COMPLETE_ONE, COMPLETE_ONE]),
  ];
}

/** @param turn the queue's place among all the queues. */
function plansForQueue(queue: string, turn: number, lead: string, shortcuts: Shortcuts): Plan[] {
  const single = plan([send(lead + queue), cancel(), send("o"), IDLE], levelsFor(queue));
  const chained = plan([send("m".repeat(lead.length) + queue, false), cancel()]);
  // The two lowest bits of the turn are the queue's last two lists, so each ending comes both ways.
  if (shortcuts.arrivalWasTried(queue.length)) return [turn % 2 === (turn >> 1) % 2 ? single : chained];
  const plans = [single, chained];
  if (queue.length <= 3)
    plans.push(plan([send(`${lead}o${queue}`), COMPLETE_ONE, FIRE_TIMERS, cancel(), COMPLETE_ALL, send("m")]));
  if (queue.length <= 2) plans.push(plan([send(lead + queue), cancel(), IDLE, send(`${lead}om`), cancel(), IDLE]));
  return plans;
}

/** Pauses and detaches, with lists queued and below, and timers that fire again before anything has completed. */
function detaches(lead: string): Scenario[] {
  const both = send(`${lead}om`);
  const more = send("om");
  return [
    [DETACH],
    [both, DETACH],
    ...[1, 2, 3, 4, 6].map((ticks) => [both, ...repeated([FIRE_TIMERS], ticks)]),
    [both, FIRE_TIMERS, more, DETACH],
    [both, SWITCH, both, DETACH, SWITCH, cancel(), more, IDLE],
    [SWITCH, both, SWITCH, both, DETACH, SWITCH, more, cancel(), IDLE, more],
  ];
}

function restarts(lead: string): Scenario[] {
  const both = send(`${lead}om`);
  const more = send("om");
  return [
    [send("o"), RESTART, IDLE, send("o")],
    [both, RESTART, both, cancel(), IDLE],
    [both, FIRE_TIMERS, more, RESTART, both, FIRE_TIMERS, more, cancel(), RESTART, both, IDLE],
    [both, cancel(), RESTART, both, FIRE_TIMERS, cancel(), DETACH],
    [SWITCH, both, SWITCH, both, RESTART, SWITCH, cancel(), more, IDLE],
  ];
}

/** Sends that fail below, before a cancel and after one. */
function failures(lead: string): Scenario[] {
  return [
    [send(`${lead}om`), FIRE_TIMERS, FAIL_ALL, IDLE],
    [send(`${lead}om`), FIRE_TIMERS, send("mo"), FAIL_ALL, cancel(), FIRE_TIMERS, FAIL_ALL, send("om"), IDLE],
  ];
}

/** Those without a cancel come first, so that a fault of the send or pause path is known as such. */
export function filterPlans(passed: number, traits: Traits, shortcuts: Shortcuts): Plan[] {
  const lead = "o".repeat(passed);
  const queues = shortQueues(shortcuts.windowIsWide(passed) ? IN_WIDE_WINDOW_UP_TO : EVERY_QUEUE_UP_TO);
  const others: Scenario[] = [
    // A filter may hold only what has come back from below.
    [send(`${lead}omo`), COMPLETE_ALL, cancel(), IDLE],
    ...sequences(lead).map((scenario) => [...scenario, IDLE]),
    ...detaches(lead),
    ...(traits.hasRestartHandler ? restarts(lead) : []),
    ...failures(lead),
  ];
  return [
    ...withoutCancel(lead),
    plan([cancel()], levelsFor("")),
    ...queues.flatMap((queue, turn) => plansForQueue(queue, turn, lead, shortcuts)),
    ...others.map((scenario) => plan(scenario)),
    ...changesOfLevel(lead),
  ];
}
