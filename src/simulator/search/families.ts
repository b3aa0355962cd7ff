// Scenarios that grow with a few counts. The guided search turns these knobs, and knows nothing else of them.
import {
  cancel,
  FIRE_TIMERS,
  IDLE,
  repeated,
  RESTART,
  send,
  tidy,
  type Scenario,
  type Step,
} from "../scenario/scenario.js";
import type { Trials } from "./trials.js";

/**
 * The queue is `lead` others, `matches` matches, `pairs` of an other and a match, and a last match after a `gap` of others.
 * Before it come `calls` cancels that find a match, and `misses` that find none. A whole filter may first get `cycles`
 * of sends that drain, and `restarts`; have a `chain` of matches in one call; and see `ticks` of its timers.
 */
export type Knob =
  "lead" | "matches" | "pairs" | "gap" | "calls" | "misses" | "cycles" | "restarts" | "chain" | "ticks";
export type Setting = Record<Knob, number>;

export interface Family {
  knobs: Knob[];
  /** @param tail lists to put at the end of the queue. */
  build(setting: Setting, tail?: string): Scenario;
}

export const START: Setting = {
  lead: 0,
  matches: 1,
  pairs: 0,
  gap: 0,
  calls: 0,
  misses: 0,
  cycles: 0,
  restarts: 0,
  chain: 0,
  ticks: 0,
};
export const QUEUE_KNOBS: Knob[] = ["matches", "lead", "pairs", "gap"];

/** Past this many, the lists that only drain come several at a time. */
const SINGLE_CYCLES = 64;
const CYCLE = 8;

function queueOf({ lead, matches, pairs, gap }: Setting, tail: string): string {
  const afterGap = gap > 0 ? `${"o".repeat(gap)}m` : "";
  return "o".repeat(lead) + "m".repeat(matches) + "om".repeat(pairs) + afterGap + tail;
}

function earlierCancels({ calls, misses }: Setting): Step[] {
  return [...repeated([send("m"), cancel()], calls), ...repeated([cancel()], misses)];
}

export function loneFamily({ runner, shortcuts }: Trials): Family {
  return {
    knobs: shortcuts.callsAreAlike(runner.stage) ? QUEUE_KNOBS : [...QUEUE_KNOBS, "calls", "misses"],
    build: (setting, tail = "") => [...earlierCancels(setting), send(queueOf(setting, tail)), cancel()],
  };
}

export function filterFamily({ runner }: Trials, passed: number): Family {
  const lead = "o".repeat(passed);
  const drains = (size: number, times: number): Step[] => repeated([send(lead + "o".repeat(size)), IDLE], times);
  const knobs: Knob[] = [...QUEUE_KNOBS, "cycles", "chain", "calls", "misses"];
  if (runner.stage.traits.hasTimers) knobs.push("ticks");
  if (runner.stage.traits.hasRestartHandler) knobs.push("restarts");
  return {
    knobs,
    build(setting, tail = "") {
      const { cycles, restarts, chain, ticks } = setting;
      const bulk = cycles > SINGLE_CYCLES ? Math.floor(cycles / CYCLE) : 0;
      return tidy([
        ...repeated([send("o"), RESTART], restarts),
        ...drains(CYCLE, bulk),
        ...drains(1, cycles - bulk * CYCLE),
        send(lead),
        ...earlierCancels(setting),
        send("m".repeat(chain), false),
        send(queueOf(setting, tail)),
        ...repeated([FIRE_TIMERS], ticks),
        cancel(),
        send("o"),
        IDLE,
      ]);
    },
  };
}
