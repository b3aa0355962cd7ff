// Works out which file each #include names, as MSVC would. Clang is then told, and never looks for itself.
import { basename, dirname } from "node:path/posix";
import type { BuildSettings, Source, Sources } from "../../results/sources.js";
import { MAX_DRIVER_FILES } from "../limits.js";
import { codeOf } from "../text/tokens.js";

export const INCLUDE: RegExp = /^([ \t]*#[ \t]*include[ \t]*)("[^"\r\n]*"|<[^>\r\n]*>)/gm;
/** A header whose name is kept in a macro. */
const NAMED_IN_MACRO = /^[ \t]*#[ \t]*define[ \t]+\w+[ \t]+("[^"\r\n]*\.h"|<[^>\r\n]*\.h>)/gim;
const BY_MACRO = /^[ \t]*#[ \t]*include[ \t]+(\w+)/gm;
const SOURCE_LIKE = /\.(?:[ch]|cpp|hpp|hxx|inc|inl|def|ver|tbl|x)$/i;

/** The shim's header that stands for each of these. A driver's own copy is never used. */
const SHIM_HEADERS = new Map(
  Object.entries({
    "ndis.h": [
      "ndis wdm ntddk ntifs ntdef ntstatus ntddndis wdmsec basetsd sal specstrings driverspecs kernelspecs sdkddkver",
      "assert excpt stddef stdarg vadefs string memory malloc wchar intrin ntstrsafe initguid guiddef suppress dontuse",
    ].join(" "),
    "ndis-check.h": "ndis-check",
    "stdlib.h": "stdlib stdio ctype",
    "limits.h": "limits",
    "stdint.h": "stdint inttypes",
    "stdbool.h": "stdbool stdalign",
  }).flatMap(([header, names]) => names.split(" ").map((name) => [`${name}.h`, header])),
);
/** A driver may well have a header of its own with such a name, in quotes. */
const ALWAYS_THE_SHIM = /^(?:ndis|ndis-check|wdm|ntddk|ntifs|ntdef)\.h$/;

export function shimHeaderFor(spelt: string): string | undefined {
  return SHIM_HEADERS.get(spelt.slice(1, -1).toLowerCase());
}

export class Includes {
  /** With `links` by the name in its quotes or brackets. */
  readonly sources = new Map<string, Source>();
  /** The headers that were found only by searching: where, and then wherever else they might have been. */
  readonly searched = new Map<string, string[]>();
  private folders: string[] = [];
  private defines: string[] = [];

  /** @param searches whether a header may come from anywhere in the repository. */
  constructor(
    private readonly all: Sources,
    private readonly searches: boolean,
  ) {}

  /** Sets how the files that are added next are compiled. A header keeps the links that it got for the first to reach it. */
  compiledWith({ include, defines }: BuildSettings): this {
    this.folders = include;
    this.defines = defines;
    return this;
  }

  /** The files that it may be, the likeliest first. */
  private search(file: string, name: string): string[] {
    const { tree } = this.all;
    const parts = name
      .toLowerCase()
      .split(/[\\/]+/)
      .filter((part) => part !== "." && part !== "..");
    const root = tree.rootOf(file) ?? dirname(dirname(file));
    // With no repository, the folder above may be anything, so only a few levels of it are the driver's.
    const isNear = (found: string): boolean =>
      tree.rootOf(file) !== undefined || found.slice(root.length).split("/").length <= 4;
    const candidates = (
      root.split("/").length > 2 || tree.rootOf(file) ? (tree.named(root, parts.at(-1) ?? "") ?? []) : []
    ).filter((found) => found.toLowerCase().endsWith(`/${parts.join("/")}`) && isNear(found));
    const shared = (found: string): number => found.split("/").findIndex((part, i) => part !== file.split("/")[i]);
    const sorted = candidates.toSorted((a, b) => shared(b) - shared(a) || a.length - b.length);
    const [best, second] = sorted;
    // Several that are as far off are other drivers' own.
    return second !== undefined && shared(second) === shared(best!) && dirname(second).length === dirname(best!).length
      ? []
      : sorted;
  }

  /** @param openers the files whose #include led here, nearest first. */
  resolve(spelt: string, openers: string[]): string | undefined {
    const { tree } = this.all;
    const name = spelt.slice(1, -1);
    const isQuoted = spelt.startsWith('"');
    if (
      ALWAYS_THE_SHIM.test(name.toLowerCase()) ||
      /^(?:[\\/]|[a-z]:)/i.test(name) ||
      (!isQuoted && shimHeaderFor(spelt))
    )
      return undefined;
    const isReadable = (file: string | undefined): file is string =>
      file !== undefined && tree.isFile(file) && this.mayRead(file, openers[0]!);
    const own = openers.map(dirname);
    const plain = (isQuoted ? [...own, ...this.folders] : [...this.folders, ...own])
      .map((folder) => tree.locate(folder, name))
      .find(isReadable);
    if (plain !== undefined || !this.searches || shimHeaderFor(spelt) || !SOURCE_LIKE.test(name)) return plain;
    const found = this.search(openers[0]!, name);
    if (found.length > 0) this.searched.set(name, found);
    return found[0];
  }

  /** The header that a build gives a file first, by its whole path or by a name to look for. */
  forced(name: string, file: string): string | undefined {
    const isWhole = /^(?:\/|[a-z]:)/i.test(name) && this.all.tree.isFile(name);
    if (!isWhole) return this.resolve(`"${name}"`, [file]);
    return this.mayRead(name, file) && !ALWAYS_THE_SHIM.test(basename(name).toLowerCase()) ? name : undefined;
  }

  /** A finding could show what a file holds, so outside the repository only a source file may be read. */
  private mayRead(file: string, opener: string): boolean {
    const root = this.all.tree.rootOf(opener);
    return SOURCE_LIKE.test(file) || (root !== undefined && file.startsWith(`${root}/`));
  }

  /** Reads a file and all that it may include, whatever the conditions around each #include. Returns their paths. */
  add(file: string): string[] {
    const reached = new Map([[file, [file]]]);
    for (const [next, openers] of reached) {
      if (!this.sources.has(next) && this.sources.size <= MAX_DRIVER_FILES) {
        const source = { ...this.all.source(next), links: {} as Source["links"] };
        const code = codeOf(source);
        const named = [
          ...Array.from(code.matchAll(INCLUDE), (match) => match[2]!),
          ...Array.from(code.matchAll(NAMED_IN_MACRO), (match) => match[1]!),
          ...Array.from(code.matchAll(BY_MACRO), ([, macro]) =>
            this.defines.filter((define) => define.startsWith(`${macro}=`)),
          )
            .flat()
            .map((define) => define.replace(/^\w+=/, ""))
            .filter((value) => /^["<].*[">]$/.test(value)),
        ];
        for (const spelt of new Set(named)) {
          const target = this.resolve(spelt, openers);
          if (target !== undefined) source.links[spelt] = target;
        }
        this.sources.set(next, source);
      }
      for (const target of Object.values(this.sources.get(next)?.links ?? {}))
        if (!reached.has(target)) reached.set(target, [target, ...openers.slice(0, 20)]);
    }
    return [...reached.keys()].filter((found) => this.sources.has(found));
  }

  /** Whether one of these includes a header that is neither found nor the shim's. */
  lacksSome(files: string[]): boolean {
    return files.some((file) => {
      const source = this.sources.get(file)!;
      return [...codeOf(source).matchAll(INCLUDE)].some(
        ([, , spelt]) => !Object.hasOwn(source.links, spelt!) && !shimHeaderFor(spelt!),
      );
    });
  }

  /** The names that some of these files include. */
  spelt(files: string[]): string[] {
    return files.flatMap((file) =>
      Array.from(codeOf(this.sources.get(file)!).matchAll(INCLUDE), (match) =>
        basename(match[2]!.slice(1, -1).replaceAll("\\", "/")).toLowerCase(),
      ),
    );
  }
}
