// Reduces the faults that the two halves saw to one for each mistake.
import { lookUp } from "../../rules/index.js";
import type { Effect } from "../../rules/rule.js";
import type { StaticFault } from "../results/examination.js";
import type { Witness } from "../results/simulation.js";

/** A fault from either half; a simulated one has its witness. */
export interface Sighting extends StaticFault {
  witness?: Witness;
}

export interface Mistake extends Sighting {
  isStatic: boolean;
  /** It shows only when a call is interrupted. */
  isRace?: boolean;
}

function roleOf({ facts }: Sighting): string {
  return facts.role ?? "cancel";
}

function keyOf({ kind, at }: Sighting): string {
  return `${kind} ${at.file} ${at.start}`;
}

function groupOf(sighting: Sighting): string {
  const { kind, facts } = sighting;
  const { rule, message } = lookUp(kind);
  const group = typeof message.group === "function" ? message.group(facts) : message.group;
  const isPerHandler = !message.isShared && ["spin-lock", "nbl-ownership", "irql"].includes(rule.id);
  return group === undefined ? keyOf(sighting) : `${rule.id} ${group} ${isPerHandler ? roleOf(sighting) : ""}`;
}

function needsRace({ kind, witness }: Sighting): boolean {
  return witness?.shownBy.needs !== undefined && lookUp(kind).message.raceHelp !== null;
}

function isError({ kind }: Sighting): boolean {
  const { rule, message } = lookUp(kind);
  return (message.severity ?? rule.severity) === "error";
}

function size({ witness }: Sighting): number {
  return witness?.shownBy.size ?? Number.MAX_SAFE_INTEGER;
}

/** Crashes in several places are one finding, which costs all that any of them does. */
function stopsOf(group: Sighting[]): Witness["stops"] {
  const stops = [...new Set(group.flatMap(({ witness }) => witness?.stops ?? []))];
  return stops.length > 0 ? stops : undefined;
}

/** What the analysis proved, if anything, since it knows the best place; otherwise the smallest scenario. */
function lead(group: Sighting[]): Mistake {
  const ranked = group.toSorted((a, b) => size(a) - size(b) || lookUp(a.kind).rank - lookUp(b.kind).rank);
  const first = ranked.find(({ witness }) => !witness) ?? ranked[0]!;
  const { kind } = first;
  const simulated = [...ranked.filter((sighting) => sighting.kind === kind), ...ranked].find(({ witness }) => witness);
  const isSameEvent = simulated?.kind === kind && (simulated.facts.name === first.facts.name || !first.facts.name);
  return {
    ...first,
    facts: isSameEvent ? simulated.facts : first.facts,
    witness: simulated && { ...simulated.witness!, stops: stopsOf(ranked) },
    isStatic: group.some(({ witness }) => !witness),
  };
}

/** A fault in a helper that the cancel handler shares with another handler is one fault, and the cancel handler's. */
function withoutSharedRepeats(sightings: Sighting[]): Sighting[] {
  const inCancel = new Set(
    sightings.filter((sighting) => sighting.witness && roleOf(sighting) === "cancel").map(keyOf),
  );
  return sightings.filter((sighting) => roleOf(sighting) === "cancel" || !inCancel.has(keyOf(sighting)));
}

export function merge(all: Sighting[], handler: Pick<Effect, "readId" | "tookMatch" | "gaveBack">): Mistake[] {
  const sightings = withoutSharedRepeats(all);
  const explains = (cause: Sighting, effect: Sighting): boolean => {
    const { message } = lookUp(cause.kind);
    const { kind, facts, witness } = effect;
    const reaches = roleOf(cause) === roleOf(effect) || (message.spoilsQueue ?? lookUp(kind).message.isShared);
    if (!reaches || !message.explains?.includes(kind)) return false;
    return !message.spares?.({ kind, facts, lists: witness?.shownBy.lists, ...handler });
  };
  const plain = sightings.filter((sighting) => !needsRace(sighting));
  // Of two that explain each other, the one with the smaller case is the cause.
  const isCauseOf = (cause: Sighting, effect: Sighting): boolean =>
    explains(cause, effect) &&
    !(
      plain.includes(effect) &&
      explains(effect, cause) &&
      (size(effect) - size(cause) || sightings.indexOf(effect) - sightings.indexOf(cause)) <= 0
    );
  const causes = sightings.filter((effect) => !plain.some((cause) => isCauseOf(cause, effect)));

  const groups = new Map<string, Sighting[]>();
  for (const sighting of causes.filter((cause) => !needsRace(cause)))
    groups.set(groupOf(sighting), [...(groups.get(groupOf(sighting)) ?? []), sighting]);
  const mistakes = [...groups.values()].map(lead);

  const known = new Set(plain.map(groupOf));
  const races = causes
    .filter((cause) => needsRace(cause) && !known.has(groupOf(cause)))
    .sort((a, b) => size(a) - size(b));
  // One race can break the rules in many ways, depending on who wins it.
  const race = races.find(isError) ?? races[0];
  return race ? [...mistakes, { ...race, isStatic: false, isRace: true }] : mistakes;
}
