// Checks files on disk, and text that stands for one.
import path from "node:path";
import { configFinder } from "../config/config.js";
import { causeOf, diskFiles, statOf, toSlashes } from "../files/store.js";
import type { Sources } from "../results/sources.js";
import { compareText } from "../results/text.js";
import type { FileResult, Report } from "../results/types.js";
import { unchecked } from "../results/unchecked.js";
import { UsageError } from "../results/usage-error.js";
import { ANY_LANGUAGE, isEntryName, openSources, usesShim } from "./languages.js";
import type { CheckFilesOptions, CheckOptions, CheckSourceOptions } from "./options.js";
import { checkEntries, type Entry } from "./run.js";

export function absolute(file: string, { cwd = "." }: CheckOptions): string {
  return toSlashes(path.resolve(cwd, file));
}

export function displayName(file: string, { cwd = "." }: CheckOptions): string {
  return toSlashes(path.relative(cwd, file));
}

/** For each file its entry, or undefined if its config ignores it. */
export function entryMaker(graph: Sources, options: CheckOptions): (file: string) => Entry | undefined {
  const configFor = configFinder(options.config && absolute(options.config, options));
  return (file) => {
    const config = configFor(file);
    if (config.ignores(file)) return undefined;
    return {
      path: file,
      graph,
      nameOf: (other) => displayName(other, options),
      settings: { ...config.rules, ...options.rules },
      suppressions: true,
    };
  };
}

async function walk(given: string, options: CheckOptions): Promise<string[] | undefined> {
  const { expandGlob, walkFolder } = await import("../files/walk.js");
  const target = absolute(given, options);
  try {
    return (
      statOf(target) ? walkFolder(target, isEntryName) : expandGlob(given, absolute(".", options), isEntryName)
    )?.map((file) => toSlashes(file));
  } catch (error) {
    throw new UsageError(`${(error as NodeJS.ErrnoException).path ?? given} cannot be read: ${causeOf(error)}.`);
  }
}

/** The files that the arguments stand for, and whether each was named outright. */
async function findFiles(paths: string[], options: CheckOptions): Promise<Map<string, boolean>> {
  const files = new Map<string, boolean>();
  for (const given of paths) {
    const stats = statOf(absolute(given, options));
    if (stats?.isFile()) files.set(absolute(given, options), true);
    else if (stats && !stats.isDirectory()) throw new UsageError(`${given} is neither a file nor a folder.`);
    else {
      const found = await walk(given, options);
      if (!stats && !found?.length)
        throw new UsageError(found ? `No ${ANY_LANGUAGE} file matches ${given}.` : `${given} does not exist.`);
      for (const file of found ?? []) files.set(file, files.get(file) ?? false);
    }
  }
  return files;
}

async function findDependents(files: string[], graph: Sources, options: CheckOptions): Promise<string[]> {
  const { repositoryRoot } = await import("../files/walk.js");
  const cwd = absolute(".", options);
  for (const file of (await walk(repositoryRoot(path.resolve(cwd)) ?? cwd, options)) ?? []) graph.source(file);
  return graph.dependents(files).filter((file) => usesShim(file, graph));
}

/** A report, and the text that each of its files had when it was checked. */
export interface Checked {
  report: Report;
  textOf: (file: string) => string;
}

function checked(results: FileResult[], graph: Sources, options: CheckOptions): Checked {
  const report: Report = { formatVersion: 1, results: results.sort((a, b) => compareText(a.file, b.file)) };
  return { report, textOf: (file) => graph.source(absolute(file, options)).text };
}

export async function checkOnDisk(paths: string[], options: CheckFilesOptions): Promise<Checked> {
  const graph = openSources(diskFiles());
  const entryFor = entryMaker(graph, options);
  const files = await findFiles(paths, options);
  const dependents = options.dependents ? await findDependents([...files.keys()], graph, options) : [];
  const entries: Entry[] = [];
  const ignored: FileResult[] = [];
  for (const file of [...new Set([...files.keys(), ...dependents])].sort(compareText)) {
    const entry = entryFor(file);
    if (entry) entries.push(entry);
    else if (files.get(file)) ignored.push(unchecked(displayName(file, options)));
  }
  return checked([...ignored, ...(await checkEntries(entries, options))], graph, options);
}

export async function checkUnsaved(source: string | Uint8Array, options: CheckSourceOptions): Promise<Checked> {
  const file = absolute(options.filename ?? "handler.ts", options);
  const graph = openSources(diskFiles(new Map([[file, source]])));
  const entry = entryMaker(graph, options)(file);
  return checked(
    entry ? await checkEntries([entry], options) : [unchecked(displayName(file, options))],
    graph,
    options,
  );
}
