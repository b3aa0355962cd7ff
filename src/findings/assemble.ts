// Makes a file's result out of its examination and its simulations.
import { RULES } from "../../rules/index.js";
import type { Examination } from "../results/examination.js";
import type { Work } from "../results/language.js";
import { NO_SITE } from "../results/program.js";
import type { Simulation } from "../results/simulation.js";
import { compareText } from "../results/text.js";
import type { FileResult, Finding, Problem, RuleId, RuleSettings } from "../results/types.js";
import { unchecked } from "../results/unchecked.js";
import { coverageOf, notRun, stepsOf } from "./coverage.js";
import { SubjectFindings, toFinding } from "./findings.js";
import { Locator } from "./locate.js";
import { applySettings, suppress } from "./policy.js";

export interface Presentation {
  /** The name under which a file is shown. */
  nameOf(path: string): string;
  settings: RuleSettings;
  /** Whether suppression comments count. */
  suppressions: boolean;
  /** It was only met in a walk, so the want of a tool is no error. */
  isWalked?: boolean;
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
/** A cancel that was given up half way may yet have undone any step. */
const NOTHING_SEEN = { match: false, unlink: false, complete: false, forward: false };

function noteOnGuesses({ guesses = [] }: Examination): string[] {
  const more =
    guesses.length > GUESSES_SHOWN ? `; and ${guesses.length - GUESSES_SHOWN} more, which --format json lists` : "";
  return guesses.length > 0 ? [`Guessed: ${guesses.slice(0, GUESSES_SHOWN).join("; ")}${more}.`] : [];
}

export function assemble(
  { unit, language }: Work,
  examination: Examination,
  simulations: Simulated[],
  presentation: Presentation,
): FileResult {
  const locator = new Locator(unit.sources, (path) => presentation.nameOf(path), language.spellings);
  const result = unchecked(locator.nameOf(unit.entry));
  let findings = examination.faults.map((fault) => toFinding(fault, locator));

  const notes = new Set(noteOnGuesses(examination));
  const where = (site: number): string => {
    const place = examination.program?.sites[site];
    return place ? `, at ${locator.nameOf(place.file)}:${locator.span(place).line}` : "";
  };
  examination.subjects.forEach((subject, i) => {
    const tried = simulationOf(simulations[i]);
    const simulation = tried?.unstarted === undefined ? tried : undefined;
    const own = new SubjectFindings(subject, examination.program?.sites ?? [], locator).merged(
      subject.faults,
      simulation,
    );
    const unreached = notRun(subject, tried, own, where);
    if (unreached)
      own.push({
        ...toFinding(unreached, locator),
        evidence: [tried ? "simulation" : "static"],
        handler: subject.handlers[0]!.name,
      });
    findings.push(...own);
    const stop = tried?.unknown?.words ?? tried?.unstarted ?? subject.unrunnable?.other;
    if (stop && !unreached)
      notes.add(
        `${simulation ? "Some scenarios were given up" : "It was not run"}${where(tried?.unknown?.site ?? NO_SITE)}. ${stop}`,
      );
    for (const left of simulation?.left ?? []) notes.add(left);
    const scenarios = simulation?.scenarios ?? 0;
    if (subject.kind === "filter" && simulation && !simulation.problem)
      result.filter = { scenarios, heldSends: simulation.heldSends };
    for (const { name, at } of subject.handlers) {
      const { file, line } = locator.span(at);
      result.handlers.push({
        name,
        line,
        scenarios,
        file,
        kind: subject.kind,
        ...(simulation && { seen: simulation.unknown?.role === "cancel" ? NOTHING_SEEN : simulation.seen }),
        ...(stop !== undefined && { cutShort: stop }),
        steps: stepsOf(subject, own, simulation),
        ...(simulation && { branches: coverageOf(examination.program!.branches, simulation, locator) }),
      });
    }
  });

  if (notes.size > 0) result.notes = [...notes];
  if (examination.guesses?.length) result.guesses = examination.guesses;
  let problem = simulations.find((simulated) => simulated?.problem)?.problem;
  // A handler that was never registered is the cause of `handler-required`, which says all there is to say.
  if (!findings.some(({ messageId }) => messageId === "no-cancel-handler")) problem ??= problemOf(examination, locator);
  // What stops a file from being checked cannot be turned off.
  if (examination.subjects.length > 0) {
    const isComplete =
      !problem &&
      simulations.some((one) => one && !simulationOf(one)?.unknown && !simulationOf(one)?.unstarted) &&
      !findings.some(({ rule }) => rule === "crash" || rule === "termination");
    const judged = (file: string, rule: RuleId | undefined): boolean =>
      (isComplete || (rule !== undefined && RULES[rule].needsNoRun === true)) && !unit.shared.includes(file);
    if (presentation.suppressions) findings = suppress(findings, examination.suppressions, locator, judged);
    findings = applySettings(findings, presentation.settings);
  }
  result.findings = tidyFindings(findings);
  if (problem)
    return { ...result, verdict: problem.kind === "tool" && presentation.isWalked ? "skipped" : "error", problem };
  if (examination.subjects.length > 0)
    result.verdict = findings.some(({ severity }) => severity === "error") ? "fail" : "pass";
  return result;
}
