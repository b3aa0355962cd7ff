// Reads a driver: finds its handlers, compiles what they and its start need, and links that with the kernel.
import type { Alternative, StaticFault } from "../../results/examination.js";
import type { Place } from "../../results/faults.js";
import type { Source } from "../../results/sources.js";
import { splitLines } from "../../results/text.js";
import { Copies } from "../clang/copies.js";
import type { Clang, ClangError } from "../clang/run.js";
import type { DriverUnit } from "../find/driver.js";
import { isCodeFile } from "../find/build.js";
import type { Code, Position } from "../ir/form.js";
import { readModule, type Placing } from "../ir/module.js";
import { MAX_CLANG_RUNS, MAX_ERRORS_SHOWN, MAX_HANDLERS } from "../limits.js";
import { UNKNOWN_MACRO } from "../primitives.js";
import { around, outermost } from "../text/brackets.js";
import type { Line } from "../text/outline.js";
import { Places } from "../text/places.js";
import { Points } from "../text/points.js";
import { REGISTER } from "../text/roles.js";
import { codeOf } from "../text/tokens.js";
import { alternativesOf, mayConfigure, type Reached } from "./alternatives.js";
import { compile, type Compiled } from "./compile.js";
import { addDeclared, type Declared } from "./declared.js";
import type { Sort } from "./guesses.js";
import { contextTypeOf, findHandlers, type Handler } from "./handlers.js";
import { Reach, TOO_FAR } from "./reach.js";
import { conditionsAt, leftOut, macrosIn, missingDefines, missingHeaders, Unreadable } from "./refusals.js";
import { linkKernel, readShim } from "./shim.js";
import type { Translation } from "./translation.js";

export const SETUP = "NdisCheckSetup";

export interface Program extends Code, Declared {
  handlers: Handler[];
  /** Whether there is a filter to start, from DriverEntry. */
  starts: boolean;
  places: Places;
  /** The files that were compiled, with their headers. */
  sources: Source[];
  positionOf: (line: Line) => Position;
  /** Whether a function with no code is the driver's own, and so may do anything. */
  isUnreadable(name: string): boolean;
  /** An unknown constant on which the size of something rests. */
  guessedSize: string | undefined;
  hasGuessedTypes: boolean;
  guesses: string[];
  alternatives: Alternative[];
}

const TAKEN_FOR: Record<Sort, string> = {
  type: "a type",
  function: "an outside function",
  value: "an outside value",
  size: "a small number",
  annotation: "an annotation",
  macro: "a macro that may do anything",
};

class Reading {
  readonly places: Places;
  readonly reach: Reach;
  private readonly copies: Copies;
  private readonly lines = new Map<string, string[]>();

  constructor(
    private readonly unit: DriverUnit,
    clang: Clang,
  ) {
    this.places = new Places(unit.sources);
    this.copies = new Copies(unit.sources, clang);
    this.reach = new Reach(unit, clang, this.copies);
  }

  readonly locate = (copy: string, line: number, column = 1): Position | undefined => {
    const file = this.copies.pathOf(copy);
    return file === undefined ? undefined : this.places.position(file, line, column);
  };

  placing({ macros }: Translation): Placing {
    const points = new Points(this.places, macros);
    return { locate: this.locate, settle: (given, clues) => points.settle(given, clues) };
  }

  private readonly linesOf = (copy: string): string[] => {
    const file = this.copies.pathOf(copy);
    if (file !== undefined && !this.lines.has(copy)) this.lines.set(copy, splitLines(codeOf(this.places.source(file))));
    return this.lines.get(copy) ?? [];
  };

  /** An error in what follows the driver's text, such as a missing brace, is shown at its end. */
  private endOf(file: string): Position {
    return { file, offset: Math.max(codeOf(this.places.source(file)).trimEnd().length - 1, 0) };
  }

  /** Clang 15 points at a static assertion that fails, and later releases into its condition. */
  private assertionAround({ file, offset }: Position): Position {
    const calls = outermost(this.places.source(file), () => true);
    return { file, offset: around(calls, offset)?.start ?? offset };
  }

