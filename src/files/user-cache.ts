// Files that are kept between runs. Each begins with a digest of its name and its content, so a damaged one is known.

import { createHash } from "node:crypto";
import { readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import path from "node:path";
import { threadId } from "node:worker_threads";
import { statOf } from "./store.js";

const DIGEST_BYTES = 32;

export function digest(...parts: (string | Buffer)[]): Buffer {
  return parts.reduce((hash, part) => hash.update(part), createHash("sha256")).digest();
}

/** A cache is believed, so it lives with the user and never in a checked project. */
export function userFolder(): string | undefined {
  const { NDIS_CHECK_CACHE_DIR: chosen, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (chosen) return path.resolve(chosen);
  try {
    const usual = path.join(homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache");
    const bases = [process.platform === "win32" ? LOCALAPPDATA : XDG_CACHE_HOME, usual];
    const base = bases.find((folder) => folder && path.isAbsolute(folder));
    return base && path.join(base, "ndis-check");
  } catch {
    // The user has no home.
    return undefined;
  }
}

/** @param owner the only user whose file is believed. */
export function readSealed(file: string, owner?: number): Buffer | undefined {
  const stats = statOf(file);
  if (!stats?.isFile() || (owner !== undefined && stats.uid !== owner)) return undefined;
  try {
    const bytes = readFileSync(file);
    const code = bytes.subarray(DIGEST_BYTES);
    return digest(path.basename(file), code).equals(bytes.subarray(0, DIGEST_BYTES)) ? code : undefined;
  } catch {
    return undefined;
  }
}

/** Whatever has the name now is replaced, not written through. */
export function writeSealed(file: string, content: Buffer): void {
  const temporary = `${file}.${process.pid}-${threadId}`;
  try {
    writeFileSync(temporary, Buffer.concat([digest(path.basename(file), content), content]), { flag: "wx" });
    renameSync(temporary, file);
  } finally {
    rmSync(temporary, { force: true });
  }
}

export function removeOldest(folder: string, extension: string, kept: number): void {
  const names = readdirSync(folder).filter((name) => name.endsWith(extension));
  if (names.length <= kept) return;
  const written = new Map(names.map((name) => [name, statSync(path.join(folder, name)).mtimeMs]));
  for (const name of names.sort((a, b) => written.get(b)! - written.get(a)!).slice(kept))
    rmSync(path.join(folder, name));
}
