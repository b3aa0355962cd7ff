// Findings, in the protocol's words.

import path from "node:path";
import { pathToFileURL } from "node:url";
import {
  DiagnosticSeverity,
  type Diagnostic,
  type DiagnosticRelatedInformation,
  type Range,
} from "vscode-languageserver/node";
import { toSlashes } from "../files/store.js";
import { unexplainedProblem } from "../report/common.js";
import { drawQueue } from "../report/replay.js";
import { levelName } from "../results/levels.js";
import type { FileResult, Finding, Span } from "../results/types.js";

export const SOURCE = "ndis-check";
/** Of a longer trace, the end is what leads to the fault. */
const MAX_STEPS = 40;

/** A diagnostic, with the whole path of the file that it lies in. */
export interface Placed {
  file: string;
  diagnostic: Diagnostic;
  finding?: Finding;
  /** A comment can hide it, which none can that keeps a file from being checked. */
  isSuppressible?: boolean;
}

function rangeOf({ line, column, endLine, endColumn }: Span): Range {
  return { start: { line: line - 1, character: column - 1 }, end: { line: endLine - 1, character: endColumn - 1 } };
}

function stepsOf({ trace = [], path: steps = [] }: Finding): { span?: Span; text: string }[] {
  const traced = trace
    .slice(0, trace.findLastIndex(({ kind }) => kind === "fault") + 1 || undefined)
    .map(({ span, text, irql, processor, queue }) => ({
      span,
      text: `cpu ${processor}, ${levelName(irql)}: ${text}${queue ? `. ${drawQueue(queue)}` : ""}`,
    }));
  return [...traced, ...steps].map((step, i) => ({ ...step, text: `${i + 1}. ${step.text}` })).slice(-MAX_STEPS);
}

/** @param folder what the result's paths start from. */
export function diagnose(result: FileResult, folder: string, uriOf: (file: string) => string | undefined): Placed[] {
  const whole = (span: Span): string => toSlashes(path.resolve(folder, span.file));
  const related = (span: Span, message: string): DiagnosticRelatedInformation => ({
    location: { uri: uriOf(whole(span)) ?? pathToFileURL(whole(span)).href, range: rangeOf(span) },
    message,
  });
  const placed = result.findings.map((finding): Placed => {
    const { rule, severity, message, note, help, scenario } = finding;
    const diagnostic: Diagnostic = {
      source: SOURCE,
      code: rule,
      severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
      range: rangeOf(finding),
      message: [message, note && `note: ${note}`, help && `help: ${help}`].filter(Boolean).join("\n"),
      relatedInformation: [
        ...(scenario ? [related(finding, `smallest case: ${scenario}`)] : []),
        ...stepsOf(finding).map(({ span = finding, text }) => related(span, text)),
      ],
    };
    return {
      file: whole(finding),
      diagnostic,
      finding,
      isSuppressible: result.verdict !== "error" && rule !== "unused-suppression",
    };
  });
  const problem = unexplainedProblem(result);
  if (!problem) return placed;
  const diagnostic = {
    source: SOURCE,
    severity: DiagnosticSeverity.Error,
    range: rangeOf(problem.span),
    message: problem.message,
  };
  return [...placed, { file: whole(problem.span), diagnostic }];
}
