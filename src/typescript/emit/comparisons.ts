// Makes code report the numbers that it compares, divides or masks, while the search asks for them.
// It knowingly misses limits that a built-in applies out of sight, other than those of min, max, slice and splice.
import { ts } from "ts-morph";
import { unwrap } from "../load/syntax.js";
import type { Reports, Wrapper } from "./reports.js";

const f = ts.factory;
const K = ts.SyntaxKind;

const EQUALITIES = new Set([
  K.EqualsEqualsEqualsToken,
  K.ExclamationEqualsEqualsToken,
  K.EqualsEqualsToken,
  K.ExclamationEqualsToken,
]);
/** Each of these gives something new once its left operand has grown to its right. */
const THRESHOLDS = new Set([
  ...[K.LessThanToken, K.LessThanEqualsToken, K.GreaterThanToken, K.GreaterThanEqualsToken],
  ...[K.PercentToken, K.SlashToken, K.AmpersandToken],
]);
const COMPOUND = new Set([K.PercentEqualsToken, K.AmpersandEqualsToken]);

/** Whether only the truth of the expression matters. */
function isTested(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isIfStatement(parent) || ts.isWhileStatement(parent) || ts.isDoStatement(parent))
    return parent.expression === node;
  if (ts.isConditionalExpression(parent) || ts.isForStatement(parent)) return parent.condition === node;
  if (ts.isPrefixUnaryExpression(parent)) return parent.operator === K.ExclamationToken;
  const kind = ts.isBinaryExpression(parent) && parent.operatorToken.kind;
  return (kind === K.AmpersandAmpersandToken || kind === K.BarBarToken) && ts.isExpression(node);
}

/** Evaluating it a second time does no harm. */
function isPlain(node: ts.Node | undefined): node is ts.Expression {
  return node !== undefined && (ts.isIdentifier(node) || ts.isNumericLiteral(node));
}

export function comparisons(reports: Reports): Wrapper {
  const { plan } = reports;
  const switched = new Map<ts.Node, ts.Identifier>();
  const compare = (left: ts.Expression, right: ts.Expression): ts.Expression =>
    reports.reportIf("comparing", "compare", [f.createNumericLiteral(plan.comparisons++), left, right]);

  function isNumber(expression: ts.Expression): boolean {
    const node = unwrap(expression);
    if (ts.isNumericLiteral(node) || ts.isBigIntLiteral(node)) return true;
    if (ts.isLiteralExpression(node) || node.kind === K.NullKeyword) return false;
    // Asking for a type is slow, and the syntax already tells of these.
    if (ts.isPrefixUnaryExpression(node)) return node.operator !== K.ExclamationToken;
    const kind = ts.isBinaryExpression(node) ? node.operatorToken.kind : K.Unknown;
    if (EQUALITIES.has(kind) || kind === K.AmpersandAmpersandToken || kind === K.BarBarToken) return false;
    return (plan.checker.getTypeAtLocation(node).getNonNullableType().flags & ts.TypeFlags.NumberLike) !== 0;
  }

  function both(
    left: ts.Expression,
    right: ts.Expression,
    use: (a: ts.Expression, b: ts.Expression) => ts.Expression,
  ): ts.Expression {
    const [a, b] = [reports.temporary(), reports.temporary()];
    return reports.sequence(f.createAssignment(a, left), f.createAssignment(b, right), compare(a, b), use(a, b));
  }

  function operands(node: ts.Node, visited: ts.Node): ts.Node {
    if (ts.isBinaryExpression(node) && ts.isBinaryExpression(visited)) {
      const { kind } = node.operatorToken;
      if (
        THRESHOLDS.has(kind) ||
        (EQUALITIES.has(kind) && (isNumber(node.right) || (node.right.kind !== K.NullKeyword && isNumber(node.left))))
      )
        return both(visited.left, visited.right, (a, b) => f.createBinaryExpression(a, kind, b));
      if (COMPOUND.has(kind) && isPlain(node.right)) {
        // What is left over climbs toward the divisor, as the operand would have.
        return reports.tap(visited, (result) => compare(result, node.right));
      }
    }
    if (!ts.isCallExpression(node) || !ts.isCallExpression(visited) || node.arguments.length !== 2) return visited;
    if (!/^Math\.(min|max)$/.test(node.expression.getText()) || node.arguments.some(ts.isSpreadElement)) return visited;
    return both(visited.arguments[0]!, visited.arguments[1]!, (a, b) =>
      f.updateCallExpression(visited, visited.expression, undefined, [a, b]),
    );
  }

  /** The limit in `node.slice(…, limit)` or `node.splice(…, limit)`. */
  function limitOn(node: ts.Node): ts.Expression | undefined {
    const { parent } = node;
    if (!ts.isPropertyAccessExpression(parent) || parent.expression !== node || !/^sp?lice$/.test(parent.name.text))
      return undefined;
    const isCalled = ts.isCallExpression(parent.parent) && parent.parent.expression === parent;
    const limit =
      isCalled && !ts.isOptionalChain(parent) && node.kind !== K.SuperKeyword
        ? parent.parent.arguments.at(-1)
        : undefined;
    return isPlain(limit) ? limit : undefined;
  }

  return (node, given) => {
    const visited = operands(node, given) as ts.Expression;
    const { parent } = node;
    const limit = limitOn(node);
    if (limit) {
      const length = (list: ts.Expression): ts.Expression =>
        f.createPropertyAccessChain(list, f.createToken(K.QuestionDotToken), "length");
      return reports.tap(visited, (list) => compare(length(list), limit));
    }
    if (ts.isSwitchStatement(parent) && parent.expression === node && isNumber(parent.expression))
      return reports.tap(visited, (value) => void switched.set(parent, value));
    const chosen =
      ts.isCaseClause(parent) && parent.expression === node ? switched.get(parent.parent.parent) : undefined;
    if (chosen) return reports.tap(visited, (value) => compare(chosen, value));
    const isCount = isTested(node) && isNumber(node as ts.Expression);
    return isCount ? reports.tap(visited, (value) => compare(value, f.createNumericLiteral(0))) : visited;
  };
}
