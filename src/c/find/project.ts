// Finds the project that lists a file, and so the rest of its driver.
import { basename, dirname } from "node:path/posix";
import type { Sources } from "../../results/sources.js";
import { Broken, isCodeFile, noSettings, type FileSettings } from "./build.js";
import { librariesOf } from "./libraries.js";
import { listingOf, nearness, projectFilesIn, projectFilesUnder, type ProjectFile } from "./listings.js";
import { foldersUpTo } from "./reader.js";

/** Signs that a project may list a file whose name it does not have: a wildcard, a variable, or an import of its own. */
const LISTS_INDIRECTLY =
  /<ClCompile\s[^>]*Include\s*=\s*["'][^"']*[*?$@]|<Import\s[^>]*Project\s*=\s*["'](?!\$\((?:VCTargetsPath|UserRootDir))|^!\s*include/im;
/** Where a build puts compile_commands.json. With no repository to search, only these are tried. */
const BUILD_FOLDERS = ["build", "out"];

export class Project {
  /** The driver's files, with how each is compiled. */
  private readonly compiled: Map<string, () => FileSettings>;
  private readonly listings: ProjectFile[];
  /** What to say of the libraries that could not be read. */
  readonly unread: string[] = [];

  /** @param broken a project file that may have listed the entry, and why it cannot be read. */
  constructor(
    private readonly sources: Sources,
    listing: ProjectFile | undefined,
    entry: string,
    public broken?: string,
  ) {
    const beside = (): string[] =>
      sources.tree.filesIn(dirname(entry)).filter((file) => isCodeFile(file) && !basename(file).startsWith("._"));
    const files = listing ? [...listing.files] : beside().map((file) => [file, noSettings] as const);
    // One compile_commands.json may list a whole repository's drivers.
    if (listing?.file.toLowerCase().endsWith(".json"))
      files.sort(([a], [b]) => nearness(b, entry) - nearness(a, entry));
    this.compiled = new Map(files);
    this.listings = listing ? [listing] : [];
  }

  get files(): string[] {
    return [...this.compiled.keys()];
  }

  /** The project files that were read for it. */
  get read(): string[] {
    return [...new Set(this.listings.flatMap(({ read }) => [...read]))];
  }

  settingsOf(file: string): FileSettings {
    try {
      return (this.compiled.get(file) ?? noSettings)();
    } catch (error) {
      if (!(error instanceof Broken)) throw error;
      const listing = this.listings.find(({ files }) => files.has(file))!;
      this.broken ??= cannotRead(listing.file, error);
      return noSettings();
    }
  }

  /** Looking for them takes a search of the repository, so it waits until the driver is known to have a handler. */
  addLibraries(): void {
    const [own] = this.listings;
    if (!own) return;
    const { libraries, unread } = librariesOf(own, this.sources);
    this.listings.push(...libraries);
    this.unread.push(...unread);
    for (const [file, settings] of libraries.flatMap(({ files }) => [...files]))
      if (!this.compiled.has(file)) this.compiled.set(file, settings);
  }
}

function cannotRead(file: string, { message }: Broken): string {
  return `${basename(file)} cannot be read: ${message}`;
}

/** The project files to try, the likeliest first. Some repositories keep them in a folder below the code, or far from it. */
function* candidatesFor(entry: string, mentions: (file: string) => boolean, sources: Sources): Generator<string[]> {
  const { tree } = sources;
  const root = tree.rootOf(entry);
  const above = foldersUpTo(root, dirname(entry));
  const near = above.flatMap((ancestor) => projectFilesIn(ancestor, sources));
  yield near;
  if (root === undefined) {
    const built = above
      .slice(0, 3)
      .flatMap((ancestor) => BUILD_FOLDERS.flatMap((name) => tree.locate(ancestor, name) ?? []));
    yield built.flatMap((folder) => projectFilesIn(folder, sources));
    return;
  }
  const far = projectFilesUnder(root, sources).filter((file) => !near.includes(file));
  yield far.filter(mentions);
  yield far.filter((file) => !mentions(file) && LISTS_INDIRECTLY.test(sources.source(file).text));
}

/** @param entries the file, and any that include it. */
export function projectOf(entries: string[], sources: Sources): Project {
  const entry = entries[0]!;
  const mentions = (file: string): boolean =>
    entries.some((one) => sources.source(file).text.toLowerCase().includes(basename(one).toLowerCase()));
  let broken: string | undefined;
  for (const candidates of candidatesFor(entry, mentions, sources)) {
    for (const file of candidates) {
      const listing = listingOf(file, sources);
      if (!(listing instanceof Broken)) {
        if (entries.some((one) => listing.files.has(one))) return new Project(sources, listing, entry);
      } else if (mentions(file) || dirname(file) === dirname(entry)) {
        broken ??= cannotRead(file, listing);
      }
    }
    if (broken) break;
  }
  return new Project(sources, undefined, entry, broken);
}
