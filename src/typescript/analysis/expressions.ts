// The value of an expression on the current path.
import { ts } from "ts-morph";
import { giveUp } from "../../paths/route.js";
import { isAccess, isAssignment, isFunctionNode, isWrapper } from "../load/syntax.js";
import { accessKey, keyOf, reference } from "./bindings.js";
import { call, callSuper, construct, defineClass, defineMethod } from "./functions.js";
import { getField, iterate, ownFields, toItems } from "./objects.js";
import { binary, bounded, COMPOUND, isNullish, shortCircuits, typeOf, unary } from "./operators.js";
import type { Scope } from "./scope.js";
import { Closure, List, Namespace, Struct, Unknown, type Value } from "./values.js";
import type { Walker } from "./walker.js";

const K = ts.SyntaxKind;

/** An optional chain has met null, and the rest of it is skipped. */
const SKIPPED = Symbol("skipped");

export function evaluate(walker: Walker, node: ts.Expression, scope: Scope): Value {
  const link = evaluateLink(walker, node, scope);
  const value = link === SKIPPED ? undefined : link;
  if (node === walker.wanted) walker.captured = value;
  return value;
}

function evaluateAll(walker: Walker, nodes: readonly ts.Expression[], scope: Scope): Value[] {
  const values: Value[] = [];
  for (const node of nodes) {
    if (ts.isSpreadElement(node)) values.push(...toItems(walker, evaluate(walker, node.expression, scope), node));
    else values.push(evaluate(walker, node, scope));
  }
  return values;
}

/** The object of an access or the function of a call, unless an optional chain stops there. */
function chained(
  walker: Walker,
  node: ts.CallExpression | ts.PropertyAccessExpression | ts.ElementAccessExpression,
  scope: Scope,
): Value | typeof SKIPPED {
  const value = ts.isOptionalChain(node)
    ? evaluateLink(walker, node.expression, scope)
    : evaluate(walker, node.expression, scope);
  return value !== SKIPPED && node.questionDotToken && isNullish(walker, value) ? SKIPPED : value;
}

function member(
  walker: Walker,
  node: ts.PropertyAccessExpression | ts.ElementAccessExpression,
  scope: Scope,
): [self: Value, value: Value] | typeof SKIPPED {
  const { self, home } = scope.frame;
  if (node.expression.kind === K.SuperKeyword)
    return [self, getField(walker, home?.prototype, accessKey(walker, node, scope), node, self)];
  const owner = chained(walker, node, scope);
  if (owner === SKIPPED) return SKIPPED;
  const value = getField(walker, owner, accessKey(walker, node, scope), node);
  if (typeof value === "number" && owner instanceof Namespace && owner.isShim) walker.constants.set(value, node);
  return [owner, value];
}

function evaluateCall(walker: Walker, node: ts.CallExpression, scope: Scope): Value | typeof SKIPPED {
  if (node.expression.kind === K.SuperKeyword)
    return void callSuper(walker, scope, evaluateAll(walker, node.arguments, scope), node);
  let callee: ts.Expression = node.expression;
  while (isWrapper(callee)) callee = callee.expression;
  const target = isAccess(callee)
    ? member(walker, callee, scope)
    : ([undefined, evaluateLink(walker, callee, scope)] as const);
  if (target === SKIPPED || target[1] === SKIPPED || (node.questionDotToken && isNullish(walker, target[1])))
    return SKIPPED;
  return call(walker, target[1], target[0], evaluateAll(walker, node.arguments, scope), node);
}

function evaluateBinary(walker: Walker, node: ts.BinaryExpression, scope: Scope): Value {
  const { kind } = node.operatorToken;
  const target = isAssignment(node) ? reference(walker, node.left, scope, node) : undefined;
  const operator = COMPOUND[kind] ?? kind;
  let value: Value;
  if (operator === K.EqualsToken) value = evaluate(walker, node.right, scope);
  else {
    const left = target ? target.get() : evaluate(walker, node.left, scope);
    const stops = shortCircuits(walker, operator, left);
    if (stops) return left;
    value = evaluate(walker, node.right, scope);
    if (stops === undefined) value = binary(walker, operator, left, value);
  }
  target?.set(value);
  return value;
}

