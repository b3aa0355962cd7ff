// Checked files as text, and how they hang together.
import type { Problem } from "./types.js";

export interface Source {
  path: string;
  text: string;
  /** The files that it may bring in, by the words that name them. */
  links: Record<string, string>;
  problem?: Problem;
}

/** All that a compiler needs to check one file. A language may add what only it understands. */
export interface Unit {
  entry: string;
  sources: Source[];
  /** The sources that files outside this unit bring in too. */
  shared: string[];
  /** It names a file that is not there, which a commit may have moved or deleted. */
  hasBrokenLink?: boolean;
}

/** What a build is told from outside its own files. */
export interface BuildSettings {
  /** `NAME` or `NAME=value`. */
  defines: string[];
  /** Folders, as whole paths. */
  include: string[];
}

/** The files and folders that can be read. */
export interface Tree {
  /** Follows a path from a folder, in any case and with either slash. */
  locate(folder: string, relative: string): string | undefined;
  isFile(file: string): boolean;
  filesIn(folder: string): string[];
  /** The top of the repository or submission that a file is in. */
  rootOf(file: string): string | undefined;
  /** The files under a root that have this name, or for `*.ext` this extension. Undefined if there are too many to search. */
  named(root: string, name: string): string[] | undefined;
}

/** What a language may ask of other files, to work out the links of one. */
export interface Lookup {
  /** The path by which a file is known, if there is one there. */
  find(file: string): string | undefined;
  textOf(file: string): string;
}

/** Reads each file once. Files that are checked together should all be read first, so that each knows its dependents. */
export interface Sources {
  readonly tree: Tree;
  source(file: string): Source;
  /** The files and all that they link to. */
  closure(files: string[]): Source[];
  /** Of the files read so far, those that lead to one of these. */
  dependents(files: string[]): string[];
  /** Reads the wanted files that lie directly in a folder. */
  readFolder(folder: string, isWanted: (file: string) => boolean): void;
  /** The closure of `entry` and `others`, unless it is past a limit. */
  unit(entry: string, others: string[]): Unit | Problem;
}
