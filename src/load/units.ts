// Gathers a file with all that it may import, without the compiler: most files in a commit
// have nothing to do with the shim, and must be dismissed before it loads.
import path from "node:path";
import type { Problem } from "../results/types.js";
import { decode } from "./decode.js";
import { causeOf, isSourceName, SOURCE_NAME, type Files } from "./files.js";
import { MAX_FILE_CHARS, MAX_UNIT_CHARS, MAX_UNIT_FILES } from "./limits.js";

export const SHIM = "ndis-check/ndis";

export interface Source {
  path: string;
  text: string;
  /** The files that its relative specifiers would name. It may list strings that are not imports. */
  links: Record<string, string>;
  problem?: Problem;
}

/** All that the compiler needs to check one file. */
export interface Unit {
  entry: string;
  sources: Source[];
  /** Files of the entry's folder that import it and may export DriverEntry. */
  drivers: string[];
  /** The words in files that import the entry, to tell its helpers from a handler that nothing calls. */
  wordsOfImporters: string[];
  /** The sources that files outside this unit import too. */
  shared: string[];
}

const RELATIVE_STRING = /(?<=["'`])\.\.?(?:[\\/][^"\n`]{0,300}?)?(?=["'`])/g;
/** A file that has lost its import line is still recognised by these. */
const SHIM_SIGNS =
  /["'`]ndis-check\/(?!eslint|package\.json)|\bFILTER_CANCEL_SEND_NET_BUFFER_LISTS\b|\bNdisFCancelSendNetBufferLists\b/;

function candidatesFor(target: string): string[] {
  if (SOURCE_NAME.test(target)) return [target];
  const script = /\.([cm]?)js$/i.exec(target);
  const stem = script ? target.slice(0, script.index) : target;
  const flavour = script?.[1] ?? "";
  const files = [`.${flavour}ts`, `.${flavour.toUpperCase()}TS`, `.d.${flavour}ts`, ".mts"].map((end) => stem + end);
  return script ? files : [...files, path.posix.join(target, "index.ts")];
}

/** Unlike path.posix.join, keeps the two slashes that begin a network path. */
function beside(file: string, specifier: string): string {
  const joined = path.posix.join(path.posix.dirname(file), specifier.replace(/\\+/g, "/"));
  return file.startsWith("//") ? `/${joined}` : joined;
}

export class SourceGraph {
  private readonly sources = new Map<string, Source>();
  private readonly importers = new Map<string, Set<string>>();
  private readonly scanned = new Set<string>();

  /** @param prepare changes each text as it is read, keeping its length. */
  constructor(
    private readonly files: Files,
    private readonly prepare: (text: string) => string = (text) => text,
  ) {}

  source(file: string): Source {
    let source = this.sources.get(file);
    if (!source) this.sources.set(file, (source = this.read(file)));
    return source;
  }

  private read(file: string): Source {
    const unreadable = (message: string): Source => ({
      path: file,
      text: "",
      links: {},
      problem: { kind: "unreadable", message: `${path.posix.basename(file)} ${message}.` },
    });
    let text: string | undefined;
    try {
      const content = this.files.read(file);
      text = typeof content === "string" ? content.replace(/^\uFEFF/, "") : decode(content)?.text;
    } catch (error) {
      return unreadable(`cannot be read: ${causeOf(error)}`);
    }
    if (text === undefined) return unreadable("is a binary file, not TypeScript text in UTF-8, UTF-16 or Windows-1252");
    const links: Record<string, string> = {};
    for (const specifier of new Set(text.slice(0, MAX_FILE_CHARS).match(RELATIVE_STRING))) {
      for (const candidate of candidatesFor(beside(file, specifier))) {
        const target = this.files.find(candidate);
        if (target === undefined) continue;
        links[specifier.replaceAll("\\\\", "\\")] = target;
        this.importers.set(target, (this.importers.get(target) ?? new Set<string>()).add(file));
        break;
      }
    }
    return { path: file, text: this.prepare(text), links };
  }

  /** The files and all that they link to. */
  closure(files: string[]): Source[] {
    const found = new Set(files);
    for (const file of found) for (const target of Object.values(this.source(file).links)) found.add(target);
    return [...found].map((file) => this.source(file));
  }

  /** Of the files read so far, those that lead to one of these. */
  dependents(files: string[]): string[] {
    const found = new Set(files);
    for (const file of found) for (const importer of this.importers.get(file) ?? []) found.add(importer);
    return [...found].slice(new Set(files).size).sort();
  }

  reachesShim(file: string): boolean {
    return this.closure([file]).some(({ text }) => SHIM_SIGNS.test(text));
  }

  /** Files that are checked together should all be read first, so that each knows its importers. */
  unit(entry: string): Unit | Problem {
    const folder = path.posix.dirname(entry);
    if (!this.scanned.has(folder)) {
      this.scanned.add(folder);
      for (const file of this.files.list(folder)) if (isSourceName(file) && this.files.find(file)) this.source(file);
    }
    const importers = this.dependents([entry]).map((file) => this.source(file));
    const drivers = importers
      .filter((source) => path.posix.dirname(source.path) === folder && /\bDriverEntry\b/.test(source.text))
      .map((source) => source.path);
    const sources = this.closure([entry, ...drivers]);
    const words = new Set(importers.flatMap(({ text }) => text.match(/[\p{ID_Continue}$]+/gu) ?? []));
    const paths = new Set(sources.map((source) => source.path));
    const shared = [...paths].filter(
      (file) => file !== entry && [...(this.importers.get(file) ?? [])].some((importer) => !paths.has(importer)),
    );
    return tooLarge(sources) ?? { entry, sources, drivers, wordsOfImporters: [...words], shared };
  }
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
