// All that the rest of the program knows of a language. Each front end exports one of these.
import type { Examination, Job } from "./examination.js";
import type { BuildSettings, Lookup, Sources, Unit } from "./sources.js";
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

/** How a language says the things that the rules' help speaks of. */
export interface Spellings {
  null: string;
  /** The operators for equality, and for a field of a list. */
  equals: string;
  field: string;
  /** Leaving a function before its end, and what makes that safe for a lock. */
  earlyExit: string;
  finally: string;
  /** Each of these is a whole cure. */
  compareWhole: string;
  annotate: string;
  replaceTag: string;
  declareRole: (role: string, name: string) => string;
  setSource: string;
  switchOn: string;
  stopGrowing: string;
}

/** Everything but `loadCompiler` is cheap: most files of a commit must be dismissed before a compiler loads. */
export interface Language {
  name: string;
  /** In lower case, with the dot. */
  extensions: string[];
  /** What to tell someone whose handler is in another language. */
  advice: string;
  /** Files of a language that is taken for this one, and what to tell someone who names one. */
  lookAlikes?: { names: RegExp; refusal: string };
  spellings: Spellings;
  /** The rule under which the compiler's own errors come. */
  compileRule: RuleId;
  /** Files that set a project up, and hold none of its code. */
  projectFiles: RegExp;
  /** Files that say how its code is built, and that `gather` reads. */
  buildFiles?: RegExp;
  /** Files that bear on all the code in and below their folder. */
  folderSettings?: RegExp;
  keywords: ReadonlySet<string>;
  /** Whether a file of this name can hold a handler, and does not only declare things. */
  isEntry(file: string): boolean;
  linksOf(file: string, text: string, lookup: Lookup): Record<string, string>;
  /** False only if neither the file nor anything that it brings in has to do with NDIS. */
  reachesShim(file: string, sources: Sources): boolean;
  /** Undefined if a closer look at the text shows that it has no handler. */
  gather(entry: string, sources: Sources, settings: BuildSettings): Unit | Problem | undefined;
  /** A unit has files that no link leads to, so only gathering tells what depends on a file. */
  hasUnlinkedFiles: boolean;
  /** Makes the comments that silence the compiler powerless, and keeps the text's length. */
  disarm(text: string): string;
  starter(): Starter;
  loadCompiler(): Compiler;
  /** Which release of another program its results depend on. */
  toolRelease?(): string;
  /** How many files a compiler takes at once, and how many make it worth starting a further one. */
  filesPerBatch: number;
  filesPerCompiler: number;
  /** The image of the script that runs its programs in the sandbox. */
  guestImage: string;
  /** Its compiler needs no other program, and is quick enough for an editor's own thread. */
  isSelfContained: boolean;
}

/** A unit, and the language whose compiler takes it. */
export interface Work {
  language: Language;
  unit: Unit;
}
