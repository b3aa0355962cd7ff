// Chains of accesses and calls, such as `filter.queue?.[0].take()`. A call gets its `this` from the link before it,
// and a `?.` that meets null skips all the links after it.
import { ts } from "ts-morph";
import { giveUp } from "../../../paths/route.js";
import { isAccess, isWrapper } from "../../load/syntax.js";
import { call } from "../runtime/calls.js";
import { toKey } from "../runtime/conversions.js";
import { getFromChain, getPrivate, getProperty } from "../runtime/properties.js";
import { isNullish, PrivateName, type Key, type Value } from "../values.js";
import type { Walker } from "../walker.js";
import { evaluate, evaluateList } from "./expressions.js";
import { selfIn, type Scope } from "./scope.js";

export type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;

/** The value of a chain so far. A link that is skipped has none. */
interface Link {
  value: Value;
  /** The object that the value was read from, if it was. */
  owner?: Value;
}

export function keyOfAccess(walker: Walker, node: Access, scope: Scope): Key | PrivateName {
  if (ts.isElementAccessExpression(node)) return toKey(evaluate(walker, node.argumentExpression, scope));
  return ts.isPrivateIdentifier(node.name) ? scope.privateName(node.name.text) : node.name.text;
}

export function getMember(walker: Walker, owner: Value, key: Key | PrivateName, at: ts.Node): Value {
  return key instanceof PrivateName ? getPrivate(walker, owner, key, at) : getProperty(walker, owner, key, at);
}

function followSuperAccess(walker: Walker, node: Access, scope: Scope): Link {
  const self = selfIn(scope);
  const key = keyOfAccess(walker, node, scope);
  const prototype = scope.frame.home?.prototype;
  if (!prototype || key instanceof PrivateName) giveUp();
  return { value: getFromChain(walker, prototype, key, self, node), owner: self };
}

function followSuperCall(walker: Walker, node: ts.CallExpression, scope: Scope): Link {
  const args = evaluateList(walker, node.arguments, scope);
  const callSuper = scope.frame.callSuper ?? giveUp();
  callSuper(args, node);
  return { value: selfIn(scope) };
}

/** Follows what stands before an access or a call. */
function followOperand(walker: Walker, node: ts.Expression, scope: Scope): Link | undefined {
  let link: Link | undefined;
  if (isAccess(node) || ts.isCallExpression(node)) {
    link = follow(walker, node, scope);
  } else if (isWrapper(node)) {
    link = followOperand(walker, node.expression, scope);
    // Parentheses end the skipping: `(a?.b).c` throws where `a?.b!.c` does not.
    if (!ts.isNonNullChain(node)) link ??= { value: undefined };
  } else {
    return { value: evaluate(walker, node, scope) };
  }
  walker.spend();
  walker.capture(node, link?.value);
  return link;
}

function follow(walker: Walker, node: Access | ts.CallExpression, scope: Scope): Link | undefined {
  if (node.expression.kind === ts.SyntaxKind.SuperKeyword) {
    return isAccess(node) ? followSuperAccess(walker, node, scope) : followSuperCall(walker, node, scope);
  }
  const operand = followOperand(walker, node.expression, scope);
  if (!operand) return undefined;
  if (node.questionDotToken && isNullish(operand.value)) return undefined;
  if (isAccess(node)) {
    const key = keyOfAccess(walker, node, scope);
    return { value: getMember(walker, operand.value, key, node), owner: operand.value };
  }
  const args = evaluateList(walker, node.arguments, scope);
  return { value: call(walker, operand.value, operand.owner, args, node) };
}

export function evaluateChain(walker: Walker, node: Access | ts.CallExpression, scope: Scope): Value {
  return follow(walker, node, scope)?.value;
}
