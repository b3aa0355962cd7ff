// Workflow commands, which GitHub Actions shows as annotations.
import { printable } from "../results/text.js";
import type { Report, Severity, Span } from "../results/types.js";
import { distinctFindings, fullText, unexplainedProblem } from "./common.js";

function escapeData(text: string): string {
  return printable(text.replaceAll("%", "%25").replaceAll("\r", "%0D").replaceAll("\n", "%0A"));
}

function escapeProperty(text: string): string {
  return escapeData(text).replaceAll(":", "%3A").replaceAll(",", "%2C");
}

function command(
  severity: Severity,
  title: string,
  { file, line, column, endLine, endColumn }: Span,
  text: string,
): string {
  // GitHub takes columns only for an annotation on one line.
  const columns = line === endLine ? `,col=${column},endColumn=${endColumn}` : "";
  return `::${severity} file=${escapeProperty(file)},line=${line},endLine=${endLine}${columns},title=${escapeProperty(title)}::${escapeData(text)}\n`;
}

/** @param inRepository gives a file's path from the root of the repository. */
export function formatGithub(report: Report, inRepository: (file: string) => string): string {
  const rooted = (span: Span): Span => ({ ...span, file: inRepository(span.file) });
  const findings = distinctFindings(report).map(({ finding, result }) =>
    command(finding.severity, `ndis-check (${finding.rule})`, rooted(finding), fullText(finding, result)),
  );
  const problems = report.results
    .flatMap((result) => unexplainedProblem(result) ?? [])
    .map(({ span, message }) => command("error", "ndis-check", rooted(span), message));
  return [...findings, ...problems].join("");
}
