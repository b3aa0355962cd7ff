// Reduces the faults that the two halves saw to one for each mistake.
import { lookUp } from "../../rules/index.js";
import type { Effect } from "../../rules/rule.js";
import type { StaticFault } from "../results/examination.js";
import type { Fault, Place, Role } from "../results/faults.js";
import type { Witness } from "../results/simulation.js";
import type { RuleId } from "../results/types.js";

/** A fault from either half. It has just one of `witness` and `analysed`. */
export interface Sighting {
  fault: Fault;
  at: Place;
  role: Role;
  witness?: Witness;
  analysed?: StaticFault;
}

/** What stands for a group of sightings. It has a `witness` and is `analysed` if any of them does or is. */
export interface Mistake extends Sighting {
  /** It shows only when a call is interrupted. */
  isRace: boolean;
}

/** What is known of the handler as a whole. */
export type Behaviour = Pick<Effect, "readId" | "tookMatch" | "gaveBack">;

/** A mistake of these rules in one handler of a whole filter says nothing of its other handlers. */
const PER_HANDLER: RuleId[] = ["spin-lock", "nbl-ownership", "irql"];

function keyOf({ fault, at }: Sighting): string {
  return `${fault.kind} ${at.file} ${at.start}`;
}

/** The same for sightings that are one mistake. */
export function groupOf(sighting: Sighting): string {
  const { fault, role } = sighting;
  const { rule, message } = lookUp(fault.kind);
  const group = typeof message.group === "function" ? message.group(fault) : message.group;
  if (group === undefined) return keyOf(sighting);
  const isPerHandler = !message.isShared && PER_HANDLER.includes(rule.id);
  return `${rule.id} ${group} ${isPerHandler ? role : ""}`;
}

function needsRace({ fault, witness }: Sighting): boolean {
  return witness?.shownBy.needs !== undefined && lookUp(fault.kind).message.raceHelp !== null;
}

function isError({ fault }: Sighting): boolean {
  const { rule, message } = lookUp(fault.kind);
  return (message.severity ?? rule.severity) === "error";
}

function sizeOf({ witness }: Sighting): number {
  return witness?.shownBy.size ?? Number.MAX_SAFE_INTEGER;
}

/** Crashes in several places are one finding, which costs all that any of them does. */
function stopsOf(group: Sighting[]): Witness["stops"] {
  const stops = [...new Set(group.flatMap(({ witness }) => witness?.stops ?? []))];
  return stops.length > 0 ? stops : undefined;
}

function isSameEvent(a: Fault, b: Fault): boolean {
  if (a.kind !== b.kind) return false;
  return !("callee" in a && "callee" in b) || a.callee === b.callee;
}

/** The place is the one that the analysis proved, if any, since it knows the best; otherwise the smallest scenario's. */
function mistakeOf(group: Sighting[]): Mistake {
  const rankOf = ({ fault }: Sighting): number => lookUp(fault.kind).rank;
  const ranked = group.toSorted((a, b) => sizeOf(a) - sizeOf(b) || rankOf(a) - rankOf(b));
  const lead = ranked.find(({ analysed }) => analysed) ?? ranked[0]!;
  const witnesses = ranked.flatMap(({ witness }) => witness ?? []);
  const witness = witnesses.find(({ fault }) => fault.kind === lead.fault.kind) ?? witnesses[0];
  if (!witness) return { ...lead, isRace: false };
  // The simulator's words are the better, since it has names for the lists.
  const fault = isSameEvent(witness.fault, lead.fault) ? witness.fault : lead.fault;
  return { ...lead, fault, witness: { ...witness, stops: stopsOf(ranked) }, isRace: false };
}

/** A fault in a helper that the cancel handler shares with another handler is one fault, and the cancel handler's. */
function withoutSharedRepeats(sightings: Sighting[]): Sighting[] {
  const inCancel = new Set(sightings.filter(({ witness, role }) => witness && role === "cancel").map(keyOf));
  return sightings.filter((sighting) => sighting.role === "cancel" || !inCancel.has(keyOf(sighting)));
}

function explains(cause: Sighting, effect: Sighting, behaviour: Behaviour): boolean {
  const { message } = lookUp(cause.fault.kind);
  const { fault, witness } = effect;
  if (!message.explains?.includes(fault.kind)) return false;
  const crossesHandlers = message.spoilsQueue ?? lookUp(fault.kind).message.isShared;
  if (cause.role !== effect.role && !crossesHandlers) return false;
  return !message.spares?.({ fault, lists: witness?.shownBy.lists, ...behaviour });
}

/** The sightings that do not follow from another. A race is never taken for the cause of anything. */
function withoutEffects(sightings: Sighting[], behaviour: Behaviour): Sighting[] {
  const comesFirst = (a: Sighting, b: Sighting): boolean =>
    (sizeOf(a) - sizeOf(b) || sightings.indexOf(a) - sightings.indexOf(b)) <= 0;
  const isCauseOf = (cause: Sighting, effect: Sighting): boolean => {
    if (needsRace(cause) || !explains(cause, effect, behaviour)) return false;
    // Of two that explain each other, the one with the smaller case is the cause.
    const isMutual = !needsRace(effect) && explains(effect, cause, behaviour);
    return !isMutual || !comesFirst(effect, cause);
  };
  return sightings.filter((effect) => !sightings.some((cause) => isCauseOf(cause, effect)));
}

/** One race can break the rules in many ways, depending on who wins it, so only the smallest is reported. */
function raceAmong(causes: Sighting[], calm: Sighting[]): Mistake[] {
  if (calm.some(({ fault, witness }) => witness && lookUp(fault.kind).message.explainsRaces)) return [];
  const calmGroups = new Set(calm.map(groupOf));
  const races = causes.filter((cause) => needsRace(cause) && !calmGroups.has(groupOf(cause)));
  races.sort((a, b) => sizeOf(a) - sizeOf(b));
  const race = races.find(isError) ?? races[0];
  return race ? [{ ...race, isRace: true }] : [];
}

export function merge(all: Sighting[], behaviour: Behaviour): Mistake[] {
  const sightings = withoutSharedRepeats(all);
  const causes = withoutEffects(sightings, behaviour);
  const groups = new Map<string, Sighting[]>();
  for (const cause of causes) {
    if (needsRace(cause)) continue;
    const key = groupOf(cause);
    groups.set(key, [...(groups.get(key) ?? []), cause]);
  }
  const calm = sightings.filter((sighting) => !needsRace(sighting));
  return [...[...groups.values()].map(mistakeOf), ...raceAmong(causes, calm)];
}