  private faultOf({ file, line, column, message }: ClangError): StaticFault {
    const given = this.locate(file, line, column) ?? this.endOf(this.unit.entry);
    const position = /^static.assert/.test(message) ? this.assertionAround(given) : given;
    const code = this.places.codeAt(position);
    const at: Place = {
      file: position.file,
      start: position.offset,
      end: position.offset + (/^(?:\w+|\S)/.exec(code)?.[0].length ?? 0),
    };
    const detail = message
      .replace(/__\d+\.h/g, (copy) => this.copies.pathOf(copy)?.replace(/.*\//, "") ?? copy)
      .slice(0, 400);
    return { kind: "compile-error", at, diagnostic: detail, line: this.linesOf(file)[line - 1]?.slice(0, 400) ?? "" };
  }

  private refuse(errors: ClangError[], { missing }: Translation, advice?: string): never {
    const faults = errors.slice(0, MAX_ERRORS_SHOWN).map((error) => this.faultOf(error));
    const name = advice ?? (missing.length > 0 ? missingHeaders(missing) : undefined);
    // The errors after the first are mostly the parser finding its feet.
    const shown =
      /^(?:expected|extraneous)/.test(errors[0]!.message) || name !== undefined ? faults.slice(0, 1) : faults;
    throw new Unreadable(
      { kind: "syntax", message: `The code does not compile. ${name ?? ""}`.trim() },
      shown.map((fault) => ({ ...fault, cure: name })),
    );
  }

  /** An #error that asks for a define is the build's own word that nothing will be right without it. */
  checkPreprocessed(translation: Translation): void {
    const { errors, missing } = translation;
    if (this.unit.isStrict && missing[0]) {
      const { file, line, name } = missing[0];
      this.refuse(
        [{ file: this.copies.nameOf(file), line, column: 1, message: `'${name}' file not found` }],
        translation,
      );
    }
    const [first] = errors;
    if (!first) return;
    const position = this.locate(first.file, first.line);
    const isAsked = position && /^\s*#\s*error/.test(this.places.codeAt(position));
    const macros = isAsked
      ? macrosIn(conditionsAt(codeOf(this.places.source(position.file)), position.offset).slice(0, 1))
      : [];
    this.refuse(errors, translation, macros.length > 0 ? missingDefines(macros) : undefined);
  }

  /** A context whose type was guessed tells that the driver's own header is missing. */
  private checkContext(handlers: Handler[], translation: Translation, { guesses }: Compiled): void {
    for (const { name, definition } of translation.missing.length > 0 ? handlers : []) {
      const type = contextTypeOf(definition);
      if (guesses.sorts.get(type ?? "") !== "type") continue;
      const at = this.places.nameFrom(this.locate(definition.fn!.at.file, definition.fn!.at.line)!, type!);
      throw new Unreadable({
        kind: "import",
        message: `${name} cannot be read, since nothing declares ${type}. ${missingHeaders(translation.missing)}`,
        at,
      });
    }
  }

  /** Undefined for a file other than the handler's that does not compile, and has unknown names. */
  compile(translation: Translation, handlers: Handler[]): Compiled | undefined {
    const { reach, unit } = this;
    const isFirst = translation.file === unit.compiled[0];
    const compiled = compile({
      translation,
      reach,
      isStrict: unit.isStrict,
      vital: isFirst ? handlers.map(({ name }) => name) : [],
      linesOf: this.linesOf,
    });
    if (isFirst) this.checkContext(handlers, translation, compiled);
    if (compiled.ir !== undefined) return compiled;
    if (
      isFirst ||
      (compiled.guesses.sorts.size === 0 && translation.missing.length === 0 && translation.errors.length === 0)
    )
      this.refuse(compiled.errors, translation);
    for (const { fn } of reach.needed.get(translation)!)
      if (fn) reach.unreadable.set(fn.name, compiled.errors[0]!.message);
    return undefined;
  }

  /** The declarations that are needed so far. */
  reached(): Reached[] {
    const { reach, copies, places } = this;
    return [...reach.needed.values()].flatMap((needed) =>
      Array.from(needed, ({ first, last }): Reached => {
        const source = places.source(copies.pathOf(first.file)!);
        return { source, first: first.line, last: last.file === first.file ? last.line : first.line };
      }),
    );
  }

  /** @param byHandlers what was reached before the filter's start was added. */
  alternatives(byHandlers: Reached[]): Alternative[] {
    const { reach, unit } = this;
    if (unit.isLone) return [];
    const translations = [...reach.needed.keys()];
    const missing = translations.flatMap((translation) => translation.missing).find(mayConfigure);
    const gap = translations.flatMap(({ settings }) => settings.gaps).find(({ isOpen }) => isOpen);
    return alternativesOf(
      unit,
      { byHandlers, inAll: this.reached() },
      gap?.words ?? (missing && `${missing.name} was not found`),
    );
  }

  isChecked(copy: string): boolean {
    const file = this.copies.pathOf(copy)!;
    return file === this.unit.entry || (!isCodeFile(file) && this.unit.entry === this.unit.compiled[0]);
  }
}

function link(into: Code, { functions, globals }: Code): void {
  for (const [name, fn] of functions) if (!into.functions.has(name)) into.functions.set(name, fn);
  for (const [name, global] of globals)
    if ((global.cells?.length ?? -1) > (into.globals.get(name)?.cells?.length ?? -2)) into.globals.set(name, global);
}

/** Undefined if the file has no handler, and starts no filter. @throws Unreadable */
export function readProgram(unit: DriverUnit, clang: Clang, staticOnly: boolean): Program | undefined {
  const reading = new Reading(unit, clang);
  const { reach, places } = reading;
  const first = reach.translation(unit.compiled[0]!);
  reading.checkPreprocessed(first);
  const handlers = findHandlers(unit, reach, (copy) => reading.isChecked(copy));
  if (handlers.length > MAX_HANDLERS)
    throw new Unreadable({ kind: "limit", message: `The file has more than ${MAX_HANDLERS} handlers.` });
  const mayStart =
    !unit.isLone && handlers.every(({ kind }) => kind === "filter") && reach.filesWith(REGISTER).length > 0;
  let starter;
  if (mayStart) starter = first.definitionOf("DriverEntry") ? first : reach.definer("DriverEntry");
  if (handlers.length === 0) {
    const refusal = leftOut(unit, places);
    if (refusal) throw refusal;
    // A missing brace can hide a handler from the outline.
    if (
      starter !== first &&
      !(unit.isStrict && /cancel/i.test(places.source(unit.entry).text)) &&
      unit.suspects.length === 0
    )
      return undefined;
  }

  reach.add(first, "");
  for (const { name } of handlers) reach.add(first, name);
  const forHandlers = new Set(reach.needed.keys());
  const byHandlers = reading.reached();
  if (starter && !staticOnly) {
    reach.add(starter, "DriverEntry");
    reach.add(first.definitionOf(SETUP) ? first : (reach.definer(SETUP) ?? first), SETUP);
  }
  const program: Program = {
    functions: new Map(),
    globals: new Map(),
    handlers,
    starts: starter !== undefined,
    limits: new Map(),
    prototypes: new Map(),
    shimLevels: { ...readShim().levels },
    places,
    sources: [...new Set([...reach.needed.keys()].flatMap(({ sources }) => sources))],
    positionOf: ({ file, line }) => reading.locate(file, line)!,
    isUnreadable: (name) => reach.unreadable.has(name) || name.startsWith(UNKNOWN_MACRO) || reach.isDefined(name),
    guessedSize: undefined,
    hasGuessedTypes: false,
    guesses: [...unit.guesses],
    alternatives: [],
  };
  for (const translation of [...reach.needed.keys()]) {
    // With a size that is guessed, the filter will not be started.
    if (program.guessedSize && !forHandlers.has(translation)) continue;
    const isTooFar = clang.runs > MAX_CLANG_RUNS && translation !== first;
    for (const { fn } of isTooFar ? reach.needed.get(translation)! : []) if (fn) reach.unreadable.set(fn.name, TOO_FAR);
    const compiled = isTooFar ? undefined : reading.compile(translation, handlers);
    if (compiled) link(program, readModule(compiled.ir!, translation.index, reading.placing(translation)));
    addDeclared(translation, program);
    program.guesses.push(...translation.settings.gaps.map(({ words }) => words));
    for (const { name } of translation.missing) program.guesses.push(`${name} was not found, and is taken to be empty`);
    for (const [name, sort] of compiled?.guesses.sorts ?? []) {
      program.guesses.push(`${name} is taken for ${TAKEN_FOR[sort]}`);
      program.hasGuessedTypes ||= sort === "type";
      if (sort === "size") program.guessedSize ??= name;
    }
  }
  if (handlers.length === 0 && starter !== first) return undefined;
  linkKernel(program, clang);
  for (const [name, why] of reach.unreadable)
    program.guesses.push(`${name} could not be read (${why}), and may do anything`);
  return { ...program, guesses: [...new Set(program.guesses)], alternatives: reading.alternatives(byHandlers) };
}
