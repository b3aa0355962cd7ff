// The literals that take more than a line: objects, arrays, templates and bigints.
import { ts } from "ts-morph";
import { giveUp } from "../../../paths/route.js";
import { isFunctionNode } from "../../load/syntax.js";
import { concatenate, toKey, toText, type Text } from "../runtime/conversions.js";
import { bounded, MAX_TEXT } from "../runtime/primitives.js";
import { copyProperties, defineProperty } from "../runtime/properties.js";
import { ArrayObject, PlainObject, type Key, type Value } from "../values.js";
import type { Walker } from "../walker.js";
import { evaluate, evaluateList } from "./expressions.js";
import { methodProperty } from "./functions.js";
import type { Scope } from "./scope.js";

export function evaluateBigint({ text }: ts.BigIntLiteral): Value {
  if (text.length > MAX_TEXT) giveUp();
  return bounded(BigInt(text.replace(/n$/, "")));
}

export function evaluateTemplate(walker: Walker, node: ts.TemplateExpression, scope: Scope): Text {
  let text: Text = node.head.text;
  for (const { expression, literal } of node.templateSpans) {
    text = concatenate(text, toText(walker, evaluate(walker, expression, scope)));
    text = concatenate(text, literal.text);
  }
  return text;
}

export function evaluateArray(walker: Walker, node: ts.ArrayLiteralExpression, scope: Scope): ArrayObject {
  return new ArrayObject(evaluateList(walker, node.elements, scope));
}

/** The key that a public member of an object, a class or a pattern has. */
export function keyOfName(walker: Walker, name: ts.PropertyName, scope: Scope): Key {
  if (ts.isComputedPropertyName(name)) return toKey(evaluate(walker, name.expression, scope));
  if (ts.isPrivateIdentifier(name) || ts.isBigIntLiteral(name)) giveUp();
  return name.text;
}

function addMember(walker: Walker, object: PlainObject, member: ts.ObjectLiteralElementLike, scope: Scope): void {
  if (ts.isSpreadAssignment(member)) {
    const source = evaluate(walker, member.expression, scope);
    copyProperties(walker, source, member, (key, value) => defineProperty(object, key, value));
    return;
  }
  const key = keyOfName(walker, member.name, scope);
  // `{ __proto__: base }` sets the prototype.
  if (key === "__proto__") giveUp();
  if (ts.isPropertyAssignment(member)) defineProperty(object, key, evaluate(walker, member.initializer, scope));
  else if (ts.isShorthandPropertyAssignment(member)) defineProperty(object, key, evaluate(walker, member.name, scope));
  else if (!isFunctionNode(member)) giveUp();
  else defineProperty(object, key, methodProperty(member, scope, object, object.properties.get(key)));
}

export function evaluateObject(walker: Walker, node: ts.ObjectLiteralExpression, scope: Scope): PlainObject {
  const object = new PlainObject();
  for (const member of node.properties) addMember(walker, object, member, scope);
  return object;
}
