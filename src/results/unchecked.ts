import type { FileResult, Problem } from "./types.js";

/** The result of a file that has no handler, or that could not be checked. */
export function unchecked(file: string, problem?: Problem): FileResult {
  return { file, verdict: problem ? "error" : "skipped", handlers: [], findings: [], ...(problem && { problem }) };
}