function evaluateUnary(
  walker: Walker,
  node: ts.PrefixUnaryExpression | ts.PostfixUnaryExpression,
  scope: Scope,
): Value {
  const { operator, operand } = node;
  if (operator !== K.PlusPlusToken && operator !== K.MinusMinusToken)
    return unary(walker, operator, evaluate(walker, operand, scope));
  const target = reference(walker, operand, scope, node);
  const old = target.get();
  const value = binary(
    walker,
    K.MinusToken,
    old,
    (typeof old === "bigint" ? BigInt : Number)(operator === K.PlusPlusToken ? -1 : 1),
  );
  target.set(value);
  return ts.isPrefixUnaryExpression(node) ? value : old;
}

function evaluateObject(walker: Walker, node: ts.ObjectLiteralExpression, scope: Scope): Struct {
  const object = new Struct();
  for (const property of node.properties) {
    if (ts.isSpreadAssignment(property)) {
      for (const [key, value] of ownFields(walker, evaluate(walker, property.expression, scope), property))
        object.fields.set(key, value);
    } else if (ts.isPropertyAssignment(property))
      object.fields.set(keyOf(walker, property.name, scope), evaluate(walker, property.initializer, scope));
    else if (ts.isShorthandPropertyAssignment(property))
      object.fields.set(property.name.text, evaluate(walker, property.name, scope));
    else if (isFunctionNode(property)) defineMethod(walker, object, property, scope);
  }
  return object;
}

function evaluateYield(walker: Walker, node: ts.YieldExpression, scope: Scope): Value {
  const each = scope.frame.onYield ?? giveUp();
  const value = node.expression && evaluate(walker, node.expression, scope);
  if (!node.asteriskToken) return void each(value);
  iterate(walker, value, node, each);
  return ts.isExpressionStatement(node.parent) ? undefined : giveUp();
}

function evaluateName(walker: Walker, node: ts.Identifier, scope: Scope): Value {
  const binding = scope.find(node.text) ?? giveUp();
  if (!binding.resolve) return binding.value;
  const value = binding.resolve();
  if (binding.isShim && typeof value === "number") walker.constants.set(value, node);
  return value;
}

function evaluateLink(walker: Walker, node: ts.Expression, scope: Scope): Value | typeof SKIPPED {
  walker.spend();
  if (ts.isIdentifier(node)) return evaluateName(walker, node, scope);
  if (isAccess(node)) {
    const found = member(walker, node, scope);
    return found === SKIPPED ? SKIPPED : found[1];
  }
  if (ts.isCallExpression(node)) return evaluateCall(walker, node, scope);
  if (ts.isBinaryExpression(node)) return evaluateBinary(walker, node, scope);
  if (isWrapper(node)) return (ts.isNonNullChain(node) ? evaluateLink : evaluate)(walker, node.expression, scope);
  switch (node.kind) {
    case K.NullKeyword:
      return null;
    case K.TrueKeyword:
    case K.FalseKeyword:
      return node.kind === K.TrueKeyword;
    case K.ThisKeyword:
      return scope.frame.self;
    case K.RegularExpressionLiteral:
      return new Unknown();
  }
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (ts.isBigIntLiteral(node)) return node.text.length > 100 ? new Unknown() : BigInt(node.text.slice(0, -1));
  if (ts.isStringLiteralLike(node)) return bounded(node.text);
  if (isFunctionNode(node)) return new Closure(node, scope);
  if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) return evaluateUnary(walker, node, scope);
  if (ts.isConditionalExpression(node))
    return evaluate(
      walker,
      walker.truthy(evaluate(walker, node.condition, scope)) ? node.whenTrue : node.whenFalse,
      scope,
    );
  if (ts.isObjectLiteralExpression(node)) return evaluateObject(walker, node, scope);
  if (ts.isArrayLiteralExpression(node)) return new List(evaluateAll(walker, node.elements, scope));
  if (ts.isNewExpression(node))
    return construct(
      walker,
      evaluate(walker, node.expression, scope),
      evaluateAll(walker, node.arguments ?? [], scope),
      node,
    );
  if (ts.isTemplateExpression(node))
    return walker.blur(...node.templateSpans.map((span) => evaluate(walker, span.expression, scope)));
  if (ts.isTypeOfExpression(node)) return typeOf(evaluate(walker, node.expression, scope));
  if (ts.isVoidExpression(node)) return void evaluate(walker, node.expression, scope);
  if (ts.isYieldExpression(node)) return evaluateYield(walker, node, scope);
  return ts.isClassExpression(node) ? defineClass(walker, node, scope) : giveUp();
}
