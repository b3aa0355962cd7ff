// No finding may rest on a guess about how the code is built. So it must be there in each other way that it may be.
import { present } from "../results/assert.js";
import type { Obstacle } from "../results/faults.js";
import type { FileResult, Finding } from "../results/types.js";

/** The same file, checked as it would be in another build. */
export interface Variant {
  /** Those of its Alternative. */
  words: string;
  result: FileResult;
}

/** A build in which the handler cannot be read is not one that the driver is made for. */
function lacks({ result }: Variant, { rule }: Finding): boolean {
  const isRead = result.verdict === "pass" || result.verdict === "fail";
  return isRead && !result.findings.some((finding) => finding.rule === rule);
}

/** The findings that every variant has, and what to say of the first that one lacks. */
export function inEveryVariant(findings: Finding[], variants: Variant[]): { standing: Finding[]; doubt?: Obstacle } {
  const standing = findings.filter((finding) => !variants.some((variant) => lacks(variant, finding)));
  const withheld = findings.find((finding) => !standing.includes(finding));
  if (!withheld) return { standing };
  const { words } = present(
    variants.findLast((variant) => lacks(variant, withheld)),
    "a variant lacks what is withheld",
  );
  const explanation = `Whether line ${withheld.line} breaks ${withheld.rule} depends on the build. It does not with ${words}.`;
  return { standing, doubt: { cause: "guess", explanation } };
}
