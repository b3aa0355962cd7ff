import { closest } from "fastest-levenshtein";

/** The nearest right name, as a question. */
export function didYouMean(wrong: string, names: readonly string[]): string {
  const lower = wrong.slice(0, 100).toLowerCase();
  const lowered = names.map((name) => name.toLowerCase());
  const partial =
    lower.length > 2
      ? names.filter((name) => name.toLowerCase().startsWith(lower)).sort((a, b) => a.length - b.length)[0]
      : undefined;
  return `Did you mean "${partial ?? names[lowered.indexOf(closest(lower, lowered))]}"?`;
}
