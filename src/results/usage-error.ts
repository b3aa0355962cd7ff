/** The command could not run: a bad flag, path, config or token. The message names the cause. */
export class UsageError extends Error {
  override name = "UsageError";
}
