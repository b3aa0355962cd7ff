// How much of a handler the simulator saw, and what each of its steps stands at.
import { RULES } from "../../rules/index.js";
import type { ExaminedSubject, StaticFault } from "../results/examination.js";
import type { Facts } from "../results/faults.js";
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

function whyNotRun(
  { unrunnable }: ExaminedSubject,
  simulation: Simulation | undefined,
  where: (site: number) => string,
): Facts | undefined {
  if (!simulation) return unrunnable;
  const { heldSends, seen, gaveBack, problem, unknown, unstarted, witnesses } = simulation;
  const place =
    unknown &&
    ` That is in the ${unknown.role === "DriverEntry" ? "call of DriverEntry" : `${unknown.role} handler`}${where(unknown.site)}.`;
  if (unknown?.role === "cancel") return { detail: "unknown", other: unknown.words + place!, role: unknown.role };
  if (seen.match || gaveBack || problem) return undefined;
  if (unknown ?? unstarted) return { detail: "unknown", other: unknown ? unknown.words + place! : unstarted };
  const neverStarts =
    !heldSends && witnesses.some(({ kind, facts }) => kind === "never-finished" && facts.role === "restart");
  return { detail: neverStarts ? "restart" : "idle" };
}

/**
 * The warning for a cancel handler that never met a queued list, or not to its end, unless an error says why.
 * @param where puts a site into words.
 */
export function notRun(
  subject: ExaminedSubject,
  simulation: Simulation | undefined,
  findings: Finding[],
  where: (site: number) => string,
): StaticFault | undefined {
  const [handler] = subject.handlers;
  const why = whyNotRun(subject, simulation, where);
  if (!handler || !why || findings.some(({ severity }) => severity === "error")) return undefined;
  return subject.hasQueueCode || (subject.kind === "lone" && why.role)
    ? { kind: "not-run", at: handler.at, facts: { ...why, name: handler.name } }
    : undefined;
}

export function stepsOf(
  subject: ExaminedSubject,
  findings: Finding[],
  simulation: Simulation | undefined,
): HandlerResult["steps"] {
  const errors = findings.filter(({ severity }) => severity === "error");
  const holdsNothing =
    subject.kind === "filter" &&
    simulation !== undefined &&
    !simulation.heldSends &&
    !simulation.problem &&
    !simulation.unknown;
  const needsNoQueue =
    subject.kind === "miniport"
      ? !subject.hasQueueCode
      : holdsNothing &&
        !findings.some(
          ({ rule }) => rule === "not-run" || (RULES[rule].criterion === "safety" && !simulation.seen.forward),
        );
  const stateOf = (step: StepName): HandlerResult["steps"][StepName] => {
    if (errors.some(({ rule, stops }) => RULES[rule].criterion === step || stops?.[0] === step)) return "failed";
    if (errors.some(({ stops }) => stops?.includes(step))) return "not-seen";
    if (subject.kind === "miniport" && step === "forward") return "not-needed";
    if (needsNoQueue && step !== "forward") return "not-needed";
    if (simulation?.unknown?.role === "cancel") return "not-seen";
    // To read an ID is not yet to tell a match.
    return simulation?.seen[step] && (step !== "match" || simulation.pickedMatch) ? "ok" : "not-seen";
  };
  return Object.fromEntries(STEP_NAMES.map((step) => [step, stateOf(step)])) as HandlerResult["steps"];
}
