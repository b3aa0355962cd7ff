// How the reader of one project finds and reads the files that the project names.
import { basename, dirname, normalize, relative } from "node:path/posix";
import picomatch from "picomatch";
import { ancestors } from "../../files/store.js";
import type { Sources } from "../../results/sources.js";
import { Broken, CODE_EXTENSIONS, MAX_IMPORTS } from "./build.js";
import { holesIn } from "./holes.js";

const WHOLE_PATH = /^(?:\/|[a-z]:\/)/i;

function matcherFor(pattern: string): (file: string) => boolean {
  // Only *, ** and ? are wildcards in a project.
  return picomatch(pattern.replace(/[()[\]{}!+@|]/g, "\\$&"), { nocase: true, dot: true });
}

/** A folder and those above it, as far as the top of its repository if it has one. */
export function foldersUpTo(root: string | undefined, folder: string): string[] {
  return ancestors(folder).filter((ancestor) => root === undefined || ancestor.startsWith(root));
}

export class ProjectReader {
  /** The project file, and all that has been read for it. */
  readonly read: Set<string>;
  readonly folder: string;
  /** The top of the repository, if there is one. */
  readonly root: string | undefined;

  constructor(
    readonly file: string,
    readonly sources: Sources,
  ) {
    this.read = new Set([file]);
    this.folder = dirname(file);
    this.root = sources.tree.rootOf(file);
  }

  /** The file or folder that a path names, in any case and with either slash. */
  locate(named: string, from: string = this.folder): string | undefined {
    const { tree } = this.sources;
    const spelt = named.trim().replaceAll("\\", "/");
    if (holesIn(spelt).length > 0) return undefined;
    if (!WHOLE_PATH.test(spelt)) return tree.locate(from, spelt);
    const near = [this.root, from, this.folder].find((top) => top !== undefined && `${spelt}/`.startsWith(`${top}/`));
    if (near !== undefined) return tree.locate(near, spelt.slice(near.length));
    return this.locateFromElsewhere(normalize(spelt).split("/"));
  }

  /** A whole path from another machine is followed by as much of its end as lies under this folder or one above it. */
  private locateFromElsewhere(parts: string[]): string | undefined {
    const tops = [...new Set([this.folder, dirname(this.folder), this.root ?? this.folder])];
    for (let start = 1; start < parts.length; start++) {
      const end = parts.slice(start).join("/");
      const found = end === "" ? undefined : tops.map((top) => this.sources.tree.locate(top, end)).find(Boolean);
      if (found) return found;
    }
    return undefined;
  }

  locateFile(named: string, from?: string): string | undefined {
    const found = this.locate(named, from);
    return found !== undefined && this.sources.tree.isFile(found) ? found : undefined;
  }

  /** The files that a path stands for, which may have wildcards. Below a folder, only code and the pattern's own extension are looked for. */
  expand(named: string, from: string = this.folder): string[] {
    const { tree } = this.sources;
    const spelt = named.trim().replaceAll("\\", "/");
    const [, fixed = "", pattern] = /^((?:[^*?]*\/)?)(.*[*?].*)$/.exec(spelt) ?? [];
    if (pattern === undefined) return [this.locateFile(spelt, from) ?? []].flat();
    const base = this.locate(fixed, from);
    if (base === undefined) return [];
    const extensions = new Set([...CODE_EXTENSIONS, ...(/\.\w+$/.exec(pattern.toLowerCase()) ?? [])]);
    const isDeep = pattern.includes("/") || pattern.includes("**");
    const files = isDeep ? [...extensions].flatMap((end) => tree.named(base, `*${end}`) ?? []) : tree.filesIn(base);
    const matches = matcherFor(pattern.replace(/\*\.\*$/, "*"));
    return files.filter((file) => matches(relative(base, file)));
  }

  textOf(file: string): string {
    this.read.add(file);
    if (this.read.size > MAX_IMPORTS) throw new Broken(`it brings in more than ${MAX_IMPORTS} files`);
    const { text, problem } = this.sources.source(file);
    if (problem) throw new Broken(`${this.nameOf(file)} is not text`);
    return text;
  }

  /** For a message about the project. */
  nameOf(file: string): string {
    return file === this.file ? "it" : basename(file);
  }
}
