// Loads a large bundle from the code that V8 compiled for it earlier, since parsing megabytes of source would be most
// of the time of a small run. The build stores that code for its own Node; any other stores its own on first use.
// It takes 26% off the time of "One handler".
//
// V8 accepts a cache that another release of Node made, or a damaged one, and then crashes. So a cache is named after
// all that it depends on, and begins with a digest of that name and of its content.
import { accessSync, constants, mkdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { Script } from "node:vm";
import { assetPath } from "../assets.js";
import { isTuned } from "./optimiser.js";
import { digest, readSealed, removeOldest, userFolder, writeSealed } from "./user-cache.js";

export const CACHE_EXTENSION = ".v8-cache";
/** Each release of Node and of the checker leaves one behind, of about 5 MB. */
const CACHES_KEPT = 8;

export interface Bundle {
  /** Does some typical work: V8 compiles a function only when it first runs. */
  warmUp(): void;
}

/** @param source its first line is a digest of the rest. */
function cacheName(source: string): string {
  const { versions, platform, arch, config } = process;
  const identity = JSON.stringify([source.slice(0, source.indexOf("\n")), versions, platform, arch, config]);
  return `node-${versions.node}-${platform}-${arch}-${digest(identity).toString("hex", 0, 8)}${CACHE_EXTENSION}`;
}

function writeCache(folder: string, name: string, script: Script, bundle: Bundle): void {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    accessSync(folder, constants.W_OK);
    bundle.warmUp();
    const code = script.createCachedData();
    writeSealed(path.join(folder, name), code);
    removeOldest(folder, CACHE_EXTENSION, CACHES_KEPT);
  } catch {
    // Without a cache, the next run is only as slow as this one.
  }
}

/** @param asset a CommonJS bundle in ASCII, which is much faster to read than UTF-8. */
export function loadBundle<Exports extends Bundle>(asset: string): Exports {
  const filename = assetPath(asset);
  const source = readFileSync(filename, "latin1");
  const [name, folder] = [cacheName(source), userFolder()];
  const own = folder === undefined ? undefined : readSealed(path.join(folder, name), process.geteuid?.());
  const cachedData = own ?? readSealed(assetPath(name));
  const wrapped = `(function (exports, require, module, __filename, __dirname) {${source}\n})`;
  const script = new Script(wrapped, { filename, cachedData });
  const module = { exports: {} as Exports };
  const run = script.runInThisContext() as (...args: unknown[]) => void;
  run(module.exports, createRequire(filename), module, filename, path.dirname(filename));
  // V8 itself turns down a cache that was made under other flags.
  if (folder !== undefined && (!cachedData || script.cachedDataRejected) && !isTuned())
    writeCache(folder, name, script, module.exports);
  return module.exports;
}
