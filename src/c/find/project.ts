// Finds the project that lists a file, and so the rest of its driver.
import { basename, dirname } from "node:path/posix";
import { ancestors } from "../../files/store.js";
import type { Sources } from "../../results/sources.js";
import { Broken, type Listing } from "./build.js";
import { readCommands } from "./commands.js";
import { readSources } from "./nmake.js";
import { readVcxproj } from "./vcxproj.js";

/** Its paths are whole, and name things that exist. */
export interface Project extends Listing {
  /** The project files that were read for it. */
  read: string[];
  /** One that may have listed the file, and why it cannot be read. */
  broken?: string;
}

/** A build script may fill in a project from a template. */
const ORDER = [/\.vcxproj(?:\.in)?$/i, /^sources$/i, /^compile_commands\.json$/i];

export function isCFile(file: string): boolean {
  return /\.c$/i.test(file);
}

function readProject(file: string, isWanted: (file: string) => boolean, sources: Sources): Project {
  const { tree } = sources;
  const folder = dirname(file);
  const root = tree.rootOf(file) ?? folder;
  const locate = (named: string): string | undefined => {
    const spelt = named
      .trim()
      .replaceAll("\\", "/")
      .replace(/^\$\(SolutionDir\)/i, `${root}/`);
    if (spelt.includes("$(")) return undefined;
    const [top] = /^(?:\/|[a-z]:\/)/i.exec(spelt) ?? [];
    if (!top) return tree.locate(folder, spelt);
    // A whole path from another machine is followed by as much of its end as lies under this folder.
    const parts = spelt.split("/");
    const here = spelt.startsWith(root) ? tree.locate(root, spelt.slice(root.length)) : undefined;
    return (
      here ?? parts.map((_, i) => (i > 0 ? tree.locate(folder, parts.slice(i).join("/")) : undefined)).find(Boolean)
    );
  };
  const read = [file];
  const textOf = (named: string): string | undefined => {
    const found = locate(named);
    return found && tree.isFile(found) && read.push(found) ? sources.source(found).text : undefined;
  };
  const isEntry = (named: string): boolean => isCFile(named) && isWanted(locate(named) ?? "");
  const { text, problem } = sources.source(file);
  if (problem) throw new Broken("it is not text");
  let listing;
  if (ORDER[0]!.test(file)) listing = readVcxproj(text, textOf, isEntry);
  else if (ORDER[1]!.test(basename(file))) listing = readSources(text, textOf);
  else listing = readCommands(text, isEntry);
  const expand = (named: string): string[] =>
    /\*\.c$/i.test(named) ? tree.filesIn(locate(named.slice(0, -3)) ?? folder) : [locate(named) ?? ""];
  const files = [...new Set(listing.files.flatMap(expand))].filter((found) => isCFile(found) && tree.isFile(found));
  // The list of a `sources` file may come from a variable that only its build sets.
  const isOpen =
    ORDER[1]!.test(basename(file)) &&
    (listing.files.length === 0 || listing.files.some((named) => named.includes("$(")));
  return {
    files: isOpen ? [...new Set([...files, ...tree.filesIn(folder).filter(isCFile)])] : files,
    defines: listing.defines.filter((define) => !/\$\(|@\w+@/.test(define)),
    include: listing.include.flatMap((named) => locate(named) ?? []),
    forced: listing.forced,
    read,
  };
}

/** @param entries the file, and any that include it. */
export function projectOf(entries: string[], sources: Sources): Project {
  const { tree } = sources;
  const folder = dirname(entries[0]!);
  const root = tree.rootOf(entries[0]!);
  const above = ancestors(folder).filter((ancestor) => root === undefined || ancestor.startsWith(root));
  const near = above.flatMap((ancestor) =>
    ORDER.flatMap((pattern) => tree.filesIn(ancestor).filter((file) => pattern.test(basename(file)))),
  );
  const mentions = (file: string): boolean =>
    entries.some((entry) => sources.source(file).text.toLowerCase().includes(basename(entry).toLowerCase()));
  let broken: string | undefined;
  const first = (candidates: string[]): Project | undefined => {
    for (const file of candidates) {
      try {
        const project = readProject(file, (found) => entries.includes(found), sources);
        if (entries.some((entry) => project.files.includes(entry))) return project;
      } catch (error) {
        if (!(error instanceof Broken)) throw error;
        if (mentions(file) || dirname(file) === folder) broken ??= `${basename(file)} cannot be read: ${error.message}`;
      }
    }
    return undefined;
  };
  // Some repositories keep their projects in a folder below the code, or far from it. The last is for the newest Windows.
  const far = (): string[] =>
    root === undefined
      ? []
      : (tree.named(root, "*.vcxproj") ?? []).filter((file) => !near.includes(file) && mentions(file)).reverse();
  const files = tree.filesIn(folder).filter((file) => isCFile(file) && !basename(file).startsWith("._"));
  return (
    first(near) ??
    (broken ? undefined : first(far())) ?? { files, defines: [], include: [], forced: [], read: [], broken }
  );
}
