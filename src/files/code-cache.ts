// Loads a large bundle from the code that V8 compiled for it earlier, since parsing megabytes of source would be most
// of the time of a small run. The build stores that code for its own Node; any other stores its own on first use.
//
// V8 accepts a cache that another release of Node made, or a damaged one, and then crashes. So a cache is named after
// all that it depends on, and begins with a digest of that name and of its content.
import { createHash } from "node:crypto";
import { accessSync, constants, mkdirSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { homedir } from "node:os";
import path from "node:path";
import { Script } from "node:vm";
import { assetPath } from "../assets.js";
import { statOf } from "./store.js";
import { writeAtomically } from "./write.js";

export const CACHE_EXTENSION = ".v8-cache";
const DIGEST_BYTES = 32;
/** Each release of Node and of the checker leaves one behind, of about 5 MB. */
const CACHES_KEPT = 8;

export interface Bundle {
  /** Does some typical work: V8 compiles a function only when it first runs. */
  warmUp(): void;
}

function digest(...parts: (string | Buffer)[]): Buffer {
  return parts.reduce((hash, part) => hash.update(part), createHash("sha256")).digest();
}

/** @param source its first line is a digest of the rest. */
function cacheName(source: string): string {
  const { versions, platform, arch, config } = process;
  const identity = JSON.stringify([source.slice(0, source.indexOf("\n")), versions, platform, arch, config]);
  return `node-${versions.node}-${platform}-${arch}-${digest(identity).toString("hex", 0, 8)}${CACHE_EXTENSION}`;
}

/** A cache is code, so it lives with the user and never in a checked project. */
function userFolder(): string | undefined {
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
function readCache(file: string, owner?: number): Buffer | undefined {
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

function removeOldCaches(folder: string): void {
  const caches = readdirSync(folder)
    .filter((name) => name.endsWith(CACHE_EXTENSION))
    .map((name) => ({ name, written: statSync(path.join(folder, name)).mtimeMs }))
    .sort((a, b) => b.written - a.written);
  for (const { name } of caches.slice(CACHES_KEPT)) rmSync(path.join(folder, name));
}

function writeCache(folder: string, name: string, script: Script, bundle: Bundle): void {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    accessSync(folder, constants.W_OK);
    bundle.warmUp();
    const code = script.createCachedData();
    // Whatever has the name now is replaced, not written through.
    rmSync(path.join(folder, name), { force: true });
    writeAtomically(path.join(folder, name), Buffer.concat([digest(name, code), code]));
    removeOldCaches(folder);
  } catch {
    // Without a cache, the next run is only as slow as this one.
  }
}

/** @param asset a CommonJS bundle in ASCII, which is much faster to read than UTF-8. */
export function loadBundle<Exports extends Bundle>(asset: string): Exports {
  const filename = assetPath(asset);
  const source = readFileSync(filename, "latin1");
  const [name, folder] = [cacheName(source), userFolder()];
  const own = folder === undefined ? undefined : readCache(path.join(folder, name), process.geteuid?.());
  const cachedData = own ?? readCache(assetPath(name));
  const wrapped = `(function (exports, require, module, __filename, __dirname) {${source}\n})`;
  const script = new Script(wrapped, { filename, cachedData });
  const module = { exports: {} as Exports };
  const run = script.runInThisContext() as (...args: unknown[]) => void;
  run(module.exports, createRequire(filename), module, filename, path.dirname(filename));
  // V8 itself turns down a cache that was made under other flags.
  if (folder !== undefined && (!cachedData || script.cachedDataRejected))
    writeCache(folder, name, script, module.exports);
  return module.exports;
}
