// Reduces the faults that the two halves saw to one for each mistake.
import { lookUp } from "../../rules/index.js";
import type { Message } from "../../rules/rule.js";
import type { StaticFault } from "../results/examination.js";
import type { Facts } from "../results/faults.js";
import type { Witness } from "../results/simulation.js";
import type { RuleId } from "../results/types.js";

/** A fault from either half; a simulated one has its witness. */
export interface Sighting extends StaticFault {
  witness?: Witness;
}

export interface Mistake extends Sighting {
  isStatic: boolean;
  /** It shows only when the cancel is interrupted. */
  isRace?: boolean;
}

/** One race can break these rules in many ways, depending on who wins it. */
const RACE_RULES: RuleId[] = [
  "match-cancel-id",
  "unlink-matches",
  "complete-aborted",
  "nbl-ownership",
  "crash",
  "termination",
];

export function say(words: Message["help"], facts: Facts): string | undefined {
  return typeof words === "function" ? words(facts) : words;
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
  const group = say(message.group, facts);
  const isPerHandler = rule.id === "spin-lock" || rule.id === "nbl-ownership" || rule.id === "irql";
  return group === undefined ? keyOf(sighting) : `${rule.id} ${group} ${isPerHandler ? roleOf(sighting) : ""}`;
}

function needsRace({ kind, witness }: Sighting): boolean {
  if (!witness?.shownBy.isInterrupted) return false;
  return RACE_RULES.includes(lookUp(kind).rule.id) || kind === "forward-id" || kind === "forward-handle";
}

function size({ witness }: Sighting): number {
  return witness?.shownBy.size ?? Number.MAX_SAFE_INTEGER;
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
    witness: simulated?.witness,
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

export function merge(all: Sighting[], tookMatch: boolean): Mistake[] {
  const sightings = withoutSharedRepeats(all);
  const explains = (cause: Sighting, effect: Sighting): boolean => {
    const { message } = lookUp(cause.kind);
    const reaches = roleOf(cause) === roleOf(effect) || message.spoilsQueue === true;
    const effects = [...(message.explains ?? []), ...(tookMatch ? [] : (message.explainsIfNoMatchTaken ?? []))];
    return reaches && effects.includes(effect.kind);
  };
  const plain = sightings.filter((sighting) => !needsRace(sighting));
  const causes = sightings.filter((effect) => !plain.some((cause) => explains(cause, effect)));

  const groups = new Map<string, Sighting[]>();
  for (const sighting of causes.filter((cause) => !needsRace(cause)))
    groups.set(groupOf(sighting), [...(groups.get(groupOf(sighting)) ?? []), sighting]);
  const mistakes = [...groups.values()].map(lead);

  const known = new Set(plain.map(groupOf));
  const [race] = causes
    .filter((cause) => needsRace(cause) && !known.has(groupOf(cause)))
    .sort((a, b) => size(a) - size(b));
  return race ? [...mistakes, { ...race, isStatic: false, isRace: true }] : mistakes;
}
