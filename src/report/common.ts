// What the formats share.
import type { FileResult, Finding, Report, Span } from "../results/types.js";

export type TextOf = (file: string) => string;

/** A helper's finding is in the result of every file that imports it, but is shown once. */
export function distinctFindings({ results }: Report): { finding: Finding; result: FileResult }[] {
  const seen = new Set<string>();
  const keyOf = ({ file, line, column, messageId }: Finding): string => [file, line, column, messageId].join("\0");
  return results.flatMap((result) => {
    const fresh = result.findings.filter((finding) => !seen.has(keyOf(finding)));
    for (const finding of fresh) seen.add(keyOf(finding));
    return fresh.map((finding) => ({ finding, result }));
  });
}

/** Why a file could not be checked, unless a finding already says so. */
export function unexplainedProblem({
  file,
  verdict,
  problem,
  findings,
}: FileResult): { message: string; span: Span } | undefined {
  const isExplained = findings.some(({ messageId }) =>
    ["syntax-error", "unresolved-import", "compile-error"].includes(messageId),
  );
  if (!problem || isExplained || verdict === "skipped") return undefined;
  return { message: problem.message, span: problem.span ?? { file, line: 1, column: 1, endLine: 1, endColumn: 1 } };
}

/** A path as one word for sh and PowerShell, and for cmd where that is possible. */
function quote(path: string): string {
  const word = path.startsWith("-") ? `./${path}` : path;
  if (/^[\p{L}\p{N}_./:+-]+$/u.test(word)) return word;
  return /["$`\\!]/.test(word) ? `'${word.replaceAll("'", `'\\''`)}'` : `"${word}"`;
}

/** A longer path keeps its two ends. */
const STEPS_AT_EACH_END = 8;

function stepsOf({ path = [], file }: Finding): [string, string][] {
  const lines = path.map(({ span, text }, i): [string, string] => [
    `path ${i + 1}`,
    `${span.file === file ? "line " : `${span.file}:`}${span.line}: ${text}`,
  ]);
  const folded = lines.length - 2 * STEPS_AT_EACH_END;
  if (folded > 1) lines.splice(STEPS_AT_EACH_END, folded, ["path", `… ${folded} more steps …`]);
  return lines.length > 1 ? lines : [];
}

/** The lines that follow a finding's message, each with its heading. */
export function detailsOf(
  finding: Finding,
  result: Pick<FileResult, "file" | "handlers">,
): [heading: string, text: string][] {
  const { scenario, note, help, replay, handler } = finding;
  const which = handler !== undefined && result.handlers.length > 1 ? ` --handler ${quote(handler)}` : "";
  const details: [string, string | undefined][] = [
    ["smallest case", scenario],
    ...stepsOf(finding),
    ["note", note],
    ["help", help],
    ["replay", replay && `ndis-check replay ${quote(result.file)} ${replay}${which}`],
  ];
  return details.filter((detail): detail is [string, string] => detail[1] !== undefined);
}

/** The whole of a finding as plain text, without its place. */
export function fullText(finding: Finding, result: FileResult): string {
  return [finding.message, ...detailsOf(finding, result).map(([heading, text]) => `${heading}: ${text}`)].join("\n");
}
