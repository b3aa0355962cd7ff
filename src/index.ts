// The public API of "ndis-check".
import { checkOnDisk, checkUnsaved } from "./check/files.js";
import type {
  CheckFilesOptions,
  CheckSourceOptions,
  HandlerRun,
  ReplayOptions,
  RunHandlerOptions,
} from "./check/options.js";
import { replayToken, runOnQueue } from "./check/replay.js";
import type { FileResult, Replay, Report } from "./results/types.js";

export type {
  CheckFilesOptions,
  CheckOptions,
  CheckSourceOptions,
  HandlerRun,
  ReplayOptions,
  RunHandlerOptions,
} from "./check/options.js";
export { UsageError } from "./results/usage-error.js";
export { RULE_IDS } from "../rules/index.js";
export type {
  BranchKind,
  Coverage,
  DrawnList,
  Evidence,
  FileResult,
  Finding,
  Fix,
  HandlerResult,
  Problem,
  QueueDrawing,
  Replay,
  Report,
  RuleId,
  RuleSetting,
  RuleSettings,
  Severity,
  Span,
  StepName,
  TextEdit,
  TraceStep,
  Verdict,
} from "./results/types.js";

/**
 * Checks files, folders and globs, as the command does.
 * @throws UsageError for a path that does not exist or a bad config.
 */
export async function checkFiles(paths: string[], options: CheckFilesOptions = {}): Promise<Report> {
  return (await checkOnDisk(paths, options)).report;
}

/** Checks text, or the bytes of a file, that need not be on disk. */
export async function checkSource(source: string | Uint8Array, options: CheckSourceOptions = {}): Promise<FileResult> {
  return (await checkUnsaved(source, options)).report.results[0]!;
}

/**
 * Runs the scenario of a finding's `replay` token against the file as it now is.
 * The verdict is `fail` if the scenario breaks a rule; a warning counts only if the token is a warning's.
 * @throws UsageError for a bad token, or a file that is missing or has no handler.
 */
export function replay(file: string, token: string, options: ReplayOptions = {}): Promise<Replay> {
  return replayToken(file, token, options);
}

/**
 * Runs a lone handler once, in the sandbox, on a queue of your choice.
 * @throws UsageError if the file cannot be run.
 */
export function runHandler(file: string, options: RunHandlerOptions): Promise<HandlerRun> {
  return runOnQueue(file, options);
}
