// A source file with its syntax tree, and what one walk of that tree finds out.
import { ts } from "ts-morph";
import type { IrqlRange, Place } from "../../results/faults.js";
import type { Source } from "../../results/sources.js";
import { MAX_NESTING } from "./limits.js";
import { isFunctionNode, type FunctionNode } from "./syntax.js";
import { rangeOf, tagsOf } from "./tags.js";

export interface Parsed {
  source: Source;
  ast: ts.SourceFile;
  /** The module specifiers of its imports and re-exports, types included. */
  specifiers: ts.StringLiteralLike[];
  dynamicImport: ts.Node | undefined;
  /** It declares types for other files to see, so it must not share a program with unrelated ones. */
  leaksTypes: boolean;
  tooDeep: boolean;
  identifiers: Set<string>;
  /** The functions that have IRQL tags. */
  annotated: Map<FunctionNode, IrqlRange>;
}

const parsedByAst = new WeakMap<ts.SourceFile, Parsed>();

function specifierOf(node: ts.Node): ts.Node | undefined {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return node.moduleSpecifier;
  if (ts.isExternalModuleReference(node)) return node.expression;
  return ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument) ? node.argument.literal : undefined;
}

export function survey(source: Source, ast: ts.SourceFile): Parsed {
  const parsed: Parsed = {
    source,
    ast,
    specifiers: [],
    dynamicImport: undefined,
    leaksTypes: false,
    tooDeep: false,
    identifiers: new Set(),
    annotated: new Map(),
  };
  const hasTags = source.text.includes("@_IRQL_");
  let depth = 0;
  const visit = (node: ts.Node): void => {
    if (ts.isIdentifier(node)) return void parsed.identifiers.add(node.text);
    if (depth >= MAX_NESTING) return void (parsed.tooDeep = true);
    const specifier = specifierOf(node);
    if (specifier && ts.isStringLiteralLike(specifier)) parsed.specifiers.push(specifier);
    else if (node.kind === ts.SyntaxKind.ImportKeyword && ts.isCallExpression(node.parent))
      parsed.dynamicImport ??= node.parent;
    else if (ts.isNamespaceExportDeclaration(node)) parsed.leaksTypes = true;
    else if (ts.isModuleDeclaration(node))
      parsed.leaksTypes ||= ts.isStringLiteral(node.name) || node.name.text === "global";
    else if (hasTags && isFunctionNode(node)) {
      const range = rangeOf(tagsOf(node));
      if (range) parsed.annotated.set(node, range);
    }
    depth++;
    ts.forEachChild(node, visit);
    depth--;
  };
  visit(ast);
  // A declaration file without imports or exports is global.
  parsed.leaksTypes ||= ast.isDeclarationFile;
  parsedByAst.set(ast, parsed);
  return parsed;
}

/** Undefined for a node of the shim or the standard library. */
export function parsedOf(node: ts.Node): Parsed | undefined {
  return parsedByAst.get(node.getSourceFile());
}

export function placeIn(node: ts.Node, start: number, end: number): Place {
  return { file: parsedOf(node)!.source.path, start, end };
}

const places = new WeakMap<ts.Node, Place>();

/** Remembered, since the analysis asks about the same nodes on every path. */
export function placeOf(node: ts.Node): Readonly<Place> {
  let place = places.get(node);
  if (!place) places.set(node, (place = placeIn(node, node.getStart(), node.end)));
  return place;
}
