// Reads the IR of one translation unit: its types, its globals, its functions and the places of their instructions.
import { Clues } from "./clues.js";
import type { Code, Fn, Global, Position } from "./form.js";
import { lowerFunction } from "./lower.js";
import { Reader, Unsupported, type Scope } from "./reader.js";

const NAME = String.raw`"[^"]*"|[\w$.-]+`;
const TYPE = new RegExp(`^(%(?:${NAME})) = type (.*)`, "gm");
const GLOBAL = new RegExp(`^@(${NAME}) = ((?:\\w+(?:\\(\\w+\\))? )*?)(global|constant) (.*)`, "gm");
const FUNCTION = new RegExp(`^(define [^@\\n]*@(${NAME})\\(.*)\\{\\n([^]*?)^\\}`, "gm");
const ALIAS = new RegExp(`^(@(?:${NAME})) = [\\w ]*\\balias .*, ptr (@(?:${NAME}))$`, "gm");
const METADATA = /^!(\d+) = (?:distinct )?!DI(\w+)\((.*)\)$/gm;
const LOCAL = /\b(?:internal|private) /;

/** @param file as Clang names it. */
type Locate = (file: string, line: number, column: number) => Position | undefined;

/** How instructions get their positions. */
export interface Placing {
  locate: Locate;
  /** Makes the positions of one function's lines the same for every release of Clang. */
  settle(given: (Position | undefined)[], clues: Clues): (Position | undefined)[];
}

/** For code that is not the driver's. */
export const NOWHERE: Placing = { locate: () => undefined, settle: (given) => given };

function locator(text: string, locate: Locate): (line: string) => Position | undefined {
  const nodes = new Map(Array.from(text.matchAll(METADATA), ([, id, , fields]) => [id!, fields!]));
  const field = (id: string | undefined, name: string): string | undefined =>
    new RegExp(`\\b${name}: (?:!(\\d+)|(\\d+)|"([^"]*)")`)
      .exec(nodes.get(id ?? "") ?? "")
      ?.slice(1)
      .find(Boolean);
  const files = new Map<string | undefined, string>();
  const known = new Map<string, Position | undefined>();
  return (line) => {
    const id = /!dbg !(\d+)/.exec(line)?.[1];
    if (id === undefined || known.has(id)) return known.get(id ?? "");
    const [, row = field(id, "line"), column = "1", scope = id] =
      /^line: (\d+)(?:, column: (\d+))?, scope: !(\d+)/.exec(nodes.get(id) ?? "") ?? [];
    if (!files.has(scope)) files.set(scope, field(field(scope, "file"), "filename") ?? "");
    return known.set(id, Number(row) > 0 ? locate(files.get(scope)!, Number(row), Number(column)) : undefined).get(id);
  };
}

/** One line for each label and instruction. */
function linesOf(body: string): string[] {
  return body
    .replace(/\n {4}(?=i\d| +to )|\n {2}(?=\])/g, " ")
    .split("\n")
    .filter((line) => line !== "" && !/^ *[;#]/.test(line));
}

/** A translation unit whose functions have not been lowered yet, by link name. */
export interface OpenModule {
  functions: Map<string, () => Fn>;
  globals: Map<string, Global>;
}

/** @param unit marks the link names of its statics. */
export function openModule(ir: string, unit: number, placing: Placing): OpenModule {
  const text = ir.replaceAll("\r\n", "\n");
  const typeTexts = new Map(Array.from(text.matchAll(TYPE), ([, name, body]) => [name!, body!]));
  const [globals, functions] = [[...text.matchAll(GLOBAL)], [...text.matchAll(FUNCTION)]];
  const locals = new Set([
    ...globals.filter(([, , words]) => LOCAL.test(words!)).map(([, name]) => name!),
    ...functions.filter(([, header]) => LOCAL.test(header!)).map(([, , name]) => name!),
  ]);
  const aliases = new Map(Array.from(text.matchAll(ALIAS), ([, alias, target]) => [alias!, target!]));
  const scope: Omit<Scope, "register"> = {
    typeText: (name) => typeTexts.get(name) ?? "{}",
    types: new Map(),
    linkName(token) {
      const name = (aliases.get(token) ?? token).slice(1);
      return (locals.has(name) ? `${unit}:` : "") + name.replaceAll('"', "");
    },
  };

  const readGlobal = ([, own, words, sort, rest]: RegExpMatchArray): [string, Global] => {
    const name = scope.linkName(`@${own}`);
    const reader = new Reader(rest!, { ...scope, register: () => -1 });
    const type = reader.type();
    let cells: Global["cells"] = /\bextern/.test(words!) ? undefined : [];
    try {
      if (cells) reader.initialiser(type, 0, cells);
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      cells = undefined;
    }
    return [name, { name, size: type.size, isConstant: sort === "constant", cells }];
  };
  const positionOf = locator(text, placing.locate);
  const readFunction = ([, header = "", own, body = ""]: RegExpMatchArray): [string, () => Fn] => {
    const name = scope.linkName(`@${own}`);
    const lower = (): Fn => {
      const lines = linesOf(body);
      const positions = placing.settle(lines.map(positionOf), new Clues(lines));
      return lowerFunction({ name, header, at: positionOf(header), lines, positions }, scope);
    };
    let fn: Fn | undefined;
    return [name, () => (fn ??= lower())];
  };
  return {
    functions: new Map(functions.map(readFunction)),
    globals: new Map(globals.filter(([, name]) => !name!.startsWith("llvm.")).map(readGlobal)),
  };
}

export function readModule(ir: string, unit: number, placing: Placing): Code {
  const { functions, globals } = openModule(ir, unit, placing);
  return { functions: new Map(Array.from(functions, ([name, lower]) => [name, lower()])), globals };
}
