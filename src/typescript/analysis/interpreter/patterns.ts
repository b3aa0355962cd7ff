// Gives declared variables and parameters their values, taking them apart where a pattern such as `{ Head }` asks.
import { ts } from "ts-morph";
import { giveUp } from "../../../paths/route.js";
import { ItemReader } from "../runtime/iteration.js";
import { getProperty } from "../runtime/properties.js";
import { isNullish, type Value } from "../values.js";
import type { Walker } from "../walker.js";
import { evaluate } from "./expressions.js";
import { isVar } from "./hoisting.js";
import { keyOfName } from "./literals.js";
import type { Scope } from "./scope.js";

/** A `var` exists already, perhaps in an outer scope, and is assigned to. Any other variable is initialised. */
export type Binding = "assign" | "initialise";

/** Binds a parameter or an element of a pattern, which may have a default value. */
export function bindElement(
  walker: Walker,
  { name, initializer }: ts.BindingElement | ts.ParameterDeclaration,
  given: Value,
  scope: Scope,
  binding: Binding,
): void {
  const value = given === undefined && initializer ? evaluate(walker, initializer, scope) : given;
  bindPattern(walker, name, value, scope, binding);
}

function bindItems(
  walker: Walker,
  pattern: ts.ArrayBindingPattern,
  source: Value,
  scope: Scope,
  binding: Binding,
): void {
  const items = new ItemReader(walker, source);
  for (const element of pattern.elements) {
    if (ts.isOmittedExpression(element)) items.next();
    else bindElement(walker, element, element.dotDotDotToken ? items.rest() : items.next(), scope, binding);
  }
}

/** A rest element, as in `{ a, ...others }`, ends the path. */
function bindProperties(
  walker: Walker,
  pattern: ts.ObjectBindingPattern,
  source: Value,
  scope: Scope,
  binding: Binding,
): void {
  if (isNullish(source)) giveUp();
  for (const element of pattern.elements) {
    if (element.dotDotDotToken) giveUp();
    const name = element.propertyName ?? element.name;
    if (!ts.isPropertyName(name)) giveUp();
    const value = getProperty(walker, source, keyOfName(walker, name, scope), element);
    bindElement(walker, element, value, scope, binding);
  }
}

export function bindPattern(
  walker: Walker,
  pattern: ts.BindingName,
  value: Value,
  scope: Scope,
  binding: Binding,
): void {
  if (ts.isArrayBindingPattern(pattern)) bindItems(walker, pattern, value, scope, binding);
  else if (ts.isObjectBindingPattern(pattern)) bindProperties(walker, pattern, value, scope, binding);
  else if (binding === "assign") scope.set(pattern.text, value);
  else scope.initialise(pattern.text, value);
}

export function bindingOf(list: ts.VariableDeclarationList): Binding {
  // `using` runs code at the end of the block.
  if (list.flags & ts.NodeFlags.Using) giveUp();
  return isVar(list) ? "assign" : "initialise";
}

export function declareVariables(walker: Walker, list: ts.VariableDeclarationList, scope: Scope): void {
  const binding = bindingOf(list);
  for (const { name, initializer } of list.declarations) {
    if (initializer) bindPattern(walker, name, evaluate(walker, initializer, scope), scope, binding);
    // `let a;` gives undefined, but `var a;` leaves the value that there is.
    else if (binding === "initialise") bindPattern(walker, name, undefined, scope, binding);
  }
}
