// The run judges the static rules. A static finding goes when the simulator has played its case, could have seen the
// fault, and has not.
import { lookUp } from "../../rules/index.js";
import type { StaticFault } from "../results/examination.js";
import type { Simulation } from "../results/simulation.js";
import type { RuleId } from "../results/types.js";
import { groupOf, type Sighting } from "./merge.js";

/** The faults of these rules do not rest on what the queue is like. */
const OF_CONTROL_FLOW: RuleId[] = ["forward-cancel", "irql", "spin-lock"];

/** The simulator ran the same queue at the same level to its end, and saw nothing of that rule. */
function isRefutedFromEntry({ kind, entry }: StaticFault, { playedEntries }: Simulation): boolean {
  const played = playedEntries.find(({ queue, irql }) => queue === entry?.queue && irql === entry?.irql);
  return played !== undefined && !played.kinds.some((seen) => lookUp(seen).rule === lookUp(kind).rule);
}

/**
 * The analysis had to assume what the context holds. Once the simulator has seen the filter's real queues, a fault of
 * the queue that it does not bear out rests on a queue that cannot occur.
 */
function isRefutedAssumption({ kind }: StaticFault, simulation: Simulation): boolean {
  if (!simulation.tookMatch || simulation.unknown || simulation.unjudged) return false;
  return kind !== "direct-read" && !OF_CONTROL_FLOW.includes(lookUp(kind).rule.id);
}

/** The static sightings that the run has refuted. One that any scenario bears out is never among them. */
export function refutedAmong(sightings: Sighting[], simulation: Simulation): Sighting[] {
  const borneOut = new Set(sightings.filter(({ witness }) => witness).map(groupOf));
  return sightings.filter((sighting) => {
    const { analysed } = sighting;
    if (!analysed?.entry || borneOut.has(groupOf(sighting))) return false;
    if (analysed.entry.queue === undefined) return isRefutedAssumption(analysed, simulation);
    return isRefutedFromEntry(analysed, simulation);
  });
}
