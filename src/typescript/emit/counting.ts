// Whether code has any means to count the lists of a queue: arithmetic, a collection, a string that grows, a clock or
// the depth of a recursion. When in doubt, it has. Flags and pointers alone are left to the search, which sees them
// as branches that a short queue does not reach.
import { ts } from "ts-morph";
import type { Parsed } from "../load/parsed.js";
import { isFunctionNode, some, unwrap } from "../load/syntax.js";

const K = ts.SyntaxKind;

/** Operators that make no new number or string out of an old one, time after time. */
const OPERATORS = new Set([
  ...[K.EqualsToken, K.CommaToken, K.ExclamationToken, K.AmpersandToken, K.BarToken, K.BarEqualsToken],
  ...[K.EqualsEqualsEqualsToken, K.ExclamationEqualsEqualsToken, K.EqualsEqualsToken, K.ExclamationEqualsToken],
  ...[K.LessThanToken, K.LessThanEqualsToken, K.GreaterThanToken, K.GreaterThanEqualsToken],
  ...[K.AmpersandAmpersandToken, K.BarBarToken, K.QuestionQuestionToken],
  ...[K.AmpersandAmpersandEqualsToken, K.BarBarEqualsToken, K.QuestionQuestionEqualsToken],
]);

/** Syntax that makes or reads a collection or a string, or calls a function with no call to show for it. */
const MEANS = new Set([
  ...[K.ArrayLiteralExpression, K.ElementAccessExpression, K.ComputedPropertyName, K.NewExpression],
  ...[K.TemplateExpression, K.TaggedTemplateExpression, K.ForOfStatement, K.ForInStatement, K.ArrayBindingPattern],
  ...[K.SpreadElement, K.SpreadAssignment, K.YieldExpression, K.GetAccessor, K.SetAccessor, K.PostfixUnaryExpression],
  ...[K.ClassDeclaration, K.ClassExpression, K.MethodDeclaration],
]);

function isMeans(node: ts.Node): boolean {
  if (ts.isBinaryExpression(node)) return !OPERATORS.has(node.operatorToken.kind);
  return ts.isPrefixUnaryExpression(node) ? !OPERATORS.has(node.operator) : MEANS.has(node.kind);
}

/** What a name stands for, unless it can be given another value. */
function calleeOf(checker: ts.TypeChecker, call: ts.CallExpression): ts.Node | undefined {
  const named = checker.getSymbolAtLocation(unwrap(call.expression));
  const symbol = named && named.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(named) : named;
  const declaration = symbol?.valueDeclaration;
  if (!declaration || ts.isFunctionDeclaration(declaration)) return declaration;
  const isFixed = ts.isVariableDeclaration(declaration) && ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const;
  return isFixed && declaration.initializer ? unwrap(declaration.initializer) : undefined;
}

export function mayCount(files: Parsed[], checker: ts.TypeChecker, shim: ts.SourceFile): boolean {
  if (files.some(({ ast }) => some(ast, isMeans))) return true;
  /** A function is `false` while its calls are being followed, and `true` once they have all come to an end. */
  const ends = new Map<ts.Node, boolean>();
  const hasOpenCall = (root: ts.Node): boolean =>
    some(root, (node) => ts.isCallExpression(node) && !isClosed(calleeOf(checker, node)));
  const isClosed = (callee: ts.Node | undefined): boolean => {
    if (!callee || !isFunctionNode(callee)) return callee?.getSourceFile() === shim;
    if (!ends.has(callee)) ends.set(callee, false).set(callee, !hasOpenCall(callee));
    return ends.get(callee)!;
  };
  return files.some(({ ast }) => hasOpenCall(ast));
}
