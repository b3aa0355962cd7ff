// How much of a handler the simulator saw, and what each of its steps stands at.
import { RULES } from "../../rules/index.js";
import type { ExaminedSubject } from "../results/examination.js";
import type { Branch } from "../results/program.js";
import type { Simulation } from "../results/simulation.js";
import { compareText } from "../results/text.js";
import { STEP_NAMES, type Coverage, type Finding, type HandlerResult, type StepName } from "../results/types.js";
import type { Locator } from "./locate.js";

type StepState = HandlerResult["steps"][StepName];

export function coverageOf(branches: Branch[], { hits }: Simulation, locator: Locator): Coverage {
  const counted = branches.flatMap(({ at, kind, within }, i) =>
    kind !== "entry" && kind !== "keep" && hits[within] ? [{ at, kind, isRun: hits[i] === 1 }] : [],
  );
  const missed = counted
    .filter(({ isRun }) => !isRun)
    .sort((a, b) => compareText(a.at.file, b.at.file) || a.at.start - b.at.start)
    .map(({ at, kind }) => ({ ...locator.span(at), kind }));
  return { run: counted.length - missed.length, total: counted.length, missed };
}

/** Whether it is known that there is no queue for steps 1 to 3 to work on. */
function needsNoQueue(subject: ExaminedSubject, findings: Finding[], simulation: Simulation | undefined): boolean {
  if (findings.some(({ rule }) => rule === "not-run")) return false;
  if (subject.kind === "miniport") return !subject.hasQueueCode;
  if (subject.kind === "lone" || !simulation) return false;
  if (simulation.heldSends || simulation.problem || simulation.unknown) return false;
  // A filter that breaks down before it can forward may be one that would have held sends.
  const breaksDown = !simulation.seen.forward && findings.some(({ rule }) => RULES[rule].criterion === "safety");
  return !breaksDown;
}

function isSeenDoneRight(step: StepName, simulation: Simulation | undefined): boolean {
  if (!simulation?.seen[step] || simulation.unknown?.role === "cancel") return false;
  // To read an ID is not yet to tell a match.
  return step !== "match" || simulation.pickedMatch;
}

export function stepsOf(
  subject: ExaminedSubject,
  findings: Finding[],
  simulation: Simulation | undefined,
): HandlerResult["steps"] {
  const errors = findings.filter(({ severity }) => severity === "error");
  const stateOf = (step: StepName): StepState => {
    if (errors.some(({ rule, stops }) => RULES[rule].criterion === step || stops?.[0] === step)) return "failed";
    if (errors.some(({ stops }) => stops?.includes(step))) return "not-seen";
    const isNeedless = step === "forward" ? subject.kind === "miniport" : needsNoQueue(subject, findings, simulation);
    if (isNeedless) return "not-needed";
    return isSeenDoneRight(step, simulation) ? "ok" : "not-seen";
  };
  return Object.fromEntries(STEP_NAMES.map((step) => [step, stateOf(step)])) as HandlerResult["steps"];
}
