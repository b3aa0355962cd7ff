// Joins the model to the diagnosis. A scenario is played cheaply, with no log. If that raises an alarm, it is played
// again with the log, which the diagnosis then reads. Both plays go the same way, and count as the work of one.
import { diagnose, type Diagnosis } from "../diagnosis/diagnose.js";
import type { Entry, Log } from "../log/log.js";
import { sortsOf } from "../model/alarm-sorts.js";
import type { Alarm } from "../model/alarms.js";
import type { Scenario } from "../scenario/scenario.js";
import type { Manner, Outcome, Runner, RunnerMark } from "./runner.js";

export interface Investigation {
  outcome: Outcome;
  /** Undefined if nothing was wrong, or if the alarms were not worth looking into. */
  diagnosis: Diagnosis | undefined;
}

function isOutOfMemory({ symptom }: Alarm): boolean {
  return symptom.type === "misuse" && symptom.fault.kind === "out-of-memory";
}

/** The entries that need no history to be understood. */
function logOfMisuses({ alarms, progress }: Outcome): Log {
  const stamp = { call: undefined, processor: { index: 0, irql: 0, locks: [] } };
  const misuses = alarms.filter(({ symptom }) => symptom.type === "misuse");
  const log: Entry[] = misuses.map(({ symptom, site, role }) => ({ ...stamp, content: symptom, site, role }));
  const last = log.at(-1);
  if (last && progress) log.push({ ...last, content: { type: "cancel-broke-down", progress } });
  return log;
}

export class Investigator {
  constructor(private readonly runner: Runner) {}

  /** @param isWorthIt whether the alarms of the cheap play call for a diagnosis. */
  investigate(scenario: Scenario, manner: Manner, isWorthIt: (alarms: Alarm[]) => boolean): Investigation {
    const { runner } = this;
    const mark = runner.mark();
    const outcome = runner.play(scenario, manner);
    const { alarms } = outcome;
    if (alarms.length === 0 || !isWorthIt(alarms)) return { outcome, diagnosis: undefined };
    // The heap may still be full, so a second play would not go the same way.
    if (alarms.some(isOutOfMemory)) return { outcome, diagnosis: this.read(scenario, manner, logOfMisuses(outcome)) };
    const brief = this.replayBriefly(scenario, manner, outcome, mark);
    if (brief) return { outcome: brief, diagnosis: this.read(scenario, manner, brief.log) };
    runner.rewind(mark);
    return this.investigateFully(scenario, manner);
  }

  /** Plays a scenario with its log at once. */
  investigateFully(scenario: Scenario, manner: Manner): Investigation & { diagnosis: Diagnosis } {
    const outcome = this.playWithLog(scenario, manner);
    return { outcome, diagnosis: this.read(scenario, manner, outcome.log) };
  }

  private playWithLog(scenario: Scenario, manner: Manner): Outcome {
    // A broken chain in a long queue must be seen when it breaks, and not only by what follows from it.
    return this.runner.play(scenario, { ...manner, keepsLog: true, checksLongQueues: true });
  }

  /**
   * Plays code that did not end with few steps, and gives the outcome if the same things go wrong.
   * @param before the runner's mark from before the `first` play.
   */
  private replayBriefly(scenario: Scenario, manner: Manner, first: Outcome, before: RunnerMark): Outcome | undefined {
    const { runner } = this;
    const { budget } = runner.stage;
    if (!first.ranAway || !manner.replaysRunawayBriefly) return undefined;
    const after = runner.mark();
    runner.rewind(before);
    budget.isBrief = true;
    const outcome = this.playWithLog(scenario, manner);
    budget.isBrief = false;
    runner.rewind(after);
    return sortsOf(outcome.alarms).join() === sortsOf(first.alarms).join() ? outcome : undefined;
  }

  private read(scenario: Scenario, manner: Manner, log: Log): Diagnosis {
    const { runner } = this;
    const { traits } = runner.stage;
    const playOther = (other: Scenario, trackedList?: number): Log =>
      runner.play(other, { ...manner, keepsLog: true, survey: undefined, trackedList }).log;
    const diagnosis = diagnose({ scenario, log, traits, playOther });
    for (const trait of diagnosis.inferred) traits[trait] = true;
    return diagnosis;
  }
}
