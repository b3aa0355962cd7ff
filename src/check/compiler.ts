// Loads the compiler's bundle from the code that V8 compiled for it at build time.
// Parsing its megabytes of source would otherwise be most of the time of a small run.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { Script } from "node:vm";
import { assetPath } from "../assets.js";
import type * as bundle from "./examine.js";

export const CACHE_NAME = "compiler.cache";

function readCache(): Buffer | undefined {
  try {
    return readFileSync(assetPath(CACHE_NAME));
  } catch {
    return undefined;
  }
}

/** V8 ignores a cache made by another release of Node, and compiles the source as usual. */
export function loadCompiler(): { compiler: typeof bundle; script: Script } {
  const filename = assetPath("compiler.cjs");
  const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(filename, "latin1")}\n})`;
  const script = new Script(source, { filename, cachedData: readCache() });
  const module = { exports: {} };
  const run = script.runInThisContext() as (...args: unknown[]) => void;
  run(module.exports, createRequire(filename), module, filename, path.dirname(filename));
  return { compiler: module.exports as typeof bundle, script };
}
