// TypeScript, for the mutation benchmark.
import { conformingPrograms, textOf } from "./corpus.js";
import type { BenchLanguage } from "./language.js";
import { mutantsOf } from "./mutate.js";
import { PEERS } from "./peers.js";
import { rewritesOf } from "./rewrite.js";

export const typescript: BenchLanguage = {
  programs: conformingPrograms,
  mutate: (program, file) => mutantsOf(textOf(program, file)),
  rewrite: (program, file) => rewritesOf(textOf(program, file)),
  // Every mutant parses, and one with a type error is run all the same.
  compiles: () => true,
  compileRule: "typescript",
  peers: PEERS,
  survivors: "bench/survivors.json",
};
