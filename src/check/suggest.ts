import { closest } from "fastest-levenshtein";

/** The nearest right name, as a question. */
export function didYouMean(wrong: string, names: readonly string[]): string {
  const lower = wrong.slice(0, 100).toLowerCase();
  const partial = lower.length > 2 ? names.find((name) => name.toLowerCase().startsWith(lower)) : undefined;
  return `Did you mean "${partial ?? closest(lower, names)}"?`;
}
