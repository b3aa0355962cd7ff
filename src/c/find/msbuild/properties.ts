// A project's properties, and the expansion of `$(…)` in its text.
import { basename, dirname, extname } from "node:path/posix";
import { Broken, MAX_VALUE_CHARS } from "../build.js";
import { afterBracket, afterQuote } from "../conditions.js";
import { plainValue, unknowable, unset } from "../holes.js";
import type { ProjectReader } from "../reader.js";
import { callMethod, callStatic } from "./functions.js";

/** What a reference begins with: a property, or a static function. */
const HEAD = /^\s*(?:\[([\w.]+)\]::(\w+)|([A-Za-z_][\w-]*))\s*/;
const MAX_NESTING = 200;

/** The arguments between two brackets, each without its quotes. */
function argumentsIn(text: string): string[] {
  const args: string[] = [];
  let start = 0;
  for (let at = 0; at <= text.length; at++) {
    if (at === text.length || text[at] === ",") {
      args.push(text.slice(start, at).trim());
      start = at + 1;
    } else if (text[at] === "(") at = afterBracket(text, at) - 1;
    else if (`'"\``.includes(text[at]!)) at = afterQuote(text, at) - 1;
  }
  return text.trim() === "" ? [] : args.map((argument) => argument.replace(/^(['"`])(.*)\1$/s, "$2"));
}

/** The reserved properties that describe the file in which they are used. */
function ofThisFile(file: string): Record<string, string> {
  return {
    msbuildthisfile: basename(file),
    msbuildthisfilename: basename(file, extname(file)),
    msbuildthisfilefullpath: file,
    msbuildthisfiledirectory: `${dirname(file)}/`,
  };
}

export class Properties {
  /** By name in lower case. */
  private readonly values: Map<string, string>;

  /** @param fixed those that the build's command gives, which no file can change. */
  constructor(
    private readonly reader: ProjectReader,
    defaults: Record<string, string>,
    private readonly fixed: Record<string, string>,
  ) {
    this.values = new Map(Object.entries({ ...defaults, ...fixed }));
  }

  /** With its holes. */
  get(name: string): string | undefined {
    return this.values.get(name.toLowerCase());
  }

  /** As a condition would see it. */
  plain(name: string): string {
    return plainValue(this.get(name) ?? "") ?? "";
  }

  /** @param file the one that has the text. */
  set(name: string, text: string, file: string): void {
    const key = name.toLowerCase();
    if (Object.hasOwn(this.fixed, key)) return;
    // A property that adds to itself starts empty.
    if (!this.values.has(key)) this.values.set(key, "");
    this.values.set(key, this.expand(text, file).trim());
  }

  expand(text: string, file: string): string {
    if (text.split("(").length > MAX_NESTING && /\$\([^)]*\$\(/.test(text)) return unknowable(text);
    let expanded = "";
    let copied = 0;
    for (let start = text.indexOf("$("); start >= 0; start = text.indexOf("$(", copied)) {
      const end = afterBracket(text, start + 1);
      expanded += text.slice(copied, start) + this.reference(text.slice(start, end), file);
      copied = end;
      if (expanded.length > MAX_VALUE_CHARS)
        throw new Broken(`a value in ${this.reader.nameOf(file)} grows without end`);
    }
    return expanded + text.slice(copied);
  }

  /** @param spelt from its `$(` to its `)`. */
  private reference(spelt: string, file: string): string {
    const [head = "", type, fn, name] = HEAD.exec(spelt.slice(2)) ?? [];
    const rest = spelt.slice(2 + head.length, -1);
    if (type !== undefined) {
      const { args, after } = this.callIn(rest, file);
      const result = args && callStatic(`${type}::${fn}`, args, this.reader, dirname(file));
      return this.applyMethods(result, after, file) ?? unknowable(spelt);
    }
    if (name === undefined) return unknowable(spelt);
    const key = name.toLowerCase();
    const value = key.startsWith("msbuildthis") ? ofThisFile(file)[key] : this.values.get(key);
    if (rest === "") return value ?? unset(spelt);
    return this.applyMethods(plainValue(value ?? ""), rest, file) ?? unknowable(spelt);
  }

  /** The arguments at the start of some text, unless one cannot be told, and the text after them. */
  private callIn(text: string, file: string): { args: string[] | undefined; after: string } {
    if (!text.startsWith("(")) return { args: [], after: text };
    const end = afterBracket(text, 0);
    const args = argumentsIn(text.slice(1, end - 1)).map((argument) => plainValue(this.expand(argument, file)));
    return { args: args.every((argument) => argument !== undefined) ? args : undefined, after: text.slice(end) };
  }

  /** @param calls such as `.Replace('a', 'b').Trim()`. */
  private applyMethods(value: string | undefined, calls: string, file: string): string | undefined {
    if (value === undefined || value.length > MAX_VALUE_CHARS) return undefined;
    if (calls.trim() === "") return value;
    const [head, name] = /^\s*\.\s*(\w+)\s*/.exec(calls) ?? [];
    if (head === undefined) return undefined;
    const { args, after } = this.callIn(calls.slice(head.length), file);
    return this.applyMethods(args && callMethod(value, name!, args), after, file);
  }
}
