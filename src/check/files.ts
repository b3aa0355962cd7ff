// Checks files on disk, and text that stands for one.
import { statSync, type Stats } from "node:fs";
import path from "node:path";
import { causeOf, diskFiles, toSlashes } from "../load/files.js";
import { SourceGraph } from "../load/units.js";
import { compareText } from "../results/text.js";
import type { FileResult, Report } from "../results/types.js";
import { configFinder } from "./config.js";
import type { CheckFilesOptions, CheckOptions, CheckSourceOptions } from "./options.js";
import { checkEntries, unchecked, type Entry } from "./run.js";
import { UsageError } from "./usage-error.js";

export function absolute(file: string, { cwd = "." }: CheckOptions): string {
  return toSlashes(path.resolve(cwd, file));
}

export function displayName(file: string, { cwd = "." }: CheckOptions): string {
  return toSlashes(path.relative(cwd, file));
}

/** For each file its entry, or undefined if its config ignores it. */
export function entryMaker(graph: SourceGraph, options: CheckOptions): (file: string) => Entry | undefined {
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

export function statOf(file: string): Stats | undefined {
  try {
    return statSync(file);
  } catch {
    return undefined;
  }
}

async function walk(given: string, options: CheckOptions): Promise<string[] | undefined> {
  const { expandGlob, walkFolder } = await import("../load/walk.js");
  const target = absolute(given, options);
  try {
    return (statOf(target) ? walkFolder(target) : expandGlob(given, absolute(".", options)))?.map((file) =>
      toSlashes(file),
    );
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
        throw new UsageError(found ? `No TypeScript file matches ${given}.` : `${given} does not exist.`);
      for (const file of found ?? []) files.set(file, files.get(file) ?? false);
    }
  }
  return files;
}

async function findDependents(files: string[], graph: SourceGraph, options: CheckOptions): Promise<string[]> {
  const { repositoryRoot } = await import("../load/walk.js");
  const cwd = absolute(".", options);
  for (const file of (await walk(repositoryRoot(path.resolve(cwd)) ?? cwd, options)) ?? []) graph.source(file);
  return graph.dependents(files).filter((file) => graph.reachesShim(file));
}

/** A report, and the text that each of its files had when it was checked. */
export interface Checked {
  report: Report;
  textOf: (file: string) => string;
}

function checked(results: FileResult[], graph: SourceGraph, options: CheckOptions): Checked {
  const report: Report = { formatVersion: 1, results: results.sort((a, b) => compareText(a.file, b.file)) };
  return { report, textOf: (file) => graph.source(absolute(file, options)).text };
}

export async function checkOnDisk(paths: string[], options: CheckFilesOptions): Promise<Checked> {
  const graph = new SourceGraph(diskFiles());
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
  const graph = new SourceGraph(diskFiles(new Map([[file, source]])));
  const entry = entryMaker(graph, options)(file);
  return checked(
    entry ? await checkEntries([entry], options) : [unchecked(displayName(file, options))],
    graph,
    options,
  );
}
