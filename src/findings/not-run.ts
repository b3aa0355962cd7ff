// The warning `not-run`: which part of a handler's check was not done, and why.
import type { ExaminedSubject, StaticFault } from "../results/examination.js";
import type { Obstacle, Place } from "../results/faults.js";
import type { Branch } from "../results/program.js";
import type { Simulation, Unknown } from "../results/simulation.js";

/** Puts a site into words, such as ", at send.c:12". */
type Where = (site: number) => string;

function explain({ words, role, site }: Unknown, where: Where): string {
  const part = role === "DriverEntry" ? "call of DriverEntry" : `${role} handler`;
  return `${words} That is in the ${part}${where(site)}.`;
}

/** Why no cancel met a queued list. Undefined if one did, or if a filter held sends and an error says what became of them. */
function whyNeverMet(simulation: Simulation, where: Where): Obstacle | undefined {
  const { heldSends, seen, gaveBack, unknown, unstarted, witnesses } = simulation;
  if (seen.match || gaveBack) return undefined;
  if (unknown) return { cause: "unknown", explanation: explain(unknown, where), isCutShort: false };
  if (unstarted) return { cause: "unknown", explanation: unstarted, isCutShort: false };
  if (heldSends) return undefined;
  const faults = witnesses.map(({ fault }) => fault);
  if (faults.some((fault) => fault.kind === "never-finished" && fault.role === "restart")) return { cause: "restart" };
  const breakdowns = ["throws", "bad-memory", "out-of-stack", "out-of-memory", "endless", "waits-for-ever"];
  return { cause: faults.some(({ kind }) => breakdowns.includes(kind)) ? "breakdown" : "idle" };
}

/** What was left of scenarios that did run. */
function whatWasLeft({ unknown, unjudged, unstarted }: Simulation, where: Where): Obstacle | undefined {
  if (unstarted !== undefined) return undefined;
  if (unknown?.role === "cancel") return { cause: "unknown", explanation: explain(unknown, where), isCutShort: true };
  if (unjudged) return { cause: "outside", explanation: `${unjudged.words}${where(unjudged.site)}.` };
  return unknown && { cause: "given-up", explanation: explain(unknown, where) };
}

/** Whether the send path has code that would keep a list, and none of it ran. */
function keepsUnseen({ mayKeepSends }: ExaminedSubject, branches: Branch[], hits: number[]): boolean {
  return mayKeepSends === true && !branches.some(({ kind }, index) => kind === "keep" && hits[index] === 1);
}

/** All of the warning but its obstacle. */
export function warningFor({ handlers, anchors }: ExaminedSubject): { kind: "not-run"; handler: string; at: Place } {
  const [handler] = handlers;
  return { kind: "not-run", handler: handler?.name ?? "The filter", at: handler?.at ?? anchors.send };
}

/** @param simulation undefined if the simulator was not given the code. */
export function notRun(
  subject: ExaminedSubject,
  simulation: Simulation | undefined,
  branches: Branch[],
  where: Where,
): StaticFault | undefined {
  if (simulation?.problem || (!simulation && !subject.unrunnable)) return undefined;
  const warning = warningFor(subject);
  const left = simulation && whatWasLeft(simulation, where);
  if (left && left.cause !== "given-up") return { ...warning, obstacle: left };

  const unmet = simulation ? whyNeverMet(simulation, where) : subject.unrunnable;
  if (unmet && subject.hasQueueCode) return { ...warning, obstacle: unmet };
  if (unmet && keepsUnseen(subject, branches, simulation?.hits ?? []))
    return { ...warning, obstacle: unmet, isOfSendPath: true };
  if (left) return { ...warning, obstacle: left };
  // With no run, only the paths of the static rules can tell that nothing is left.
  const wasRun = simulation !== undefined && simulation.unstarted === undefined;
  return wasRun || !subject.unfollowed ? undefined : { ...warning, obstacle: subject.unfollowed };
}
