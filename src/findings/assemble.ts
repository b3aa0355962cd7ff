// Makes a file's result out of its examination and its simulations.
import { RULES } from "../../rules/index.js";
import type { Examination } from "../results/examination.js";
import type { Work } from "../results/language.js";
import type { Simulation } from "../results/simulation.js";
import { compareText } from "../results/text.js";
import type { FileResult, Finding, Problem, RuleId, RuleSettings, Verdict } from "../results/types.js";
import { unchecked } from "../results/unchecked.js";
import { toFinding } from "./findings.js";
import { Locator } from "./locate.js";
import { applySettings, suppress } from "./policy.js";
import { reportOn, type SubjectReport } from "./subject.js";
import type { Variant } from "./variants.js";

export interface Presentation {
  /** The name under which a file is shown. */
  nameOf(path: string): string;
  settings: RuleSettings;
  /** Whether suppression comments count. */
  suppressions: boolean;
  /**
   * How the file came to be checked, if no person named it. In a `walk`, a handler that cannot be read is only a warning.
   * In a `commit` that holds for one in another language, since nothing can be installed to mend that.
   */
  metIn?: "walk" | "commit";
}

/** A simulation, or why there is none. Undefined if none was asked for. */
export type Simulated = Simulation | { problem: Problem } | undefined;

export function simulationOf(simulated: Simulated): Simulation | undefined {
  return simulated && "witnesses" in simulated ? simulated : undefined;
}

/** In order of position, once each, and without the fields that have no value. */
export function tidyFindings(findings: Finding[]): Finding[] {
  const unique = new Map<string, Finding>();
  for (const finding of findings) {
    const key = [finding.file, finding.line, finding.column, finding.messageId, finding.message].join("\0");
    if (!unique.has(key))
      unique.set(
        key,
        Object.fromEntries(Object.entries(finding).filter(([, value]) => value !== undefined)) as Finding,
      );
  }
  return [...unique.values()].sort(
    (a, b) => compareText(a.file, b.file) || a.line - b.line || a.column - b.column || compareText(a.rule, b.rule),
  );
}

export function problemOf({ problem }: Examination, locator: Locator): Problem | undefined {
  return (
    problem && { kind: problem.kind, message: problem.message, ...(problem.at && { span: locator.span(problem.at) }) }
  );
}

const GUESSES_SHOWN = 3;

function noteOnGuesses({ guesses = [] }: Examination): string[] {
  if (guesses.length === 0) return [];
  const hidden = guesses.length - GUESSES_SHOWN;
  const more = hidden > 0 ? `; and ${hidden} more, which --format json lists` : "";
  return [`Guessed: ${guesses.slice(0, GUESSES_SHOWN).join("; ")}${more}.`];
}

/** Whether the simulator has had its full say, so that a finding which is missing is known not to be there. */
function isRunComplete(simulations: Simulated[], findings: Finding[]): boolean {
  if (findings.some(({ rule }) => rule === "crash" || rule === "termination")) return false;
  return simulations
    .map(simulationOf)
    .some((simulation) => simulation && !simulation.unknown && !simulation.unstarted && !simulation.unjudged);
}

function warningInPlaceOfError({ unread }: Examination, { metIn }: Presentation): Examination["unread"] {
  const isPassedOver = metIn === "walk" || (metIn === "commit" && unread?.obstacle.cause === "language");
  return isPassedOver ? unread : undefined;
}

function verdictOf(result: FileResult, hasSubjects: boolean, isSkipped: boolean): Verdict {
  if (result.problem) return isSkipped ? "skipped" : "error";
  if (!hasSubjects) return "skipped";
  return result.findings.some(({ severity }) => severity === "error") ? "fail" : "pass";
}

/** The fields that a result has only when there is something to say. */
function remarksOf(examination: Examination, reports: SubjectReport[]): Partial<FileResult> {
  const filter = reports.findLast((report) => report.filter)?.filter;
  const notes = [...new Set([...noteOnGuesses(examination), ...reports.flatMap((report) => report.notes)])];
  const refuted = reports.flatMap((report) => report.refuted);
  const { guesses = [] } = examination;
  return {
    ...(filter && { filter }),
    ...(notes.length > 0 && { notes }),
    ...(guesses.length > 0 && { guesses }),
    ...(refuted.length > 0 && { refuted }),
  };
}

export function assemble(
  { unit, language }: Work,
  examination: Examination,
  simulations: Simulated[],
  presentation: Presentation,
  variants: Variant[] = [],
): FileResult {
  const locator = new Locator(unit.sources, (path) => presentation.nameOf(path), language.spellings);
  const { subjects } = examination;
  const reports = subjects.map((subject, i) =>
    reportOn(subject, simulationOf(simulations[i]), examination, locator, variants),
  );
  let findings = [
    ...examination.faults.map((fault) => toFinding(fault, locator)),
    ...reports.flatMap((report) => report.findings),
  ];

  let problem = simulations.find((simulated) => simulated?.problem)?.problem;
  // A handler that was never registered is the cause of `handler-required`, which says all there is to say.
  if (!findings.some(({ messageId }) => messageId === "no-cancel-handler")) problem ??= problemOf(examination, locator);
  // What stops a file from being checked cannot be turned off.
  if (subjects.length > 0) {
    const isComplete = !problem && isRunComplete(simulations, findings);
    const isJudged = (file: string, rule: RuleId | undefined): boolean => {
      if (unit.shared.includes(file)) return false;
      return isComplete || (rule !== undefined && RULES[rule].needsNoRun === true);
    };
    if (presentation.suppressions) findings = suppress(findings, examination.suppressions, locator, isJudged);
    findings = applySettings(findings, presentation.settings);
  }
  const passedOver = warningInPlaceOfError(examination, presentation);
  if (passedOver) findings = applySettings([toFinding(passedOver, locator)], presentation.settings);

  const result: FileResult = {
    ...unchecked(locator.nameOf(unit.entry)),
    handlers: reports.flatMap((report) => report.handlers),
    findings: tidyFindings(findings),
    ...remarksOf(examination, reports),
    ...(problem && { problem }),
  };
  return { ...result, verdict: verdictOf(result, subjects.length > 0, passedOver !== undefined) };
}
