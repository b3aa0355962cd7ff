// The value of an expression on the current path. Among those that end the path are `in`, `delete`, `await`,
// `new.target` and tagged templates.
import { ts } from "ts-morph";
import { giveUp } from "../../../paths/route.js";
import { isAssignment } from "../../load/syntax.js";
import { makeRegExp } from "../library/opaque.js";
import { construct } from "../runtime/calls.js";
import { forEachItem } from "../runtime/iteration.js";
import { applyBinary, applyUnary } from "../runtime/operators.js";
import { bounded } from "../runtime/primitives.js";
import { isNullish, typeOf, type Value } from "../values.js";
import type { Walker } from "../walker.js";
import { evaluateAssignment, evaluateUpdate } from "./assignments.js";
import { evaluateChain } from "./chains.js";
import { evaluateClass } from "./classes.js";
import { dispatch, type ByKind } from "./dispatch.js";
import { Closure, evaluateFunctionExpression } from "./functions.js";
import { evaluateArray, evaluateBigint, evaluateObject, evaluateTemplate } from "./literals.js";
import { selfIn, type Scope } from "./scope.js";

const K = ts.SyntaxKind;

/** Parentheses, and the syntax that only speaks of types. */
type Wrapper =
  | ts.ParenthesizedExpression
  | ts.AsExpression
  | ts.SatisfiesExpression
  | ts.NonNullExpression
  | ts.TypeAssertion
  | ts.ExpressionWithTypeArguments;

type Literal =
  | ts.NullLiteral
  | ts.TrueLiteral
  | ts.FalseLiteral
  | ts.NumericLiteral
  | ts.BigIntLiteral
  | ts.StringLiteral
  | ts.NoSubstitutionTemplateLiteral
  | ts.TemplateExpression
  | ts.RegularExpressionLiteral
  | ts.ArrayLiteralExpression
  | ts.ObjectLiteralExpression
  | ts.ArrowFunction
  | ts.FunctionExpression
  | ts.ClassExpression;

type Operation =
  | ts.Identifier
  | ts.ThisExpression
  | ts.PropertyAccessExpression
  | ts.ElementAccessExpression
  | ts.CallExpression
  | ts.NewExpression
  | ts.BinaryExpression
  | ts.PrefixUnaryExpression
  | ts.PostfixUnaryExpression
  | ts.ConditionalExpression
  | ts.TypeOfExpression
  | ts.VoidExpression
  | ts.YieldExpression;

export function evaluate(walker: Walker, node: ts.Expression, scope: Scope): Value {
  const value = dispatch<Value>(EXPRESSIONS, walker, node, scope);
  walker.capture(node, value);
  return value;
}

export function evaluateCondition(walker: Walker, node: ts.Expression, scope: Scope): boolean {
  return walker.isTruthy(evaluate(walker, node, scope));
}

/** The arguments of a call or the items of an array, with each `...spread` laid out and each hole left. */
export function evaluateList(walker: Walker, nodes: readonly ts.Expression[], scope: Scope): Value[] {
  const values: Value[] = [];
  for (const node of nodes) {
    if (ts.isSpreadElement(node)) {
      const source = evaluate(walker, node.expression, scope);
      forEachItem(walker, source, node, (item) => values.push(item));
    } else if (ts.isOmittedExpression(node)) {
      values.length++;
    } else {
      values.push(evaluate(walker, node, scope));
    }
  }
  return values;
}

export function isLogical(operator: ts.SyntaxKind): boolean {
  return operator === K.AmpersandAmpersandToken || operator === K.BarBarToken || operator === K.QuestionQuestionToken;
}

/** Whether `&&`, `||` or `??` stops at this left operand. */
export function shortCircuits(walker: Walker, operator: ts.SyntaxKind, left: Value): boolean {
  if (operator === K.AmpersandAmpersandToken) return !walker.isTruthy(left);
  if (operator === K.BarBarToken) return walker.isTruthy(left);
  return !isNullish(left);
}

function evaluateBinary(walker: Walker, node: ts.BinaryExpression, scope: Scope): Value {
  if (isAssignment(node)) return evaluateAssignment(walker, node, scope);
  const operator = node.operatorToken.kind;
  const left = evaluate(walker, node.left, scope);
  if (!isLogical(operator)) return applyBinary(walker, operator, left, evaluate(walker, node.right, scope));
  return shortCircuits(walker, operator, left) ? left : evaluate(walker, node.right, scope);
}

