// Writes files so that a failure leaves the old one whole.
import { chmodSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { threadId } from "node:worker_threads";
import { UsageError } from "../results/usage-error.js";
import { causeOf } from "./store.js";

const OWNER_WRITE = 0o200;

export function cannotWrite(file: string, error: unknown): UsageError {
  return new UsageError(`${file} cannot be written: ${causeOf(error)}.`);
}

/** Follows a link, and keeps the file's permissions. */
export function writeAtomically(file: string, content: Uint8Array | string): void {
  let temporary: string | undefined;
  try {
    const old = statSync(file, { throwIfNoEntry: false });
    // A device, such as /dev/stdout, cannot be replaced.
    if (old && !old.isFile()) return writeFileSync(file, content);
    if (old && !(old.mode & OWNER_WRITE)) throw new Error("it is read-only");
    const target = old ? realpathSync(file) : file;
    temporary = path.join(path.dirname(target), `.ndis-check-${process.pid}-${threadId}.tmp`);
    writeFileSync(temporary, content, { flag: "wx", flush: true });
    if (old) chmodSync(temporary, old.mode);
    renameSync(temporary, target);
  } catch (error) {
    if (temporary) rmSync(temporary, { force: true });
    throw cannotWrite(file, error);
  }
}
