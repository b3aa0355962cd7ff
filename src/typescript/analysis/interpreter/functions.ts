// The functions of the checked code, and what a call of one does. An async function ends the path, and so does `new`
// on a function that is not a class. `arguments` does too, as any name does that is not declared.
import { ts } from "ts-morph";
import { giveUp } from "../../../paths/route.js";
import { hasModifier, type FunctionNode } from "../../load/syntax.js";
import {
  Accessor,
  ArrayObject,
  FunctionObject,
  type Invocation,
  type OrdinaryObject,
  type Property,
  type Value,
} from "../values.js";
import type { Walker } from "../walker.js";
import { evaluate } from "./expressions.js";
import { makeGenerator } from "./generators.js";
import {
  DEFAULT_EXPORT,
  layoutOfBody,
  layoutOfOwnName,
  layoutOfParameters,
  parametersOf,
  type Layout,
} from "./hoisting.js";
import { bindElement } from "./patterns.js";
import { Scope, type Frame } from "./scope.js";
import { runStatements } from "./statements.js";

export class Closure extends FunctionObject {
  constructor(
    readonly node: FunctionNode,
    private readonly scope: Scope,
    /** For a method, the object or the prototype that it was defined on. */
    private readonly home?: OrdinaryObject,
  ) {
    super();
  }

  call({ walker, self, args, at }: Invocation): Value {
    const { node } = this;
    if (hasModifier(node, ts.SyntaxKind.AsyncKeyword)) giveUp();
    const frame: Frame = ts.isArrowFunction(node) ? this.scope.frame : { self, home: this.home };
    // A generator's default values are worked out now, and its body runs only when it is iterated.
    const scope = bindParameters(walker, node, args, this.scope, frame);
    if (!node.asteriskToken) return runBody(walker, node, scope, at);
    return makeGenerator(frame, () => walker.nested(() => runBody(walker, node, scope, at)));
  }
}

/** Makes the scope of a call's parameters. */
export function bindParameters(walker: Walker, fn: FunctionNode, args: Value[], outer: Scope, frame: Frame): Scope {
  const scope = new Scope(outer, layoutOfParameters(fn), frame);
  for (const [index, parameter] of parametersOf(fn).entries()) {
    const given = parameter.dotDotDotToken ? new ArrayObject(args.slice(index)) : args[index];
    bindElement(walker, parameter, given, scope, "initialise");
  }
  return scope;
}

/** Returns what the function does. */
export function runBody(walker: Walker, fn: FunctionNode, parameters: Scope, at: ts.Node): Value {
  const { body } = fn;
  return walker.listener.aroundCall(fn, at, () => {
    if (!ts.isBlock(body)) return evaluate(walker, body, parameters);
    const scope = enterScope(walker, parameters, layoutOfBody(fn));
    const jump = runStatements(walker, body.statements, scope);
    if (jump && jump.type !== "return") giveUp();
    return jump?.value;
  });
}

export function hoistFunctions(walker: Walker, layout: Layout, scope: Scope): void {
  for (const declaration of layout.functions) {
    const closure = new Closure(declaration, scope);
    scope.initialise(declaration.name?.text ?? DEFAULT_EXPORT, closure);
    walker.capture(declaration, closure);
  }
}

/** The scope for some statements, with their function declarations in place. */
export function enterScope(walker: Walker, outer: Scope, layout: Layout): Scope {
  const scope = outer.inner(layout);
  hoistFunctions(walker, layout, scope);
  return scope;
}

export function evaluateFunctionExpression(node: ts.FunctionExpression, outer: Scope): Closure {
  const scope = outer.inner(layoutOfOwnName(node));
  const closure = new Closure(node, scope);
  if (node.name) scope.initialise(node.name.text, closure);
  return closure;
}

/**
 * The property that a method, a getter or a setter makes.
 * @param earlier what its key holds so far. A getter and a setter of one key join.
 */
export function methodProperty(member: FunctionNode, scope: Scope, home: OrdinaryObject, earlier: Property): Property {
  const closure = new Closure(member, scope, home);
  if (!ts.isAccessor(member)) return closure;
  const accessor = earlier instanceof Accessor ? earlier : new Accessor();
  if (ts.isGetAccessor(member)) accessor.get = closure;
  else accessor.set = closure;
  return accessor;
}