function evaluatePrefix(walker: Walker, node: ts.PrefixUnaryExpression, scope: Scope): Value {
  const { operator, operand } = node;
  if (operator === K.PlusPlusToken || operator === K.MinusMinusToken) return evaluateUpdate(walker, node, scope);
  return applyUnary(walker, operator, evaluate(walker, operand, scope));
}

function evaluateConditional(walker: Walker, node: ts.ConditionalExpression, scope: Scope): Value {
  const branch = evaluateCondition(walker, node.condition, scope) ? node.whenTrue : node.whenFalse;
  return evaluate(walker, branch, scope);
}

function evaluateNew(walker: Walker, node: ts.NewExpression, scope: Scope): Value {
  const callee = evaluate(walker, node.expression, scope);
  const args = evaluateList(walker, node.arguments ?? [], scope);
  return construct(walker, callee, args, node);
}

function evaluateVoid(walker: Walker, node: ts.VoidExpression, scope: Scope): undefined {
  evaluate(walker, node.expression, scope);
}

/** No consumer that is modelled passes a value to `next`, so a `yield` gives undefined. */
function evaluateYield(walker: Walker, node: ts.YieldExpression, scope: Scope): undefined {
  const onYield = scope.frame.onYield ?? giveUp();
  const value = node.expression && evaluate(walker, node.expression, scope);
  if (!node.asteriskToken) {
    onYield(value);
    return;
  }
  forEachItem(walker, value, node, onYield);
  // `const result = yield* inner()` gives what the inner generator returns, which is not kept.
  if (!ts.isExpressionStatement(node.parent)) giveUp();
}

function evaluateWrapped(walker: Walker, node: Wrapper, scope: Scope): Value {
  return evaluate(walker, node.expression, scope);
}

const EXPRESSIONS: ByKind<Wrapper | Literal | Operation, Value> = {
  [K.ParenthesizedExpression]: evaluateWrapped,
  [K.AsExpression]: evaluateWrapped,
  [K.SatisfiesExpression]: evaluateWrapped,
  [K.NonNullExpression]: evaluateWrapped,
  [K.TypeAssertionExpression]: evaluateWrapped,
  [K.ExpressionWithTypeArguments]: evaluateWrapped,

  [K.NullKeyword]: () => null,
  [K.TrueKeyword]: () => true,
  [K.FalseKeyword]: () => false,
  [K.NumericLiteral]: (_walker, node) => Number(node.text),
  [K.BigIntLiteral]: (_walker, node) => evaluateBigint(node),
  [K.StringLiteral]: (_walker, node) => bounded(node.text),
  [K.NoSubstitutionTemplateLiteral]: (_walker, node) => bounded(node.text),
  [K.TemplateExpression]: evaluateTemplate,
  [K.RegularExpressionLiteral]: makeRegExp,
  [K.ArrayLiteralExpression]: evaluateArray,
  [K.ObjectLiteralExpression]: evaluateObject,
  [K.ArrowFunction]: (_walker, node, scope) => new Closure(node, scope),
  [K.FunctionExpression]: (_walker, node, scope) => evaluateFunctionExpression(node, scope),
  [K.ClassExpression]: evaluateClass,

  [K.Identifier]: (_walker, node, scope) => scope.get(node.text, node),
  [K.ThisKeyword]: (_walker, _node, scope) => selfIn(scope),
  [K.PropertyAccessExpression]: evaluateChain,
  [K.ElementAccessExpression]: evaluateChain,
  [K.CallExpression]: evaluateChain,
  [K.NewExpression]: evaluateNew,
  [K.BinaryExpression]: evaluateBinary,
  [K.PrefixUnaryExpression]: evaluatePrefix,
  [K.PostfixUnaryExpression]: evaluateUpdate,
  [K.ConditionalExpression]: evaluateConditional,
  [K.TypeOfExpression]: (walker, node, scope) => typeOf(evaluate(walker, node.expression, scope)),
  [K.VoidExpression]: evaluateVoid,
  [K.YieldExpression]: evaluateYield,
};
