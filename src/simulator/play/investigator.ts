// Joins the model to the diagnosis. A scenario is played cheaply, with no log. If that raises an alarm, it is played
// again with the log, which the diagnosis then reads. Both plays go the same way, and count as the work of one.
import { diagnose, type Diagnosis } from "../diagnosis/diagnose.js";
import type { Entry, Log } from "../log/log.js";
import type { Alarm } from "../model/alarms.js";
import type { Scenario } from "../scenario/scenario.js";
import type { Manner, Outcome, Runner } from "./runner.js";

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
    runner.rewind(mark);
    return this.investigateFully(scenario, manner);
  }

  /** Plays a scenario with its log at once. */
  investigateFully(scenario: Scenario, manner: Manner): Investigation & { diagnosis: Diagnosis } {
    // A broken chain in a long queue must be seen when it breaks, and not only by what follows from it.
    const outcome = this.runner.play(scenario, { ...manner, keepsLog: true, checksLongQueues: true });
    return { outcome, diagnosis: this.read(scenario, manner, outcome.log) };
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
