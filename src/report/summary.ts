// The last lines of the format for people: what became of the files, and how far their handlers were checked.
import { count, printable } from "../results/text.js";
import type { FileResult, Finding, Report, Verdict } from "../results/types.js";
import type { Colours } from "./colour.js";

const VERDICTS: [Verdict, string][] = [
  ["pass", "passed"],
  ["fail", "failed"],
  ["error", "could not be checked"],
  ["skipped", "skipped"],
];

function tally(parts: [amount: number, words: string][]): string {
  return parts.flatMap(([amount, words]) => (amount > 0 ? [`${amount} ${words}`] : [])).join(", ");
}

/** A sentence for each reason for which files with a handler were skipped. */
function reasonsToSkip(results: FileResult[]): string[] {
  const skipped = results.flatMap(({ verdict, problem }) => (verdict === "skipped" && problem ? [problem] : []));
  return [...new Set(skipped.map(({ kind }) => kind))].map((kind) => {
    const alike = skipped.filter((problem) => problem.kind === kind);
    const why = kind === "unsupported" ? "C++ is not supported." : printable(alike[0]!.message);
    return `${count(alike.length, "file with a handler was", "files with a handler were")} skipped. ${why}`;
  });
}

/** A file that could not be read counts as one handler. */
function depthOfCheck(results: FileResult[]): string | undefined {
  const all = results.flatMap(({ handlers }) => handlers);
  const handlers = [
    ...new Map(all.map((handler) => [`${handler.file}:${handler.line}:${handler.name}`, handler])).values(),
  ];
  const run = handlers.filter(({ scenarios }) => scenarios > 0).length;
  const unchecked = results.filter((result) => result.problem && result.handlers.length === 0).length;
  if (handlers.length + unchecked === 0) return undefined;
  const parts = tally([
    [run, "run"],
    [handlers.length - run, "only read"],
    [unchecked, "not checked"],
  ]);
  return `${count(handlers.length + unchecked, "handler")}: ${parts}.`;
}

/** @param findings each once. */
export function formatSummary(
  { results }: Report,
  findings: Finding[],
  { colours: c, staticOnly }: { colours: Colours; staticOnly?: boolean },
): string {
  const withVerdict = (verdict: Verdict): number => results.filter((result) => result.verdict === verdict).length;
  const reasons = reasonsToSkip(results);
  if (withVerdict("skipped") === results.length) {
    if (reasons.length === 0) return `No cancel handler was found in ${count(results.length, "file")}.`;
    return [depthOfCheck(results), ...reasons].join(" ");
  }
  const errors = findings.filter(({ severity }) => severity === "error").length;
  const fixable = findings.filter(({ fix }) => fix).length;
  const baselined = results.reduce((sum, result) => sum + (result.baselined ?? 0), 0);
  const paint = withVerdict("fail") + withVerdict("error") > 0 ? c.red : c.green;
  const verdicts = tally(VERDICTS.map(([verdict, words]) => [withVerdict(verdict), words]));
  return [
    paint(c.bold(`${count(results.length, "file")}: ${verdicts}.`)),
    findings.length > 0 && `${count(errors, "error")}, ${count(findings.length - errors, "warning")}.`,
    fixable > 0 && `${fixable} can be mended with --fix.`,
    baselined > 0 && `${baselined} more ${baselined === 1 ? "is" : "are"} in the baseline.`,
    depthOfCheck(results),
    ...reasons,
    staticOnly && "Static rules only: nothing was run.",
  ]
    .filter(Boolean)
    .join(" ");
}
