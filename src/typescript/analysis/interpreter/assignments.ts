// Assignments, `++` and `--`. In `a.b = c` the target's own parts are evaluated first, and the write comes last.
import { ts } from "ts-morph";
import { giveUp } from "../../../paths/route.js";
import { isAccess, unwrap } from "../../load/syntax.js";
import { ItemReader } from "../runtime/iteration.js";
import { applyBinary, applyUnary, toNumeric } from "../runtime/operators.js";
import { setPrivate, setProperty } from "../runtime/properties.js";
import { isNullish, PrivateName, type Value } from "../values.js";
import type { Walker } from "../walker.js";
import { getMember, keyOfAccess, type Access } from "./chains.js";
import { evaluate, isLogical, shortCircuits } from "./expressions.js";
import type { Scope } from "./scope.js";

const K = ts.SyntaxKind;

/** The operator inside each compound assignment. */
const COMPOUND: Partial<Record<ts.SyntaxKind, ts.SyntaxKind>> = {
  [K.PlusEqualsToken]: K.PlusToken,
  [K.MinusEqualsToken]: K.MinusToken,
  [K.AsteriskEqualsToken]: K.AsteriskToken,
  [K.SlashEqualsToken]: K.SlashToken,
  [K.PercentEqualsToken]: K.PercentToken,
  [K.AsteriskAsteriskEqualsToken]: K.AsteriskAsteriskToken,
  [K.AmpersandEqualsToken]: K.AmpersandToken,
  [K.BarEqualsToken]: K.BarToken,
  [K.CaretEqualsToken]: K.CaretToken,
  [K.LessThanLessThanEqualsToken]: K.LessThanLessThanToken,
  [K.GreaterThanGreaterThanEqualsToken]: K.GreaterThanGreaterThanToken,
  [K.GreaterThanGreaterThanGreaterThanEqualsToken]: K.GreaterThanGreaterThanGreaterThanToken,
  [K.AmpersandAmpersandEqualsToken]: K.AmpersandAmpersandToken,
  [K.BarBarEqualsToken]: K.BarBarToken,
  [K.QuestionQuestionEqualsToken]: K.QuestionQuestionToken,
};

/** A target whose parts have been evaluated. */
interface Reference {
  get(): Value;
  set(value: Value): void;
}

function referToMember(walker: Walker, node: Access, scope: Scope, at: ts.Node): Reference {
  if (ts.isOptionalChain(node)) giveUp();
  const owner = evaluate(walker, node.expression, scope);
  // Engines differ in whether `null[key] = value` throws before or after it evaluates the value.
  if (isNullish(owner) && ts.isElementAccessExpression(node)) giveUp();
  const key = keyOfAccess(walker, node, scope);
  return {
    get: () => getMember(walker, owner, key, at),
    set(value) {
      if (key instanceof PrivateName) setPrivate(walker, owner, key, value, at);
      else setProperty(walker, owner, key, value, at);
    },
  };
}

/** As in `[previous, current] = [current, current.Next]`. A default value or a rest element ends the path. */
function assignItems(
  walker: Walker,
  targets: ts.ArrayLiteralExpression,
  source: Value,
  scope: Scope,
  at: ts.Node,
): void {
  const items = new ItemReader(walker, source);
  for (const target of targets.elements) {
    if (ts.isOmittedExpression(target)) items.next();
    else referTo(walker, target, scope, at).set(items.next());
  }
}

/** @param at the whole assignment, which is where a write is said to happen. */
export function referTo(walker: Walker, target: ts.Expression, scope: Scope, at: ts.Node): Reference {
  const node = unwrap(target);
  if (ts.isIdentifier(node))
    return { get: () => scope.get(node.text, at), set: (value) => scope.set(node.text, value) };
  if (isAccess(node)) return referToMember(walker, node, scope, at);
  if (!ts.isArrayLiteralExpression(node)) giveUp();
  return { get: giveUp, set: (value) => assignItems(walker, node, value, scope, at) };
}

export function evaluateAssignment(walker: Walker, node: ts.BinaryExpression, scope: Scope): Value {
  const target = referTo(walker, node.left, scope, node);
  const operator = COMPOUND[node.operatorToken.kind];
  let value: Value;
  if (operator === undefined) {
    value = evaluate(walker, node.right, scope);
  } else if (isLogical(operator)) {
    const old = target.get();
    if (shortCircuits(walker, operator, old)) return old;
    value = evaluate(walker, node.right, scope);
  } else {
    const old = target.get();
    value = applyBinary(walker, operator, old, evaluate(walker, node.right, scope));
  }
  target.set(value);
  return value;
}

export function evaluateUpdate(
  walker: Walker,
  node: ts.PrefixUnaryExpression | ts.PostfixUnaryExpression,
  scope: Scope,
): Value {
  const target = referTo(walker, node.operand, scope, node);
  const old = toNumeric(walker, target.get());
  const updated = applyUnary(walker, node.operator, old);
  target.set(updated);
  return ts.isPrefixUnaryExpression(node) ? updated : old;
}
