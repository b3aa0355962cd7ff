// The scenarios that every handler goes through, smallest first. To add a scenario, add it here.
import { APC_LEVEL, DISPATCH_LEVEL, PASSIVE_LEVEL } from "../../shim/ndis.js";
import { cancel, send, type Scenario, type Step } from "../scenario/scenario.js";

const EVERY_QUEUE_UP_TO = 6;
export const RACE_QUEUE_UP_TO = 3;

const SWITCH: Step = { do: "switch-module" };
const IDLE: Step = { do: "idle" };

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

/** Several cancels in a row, for state that the code keeps between calls. */
function sequences(lead: string, level: number): Scenario[] {
  const first = (ids: string): Step => send(lead + ids);
  const [same, another] = [cancel(level), cancel(level, "o")];
  const otherLevel = cancel(level === PASSIVE_LEVEL ? DISPATCH_LEVEL : PASSIVE_LEVEL);
  return [
    [same, same],
    [same, SWITCH, same],
    [same, first("m"), same],
    [first("m"), same, same],
    [first("m"), SWITCH, same],
    [first("o"), same, another],
    [first("m"), same, send("m"), same],
    [first("m"), same, send("m"), otherLevel],
    [first("m"), same, SWITCH, first("m"), same],
    [first("mo"), same, another],
    [first("om"), another, same],
    [first("om"), same, send("mo"), same],
    [first("mo"), SWITCH, first("om"), same, SWITCH, same],
    [first("momo"), same, send("om"), another, send("mo"), same, another],
  ];
}

function shortQueues(): Scenario[] {
  const scenarios: Scenario[] = [];
  queuesUpTo(EVERY_QUEUE_UP_TO).forEach((queue, index) => {
    const mixed = queue.length > 2 ? withNearMisses(queue, index) : queue;
    scenarios.push([send(queue), cancel(PASSIVE_LEVEL)], [send(mixed), cancel(DISPATCH_LEVEL)]);
    if (queue.length <= 2) scenarios.push([send(queue), cancel(APC_LEVEL)]);
    if (queue !== "o") return;
    for (const other of "nlht")
      scenarios.push([send(other), cancel(PASSIVE_LEVEL)], [send(other), cancel(DISPATCH_LEVEL)]);
  });
  return scenarios;
}

export const LONE_SCENARIOS: Scenario[] = [...shortQueues(), ...sequences("", PASSIVE_LEVEL)];

/** Code that keeps no state does nothing in these that it has not done in a single cancel at this level. */
export const STATEFUL_SCENARIOS: Scenario[] = sequences("", DISPATCH_LEVEL);

export const LONG_SCENARIO: Scenario = [send(LONG_QUEUE), cancel(PASSIVE_LEVEL)];

/** Ever more sends, singly and in a chain, to learn how many a filter passes on before it holds one. */
export const FILTER_PROBES: Scenario[] = [4, 40, 1_100].flatMap((count) => {
  const ids = "om".repeat(count / 2);
  return [[send(ids)], [send(ids, false)]];
});

/**
 * The scenarios for a filter that holds sends once `passed` have gone down.
 * Those without a cancel come first, so that a fault of the send or pause path is known as such.
 */
export function filterScenarios(passed: number): Scenario[] {
  const lead = "o".repeat(passed);
  const longest = passed > 16 ? 3 : EVERY_QUEUE_UP_TO;
  const scenarios: Scenario[] = [[]];
  for (const ids of ["m", "mo", "momn"]) {
    for (const singly of [true, false]) scenarios.push([send(lead + ids, singly)], [send(lead + ids, singly), IDLE]);
  }
  scenarios.push([cancel(PASSIVE_LEVEL)], [cancel(APC_LEVEL)], [cancel(DISPATCH_LEVEL)]);
  for (const other of "nlht") scenarios.push([send(lead + other), cancel()]);
  queuesUpTo(longest).forEach((queue, index) => {
    const mixed = "m".repeat(passed) + withNearMisses(queue, index);
    scenarios.push(
      [send(lead + queue), cancel(PASSIVE_LEVEL), send("o"), IDLE],
      [send(mixed, false), cancel(DISPATCH_LEVEL)],
    );
    if (queue.length > 3) return;
    scenarios.push(
      [send(lead + queue), cancel(APC_LEVEL), IDLE, send("om"), IDLE],
      [
        send(`${lead}o${queue}`),
        { do: "complete-one" },
        { do: "fire-timers" },
        cancel(),
        { do: "complete-all" },
        send("m"),
      ],
    );
  });
  scenarios.push(
    ...sequences(lead, PASSIVE_LEVEL).map((scenario) => [...scenario, IDLE]),
    ...sequences(lead, DISPATCH_LEVEL),
  );
  return scenarios;
}

export function longFilterScenario(passed: number): Scenario {
  return [send("o".repeat(passed) + LONG_QUEUE, false), cancel(PASSIVE_LEVEL), send("o")];
}
