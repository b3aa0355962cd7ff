import { causeOf } from "../load/files.js";

/** The command could not run: a bad flag, path, config or token. The message names the cause. */
export class UsageError extends Error {
  override name = "UsageError";
}

export function cannotWrite(file: string, error: unknown): UsageError {
  return new UsageError(`${file} cannot be written: ${causeOf(error)}.`);
}
