// How much of a handler the simulator saw, and what each of its steps stands at.
import { RULES } from "../../rules/index.js";
import type { ExaminedSubject, StaticFault } from "../results/examination.js";
import type { Branch } from "../results/program.js";
import type { Simulation } from "../results/simulation.js";
import { compareText } from "../results/text.js";
import { STEP_NAMES, type Coverage, type Finding, type HandlerResult, type StepName } from "../results/types.js";
import type { Locator } from "./locate.js";

export function coverageOf(branches: Branch[], { hits }: Simulation, locator: Locator): Coverage {
  const counted = branches.flatMap(({ at, kind, within }, i) =>
    kind !== "entry" && hits[within] ? [{ at, kind, isRun: hits[i] === 1 }] : [],
  );
  const missed = counted
    .filter(({ isRun }) => !isRun)
    .sort((a, b) => compareText(a.at.file, b.at.file) || a.at.start - b.at.start)
    .map(({ at, kind }) => ({ ...locator.span(at), kind }));
  return { run: counted.length - missed.length, total: counted.length, missed };
}

/** The warning for a whole filter whose cancel handler never met a queued list, unless an error says why. */
export function notRun(subject: ExaminedSubject, simulation: Simulation, findings: Finding[]): StaticFault | undefined {
  const { heldSends, seen, gaveBack, problem } = simulation;
  const [handler] = subject.handlers;
  const wasReached =
    seen.match || gaveBack || problem !== undefined || findings.some(({ severity }) => severity === "error");
  if (!handler || !subject.hasQueueCode || wasReached) return undefined;
  const neverStarts =
    !heldSends && simulation.witnesses.some(({ kind, facts }) => kind === "never-finished" && facts.role === "restart");
  return {
    kind: "not-run",
    at: handler.at,
    facts: { name: handler.name, detail: neverStarts ? "restart" : undefined },
  };
}

export function stepsOf(
  subject: ExaminedSubject,
  findings: Finding[],
  simulation: Simulation | undefined,
): HandlerResult["steps"] {
  const errors = findings.filter(({ severity }) => severity === "error");
  const holdsNothing =
    subject.kind === "filter" && simulation !== undefined && !simulation.heldSends && !simulation.problem;
  const needsNoQueue =
    holdsNothing &&
    !findings.some(
      ({ rule }) => rule === "not-run" || (RULES[rule].criterion === "safety" && !simulation.seen.forward),
    );
  const stateOf = (step: StepName): HandlerResult["steps"][StepName] => {
    if (errors.some(({ rule, stops }) => RULES[rule].criterion === step || stops?.[0] === step)) return "failed";
    if (errors.some(({ stops }) => stops?.includes(step))) return "not-seen";
    if (needsNoQueue && step !== "forward") return "not-needed";
    // To read an ID is not yet to tell a match.
    return simulation?.seen[step] && (step !== "match" || simulation.pickedMatch) ? "ok" : "not-seen";
  };
  return Object.fromEntries(STEP_NAMES.map((step) => [step, stateOf(step)])) as HandlerResult["steps"];
}
