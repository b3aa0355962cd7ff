// Which files a command stands for: those that it names, those that git has staged, and those that depend on either.

import { lstatSync } from "node:fs";
import path from "node:path";
import { causeOf, realPath, repositoryRoot, statOf } from "../files/store.js";
import type { Sources } from "../results/sources.js";
import { UsageError } from "../results/usage-error.js";
import { ANY_LANGUAGE, isBuildFile, isEntryName, isSourceName, setsUpFolder, usesShim } from "./languages.js";
import { absolute } from "./names.js";
import type { CheckFilesOptions } from "./options.js";
import { triage, type Entry } from "./run.js";

async function walk(given: string, options: CheckFilesOptions): Promise<string[] | undefined> {
  const { expandGlob, walkFolder } = await import("../files/walk.js");
  const target = path.resolve(absolute(given, options));
  const walking = { isWanted: isEntryName, note: (text: string) => options.onNote?.(text) };
  try {
    return (statOf(target) ? walkFolder(target, walking) : expandGlob(given, absolute(".", options), walking))?.map(
      realPath,
    );
  } catch (error) {
    throw new UsageError(`${(error as NodeJS.ErrnoException).path ?? given} cannot be read: ${causeOf(error)}.`);
  }
}

function isDanglingLink(file: string): boolean {
  try {
    return lstatSync(file).isSymbolicLink();
  } catch {
    return false;
  }
}

/** The files that the arguments stand for, and whether each was named outright. */
export async function findFiles(paths: string[], options: CheckFilesOptions): Promise<Map<string, boolean>> {
  const files = new Map<string, boolean>();
  for (const given of paths) {
    const file = absolute(given, options);
    const stats = statOf(file);
    if (stats?.isFile() || (!stats && options.dependents && isDanglingLink(file))) files.set(file, true);
    else if (stats && !stats.isDirectory()) throw new UsageError(`${given} is neither a file nor a folder.`);
    else {
      const found = await walk(given, options);
      if (!stats && !found?.length)
        throw new UsageError(found ? `No ${ANY_LANGUAGE} file matches ${given}.` : `${given} does not exist.`);
      for (const inside of found ?? []) files.set(inside, files.get(inside) ?? false);
    }
  }
  return files;
}

/** A staged link to a folder, or a submodule, stands for the files in it. Some of those that are returned may be gone. */
export async function findStaged(options: CheckFilesOptions): Promise<string[]> {
  const root = repositoryRoot(path.resolve(absolute(".", options)));
  const staged = root && (await import("../files/git.js")).stagedFiles(root);
  if (!staged) throw new UsageError("--staged needs git, and a repository that git will answer for.");
  const found = staged.map(async (file) =>
    statOf(file)?.isDirectory() ? (await walk(file, options))! : [realPath(file)],
  );
  return (await Promise.all(found)).flat();
}

/** The handlers of the repository that use one of these files, or that name one which is not there. */
export async function findDependents(
  changed: string[],
  graph: Sources,
  entryFor: (file: string) => Entry | undefined,
  options: CheckFilesOptions,
): Promise<string[]> {
  const folders = changed.filter(setsUpFolder).map((file) => `${path.posix.dirname(file)}/`);
  // A name that is gone, or has no type, may have been a link to a folder.
  const mayMatter = (file: string): boolean => isSourceName(file) || isBuildFile(file) || !statOf(file);
  if (folders.length === 0 && !changed.some(mayMatter)) return [];
  const cwd = path.resolve(absolute(".", options));
  const all = (await walk(repositoryRoot(cwd) ?? cwd, options)) ?? [];
  for (const file of all) graph.closure([file]);
  const [files, linked] = [new Set(changed), new Set(graph.dependents(changed))];
  return [...new Set([...linked, ...all])].filter((file) => {
    const entry = usesShim(file, graph) ? entryFor(file) : undefined;
    if (!entry) return false;
    if (linked.has(file) || folders.some((folder) => file.startsWith(folder))) return true;
    const work = triage(entry);
    return (
      "unit" in work &&
      (work.unit.hasBrokenLink === true ||
        (work.language.hasUnlinkedFiles && work.unit.sources.some((source) => files.has(realPath(source.path)))))
    );
  });
}
