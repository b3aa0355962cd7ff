// Reads SAL annotations from doc comments.
import { ts } from "ts-morph";
import type { IrqlRange } from "../../results/faults.js";
import { APC_LEVEL, DISPATCH_LEVEL, HIGH_LEVEL, PASSIVE_LEVEL } from "../../shim/ndis.js";
import { holderOf } from "./syntax.js";

export interface Tag {
  kind: "use-declaration" | "exactly" | "max" | "min";
  /** Undefined if the tag names no known level. */
  level: number | undefined;
  file: ts.SourceFile;
  start: number;
  end: number;
}

const LEVELS = new Map<string, number>(Object.entries({ PASSIVE_LEVEL, APC_LEVEL, DISPATCH_LEVEL, HIGH_LEVEL }));
const TAG =
  /(?<=[\s*])@(?:_Use_decl_annotations_(?!\w)|_IRQL_requires_(?:(max|min)_)?(?!\w)[ \t]*(?:\(\s*([\w.]+)\s*\)|([\w.]*\w))?)/g;

/** The node in front of which a declaration's doc comment stands. */
export function commentedNode(holder: ts.Node): ts.Node {
  const isFirstVariable =
    ts.isVariableDeclaration(holder) &&
    ts.isVariableDeclarationList(holder.parent) &&
    holder.parent.declarations[0] === holder;
  return isFirstVariable ? holder.parent.parent : holder;
}

export function docComments(node: ts.Node): ts.CommentRange[] {
  const { text } = node.getSourceFile();
  const trailing = node.pos > 0 ? ts.getTrailingCommentRanges(text, node.pos) : undefined;
  const ranges = [...(trailing ?? []), ...(ts.getLeadingCommentRanges(text, node.pos) ?? [])];
  return ranges.filter(({ pos }) => text.startsWith("/**", pos));
}

function tagsBefore(node: ts.Node): Tag[] {
  const file = node.getSourceFile();
  return docComments(node).flatMap(({ pos, end }) =>
    [...file.text.slice(pos, end).matchAll(TAG)].map((match): Tag => {
      const name = (match[2] ?? match[3] ?? "").replace(/.*\./, "");
      const bound = (match[1] ?? "exactly") as Tag["kind"];
      return {
        kind: match[0].startsWith("@_Use") ? "use-declaration" : bound,
        level: /^\d+$/.test(name) ? Number(name) : LEVELS.get(name),
        file,
        start: pos + match.index,
        end: pos + match.index + match[0].trimEnd().length,
      };
    }),
  );
}

/** The tags of a function or a variable, wherever its doc comment stands. */
export function tagsOf(node: ts.Node): Tag[] {
  const holder = holderOf(node);
  const carriers = new Set([node, commentedNode(holder)]);
  return [...carriers].flatMap(tagsBefore);
}

/** The levels that the tags allow, or undefined if they set no limit. */
export function rangeOf(tags: Tag[]): IrqlRange | undefined {
  let range: IrqlRange | undefined;
  for (const { kind, level } of tags) {
    if (kind === "use-declaration" || level === undefined) continue;
    range ??= { min: PASSIVE_LEVEL, max: HIGH_LEVEL };
    if (kind !== "max") range.min = Math.max(range.min, level);
    if (kind !== "min") range.max = Math.min(range.max, level);
  }
  return range;
}
