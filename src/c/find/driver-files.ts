// The files of one driver, each with the headers that its own settings lead to.
import { dirname, relative } from "node:path/posix";
import type { Alternative } from "../../results/examination.js";
import type { BuildSettings, Sources } from "../../results/sources.js";
import type { FileSettings } from "./build.js";
import { shimHeaderFor, type Includes } from "./includes.js";
import type { Project } from "./project.js";

/** A header that a search found, and another that it could as well have found. */
export interface OtherHeader {
  header: string;
  /** Those that either defines. */
  macros: string[];
  alternative: Alternative;
}

export class DriverFiles {
  private readonly settings = new Map<string, FileSettings>();

  /** @param given what the command and the config add to the project. */
  constructor(
    private readonly project: Project,
    private readonly given: BuildSettings,
    readonly includes: Includes,
  ) {}

  settingsOf(file: string): FileSettings {
    const settings = this.settings.get(file) ?? this.workOut(file);
    this.settings.set(file, settings);
    return settings;
  }

  /** Reads a file that is compiled. Returns it, and all that it may include or is given first. */
  add(file: string): string[] {
    const settings = this.settingsOf(file);
    this.includes.compiledWith(settings);
    return [...new Set([file, ...settings.forced].flatMap((one) => this.includes.add(one)))];
  }

  /** Adds these files. Returns the first, and those of the rest that no other includes. */
  compiledAmong(files: string[]): string[] {
    const included = new Set(files.flatMap((file) => this.add(file).slice(1)));
    const isRead = (file: string): boolean => this.includes.sources.has(file);
    return [...new Set(files.filter((file, index) => index === 0 || (!included.has(file) && isRead(file))))];
  }

  /** As the list of guesses says them. */
  searchedHeaders(entry: string): string[] {
    return Array.from(
      this.includes.searched,
      ([name, [file]]) => `${name} is ${relative(dirname(entry), file!)}, though no include folder has it`,
    );
  }

  /** For each header that was found by a search: the next likeliest file of its name. */
  otherHeaders(entry: string, sources: Sources): OtherHeader[] {
    return [...this.includes.searched].flatMap(([name, [header, other]]) => {
      if (header === undefined || other === undefined || /(?:^|[\\/])\.\./.test(name)) return [];
      const folder = name.split(/[\\/]+/).reduce((path) => dirname(path), other);
      const words = `${relative(dirname(entry), other)} for ${name}, as may be, since no include folder has that header`;
      const both = sources.source(header).text + sources.source(other).text;
      const macros = Array.from(both.matchAll(/#\s*define\s+(\w+)/g), ([, macro]) => macro!);
      return [{ header, macros, alternative: { words, settings: { defines: [], include: [folder] } } }];
    });
  }

  private workOut(file: string): FileSettings {
    const { given, includes } = this;
    const own = this.project.settingsOf(file);
    const settings: FileSettings = {
      defines: [...own.defines, ...given.defines],
      undefines: own.undefines.filter((name) => !given.defines.some((define) => define.split("=")[0] === name)),
      include: [...own.include, ...given.include],
      forced: [],
      gaps: [...own.gaps],
    };
    includes.compiledWith(settings);
    for (const name of own.forced) {
      const found = includes.forced(name, file);
      if (found !== undefined) settings.forced.push(found);
      else if (!shimHeaderFor(`"${name}"`))
        settings.gaps.push({ words: `the forced header ${name} was not found`, isOpen: true });
    }
    return settings;
  }
}
