// Declarations, assignment targets and destructuring.
import { ts } from "ts-morph";
import { giveUp } from "../../paths/route.js";
import { isAccess, unwrap } from "../load/syntax.js";
import { evaluate } from "./expressions.js";
import { getField, setField, toItems, toKey } from "./objects.js";
import type { Scope } from "./scope.js";
import { List, Sequence, type Value } from "./values.js";
import type { Walker } from "./walker.js";

export type Declare = (name: string, value: Value) => void;

export interface Reference {
  get(): Value;
  set(value: Value): void;
}

export function keyOf(walker: Walker, name: ts.PropertyName, scope: Scope): string {
  return ts.isComputedPropertyName(name) ? toKey(evaluate(walker, name.expression, scope)) : name.text;
}

export function accessKey(
  walker: Walker,
  node: ts.PropertyAccessExpression | ts.ElementAccessExpression,
  scope: Scope,
): string {
  return ts.isPropertyAccessExpression(node) ? node.name.text : toKey(evaluate(walker, node.argumentExpression, scope));
}

/** Destructuring stops a generator early, which a Sequence cannot do. */
function destructured(walker: Walker, value: Value, at: ts.Node): Value[] {
  return value instanceof Sequence ? giveUp() : toItems(walker, value, at);
}

export function bindPattern(
  walker: Walker,
  pattern: ts.BindingName,
  value: Value,
  scope: Scope,
  declare: Declare,
): void {
  if (ts.isIdentifier(pattern)) return declare(pattern.text, value);
  const items = ts.isArrayBindingPattern(pattern) ? destructured(walker, value, pattern) : undefined;
  pattern.elements.forEach((element: ts.ArrayBindingElement, i: number) => {
    if (ts.isOmittedExpression(element)) return;
    const { name, propertyName, initializer, dotDotDotToken } = element;
    let part: Value;
    if (items) part = dotDotDotToken ? new List(items.slice(i)) : items[i];
    else if (dotDotDotToken) giveUp();
    else part = getField(walker, value, keyOf(walker, propertyName ?? (name as ts.Identifier), scope), element);
    bindPattern(
      walker,
      name,
      part === undefined && initializer ? evaluate(walker, initializer, scope) : part,
      scope,
      declare,
    );
  });
}

/** Declares variables as their list says: in this scope, or for `var` in the function's. */
export function declarer({ flags }: ts.VariableDeclarationList, scope: Scope): Declare {
  // `using` runs code at the end of the block.
  if (flags & ts.NodeFlags.Using) giveUp();
  return flags & ts.NodeFlags.BlockScoped
    ? (name, value) => scope.declare(name, value)
    : (name, value) => scope.ofFunction().declare(name, value);
}

export function declareVariables(walker: Walker, list: ts.VariableDeclarationList, scope: Scope): void {
  const declare = declarer(list, scope);
  for (const { name, initializer } of list.declarations) {
    const redeclares = !initializer && !(list.flags & ts.NodeFlags.BlockScoped);
    if (redeclares && ts.isIdentifier(name) && scope.ofFunction().bindings.has(name.text)) continue;
    bindPattern(walker, name, initializer && evaluate(walker, initializer, scope), scope, declare);
  }
}

/** @param at the whole assignment, which is where a write is said to happen. */
export function reference(walker: Walker, target: ts.Expression, scope: Scope, at: ts.Node): Reference {
  const node = unwrap(target);
  if (ts.isIdentifier(node)) return { get: () => scope.get(node.text), set: (value) => scope.set(node.text, value) };
  if (isAccess(node)) {
    const owner = evaluate(walker, node.expression, scope);
    const key = accessKey(walker, node, scope);
    return { get: () => getField(walker, owner, key, at), set: (value) => setField(walker, owner, key, value, at) };
  }
  if (!ts.isArrayLiteralExpression(node)) giveUp();
  return {
    get: giveUp,
    set(value) {
      const items = destructured(walker, value, at);
      node.elements.forEach(
        (element, i) => ts.isOmittedExpression(element) || reference(walker, element, scope, at).set(items[i]),
      );
    },
  };
}
