// Reads the `sources` file of the old WDK's build, for a free x64 build for Windows 7, its last.
import { basename, dirname } from "node:path/posix";
import { Broken, isCodeFile, MAX_IMPORTS, MAX_VALUE_CHARS, type FileSettings, type Listing } from "./build.js";
import { holds, type Truth } from "./conditions.js";
import { Settings, wordsIn } from "./flags.js";
import { holesIn, isOfToolset, plainValue, showHoles, unset } from "./holes.js";
import type { ProjectReader } from "./reader.js";

const GIVEN = {
  _BUILDARCH: "AMD64",
  AMD64: "1",
  DDK_TARGET_OS: "Win7",
  DDKBUILDENV: "fre",
  FREEBUILD: "1",
  _NT_TARGET_VERSION: "0x601",
};
const DIRECTIVE = /^!\s*(else\s*)?(if(?:n?def)?\b|endif|include|undef)?\s*(.*?)\s*$/i;
const ASSIGNMENT = /^\s*(\w+)\s*=(.*)/;

/** An `!if` that has not been closed: whether its branch is on, and whether one has been. */
interface Conditional {
  isOn: boolean;
  wasOn: boolean;
}

class Makefile {
  private readonly macros = new Map(Object.entries(GIVEN));
  /** The files that are being read, outermost first. */
  private readonly open: string[] = [];
  private includes = 0;

  constructor(
    private readonly reader: ProjectReader,
    private readonly settings: Settings,
  ) {}

  valueOf(name: string): string {
    return this.macros.get(name) ?? "";
  }

  read(file: string): void {
    const joined = this.reader
      .textOf(file)
      .replace(/(?<!\^)#.*/g, "")
      .replace(/\\[ \t]*\r?\n/g, " ");
    const conditionals: Conditional[] = [];
    this.open.push(file);
    for (const line of joined.split(/\r?\n/)) {
      const [, otherwise, word = "", rest = ""] = DIRECTIVE.exec(line) ?? [];
      const directive = word.toLowerCase();
      if (otherwise !== undefined || directive.startsWith("if"))
        this.branch(conditionals, otherwise !== undefined, directive, rest);
      else if (directive === "endif") conditionals.pop();
      else if (conditionals.every(({ isOn }) => isOn)) this.perform(line, directive, rest);
    }
    this.open.pop();
  }

  /** `$(NAME:old=new)` replaces text. */
  private expand(value: string): string {
    return value.replace(/\$\((\w+)(?::([^=)]+)=([^)]*))?\)/g, (whole, name: string, old?: string, fresh = "") => {
      const known = this.macros.get(name.toUpperCase());
      return (old === undefined ? known : known?.replaceAll(old, fresh as string)) ?? unset(whole);
    });
  }

  private test(directive: string, rest: string): Truth {
    if (directive.endsWith("def")) return this.macros.has(rest.toUpperCase()) === (directive === "ifdef");
    return holds(rest, {
      valueOf: (operand) => plainValue(this.expand(operand)),
      test: (name, argument) => {
        if (name === "defined") return this.macros.has(argument.toUpperCase());
        return name.startsWith("exist") ? this.reader.locate(this.expand(argument)) !== undefined : undefined;
      },
    });
  }

  private branch(conditionals: Conditional[], isElse: boolean, directive: string, rest: string): void {
    if (!isElse) conditionals.push({ isOn: false, wasOn: !conditionals.every(({ isOn }) => isOn) });
    const last = conditionals.at(-1);
    if (!last) return;
    const truth = !last.wasOn && (directive === "" || this.test(directive, rest));
    if (truth === undefined)
      this.settings.guess(`the condition ${rest} cannot be evaluated, and is taken to be false`, true);
    last.isOn = truth === true;
    last.wasOn ||= last.isOn;
  }

  private perform(line: string, directive: string, rest: string): void {
    if (directive === "include") return this.include(this.expand(rest).replace(/^["<]|[">]$/g, ""));
    if (directive === "undef") this.macros.delete(rest.toUpperCase());
    const [, name, value] = ASSIGNMENT.exec(line) ?? [];
    if (name === undefined) return;
    // A macro that adds to itself starts empty.
    if (!this.macros.has(name.toUpperCase())) this.macros.set(name.toUpperCase(), "");
    const whole = this.expand(value!).trim();
    if (whole.length > MAX_VALUE_CHARS) throw new Broken(`${name} grows without end`);
    this.macros.set(name.toUpperCase(), whole);
  }

  private include(named: string): void {
    const { reader, open } = this;
    const file = reader.locateFile(named) ?? reader.locateFile(named, dirname(open.at(-1)!));
    if (file === undefined) {
      if (!holesIn(named).some(isOfToolset)) this.settings.guess(`${showHoles(named)} was not found`, true);
      return;
    }
    if (open.includes(file)) throw new Broken(`${basename(file)} includes itself, in a circle`);
    this.includes++;
    if (this.includes > MAX_IMPORTS) throw new Broken(`it brings in more than ${MAX_IMPORTS} files`);
    this.read(file);
  }
}

export function readSources(reader: ProjectReader): Listing {
  const settings = new Settings(reader);
  const makefile = new Makefile(reader, settings);
  makefile.read(reader.file);
  const words = (...names: string[]): string[] => names.flatMap((name) => wordsIn(makefile.valueOf(name), "windows"));
  for (const folder of makefile
    .valueOf("INCLUDES")
    .split(/\s*;\s*/)
    .filter(Boolean))
    settings.addFolder(folder);
  settings.addArguments(words("C_DEFINES", "AMD64_C_DEFINES", "USER_C_FLAGS"), "windows");

  const named = words("SOURCES", "AMD64_SOURCES");
  // The list may come from a variable that only its build sets.
  const isOpen = named.length === 0 || named.some((word) => holesIn(word).some((spelt) => !isOfToolset(spelt)));
  const files = [...named, ...(isOpen ? ["*"] : [])].flatMap((word) => reader.expand(word)).filter(isCodeFile);
  const isLibrary = /LIBRARY/i.test(makefile.valueOf("TARGETTYPE"));
  return {
    files: new Map(files.map((file) => [file, (): FileSettings => settings.gathered])),
    library: isLibrary ? makefile.valueOf("TARGETNAME") : undefined,
    references: [],
    linked: words("TARGETLIBS", "LINKLIBS"),
  };
}
