// The public API of "ndis-check".
export { checkFiles, checkSource } from "./check/files.js";
export type { CheckFilesOptions, CheckOptions, CheckSourceOptions } from "./check/files.js";
export type { RuleSetting, RuleSettings } from "./check/policy.js";
export { replay, runHandler } from "./check/replay.js";
export type { HandlerRun, ReplayOptions, RunHandlerOptions } from "./check/replay.js";
export { UsageError } from "./check/usage-error.js";
export { RULE_IDS } from "./results/types.js";
export type {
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
  Severity,
  Span,
  StepName,
  TextEdit,
  TraceStep,
  Verdict,
} from "./results/types.js";
