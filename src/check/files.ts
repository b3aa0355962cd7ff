// Checks files on disk, and text that stands for one.
import { configFinder, DEFINE, type Config } from "../config/config.js";
import { diskFiles, statOf, type Files } from "../files/store.js";
import type { BuildSettings, Sources } from "../results/sources.js";
import { compareText } from "../results/text.js";
import type { FileResult, Report } from "../results/types.js";
import { unchecked } from "../results/unchecked.js";
import { UsageError } from "../results/usage-error.js";
import { isBuildFile, isSourceName, openSources } from "./languages.js";
import { absolute, namer } from "./names.js";
import type { CheckFilesOptions, CheckOptions, CheckSourceOptions } from "./options.js";
import type { PipelineOptions } from "./pipeline.js";
import { checkEntries, type Entry } from "./run.js";
import { findDependents, findFiles, findStaged } from "./targets.js";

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
  const nameOf = namer(options);
  return (file) => {
    const config = configFor(file);
    if (config.ignores(file)) return undefined;
    return {
      path: file,
      graph,
      nameOf,
      settings: { ...config.rules, ...options.rules },
      suppressions: true,
      build: buildOf(config, options),
    };
  };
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

/** @param isNamed undefined for a file that no argument stands for. */
function howMet(isNamed: boolean | undefined, { dependents }: CheckFilesOptions): Entry["metIn"] {
  if (isNamed === false) return "walk";
  return isNamed === undefined || dependents ? "commit" : undefined;
}

export async function checkOnDisk(paths: string[], options: CheckFilesOptions): Promise<Checked> {
  const graph = openSources(diskFiles());
  const [entryFor, nameOf] = [entryMaker(graph, options), namer(options)];
  const files = await findFiles(paths, options);
  const staged = options.staged ? await findStaged(options) : [];
  const dependents = options.dependents
    ? await findDependents([...files.keys(), ...staged], graph, entryFor, options)
    : [];
  const entries: Entry[] = [];
  const skipped: FileResult[] = [];
  const present = staged.filter((file) => isSourceName(file) && statOf(file));
  for (const file of [...new Set([...files.keys(), ...present, ...dependents])].sort(compareText)) {
    // A hook names whatever a commit changes, and some of that matters only to the files that use it.
    const isOnlyUsed = options.dependents && (isBuildFile(file) || !statOf(file));
    const entry = isOnlyUsed ? undefined : entryFor(file);
    if (entry) entries.push({ ...entry, metIn: howMet(files.get(file), options) });
    else if (files.get(file)) skipped.push(unchecked(nameOf(file)));
  }
  return checked([...skipped, ...(await checkEntries(entries, options))], graph, options);
}

/** @param files where to read it and all that it brings in. */
export async function checkIn(files: Files, file: string, options: CheckOptions & PipelineOptions): Promise<Checked> {
  const graph = openSources(files);
  const entry = entryMaker(graph, options)(file);
  return checked(entry ? await checkEntries([entry], options) : [unchecked(namer(options)(file))], graph, options);
}

export function checkUnsaved(source: string | Uint8Array, options: CheckSourceOptions): Promise<Checked> {
  const file = absolute(options.filename ?? "handler.ts", options);
  return checkIn(diskFiles(new Map([[file, source]])), file, options);
}
