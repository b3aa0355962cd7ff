// A file that has a handler, and cannot be read at all.
import type { Examination } from "../results/examination.js";
import type { Problem } from "../results/types.js";
import type { DriverUnit } from "./find/driver.js";
import { Unreadable } from "./read/refusals.js";
import { cppSignIn } from "./text/cpp.js";
import { codeOf, definitionOf } from "./text/tokens.js";

/** The name of what looks like a handler, though nothing declares or registers it as one. */
const LIKELY_NAME = /(\w*cancel_?send\w*)\s*\([^;{}()]*\)\s*\{/i;

function entryCode({ entry, sources }: DriverUnit): string {
  return codeOf(sources.find(({ path }) => path === entry)!);
}

function refuse(unit: DriverUnit, cause: "tool" | "language", { kind, message }: Problem): Examination {
  const code = entryCode(unit);
  const names = [...unit.suspects, LIKELY_NAME.exec(code)?.[1] ?? "", "DriverEntry"];
  const name = names.find((candidate) => definitionOf(code, candidate) !== undefined) ?? "";
  const start = definitionOf(code, name) ?? 0;
  const at = { file: unit.entry, start, end: start + name.length };
  const handler = name === "" || name === "DriverEntry" ? "This driver" : name;
  const { examination } = new Unreadable({ kind, message });
  return { ...examination, unread: { kind: "not-run", handler, obstacle: { cause, explanation: message }, at } };
}

export function lacksClang(unit: DriverUnit, message: string): Examination {
  return refuse(unit, "tool", { kind: "tool", message });
}

/** @param why what shows that it is not C. */
export function isCpp(unit: DriverUnit, why: string): Examination {
  const message = `C++ is not supported, and this file is not valid C: ${why}. Only a handler that is written in C can be checked.`;
  return refuse(unit, "language", { kind: "unsupported", message });
}

/** What shows, with no compiler, that a file with C++'s extension really is C++. */
export function cppSignOf(unit: DriverUnit): string | undefined {
  const sign = cppSignIn(entryCode(unit));
  return sign && `it has ${sign.replace(/\s+/g, " ")}`;
}
