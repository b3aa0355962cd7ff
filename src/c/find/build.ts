// What a project file says of a driver. Only its files, defines and include folders are taken, and nothing in it is run.
import type { BuildSettings } from "../../results/sources.js";

/** Paths are as the project spells them, from its own folder. */
export interface Listing extends BuildSettings {
  files: string[];
  /** Headers that every file is given first. */
  forced: string[];
}

/** Reads a file by a path from the project's folder. */
export type ReadBeside = (relative: string) => string | undefined;

/** A project file that cannot be read. The message says why. */
export class Broken extends Error {}

/** The defines and include folders among a compiler's arguments. */
export function flagsIn(args: string[]): BuildSettings {
  const flags: BuildSettings = { defines: [], include: [] };
  args.forEach((arg, i) => {
    const [, letter, value] = /^[-/]([DI])(.*)/s.exec(arg) ?? [];
    if (letter) flags[letter === "D" ? "defines" : "include"].push(value || (args[i + 1] ?? ""));
  });
  return flags;
}

/** Splits a command line as Windows and a shell both would, in the cases that occur. */
export function wordsIn(command: string): string[] {
  const words = command.match(/(?:\\"|"(?:\\"|[^"])*"|[^\s"])+/g) ?? [];
  return words.map((word) => word.replace(/\\?"/g, (quote) => (quote === '"' ? "" : '"')));
}
