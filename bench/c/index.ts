// C, for the mutation benchmark.
import path from "node:path";
import type { Variant } from "../changes.js";
import { fixturesIn, programAt, readFixture, type Program } from "../corpus.js";
import type { BenchLanguage } from "../language.js";
import { compiles, countWarnings } from "./clang.js";
import { mutantsOf } from "./mutate.js";
import { rewritesOf } from "./rewrite.js";
import { syntaxOf } from "./syntax.js";

/** The verdict of each labelled file, by its path from `fixtures/`. */
export function labelledVerdicts(): Map<string, string> {
  const labels = JSON.parse(readFixture("c/expected.json")) as Record<string, { verdict: string }>;
  return new Map(Object.entries(labels).map(([file, { verdict }]) => [`c/${file}`, verdict]));
}

/** A lone handler is its file, and a filter is its folder. */
export function programWith(file: string): Program {
  const { dir, base } = path.posix.parse(file);
  return programAt(dir.endsWith("/lone") ? file : dir, base);
}

/** The miniports are left out, since the simulator does not run them. */
function programs(): Program[] {
  const passing = [...labelledVerdicts()].filter(([, verdict]) => verdict === "pass").map(([file]) => file);
  const tricky = fixturesIn("c-tricky").filter((folder) => !folder.includes("miniport"));
  return [...passing, ...tricky.flatMap(fixturesIn)].sort().map(programWith);
}

/** A whole filter takes five times as long to check as a lone handler, so it gets every fourth of its rewrites. */
function rewrite(program: Program, file: string): Variant[] {
  const stride = program.name.includes("/lone/") ? 1 : 4;
  return rewritesOf(syntaxOf(program, file)).filter((_, i) => i % stride === 0);
}

export const c: BenchLanguage = {
  programs,
  mutate: (program, file) => mutantsOf(syntaxOf(program, file)),
  rewrite,
  compiles,
  compileRule: "c",
  peers: {
    "Clang's analyser, with -Wall": (project, folders) =>
      new Map(folders.map((folder) => [folder, countWarnings(path.join(project, folder))])),
  },
  survivors: "bench/c/survivors.json",
};
