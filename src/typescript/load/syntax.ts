// Small questions about syntax that several passes ask.
import { ts } from "ts-morph";

export type FunctionNode = ts.FunctionLikeDeclaration & { body: ts.ConciseBody };

export function isFunctionNode(node: ts.Node): node is FunctionNode {
  return ts.isFunctionLike(node) && (node as ts.FunctionLikeDeclaration).body !== undefined;
}

const WRAPPERS = new Set([
  ts.SyntaxKind.ParenthesizedExpression,
  ts.SyntaxKind.AsExpression,
  ts.SyntaxKind.SatisfiesExpression,
  ts.SyntaxKind.NonNullExpression,
  ts.SyntaxKind.TypeAssertionExpression,
]);

/** Parentheses and the syntax that only speaks of types. */
export function isWrapper(node: ts.Node): node is ts.Expression & { expression: ts.Expression } {
  if (node.kind === ts.SyntaxKind.ExpressionWithTypeArguments) return !ts.isHeritageClause(node.parent);
  return WRAPPERS.has(node.kind);
}

export function unwrap(expression: ts.Expression): ts.Expression {
  while (isWrapper(expression)) expression = expression.expression;
  return expression;
}

export function hasModifier(node: ts.Node, kind: ts.SyntaxKind): boolean {
  return (ts.canHaveModifiers(node) && ts.getModifiers(node)?.some((modifier) => modifier.kind === kind)) ?? false;
}

export function isAssignment(node: ts.BinaryExpression): boolean {
  const { kind } = node.operatorToken;
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

export function isAccess(node: ts.Node): node is ts.PropertyAccessExpression | ts.ElementAccessExpression {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

/** Visits every node under `root`, except below those for which `visit` returns false. */
export function walk(root: ts.Node, visit: (node: ts.Node) => boolean | void): void {
  const step = (node: ts.Node): void => {
    if (visit(node) !== false) ts.forEachChild(node, step);
  };
  ts.forEachChild(root, step);
}

export function some(root: ts.Node, test: (node: ts.Node) => boolean): boolean {
  const step = (node: ts.Node): boolean => test(node) || (ts.forEachChild(node, step) ?? false);
  return ts.forEachChild(root, step) ?? false;
}

/** The declaration that gives a function its name and carries its doc comment. */
export function holderOf(node: ts.Node): ts.Node {
  let outer = node;
  while (isWrapper(outer.parent)) outer = outer.parent;
  const { parent } = outer;
  const holds = ts.isVariableDeclaration(parent) || ts.isPropertyAssignment(parent) || ts.isPropertyDeclaration(parent);
  const isAssigned = ts.isBinaryExpression(parent) && parent.right === outer && isAssignment(parent);
  return holds || isAssigned || ts.isExportAssignment(parent) ? parent : node;
}

export function nameNodeOf(node: ts.Node): ts.Node | undefined {
  const holder = holderOf(node);
  if (holder !== node && ts.isBinaryExpression(holder))
    return ts.isPropertyAccessExpression(holder.left) ? holder.left.name : holder.left;
  return (holder as ts.NamedDeclaration).name ?? (node as ts.NamedDeclaration).name;
}

/** A `return` that is not simply the last statement of its function. */
export function isEarlyReturn(node: ts.ReturnStatement): boolean {
  const { parent } = node;
  return !(ts.isBlock(parent) && isFunctionNode(parent.parent) && parent.statements.at(-1) === node);
}

/** The head of a loop, without its body. */
export function loopHead(loop: ts.IterationStatement): { start: number; end: number } {
  if (ts.isDoStatement(loop)) return { start: loop.expression.getStart(), end: loop.expression.end };
  return { start: loop.getStart(), end: loop.statement.pos };
}

/** The innermost node that covers a range. */
export function nodeAt(node: ts.Node, range: { start: number; end: number }): ts.Node {
  const child = ts.forEachChild(node, (inner) =>
    inner.pos <= range.start && range.end <= inner.end ? inner : undefined,
  );
  return child ? nodeAt(child, range) : node;
}
