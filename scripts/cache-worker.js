// Exercises the compiler's bundle, so that the code cache holds the functions that a check needs.
import { readdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { workerData as examples } from "node:worker_threads";
import { assetPath } from "../src/assets.ts";
import { CACHE_NAME, loadCompiler } from "../src/check/compiler.ts";
import { diskFiles, isSourceName, toSlashes } from "../src/load/files.ts";
import { SourceGraph } from "../src/load/units.ts";

const { compiler, script } = loadCompiler();
const graph = new SourceGraph(diskFiles());
const units = readdirSync(examples)
  .filter(isSourceName)
  .map((name) => graph.unit(toSlashes(path.join(examples, name))));
compiler.examine(
  units.map((unit) => ({ unit, staticOnly: false })),
  {
    begin() {},
    done(_index, { problem }) {
      if (problem?.kind === "internal") throw new Error(problem.message);
    },
  },
);
writeFileSync(assetPath(CACHE_NAME), script.createCachedData());
