// All that the rest of the program knows of a language. Each wing exports one of these.
import type { Examination, Job } from "./examination.js";
import type { Sources, Unit } from "./sources.js";
import type { Problem, RuleId } from "./types.js";

export interface Progress {
  /** Work on this job begins or resumes. If the thread dies now, this job is to blame. */
  begin(index: number): void;
  done(index: number, result: Examination): void;
}

export interface Compiler {
  /** Finds each job's handlers, applies the static rules, and makes a program for the sandbox. Runs no checked code. */
  examine(jobs: Job[], progress: Progress): void;
}

export interface Starter {
  /** The one to fill in. */
  handler: string;
  /** By name. `ifKept` is said when a file of that name is there already. */
  files: Record<string, { text: string; ifKept?: string }>;
}

/** Everything but `loadCompiler` is cheap: most files of a commit must be dismissed before a compiler loads. */
export interface Language {
  name: string;
  /** In lower case, with the dot. */
  extensions: string[];
  /** What to tell someone whose handler is in another language. */
  advice: string;
  /** The rule under which the compiler's own errors come. */
  compileRule: RuleId;
  /** Files that set a project up, and hold none of its code. */
  projectFiles: RegExp;
  keywords: ReadonlySet<string>;
  /** Whether a file of this name can hold a handler, and does not only declare things. */
  isEntry(file: string): boolean;
  /** @param find gives a path as the store spells it, if it names a file. */
  linksOf(file: string, text: string, find: (file: string) => string | undefined): Record<string, string>;
  /** False only if neither the file nor anything that it brings in has to do with NDIS. */
  reachesShim(file: string, sources: Sources): boolean;
  gather(entry: string, sources: Sources): Unit | Problem;
  /** Makes the comments that silence the compiler powerless, and keeps the text's length. */
  disarm(text: string): string;
  starter(): Starter;
  loadCompiler(): Compiler;
}
