// The other ways in which a driver may really be built, where a part of its build had to be guessed. A finding stands
// only if it is there in each of them.
//
// A missing header, or a part of a project that could not be evaluated, may define any macro. Of those, only the macros
// matter that a conditional tests in or around the code that was reached.
import type { Alternative } from "../../results/examination.js";
import type { Source } from "../../results/sources.js";
import type { Missing } from "../clang/copies.js";
import type { DriverUnit } from "../find/driver.js";
import type { OtherHeader } from "../find/driver-files.js";
import { GUESSED_VALUE } from "../find/flags.js";
import { MAX_ALTERNATIVES } from "../limits.js";
import { codeOf, DIRECTIVE } from "../text/tokens.js";
import { macrosIn } from "./refusals.js";
import { readShim } from "./shim.js";

/** The lines of a declaration that was reached. */
export interface Reached {
  source: Source;
  first: number;
  last: number;
}

/** From an #if to its #endif. */
interface Conditional {
  source: Source;
  first: number;
  last: number;
  tested: string[];
  /** The macros that are defined inside it. */
  defined: string[];
}

/** The compiler and the WDK decide these, and no header of the driver's does. */
const OF_THE_TOOLS = /^(?:_|(?:DBG|NDIS_CHECK|AMD64|ARM|ARM64|i386|IA64)$)/;
/** How the names of the WDK's and the SDK's headers begin. They define no macro of a driver's own. */
const WINDOWS_HEADER =
  /^(?:nd|nt|wd|win|net|ws[2k]|fw|ip(?:if|hlp|types)|if(?:def|mib)|in6?addr|mstcp|[bn]crypt|evnt|usb|dev(?:ioctl|guid|p)|wmi|tdi|aux_klib)[\w.]*$/i;
const FEW_MACROS = 3;
const DEFINITION = /^\s*#\s*define\s+(\w+)([^]*)/;

function wordsIn(code: string): string[] {
  return code.match(/\b[A-Za-z_]\w*/g) ?? [];
}

/** Only a switch or a status has one. Another size or keyword makes the same code, or code that does not compile. */
function otherValueThan(body: string): string | undefined {
  const value = body.replace(/[\s()]/g, "");
  if (value === "0" || value === "FALSE") return "1";
  if (value === "1" || value === "TRUE") return "0";
  return /^\w*STATUS_\w+$/.test(value) ? GUESSED_VALUE : undefined;
}

class Directives {
  readonly conditionals: Conditional[] = [];
  /** The text of every definition of each macro. */
  readonly bodies = new Map<string, string[]>();
  /** The macros whose definitions no other header could come before. */
  readonly settled = new Set<string>();
  /** For a macro that is defined unless it is already: another value that it could have been given. */
  readonly otherValues = new Map<string, string>();

  add(source: Source): void {
    const code = codeOf(source);
    const open: Conditional[] = [];
    let line = 1;
    let counted = 0;
    for (const { index, 0: directive } of code.matchAll(DIRECTIVE)) {
      line += code.slice(counted, index).split("\n").length - 1;
      counted = index;
      const [, word, condition = ""] = /^\s*#\s*(if|elif|endif)(?:n?def)?\b([^]*)/.exec(directive) ?? [];
      if (word === "if") open.push({ source, first: line, last: Infinity, tested: [], defined: [] });
      if (word === "endif") this.close(open.pop(), line);
      else if (word) open.at(-1)?.tested.push(...macrosIn([condition]));
      else this.define(directive, open);
    }
  }

  private close(conditional: Conditional | undefined, last: number): void {
    if (conditional) this.conditionals.push({ ...conditional, last });
  }

  private define(directive: string, open: Conditional[]): void {
    const [, name, body = ""] = DEFINITION.exec(directive) ?? [];
    if (name === undefined) return;
    this.bodies.set(name, [...(this.bodies.get(name) ?? []), body]);
    for (const { defined } of open) defined.push(name);
    // A header's guard looks like a default, and may have a value too.
    const isDefault = open.at(-1)?.tested.includes(name) === true && !/_H_*$|_INCLUDED/.test(name);
    const other = isDefault ? otherValueThan(body) : undefined;
    if (other === undefined) this.settled.add(name);
    else this.otherValues.set(name, other);
  }
}

