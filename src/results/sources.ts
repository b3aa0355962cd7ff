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
}

/** Reads each file once. Files that are checked together should all be read first, so that each knows its dependents. */
export interface Sources {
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
