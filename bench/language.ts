// What the mutation benchmark needs of a language.
import type { Variant } from "./changes.js";
import type { Program } from "./corpus.js";

/** How many things another tool has to say of each of these folders of a project. */
export type Peer = (project: string, folders: string[]) => Map<string, number>;

export interface BenchLanguage {
  /** The conforming fixtures. */
  programs(): Program[];
  /** The texts that differ from one file of a program by a single small change. */
  mutate(program: Program, file: string): Variant[];
  /** The texts that mean the same as that file. */
  rewrite(program: Program, file: string): Variant[];
  /** Whether the checker can be asked to run it. */
  compiles(program: Program): boolean;
  /** The rule for the compiler's own errors, which are counted apart. */
  compileRule: string;
  peers: Record<string, Peer>;
  /** The file that classes the mutants which pass, from the top of the repository. */
  survivors: string;
}
