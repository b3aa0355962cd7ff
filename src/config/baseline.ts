// A baseline: the findings that a project has decided to live with. One is known by its file, its rule, its handler and
// the text of its line, so it is still known when the line has moved.

import path from "node:path";
import { statOf, toSlashes } from "../files/store.js";
import { compareText, splitLines, toJson } from "../results/text.js";
import type { FileResult, Finding, Report } from "../results/types.js";
import { JsonFile } from "./json-file.js";

interface Known {
  /** From the baseline's folder. */
  file: string;
  rule: string;
  handler?: string;
  code: string;
}

const MAX_CODE = 300;

function keyOf({ file, rule, handler, code }: Known): string {
  return JSON.stringify([file, rule, handler, code.replace(/\s/g, "")]);
}

function placeOf({ file, line, column, messageId }: Finding): string {
  return JSON.stringify([file, line, column, messageId]);
}

export function readBaseline(file: string): Known[] {
  const json: JsonFile = new JsonFile(file);
  const { formatVersion, findings } = json.object(json.value, "the baseline", ["formatVersion", "findings"]);
  json.version(formatVersion);
  return json.array(findings, '"findings"').map((value, i) => {
    const { handler, code, ...rest } = json.object(value, `finding ${i + 1}`, ["file", "rule", "handler", "code"]);
    const text = (key: string, given: unknown): string => json.text(given, `"${key}" of finding ${i + 1}`);
    return {
      file: text("file", rest.file),
      rule: text("rule", rest.rule),
      handler: handler === undefined ? undefined : text("handler", handler),
      code: code === "" ? code : text("code", code),
    };
  });
}

/** Each finding once, by its place. Those that keep a file from being checked cannot be lived with. */
function describeAll({ results }: Report, baseline: string, textOf: (file: string) => string): Map<string, Known> {
  const findings = results.flatMap(({ verdict, findings: own }) => (verdict === "error" ? [] : own));
  const lines = new Map([...new Set(findings.map(({ file }) => file))].map((file) => [file, splitLines(textOf(file))]));
  return new Map(
    findings.map((finding) => {
      const { file, line, rule, handler } = finding;
      const code = (lines.get(file)![line - 1] ?? "").trim().replace(/\s+/g, " ").slice(0, MAX_CODE);
      return [placeOf(finding), { file: toSlashes(path.relative(path.dirname(baseline), file)), rule, handler, code }];
    }),
  );
}

/** The text of a baseline for this report. What an earlier one says of files that were not checked now stays. */
export function makeBaseline(
  report: Report,
  baseline: string,
  textOf: (file: string) => string,
): [text: string, size: number] {
  const found = [...describeAll(report, baseline, textOf).values()];
  const whole = (file: string): string => path.resolve(path.dirname(baseline), file);
  const checked = new Set([
    ...report.results.filter(({ problem }) => !problem).map(({ file }) => path.resolve(file)),
    ...found.map(({ file }) => whole(file)),
  ]);
  const kept = (statOf(baseline)?.size ? readBaseline(baseline) : []).filter(
    ({ file }) => !checked.has(whole(file)) && statOf(whole(file)),
  );
  const findings = [...found, ...kept].sort((a, b) => compareText(keyOf(a), keyOf(b)));
  return [toJson({ formatVersion: 1, findings }), findings.length];
}

/** The report without the findings that the baseline has. Each of its entries excuses one. */
export function applyBaseline(
  report: Report,
  baseline: string,
  known: Known[],
  textOf: (file: string) => string,
): Report {
  const left = new Map<string, number>();
  for (const key of known.map(keyOf)) left.set(key, (left.get(key) ?? 0) + 1);
  const excused = new Set<string>();
  for (const [place, found] of describeAll(report, baseline, textOf)) {
    const entries = left.get(keyOf(found)) ?? 0;
    left.set(keyOf(found), entries - 1);
    if (entries > 0) excused.add(place);
  }
  const results = report.results.map((result): FileResult => {
    const findings = result.findings.filter((finding) => !excused.has(placeOf(finding)));
    const baselined = result.findings.length - findings.length;
    if (baselined === 0 || result.verdict === "error") return result;
    return {
      ...result,
      verdict: findings.some(({ severity }) => severity === "error") ? "fail" : "pass",
      findings,
      baselined,
    };
  });
  return { ...report, results };
}
