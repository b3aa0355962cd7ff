// Gathers how a file is compiled, from a project's lists and from a compiler's arguments in either spelling.
import { basename } from "node:path/posix";
import { split } from "shlex";
import { GUESSED_CONSTANTS } from "../primitives.js";
import { Broken, isCodeFile, noSettings, type FileSettings } from "./build.js";
import { holesIn, isOfToolset, showHoles, withoutHoles } from "./holes.js";
import type { ProjectReader } from "./reader.js";

export type Quoting = "windows" | "posix";

/** The value of a macro that the build would have worked out. No finding rests on a constant of this range. */
export const GUESSED_VALUE = `0x${(GUESSED_CONSTANTS + 0xffff).toString(16)}`;

/** Splits a command line as Microsoft's C runtime does. Backslashes are special only before a quote. */
function windowsWords(command: string): string[] {
  const words: string[] = [];
  let word: string | undefined;
  let isQuoted = false;
  for (const [piece, backslashes] of command.matchAll(/(\\*)"|\\+|\s|[^\\"\s]+/g)) {
    if (backslashes !== undefined) {
      const isEscaped = backslashes.length % 2 === 1;
      word = `${word ?? ""}${"\\".repeat(backslashes.length >> 1)}${isEscaped ? '"' : ""}`;
      if (!isEscaped) isQuoted = !isQuoted;
    } else if (isQuoted || piece.trim() !== "") {
      word = (word ?? "") + piece;
    } else {
      if (word !== undefined) words.push(word);
      word = undefined;
    }
  }
  return word === undefined ? words : [...words, word];
}

export function wordsIn(command: string, quoting: Quoting): string[] {
  if (quoting === "windows") return windowsWords(command);
  try {
    return split(command);
  } catch {
    throw new Broken("a command in it has a quote that is never closed");
  }
}

type Option = "define" | "undefine" | "folder" | "forced";

/** Each takes its value from the rest of its word, or else from the next word. */
const OPTIONS: [RegExp, Option][] = [
  [/^(?:[-/]D|--define-macro=?)/, "define"],
  [/^(?:[-/]U|--undefine-macro=?)/, "undefine"],
  [/^(?:[-/](?:I|external:I|imsvc)|-i(?:system|quote|dirafter)|--include-directory=?)/, "folder"],
  [/^(?:[-/]FI|--?include(?!-)=?|-imacros)/, "forced"],
];

export class Settings {
  readonly gathered: FileSettings = noSettings();
  /** The response files that are being read, outermost first. */
  private readonly open: string[] = [];

  /** @param folder that in which the compiler runs. */
  constructor(
    private readonly reader: ProjectReader,
    private readonly folder: string = reader.folder,
  ) {}

  guess(words: string, isOpen: boolean, macro?: string): void {
    this.gathered.gaps.push({ words: `in ${basename(this.reader.file)}, ${words}`, isOpen, macro });
  }

  define(definition: string): void {
    const { gathered } = this;
    const [, name = "", value] = /^([^=#]*)(?:[=#](.*))?$/s.exec(definition) ?? [];
    if (this.isUnknown(name, true)) return;
    gathered.undefines = gathered.undefines.filter((other) => other !== name);
    const isKnown = value === undefined || (holesIn(value).length === 0 && !/@\w+@/.test(value));
    if (isKnown || value.startsWith('"')) {
      gathered.defines.push(withoutHoles(definition));
      return;
    }
    gathered.defines.push(`${name}=${GUESSED_VALUE}`);
    this.guess(`the value of ${name}, ${showHoles(value)}, is not known`, false, name);
  }

  undefine(name: string): void {
    if (!this.isUnknown(name, true)) this.gathered.undefines.push(name);
  }

  addFolder(named: string): void {
    const found = this.isUnknown(named, false) ? undefined : this.reader.locate(named, this.folder);
    if (found !== undefined) this.gathered.include.push(found);
  }

  force(named: string): void {
    if (!this.isUnknown(named, true)) this.gathered.forced.push(this.reader.locateFile(named, this.folder) ?? named);
  }

  /** Options that have no bearing on how the code is read are passed over. */
  addArguments(given: string[], quoting: Quoting): void {
    const args = given.filter((word) => word !== "-Xclang").map((word) => word.replace(/^[-/]clang:/, ""));
    for (let word = args.shift(); word !== undefined && !/^(?:--|[-/]link)$/.test(word); word = args.shift()) {
      // A whole path can look like an option of cl's, as /Users/a.c does.
      const isSource = word.startsWith("/") && isCodeFile(word) && word.includes("/", 1) && !word.includes("=");
      const [pattern, option] = (isSource ? undefined : OPTIONS.find(([start]) => start.test(word))) ?? [];
      if (pattern && option) this.apply(option, word.replace(pattern, "") || (args.shift() ?? ""));
      else if (word.startsWith("@")) this.addResponseFile(word.slice(1), quoting);
      else if (withoutHoles(word) === "") this.isUnknown(word, true);
    }
  }

  private apply(option: Option, value: string): void {
    if (option === "define") this.define(value);
    else if (option === "undefine") this.undefine(value);
    else if (option === "folder") this.addFolder(value);
    else this.force(value);
  }

  private addResponseFile(named: string, quoting: Quoting): void {
    const file = this.reader.locateFile(named, this.folder);
    if (file === undefined) return this.guess(`the response file ${showHoles(named)} was not found`, true);
    if (this.open.includes(file)) throw new Broken(`the response file ${basename(file)} names itself, in a circle`);
    this.open.push(file);
    this.addArguments(wordsIn(this.reader.textOf(file), quoting), quoting);
    this.open.pop();
  }

  /** Whether a value has a hole, which is then listed as a guess. */
  private isUnknown(value: string, isOpen: boolean): boolean {
    const holes = [...holesIn(value), ...(/^@\w+@$/.exec(value) ?? [])];
    const own = holes.find((spelt) => !isOfToolset(spelt));
    if (own !== undefined) this.guess(`${own} is not known, and is taken to be empty`, isOpen);
    return holes.length > 0;
  }
}
