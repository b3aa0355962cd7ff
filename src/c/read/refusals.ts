// Why a driver cannot be read, in words that say what to give.
import path from "node:path";
import type { Examination, StaticFault } from "../../results/examination.js";
import type { Missing } from "../clang/copies.js";
import type { DriverUnit } from "../find/driver.js";
import type { Places } from "../text/places.js";
import { codeOf, definitionOf } from "../text/tokens.js";

/** Thrown where the reading stops. */
export class Unreadable extends Error {
  readonly examination: Examination;

  constructor(problem: NonNullable<Examination["problem"]>, faults: StaticFault[] = []) {
    super(problem.message);
    this.examination = { problem, faults, subjects: [], suppressions: [] };
  }
}

export function missingHeaders(missing: Missing[]): string {
  const names = [...new Set(missing.map(({ name }) => name))];
  const listed = names.slice(0, 4).join(", ") + (names.length > 4 ? ` and ${names.length - 4} more` : "");
  return `${listed} ${names.length > 1 ? "were" : "was"} not found: give the folder with -I, or in c.include of the config.`;
}

export function missingDefines(names: string[]): string {
  return `Give ${names.join(" or ")} with -D, or in c.defines of the config.`;
}

/** The conditions of the directives that are open at a point of the code, innermost first. */
export function conditionsAt(code: string, offset: number): string[] {
  const open: string[] = [];
  for (const [, word, condition] of code
    .slice(0, offset)
    .matchAll(/^[ \t]*#[ \t]*(if|elif|else|endif)(?:n?def)?\b(.*)/gm)) {
    if (word === "if") open.unshift(condition!.trim());
    else if (word === "endif") open.shift();
    else open[0] = `${open[0]} ${condition}`.trim();
  }
  return open;
}

export function macrosIn(conditions: string[]): string[] {
  return [...new Set(conditions.join(" ").match(/\b[A-Za-z_]\w*/g))].filter((name) => name !== "defined");
}

/** For a handler that the text defines and the preprocessor leaves out, unless `#if 0` does. */
export function leftOut({ entry, suspects }: DriverUnit, places: Places): Unreadable | undefined {
  const code = codeOf(places.source(entry));
  for (const name of suspects) {
    const start = definitionOf(code, name);
    const conditions = start === undefined ? [] : conditionsAt(code, start);
    if (conditions.length === 0 || conditions.includes("0")) continue;
    const message = `${name} is left out of ${path.posix.basename(entry)} by the conditions around it. ${missingDefines(macrosIn(conditions))}`;
    return new Unreadable({ kind: "import", message, at: { file: entry, start: start!, end: start! + name.length } });
  }
  return undefined;
}
