// Where a filter's send path would keep a list. A filter whose cancel handler has no code for a queue is right only
// if it holds no sends, so it matters whether the simulator reached these places.
import { ts } from "ts-morph";
import type { Symbols } from "./symbols.js";
import { isAccess, isFunctionNode, some, unwrap, type FunctionNode } from "./syntax.js";

const ADDING_METHODS = ["push", "unshift", "add", "set", "splice"];

function isList(type: ts.Type): boolean {
  return type.getNonNullableType().symbol?.name === "NET_BUFFER_LIST";
}

/** A list, or a record that wraps one. */
function holdsList(value: ts.Expression, checker: ts.TypeChecker): boolean {
  const type = checker.getTypeAtLocation(value).getNonNullableType();
  return isList(type) || type.getProperties().some((field) => isList(checker.getTypeOfSymbol(field)));
}

/** Whether it outlives the call: a variable of the top level, or a part of something other than a list. */
function isLasting(place: ts.Expression, checker: ts.TypeChecker): boolean {
  const node = unwrap(place);
  if (isAccess(node)) {
    const isOfArray = ts.isElementAccessExpression(node);
    return isOfArray ? isLasting(node.expression, checker) : !isList(checker.getTypeAtLocation(node.expression));
  }
  const declaration = checker.getSymbolAtLocation(node)?.valueDeclaration;
  return declaration !== undefined && !ts.findAncestor(declaration, isFunctionNode);
}

function keepsList(node: ts.Node, checker: ts.TypeChecker): boolean {
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken)
    return isLasting(node.left, checker) && holdsList(node.right, checker);
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return false;
  const { name, expression: container } = node.expression;
  if (!ADDING_METHODS.includes(name.text) || !isLasting(container, checker)) return false;
  return node.arguments.some((argument) => holdsList(argument, checker));
}

/** The assignments and calls, in the send handler and what it calls by name, that put a list somewhere lasting. */
export function keepingNodes(send: FunctionNode, symbols: Symbols): Set<ts.Node> {
  const reached = new Set([send]);
  const found = new Set<ts.Node>();
  const visit = (node: ts.Node): boolean => {
    const callee = ts.isCallExpression(node) ? symbols.follow(node.expression).fn : undefined;
    if (callee) reached.add(callee);
    if (keepsList(node, symbols.checker)) found.add(node);
    return false;
  };
  for (const fn of reached) some(fn, visit);
  return found;
}
