// Plays the entry states from which the static rules found their faults, so that the run can judge those findings.
import type { EntryState } from "../../results/events.js";
import type { PlayedEntry } from "../../results/simulation.js";
import { cancel, send, tidy } from "../scenario/scenario.js";
import type { Trials } from "./trials.js";

/** Gives those that ran to their end with every list in its place. In any other, a fault may have gone unseen. */
export function playEntries(trials: Trials, entries: EntryState[]): PlayedEntry[] {
  const played: PlayedEntry[] = [];
  for (const { queue, irql } of entries) {
    if (queue === undefined) continue;
    const scenario = tidy([send(queue), cancel(irql)]);
    trials.current = scenario;
    const { outcome, diagnosis } = trials.investigator.investigateFully(scenario, trials.manner());
    trials.witnesses.keep(scenario, diagnosis, true);
    if (outcome.isHalted || outcome.hasDoubts || diagnosis.misplacedAt !== undefined) continue;
    played.push({ queue, irql, kinds: diagnosis.conclusions.map(({ blame }) => blame.fault.kind) });
  }
  return played;
}
