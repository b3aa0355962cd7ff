// Calls, generators and classes.
import { ts } from "ts-morph";
import { giveUp } from "../../paths/route.js";
import { hasModifier, isFunctionNode, type FunctionNode } from "../load/syntax.js";
import { bindPattern, keyOf } from "./bindings.js";
import { evaluate } from "./expressions.js";
import { Scope, type Frame } from "./scope.js";
import { runStatements } from "./statements.js";
import { Accessor, Class, Closure, List, Native, Sequence, Struct, Unknown, type Value } from "./values.js";
import type { Walker } from "./walker.js";

function bindParameters(walker: Walker, fn: FunctionNode, args: Value[], scope: Scope): void {
  const declare = (name: string, value: Value): void => scope.declare(name, value);
  const parameters = fn.parameters.filter(({ name }) => !ts.isIdentifier(name) || name.text !== "this");
  parameters.forEach(({ name, initializer, dotDotDotToken }, i) => {
    const given = dotDotDotToken ? new List(args.slice(i)) : args[i];
    bindPattern(
      walker,
      name,
      given === undefined && initializer ? evaluate(walker, initializer, scope) : given,
      scope,
      declare,
    );
  });
}

function runBody(walker: Walker, fn: FunctionNode, scope: Scope, at: ts.Node): Value {
  const { body } = fn;
  const run = (): Value =>
    ts.isBlock(body) ? runStatements(walker, body.statements, scope)?.value : evaluate(walker, body, scope);
  return walker.nested(() => walker.listener.aroundCall(fn, at, run));
}

export function call(walker: Walker, callee: Value, self: Value, args: Value[], at: ts.Node): Value {
  walker.spend();
  if (callee instanceof Native) return walker.nested(() => callee.call(args, at, self));
  if (callee instanceof Unknown) return walker.opaque(...args);
  if (!(callee instanceof Closure) || hasModifier(callee.node, ts.SyntaxKind.AsyncKeyword)) giveUp();
  const { node } = callee;
  const frame: Frame = ts.isArrowFunction(node) ? callee.scope.frame : { self, home: callee.home };
  const scope = new Scope(callee.scope, frame, true);
  if (ts.isFunctionExpression(node) && node.name) scope.declare(node.name.text, callee);
  bindParameters(walker, node, args, scope);
  if (!node.asteriskToken) return runBody(walker, node, scope, at);
  // The consumer runs inside each `yield`, which keeps the order of events exact.
  return new Sequence((each) => {
    frame.onYield = each;
    runBody(walker, node, scope, at);
  });
}

/** Adds a method, getter or setter of a class or an object literal. */
export function defineMethod(walker: Walker, target: Struct, member: FunctionNode, scope: Scope): void {
  const key = keyOf(walker, member.name!, scope);
  const closure = new Closure(member, scope, target);
  if (!ts.isAccessor(member)) return void target.fields.set(key, closure);
  const known = target.fields.get(key);
  const accessor = known instanceof Accessor ? known : new Accessor();
  accessor[ts.isGetAccessor(member) ? "get" : "set"] = closure;
  target.fields.set(key, accessor);
}

function isStatic(member: ts.Node): boolean {
  return hasModifier(member, ts.SyntaxKind.StaticKeyword);
}

function defineField(walker: Walker, type: Class, target: Struct, field: ts.PropertyDeclaration): void {
  if (hasModifier(field, ts.SyntaxKind.DeclareKeyword) || hasModifier(field, ts.SyntaxKind.AbstractKeyword)) return;
  const scope = new Scope(type.scope, { self: target, home: type.instances }, true);
  target.fields.set(keyOf(walker, field.name, scope), field.initializer && evaluate(walker, field.initializer, scope));
}

export function defineClass(walker: Walker, node: ts.ClassLikeDeclaration, outer: Scope): Class {
  const heritage = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
  const base = heritage && evaluate(walker, heritage.expression, outer);
  const scope = new Scope(outer);
  const type = new Class(node, scope, base);
  if (heritage) {
    const inherited =
      base instanceof Class ? base.instances : base instanceof Native ? base.fields.get("prototype") : undefined;
    type.instances.prototype = inherited instanceof Struct ? inherited : giveUp();
  }
  if (node.name) scope.declare(node.name.text, type);
  for (const member of [node, ...node.members]) {
    if (ts.isClassStaticBlockDeclaration(member) || (ts.canHaveDecorators(member) && ts.getDecorators(member)))
      giveUp();
    if (isFunctionNode(member) && !ts.isConstructorDeclaration(member))
      defineMethod(walker, isStatic(member) ? type : type.instances, member, scope);
  }
  for (const member of node.members)
    if (ts.isPropertyDeclaration(member) && isStatic(member)) defineField(walker, type, type, member);
  return type;
}

function constructorOf({ node }: Class): FunctionNode | undefined {
  return node.members.find(
    (member): member is ts.ConstructorDeclaration & FunctionNode =>
      ts.isConstructorDeclaration(member) && isFunctionNode(member),
  );
}

/** Runs the base class's constructor, then sets up the fields of the class that is being constructed. */
export function callSuper(walker: Walker, scope: Scope, args: Value[], at: ts.Node): void {
  const type = scope.frame.constructing ?? giveUp();
  const self = scope.frame.self as Struct;
  if (type.base instanceof Class) initialise(walker, type.base, self, args, at);
  else if (type.base) call(walker, type.base, self, args, at);
  for (const member of type.node.members)
    if (ts.isPropertyDeclaration(member) && !isStatic(member)) defineField(walker, type, self, member);
  for (const { name, modifiers } of constructorOf(type)?.parameters ?? []) {
    if (modifiers && ts.isIdentifier(name)) self.fields.set(name.text, scope.get(name.text));
  }
}

function initialise(walker: Walker, type: Class, self: Struct, args: Value[], at: ts.Node): void {
  const constructor = constructorOf(type);
  const scope = new Scope(type.scope, { self, home: type.instances, constructing: type }, true);
  if (constructor) bindParameters(walker, constructor, args, scope);
  if (!constructor || !type.base) walker.nested(() => callSuper(walker, scope, args, at));
  if (constructor && runBody(walker, constructor, scope, at) !== undefined) giveUp();
}

export function construct(walker: Walker, type: Value, args: Value[], at: ts.Node): Value {
  if (type instanceof Closure) giveUp();
  if (!(type instanceof Class)) return call(walker, type, undefined, args, at);
  const self = new Struct(type.instances);
  initialise(walker, type, self, args, at);
  return self;
}
