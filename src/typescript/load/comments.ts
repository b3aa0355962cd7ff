// Finds the comments that suppress findings.
import { ts } from "ts-morph";
import type { Suppression } from "../../results/examination.js";
import { suppressionIn } from "../../results/suppression.js";
import { placeIn, type Parsed } from "./parsed.js";

export function findSuppressions({ ast }: Parsed): Suppression[] {
  const { text } = ast;
  if (!text.includes("ndis-check-disable")) return [];
  const found = new Map<number, Suppression>();
  // Comments lie between tokens, so the same words in a string are not taken for one.
  const visit = (node: ts.Node): void => {
    if (ts.isJSDoc(node)) return;
    if (!ts.isToken(node)) return node.getChildren(ast).forEach(visit);
    for (const { pos, end } of [
      ...(ts.getTrailingCommentRanges(text, node.pos) ?? []),
      ...(ts.getLeadingCommentRanges(text, node.pos) ?? []),
    ]) {
      const suppression = suppressionIn(text.slice(pos, end), placeIn(ast, pos, end));
      if (suppression) found.set(pos, suppression);
    }
  };
  visit(ast);
  return [...found.values()];
}
