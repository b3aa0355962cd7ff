// The format for people.
import { count, printable, splitLines } from "../results/text.js";
import {
  STEP_NAMES,
  type Coverage,
  type FileResult,
  type Finding,
  type HandlerResult,
  type Report,
} from "../results/types.js";
import type { Colours } from "./colour.js";
import { detailsOf, distinctFindings, unexplainedProblem, type TextOf } from "./common.js";
import { codeFrame } from "./frame.js";
import { formatSummary } from "./summary.js";

export interface PrettyOptions {
  colours: Colours;
  textOf: TextOf;
  staticOnly?: boolean;
  /** Leave out the handlers that pass. */
  quiet?: boolean;
}

export function formatFinding(
  finding: Finding,
  details: [string, string][],
  { colours: c, textOf }: PrettyOptions,
): string {
  const paint = finding.severity === "error" ? c.red : c.yellow;
  const { frame, margin } = codeFrame(finding, splitLines(textOf(finding.file)), finding.label, paint, c);
  return [
    c.bold(`${paint(`${finding.severity}[${finding.rule}]`)}: ${printable(finding.message)}`),
    ...frame,
    ...details.map(([heading, text]) => `${margin}${c.blue("=")} ${c.bold(heading)}: ${printable(text)}`),
  ].join("\n");
}

export function formatProblem(result: FileResult, { colours: c, textOf }: PrettyOptions): string[] {
  const problem = unexplainedProblem(result);
  if (!problem) return [];
  const headline = c.bold(`${c.red("error")}: cannot check ${printable(result.file)}: ${printable(problem.message)}`);
  const { span } = result.problem!;
  return [
    [headline, ...(span ? codeFrame(span, splitLines(textOf(span.file)), undefined, c.red, c).frame : [])].join("\n"),
  ];
}

function formatSteps({ steps }: HandlerResult, c: Colours): string {
  const marks = { ok: c.green("✓"), failed: c.red("✗"), "not-seen": c.dim("?"), "not-needed": c.dim("–") };
  return STEP_NAMES.map((step) => `${marks[steps[step]]} ${step}`).join("  ");
}

function formatHandlers(result: FileResult, { colours: c, staticOnly, quiet }: PrettyOptions): string[] {
  const { verdict, handlers, filter } = result;
  if (verdict === "skipped" || (quiet && verdict === "pass")) return [];
  const badge = { pass: c.green("pass "), fail: c.red("fail "), error: c.red("error") }[verdict];
  const file = printable(result.file);
  const ran = (scenarios: number, branches?: Coverage): string => {
    const reached = branches?.total ? `, ${branches.run} of ${count(branches.total, "branch", "branches")}` : "";
    const heldNothing = filter && !filter.heldSends ? "; the filter never held a send" : "";
    return c.dim(
      staticOnly || scenarios === 0 ? "(not run)" : `(${count(scenarios, "scenario")}${reached}${heldNothing})`,
    );
  };
  if (handlers.length === 0)
    return [
      verdict === "error" ? `${badge} ${file}` : `${badge} ${file}  no cancel handler  ${ran(filter?.scenarios ?? 0)}`,
    ];
  return handlers.map((handler) => {
    const where =
      handler.file === result.file ? `${file}:${handler.line}` : `${file} → ${printable(handler.file)}:${handler.line}`;
    return `${badge} ${where} ${c.bold(printable(handler.name))}  ${formatSteps(handler, c)}  ${ran(handler.scenarios, handler.branches)}`;
  });
}

function formatNotes({ notes = [] }: FileResult, { colours: c, quiet }: PrettyOptions): string[] {
  return quiet ? [] : notes.map((note) => `      ${c.bold("note")}: ${printable(note)}`);
}

export function formatPretty(report: Report, options: PrettyOptions): string {
  const found = distinctFindings(report);
  const blocks = [
    ...found.map(({ finding, result }) => formatFinding(finding, detailsOf(finding, result), options)),
    ...report.results.flatMap((result) => formatProblem(result, options)),
    report.results
      .flatMap((result) => [...formatHandlers(result, options), ...formatNotes(result, options)])
      .join("\n"),
    formatSummary(
      report,
      found.map(({ finding }) => finding),
      options,
    ),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}
