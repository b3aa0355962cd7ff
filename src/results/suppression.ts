// The comments that suppress findings, which are the same in every language.
import type { Suppression } from "./examination.js";
import type { Place } from "./faults.js";

const DIRECTIVE = /^\/[/*][\s*]*ndis-check-disable(-next-line|-file)?(?![\w-])([^]*?)(?:\s--[^]*|\*\/)?$/;

/** What a comment suppresses, if it is one of those. */
export function suppressionIn(comment: string, at: Place): Suppression | undefined {
  const match = DIRECTIVE.exec(comment.slice(0, 2_000));
  if (!match) return undefined;
  return {
    at,
    scope: match[1] === "-next-line" ? "next-line" : "file",
    rules: match[2]!.split(/[\s,*]+/).filter(Boolean),
  };
}
