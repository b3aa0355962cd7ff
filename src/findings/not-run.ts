// The warning `not-run`: which part of a handler's check was not done, and why.
import { lookUp } from "../../rules/index.js";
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
  const { heldSends, seen, gaveBack, unknown, witnesses } = simulation;
  if (seen.match || gaveBack) return undefined;
  if (unknown) return { cause: "unknown", explanation: explain(unknown, where), isCutShort: false };
  if (heldSends) return undefined;
  const faults = witnesses.map(({ fault }) => fault);
  if (faults.some((fault) => fault.kind === "never-finished" && fault.role === "restart")) return { cause: "restart" };
  const rules = faults.map(({ kind }) => lookUp(kind).rule.id);
  return { cause: rules.includes("crash") || rules.includes("termination") ? "breakdown" : "idle" };
}

/** What was left of scenarios that did run. */
function whatWasLeft({ unknown, unjudged }: Simulation, where: Where): Obstacle | undefined {
  if (unknown?.role === "cancel") return { cause: "unknown", explanation: explain(unknown, where), isCutShort: true };
  if (unjudged) return { cause: "outside", explanation: `${unjudged.words}${where(unjudged.site)}.` };
  return unknown && { cause: "given-up", explanation: explain(unknown, where) };
}

/** All of the warning but its obstacle. */
export function warningFor({ handlers, anchors }: ExaminedSubject): { kind: "not-run"; handler: string; at: Place } {
  const [handler] = handlers;
  return { kind: "not-run", handler: handler?.name ?? "The filter", at: handler?.at ?? anchors.send };
}

/** The warning for code that has to do with a queue, and that no scenario took there. */
function unreachedQueue(
  subject: ExaminedSubject,
  obstacle: Obstacle | undefined,
  isKeepingSeen: boolean,
): StaticFault | undefined {
  if (!obstacle) return undefined;
  if (subject.hasQueueCode) return { ...warningFor(subject), obstacle };
  return subject.mayKeepSends && !isKeepingSeen ? { ...warningFor(subject), obstacle, isOfSendPath: true } : undefined;
}

/** With no run, only the paths of the static rules can tell that nothing is left. */
function withNoRun(subject: ExaminedSubject, obstacle: Obstacle): StaticFault | undefined {
  const { unfollowed } = subject;
  return unreachedQueue(subject, obstacle, false) ?? (unfollowed && { ...warningFor(subject), obstacle: unfollowed });
}

/** @param simulation undefined if the simulator was not given the code. */
export function notRun(
  subject: ExaminedSubject,
  simulation: Simulation | undefined,
  branches: Branch[],
  where: Where,
): StaticFault | undefined {
  if (!simulation) return subject.unrunnable && withNoRun(subject, subject.unrunnable);
  const { problem, unstarted, unknown, hits } = simulation;
  if (problem) return undefined;
  if (unstarted !== undefined)
    return withNoRun(subject, {
      cause: "unknown",
      explanation: unknown ? explain(unknown, where) : unstarted,
      isCutShort: false,
    });
  const left = whatWasLeft(simulation, where);
  const warning = left && { ...warningFor(subject), obstacle: left };
  if (left && left.cause !== "given-up") return warning;
  const isKeepingSeen = branches.some(({ kind }, index) => kind === "keep" && hits[index] === 1);
  return unreachedQueue(subject, whyNeverMet(simulation, where), isKeepingSeen) ?? warning;
}
