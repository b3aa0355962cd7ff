// Checks files on disk, and text that stands for one.
import path from "node:path";
import { configFinder, DEFINE, type Config } from "../config/config.js";
import { causeOf, diskFiles, repositoryRoot, statOf, toSlashes } from "../files/store.js";
import type { BuildSettings, Sources } from "../results/sources.js";
import { compareText } from "../results/text.js";
import type { FileResult, Report } from "../results/types.js";
import { unchecked } from "../results/unchecked.js";
import { UsageError } from "../results/usage-error.js";
import { ANY_LANGUAGE, isEntryName, languageOf, openSources, usesShim } from "./languages.js";
import type { CheckFilesOptions, CheckOptions, CheckSourceOptions } from "./options.js";
import { checkEntries, triage, type Entry } from "./run.js";

export function absolute(file: string, { cwd = "." }: CheckOptions): string {
  return toSlashes(path.resolve(cwd, file));
}

export function displayName(file: string, { cwd = "." }: CheckOptions): string {
  return toSlashes(path.relative(cwd, file));
}

export function buildOf({ build }: Config, options: CheckOptions): BuildSettings {
  const { defines = [], include = [] } = options;
  const missing = include.find((folder) => !statOf(absolute(folder, options))?.isDirectory());
  if (missing !== undefined) throw new UsageError(`-I names ${missing}, which is not a folder.`);
  const odd = defines.find((define) => !DEFINE.test(define));
  if (odd !== undefined) throw new UsageError(`-D takes NAME or NAME=value, and not "${odd}".`);
  return {
    defines: [...build.defines, ...defines],
    include: [...build.include, ...include.map((folder) => absolute(folder, options))],
  };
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
      build: buildOf(config, options),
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
  const cwd = absolute(".", options);
  const languages = new Set(files.map(languageOf));
  const all = ((await walk(repositoryRoot(path.resolve(cwd)) ?? cwd, options)) ?? []).filter((file) =>
    languages.has(languageOf(file)),
  );
  for (const file of all) graph.source(file);
  const entryFor = entryMaker(graph, options);
  const linked = new Set(graph.dependents(files));
  return [...new Set([...linked, ...all])].filter((file) => {
    if (!languageOf(file)?.hasUnlinkedFiles) return linked.has(file) && usesShim(file, graph);
    const entry = entryFor(file);
    const work = entry && triage(entry);
    return work && "unit" in work && work.unit.sources.some((source) => files.includes(source.path));
  });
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
    if (entry) entries.push({ ...entry, isWalked: files.get(file) === false });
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
