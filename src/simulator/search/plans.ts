// The scenarios that every handler goes through, smallest first. To add a scenario, add it here.
import { APC_LEVEL, DISPATCH_LEVEL, PASSIVE_LEVEL } from "../../shim/ndis.js";
import {
  cancel,
  COMPLETE_ALL,
  COMPLETE_ONE,
  DETACH,
  FIRE_TIMERS,
  IDLE,
  repeated,
  RESTART,
  send,
  SWITCH,
  type Scenario,
  type Step,
} from "../scenario/scenario.js";

const EVERY_QUEUE_UP_TO = 6;
export const RACE_QUEUE_UP_TO = 3;

/** A scenario whose cancels are at PASSIVE_LEVEL, and the other levels at which to run it if they could matter. */
export interface Plan {
  scenario: Scenario;
  levels: number[];
}

function plan(scenario: Scenario, levels: number[] = [DISPATCH_LEVEL]): Plan {
  return { scenario, levels };
}

/** Every string of `m` and `o` up to a length, shortest first. */
export function queuesUpTo(length: number): string[] {
  const queues = [""];
  for (let i = 0; queues[i]!.length < length; i++) queues.push(`${queues[i]}m`, `${queues[i]}o`);
  return queues;
}

/** Replaces each `o` with one of the five kinds of other, so that each kind comes in each position. */
function withNearMisses(queue: string, seed: number): string {
  return queue.replace(/o/g, (_, at: number) => "nlhto"[(seed + at) % 5]!);
}

/**
 * 1,000 lists: 559 matches and 441 others, with long runs of each. The matches crowd the front,
 * so that a handler which starts again from the head after each one stays cheap to run.
 */
export const LONG_QUEUE = [
  "m".repeat(270),
  `o${"m".repeat(27)}`.repeat(10),
  "nlht".repeat(5),
  "omoomooomm".repeat(4),
  "o".repeat(300),
  `${"o".repeat(29)}m`.repeat(3),
].join("");

/** The same pattern with short runs, for code that cannot count. */
const MIDDLING_QUEUE = `${"m".repeat(12)}ommmommmnlhtomoomooomm${"o".repeat(12)}ooomooom`;

/** Several cancels in a row, for state that the code keeps between calls. */
function sequences(lead: string): Scenario[] {
  const first = (ids: string): Step => send(lead + ids);
  const [same, another] = [cancel(), cancel(PASSIVE_LEVEL, "o")];
  return [
    [same, same],
    [same, SWITCH, same],
    [same, first("m"), same],
    [first("m"), same, same],
    [first("m"), SWITCH, same],
    [first("o"), same, another],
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
  const [low, high] = [cancel(PASSIVE_LEVEL), cancel(DISPATCH_LEVEL)];
  return [plan([send(`${lead}m`), low, send("m"), high], []), plan([send(`${lead}m`), high, send("m"), low], [])];
}

/** Each queue once. A single other comes before a single match, since what is done with it says what "picked" means. */
function shortQueues(longest: number): string[] {
  const [, , , ...longer] = queuesUpTo(longest);
  return ["", "o", "m", ..."nlht", ...longer.map((queue, i) => (queue.length > 2 ? withNearMisses(queue, i) : queue))];
}

function levelsFor(queue: string): number[] {
  return queue.length <= 2 ? [DISPATCH_LEVEL, APC_LEVEL] : [DISPATCH_LEVEL];
}

export const LONE_PLANS: Plan[] = [
  ...shortQueues(EVERY_QUEUE_UP_TO).map((queue) => plan([send(queue), cancel()], levelsFor(queue))),
  ...sequences("").map((scenario) => plan(scenario)),
  ...changesOfLevel(""),
];

export const MIDDLING_SCENARIO: Scenario = [send(MIDDLING_QUEUE), cancel()];
export const LONG_SCENARIO: Scenario = [send(LONG_QUEUE), cancel()];

/** Ever more sends, singly and in a chain, to learn how many a filter passes on before it holds one. */
export const FILTER_PROBES: Scenario[] = [4, 40, 1_100].flatMap((count) => {
  const ids = "om".repeat(count / 2);
  return [[send(ids)], [send(ids, false)]];
});

/** Pauses, restarts and detaches, with lists queued and below. */
function lives(lead: string, restarts: boolean): Scenario[] {
  const [both, more] = [send(`${lead}om`), send("om")];
  const detaches = [
    [DETACH],
    [both, DETACH],
    ...[1, 2, 3, 4, 6].map((ticks) => [both, ...repeated([FIRE_TIMERS], ticks)]),
    [both, FIRE_TIMERS, more, DETACH],
    [both, SWITCH, both, DETACH, SWITCH, cancel(), more, IDLE],
    [SWITCH, both, SWITCH, both, DETACH, SWITCH, more, cancel(), IDLE, more],
  ];
  if (!restarts) return detaches;
  return [
    ...detaches,
    [send("o"), RESTART, IDLE, send("o")],
    [both, RESTART, both, cancel(), IDLE],
    [both, FIRE_TIMERS, more, RESTART, both, FIRE_TIMERS, more, cancel(), RESTART, both, IDLE],
    [both, cancel(), RESTART, both, FIRE_TIMERS, cancel(), DETACH],
    [SWITCH, both, SWITCH, both, RESTART, SWITCH, cancel(), more, IDLE],
  ];
}

/**
 * The scenarios for a filter that holds sends once `passed` have gone down.
 * Those without a cancel come first, so that a fault of the send or pause path is known as such.
 */
export function filterPlans(passed: number, restarts: boolean): Plan[] {
  const lead = "o".repeat(passed);
  const plans = [plan([])];
  for (const ids of ["m", "mo", "momn"]) {
    for (const singly of [true, false])
      plans.push(plan([send(lead + ids, singly)]), plan([send(lead + ids, singly), IDLE]));
  }
  plans.push(plan([send(`${lead}mo`), FIRE_TIMERS, COMPLETE_ONE, COMPLETE_ONE]), plan([cancel()], levelsFor("")));
  // A filter may hold only what has come back from below.
  const afterReturn = [send(`${lead}omo`), COMPLETE_ALL, cancel(), IDLE];
  shortQueues(passed > 16 ? 3 : EVERY_QUEUE_UP_TO).forEach((queue, index) => {
    const single = plan([send(lead + queue), cancel(), send("o"), IDLE], levelsFor(queue));
    const chained = plan([send("m".repeat(passed) + queue, false), cancel()]);
    // A longer queue comes in one of the two ways, by turns.
    if (queue.length > 4) return plans.push(index % 2 === (index >> 1) % 2 ? single : chained);
    plans.push(single, chained);
    if (queue.length > 3) return;
    plans.push(plan([send(`${lead}o${queue}`), COMPLETE_ONE, FIRE_TIMERS, cancel(), COMPLETE_ALL, send("m")]));
    if (queue.length < 3) plans.push(plan([send(lead + queue), cancel(), IDLE, send(`${lead}om`), cancel(), IDLE]));
  });
  const others = [afterReturn, ...sequences(lead).map((scenario) => [...scenario, IDLE]), ...lives(lead, restarts)];
  return [...plans, ...others.map((scenario) => plan(scenario)), ...changesOfLevel(lead)];
}

export function longFilterScenario(passed: number): Scenario {
  return [send("o".repeat(passed) + LONG_QUEUE, false), cancel(), send("o")];
}
