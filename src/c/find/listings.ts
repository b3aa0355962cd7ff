// Reads each project file once, by the reader for its kind.
import { basename } from "node:path/posix";
import type { Sources } from "../../results/sources.js";
import { Broken, type Listing } from "./build.js";
import { readCommands } from "./commands.js";
import { readVcxproj } from "./msbuild/vcxproj.js";
import { readSources } from "./nmake.js";
import { ProjectReader } from "./reader.js";

export interface ProjectFile extends Listing {
  file: string;
  /** The files that were read for it. A response file is added once it is needed. */
  read: Set<string>;
}

/** In the order in which they are believed. A build script may fill in a project from a template. */
const KINDS: { name: RegExp; searchedAs: string; read: (reader: ProjectReader) => Listing }[] = [
  { name: /\.vcxproj(?:\.in)?$/i, searchedAs: "*.vcxproj", read: readVcxproj },
  { name: /^sources$/i, searchedAs: "sources", read: readSources },
  { name: /^compile_commands\.json$/i, searchedAs: "compile_commands.json", read: readCommands },
];

const listings = new WeakMap<Sources, Map<string, ProjectFile | Broken>>();

function readListing(file: string, sources: Sources): ProjectFile | Broken {
  const reader = new ProjectReader(file, sources);
  const kind = KINDS.find(({ name }) => name.test(basename(file)));
  try {
    return kind ? { ...kind.read(reader), file, read: reader.read } : new Broken("it is not a project for C");
  } catch (error) {
    if (error instanceof Broken) return error;
    throw error;
  }
}

export function listingOf(file: string, sources: Sources): ProjectFile | Broken {
  const known = listings.get(sources) ?? new Map<string, ProjectFile | Broken>();
  listings.set(sources, known);
  const listing = known.get(file) ?? readListing(file, sources);
  known.set(file, listing);
  return listing;
}

export function projectFilesIn(folder: string, { tree }: Sources): string[] {
  return KINDS.flatMap(({ name }) => tree.filesIn(folder).filter((file) => name.test(basename(file))));
}

/** Where a repository has a project for each release of Windows, the last is for the newest. */
export function projectFilesUnder(root: string, { tree }: Sources): string[] {
  return KINDS.flatMap(({ searchedAs }) => (tree.named(root, searchedAs) ?? []).toReversed());
}

/** How many characters two paths begin with alike, which says how near they lie. */
export function nearness(first: string, second: string): number {
  return [...first, "\0"].findIndex((character, index) => character !== second[index]);
}
