// Writes files so that a failure leaves the old one whole.
import { chmodSync, chownSync, realpathSync, renameSync, rmSync, statSync, writeFileSync, type Stats } from "node:fs";
import path from "node:path";
import { threadId } from "node:worker_threads";
import { UsageError } from "../results/usage-error.js";
import { causeOf } from "./store.js";

const OWNER_WRITE = 0o200;

export function cannotWrite(file: string, error: unknown): UsageError {
  return new UsageError(`${file} cannot be written: ${causeOf(error)}.`);
}

/** Returns whether the new file could be given to the old one's owner. */
function keepOwner(file: string, { uid, gid }: Stats): boolean {
  try {
    const own = statSync(file);
    if (own.uid !== uid || own.gid !== gid) chownSync(file, uid, gid);
    return true;
  } catch {
    return false;
  }
}

/** Follows a link, and keeps the file's permissions, its owner and its other names. */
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
    if (old && (old.nlink > 1 || !keepOwner(temporary, old))) {
      // It cannot be replaced. The copy has shown that there is room for it.
      rmSync(temporary);
      return writeFileSync(target, content, { flush: true });
    }
    if (old) chmodSync(temporary, old.mode);
    renameSync(temporary, target);
  } catch (error) {
    if (temporary) rmSync(temporary, { force: true });
    throw cannotWrite(file, error);
  }
}
