// Each language's conforming programs, with their mutants and rewrites as texts. Importing this runs nothing.
import type { FileResult } from "../src/index.js";
import { c } from "./c/index.js";
import type { Variant } from "./changes.js";
import type { Program } from "./corpus.js";
import type { BenchLanguage } from "./language.js";
import { typescript } from "./typescript.js";

export const LANGUAGES = { typescript, c } satisfies Record<string, BenchLanguage>;

/** A program with one file changed. Its name is still the original's. */
export interface Changed extends Program {
  /** The file, the place and the change. */
  id: string;
}

function changeEachFile(program: Program, variantsOf: (file: string) => Variant[]): Changed[] {
  const isOneFile = program.name.endsWith(`/${program.entry}`);
  return Object.keys(program.files).flatMap((file) => {
    const fixture = isOneFile ? program.name : `${program.name}/${file}`;
    return variantsOf(file).map(({ change, text }) => ({
      ...program,
      id: `${fixture}:${change}`,
      files: { ...program.files, [file]: text },
    }));
  });
}

/** A few may not compile. `language.compiles` tells, and is slow enough to be asked only of those that will be used. */
export function mutantsOfProgram(language: BenchLanguage, program: Program): Changed[] {
  return changeEachFile(program, (file) => language.mutate(program, file));
}

export function rewritesOfProgram(language: BenchLanguage, program: Program): Changed[] {
  return changeEachFile(program, (file) => language.rewrite(program, file));
}

/** What a search with shortcuts and one without must agree on: the verdict, and the rules that are broken. */
export function rulesBroken({ verdict, findings }: FileResult): string {
  const rules = new Set(findings.map(({ rule }) => rule));
  return [verdict, ...[...rules].sort()].join(" ");
}
