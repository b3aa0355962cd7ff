// Reads files once each, and keeps which of them bring in which.
import path from "node:path";
import type { Lookup, Source, Sources, Tree, Unit } from "../results/sources.js";
import type { Problem } from "../results/types.js";
import { decodeSource } from "./decode.js";
import { MAX_FILE_CHARS, MAX_UNIT_CHARS, MAX_UNIT_FILES } from "./limits.js";
import { causeOf, type Files } from "./store.js";
import { FileTree } from "./tree.js";

/** How one file is read. */
export interface Reading {
  /** What kind of text it should be, for the message about one that is not. */
  name: string;
  linksOf(file: string, text: string, lookup: Lookup): Source["links"];
  /** Changes the text as it is read, keeping its length. */
  prepare?(text: string): string;
}

function tooLarge(sources: Source[]): Problem | undefined {
  const large = sources.find(({ text }) => text.length > MAX_FILE_CHARS);
  const total = sources.reduce((sum, { text }) => sum + text.length, 0);
  let message: string | undefined;
  if (large) message = `${path.posix.basename(large.path)} is larger than the limit of ${MAX_FILE_CHARS >> 20} MiB.`;
  else if (sources.length > MAX_UNIT_FILES) message = `With its imports it has more than ${MAX_UNIT_FILES} files.`;
  else if (total > MAX_UNIT_CHARS) message = `With its imports it is larger than ${MAX_UNIT_CHARS >> 20} MiB.`;
  return message === undefined ? undefined : { kind: "limit", message };
}

export class SourceGraph implements Sources {
  private readonly sources = new Map<string, Source>();
  private readonly importers = new Map<string, Set<string>>();
  private readonly scanned = new Set<string>();

  private readonly lookup: Lookup = { find: (file) => this.files.find(file), textOf: (file) => this.source(file).text };
  readonly tree: Tree;

  constructor(
    private readonly files: Files,
    private readonly readingOf: (file: string) => Reading,
  ) {
    this.tree = new FileTree(files);
  }

  source(file: string): Source {
    let source = this.sources.get(file);
    if (!source) this.sources.set(file, (source = this.read(file)));
    return source;
  }

  private read(file: string): Source {
    const reading = this.readingOf(file);
    const unreadable = (message: string): Source => ({
      path: file,
      text: "",
      links: {},
      problem: { kind: "unreadable", message: `${path.posix.basename(file)} ${message}.` },
    });
    let text: string | undefined;
    try {
      const content = this.files.read(file);
      text = typeof content === "string" ? content.replace(/^\uFEFF/, "") : decodeSource(content)?.text;
    } catch (error) {
      return unreadable(`cannot be read: ${causeOf(error)}`);
    }
    if (text === undefined)
      return unreadable(`is a binary file, not ${reading.name} text in UTF-8, UTF-16 or Windows-1252`);
    const links = reading.linksOf(file, text.slice(0, MAX_FILE_CHARS), this.lookup);
    for (const target of Object.values(links))
      this.importers.set(target, (this.importers.get(target) ?? new Set<string>()).add(file));
    return { path: file, text: reading.prepare?.(text) ?? text, links };
  }

  closure(files: string[]): Source[] {
    const found = new Set(files);
    for (const file of found) for (const target of Object.values(this.source(file).links)) found.add(target);
    return [...found].map((file) => this.source(file));
  }

  dependents(files: string[]): string[] {
    const found = new Set(files);
    for (const file of found) for (const importer of this.importers.get(file) ?? []) found.add(importer);
    return [...found].slice(new Set(files).size).sort();
  }

  readFolder(folder: string, isWanted: (file: string) => boolean): void {
    if (this.scanned.has(folder)) return;
    this.scanned.add(folder);
    for (const file of this.tree.filesIn(folder)) {
      const found = isWanted(file) ? this.files.find(file) : undefined;
      if (found) this.source(found);
    }
  }

  unit(entry: string, others: string[]): Unit | Problem {
    const sources = this.closure([entry, ...others]);
    const paths = new Set(sources.map((source) => source.path));
    const shared = [...paths].filter(
      (file) => file !== entry && [...(this.importers.get(file) ?? [])].some((importer) => !paths.has(importer)),
    );
    return tooLarge(sources) ?? { entry, sources, shared };
  }
}