/** The macros that are tested to decide what the reached code is, and all the words that it or those tests use. */
function macrosBehind(
  reached: Reached[],
  { conditionals, bodies }: Directives,
): { deciding: string[]; used: Set<string> } {
  const lines = new Map<Source, string[]>();
  const used = new Set<string>();
  for (const { source, first, last } of reached) {
    if (!lines.has(source)) lines.set(source, codeOf(source).split("\n"));
    for (const word of wordsIn(
      lines
        .get(source)!
        .slice(first - 1, last)
        .join("\n"),
    ))
      used.add(word);
  }
  const meetsCode = ({ source, first, last }: Conditional): boolean =>
    reached.some((code) => code.source === source && code.first <= last && first <= code.last);
  const deciding = new Set(conditionals.filter(meetsCode).flatMap(({ tested }) => tested));
  for (const word of deciding) used.add(word);
  for (const word of used) {
    if (!bodies.has(word)) continue;
    const tested = conditionals.filter(({ defined }) => defined.includes(word)).flatMap((around) => around.tested);
    // A macro that is tested may stand for others, as in `#define HAS_QUEUE (QUEUES > 0)`.
    const inside = wordsIn(bodies.get(word)!.join(" "));
    for (const macro of deciding.has(word) ? [...tested, ...inside] : tested) deciding.add(macro);
    for (const next of [...tested, ...inside]) used.add(next);
  }
  return { deciding: [...deciding], used };
}

function defining(words: string, defines: string[]): Alternative {
  return { words, settings: { defines, include: [] } };
}

class Doubts {
  private readonly directives = new Directives();
  /** The macros that the build defines or undefines, and those of them whose values are not known. */
  private readonly given: Set<string>;
  private readonly unvalued: Set<string>;

  constructor(
    private readonly unit: DriverUnit,
    private readonly opening: string | undefined,
  ) {
    const named = unit.settings.flatMap(({ defines, undefines }) => [...defines, ...undefines]);
    this.given = new Set(named.flatMap((definition) => wordsIn(definition).slice(0, 1)));
    this.unvalued = new Set(unit.settings.flatMap(({ gaps }) => gaps.flatMap(({ macro }) => macro ?? [])));
    for (const source of unit.sources) this.directives.add(source);
  }

  about(reached: Reached[]): Alternative[] {
    const { deciding, used } = macrosBehind(reached, this.directives);
    const matters = ({ header, macros }: OtherHeader): boolean =>
      reached.some(({ source }) => source.path === header) || macros.some((name) => used.has(name));
    const headers = this.unit.otherHeaders.filter(matters).map(({ alternative }) => alternative);
    return [...this.switches(deciding), ...headers, ...this.values(deciding), ...this.versions(deciding)];
  }

  /** All at once, and each by itself too if they are few. */
  private switches(deciding: string[]): Alternative[] {
    const { given, directives, opening } = this;
    const isOpen = (name: string): boolean =>
      !given.has(name) && !directives.settled.has(name) && !readShim().names.has(name) && !OF_THE_TOOLS.test(name);
    const open = opening === undefined ? [] : deciding.filter(isOpen);
    const singles = open.length > 1 && open.length <= FEW_MACROS ? open.map((name) => [name]) : [];
    return (open.length > 0 ? [open, ...singles] : []).map((names) => {
      const words = `${names.slice(0, FEW_MACROS).join(", ")}${names.length > FEW_MACROS ? " and others" : ""} defined`;
      return defining(
        `${words}, as may be, since ${opening}`,
        names.map((name) => `${name}=${directives.otherValues.get(name) ?? GUESSED_VALUE}`),
      );
    });
  }

  private values(deciding: string[]): Alternative[] {
    const unvalued = deciding.filter((name) => this.unvalued.has(name));
    return unvalued.map((name) => defining(`${name} as 0, as may be, since its value is not known`, [`${name}=0`]));
  }

  private versions(deciding: string[]): Alternative[] {
    const defined = [...this.given, ...this.directives.bodies.keys()];
    const hasVersion = defined.some((name) => /^NDIS\d+(?:_MINIPORT)?$/.test(name));
    if (hasVersion || !deciding.some((name) => name.startsWith("NDIS_SUPPORT_"))) return [];
    return [defining("NDIS 6.0, as may be, since nothing names a version", ["NDIS60", "NDIS60_MINIPORT"])];
  }
}

/** Whether a header that was not found could have defined one of the driver's macros. */
export function mayConfigure({ name, isQuoted }: Missing): boolean {
  return isQuoted || !WINDOWS_HEADER.test(name) || /conf|cfg/i.test(name);
}

/** @param opening what could have defined any macro, if anything. */
export function alternativesOf(
  unit: DriverUnit,
  reached: { byHandlers: Reached[]; inAll: Reached[] },
  opening: string | undefined,
): Alternative[] {
  const hasGaps = opening !== undefined || unit.settings.some(({ gaps }) => gaps.length > 0);
  const asksVersion = unit.sources.some(({ text }) => text.includes("NDIS_SUPPORT_"));
  const doubts = hasGaps || asksVersion || unit.otherHeaders.length > 0 ? new Doubts(unit, opening) : undefined;
  const ofHandlers = doubts?.about(reached.byHandlers) ?? [];
  const isNew = ({ words }: Alternative): boolean => !ofHandlers.some((known) => known.words === words);
  const ofTheRest = doubts?.about(reached.inAll).filter(isNew) ?? [];
  return [...ofHandlers, ...ofTheRest.map((alternative) => ({ ...alternative, needsRun: true }))].slice(
    0,
    MAX_ALTERNATIVES,
  );
}
