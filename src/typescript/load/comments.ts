// Finds the comments that suppress findings.
import { ts } from "ts-morph";
import type { Suppression } from "../../results/examination.js";
import { placeIn, type Parsed } from "./parsed.js";

const DIRECTIVE = /^\/[/*][\s*]*ndis-check-disable(-next-line|-file)?(?![\w-])([^]*?)(?:\s--[^]*|\*\/)?$/;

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
      const match = DIRECTIVE.exec(text.slice(pos, Math.min(end, pos + 2_000)));
      if (!match) continue;
      const rules = match[2]!.split(/[\s,*]+/).filter(Boolean);
      found.set(pos, { at: placeIn(ast, pos, end), scope: match[1] === "-next-line" ? "next-line" : "file", rules });
    }
  };
  visit(ast);
  return [...found.values()];
}
