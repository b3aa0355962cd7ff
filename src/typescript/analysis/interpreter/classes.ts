// The classes of the checked code, as the compiler emits them for ES2022. Decorators, `accessor` fields, static blocks
// and a constructor that returns a value end the path.
import { ts } from "ts-morph";
import { giveUp } from "../../../paths/route.js";
import { hasModifier, isFunctionNode, type FunctionNode } from "../../load/syntax.js";
import { definePrivate, defineProperty, setProperty } from "../runtime/properties.js";
import {
  ClassObject,
  PlainObject,
  PrivateName,
  type Invocation,
  type Key,
  type OrdinaryObject,
  type Property,
  type Value,
} from "../values.js";
import type { Walker } from "../walker.js";
import { evaluate } from "./expressions.js";
import { bindParameters, methodProperty, runBody } from "./functions.js";
import { isAmbient, layoutOfOwnName, NO_VARIABLES } from "./hoisting.js";
import { keyOfName } from "./literals.js";
import { Scope, type Frame } from "./scope.js";

const K = ts.SyntaxKind;

type Constructor = ts.ConstructorDeclaration & FunctionNode;

interface Field {
  key: Key | PrivateName;
  initializer: ts.Expression | undefined;
}

/** One side of a class: its static members, or those of its instances. */
class Side {
  private readonly fields: Field[] = [];
  private readonly privateMethods = new Map<PrivateName, Property>();

  constructor(
    /** What holds the public methods: the class, or the prototype of its instances. */
    private readonly home: OrdinaryObject,
    private readonly scope: Scope,
  ) {}

  addField(key: Key | PrivateName, initializer: ts.Expression | undefined): void {
    this.fields.push({ key, initializer });
  }

  addMethod(key: Key | PrivateName, member: FunctionNode): void {
    const { home, scope, privateMethods } = this;
    if (key instanceof PrivateName)
      privateMethods.set(key, methodProperty(member, scope, home, privateMethods.get(key)));
    else defineProperty(home, key, methodProperty(member, scope, home, home.properties.get(key)));
  }

  /** Gives an object the private methods, and then each field in turn. */
  install(walker: Walker, target: OrdinaryObject): void {
    for (const [name, method] of this.privateMethods) definePrivate(target, name, method);
    const scope = new Scope(this.scope, NO_VARIABLES, { self: target, home: this.home });
    for (const { key, initializer } of this.fields) {
      const value = initializer && evaluate(walker, initializer, scope);
      if (key instanceof PrivateName) definePrivate(target, key, value);
      else defineProperty(target, key, value);
    }
  }
}

function isConstructor(member: ts.ClassElement): member is Constructor {
  return ts.isConstructorDeclaration(member) && isFunctionNode(member);
}

/** In `constructor(private readonly filter: Filter)`, `filter` is a field too. */
function parameterProperties(constructor: Constructor | undefined): string[] {
  const properties = constructor?.parameters.filter(({ modifiers }) => modifiers !== undefined) ?? [];
  return properties.map(({ name }) => (ts.isIdentifier(name) ? name.text : giveUp()));
}

class UserClass extends ClassObject {
  readonly instancePrototype: PlainObject;
  readonly staticSide: Side;
  readonly instanceSide: Side;
  private readonly parameterProperties: string[];

  constructor(
    private readonly base: ClassObject | undefined,
    private readonly ownConstructor: Constructor | undefined,
    private readonly scope: Scope,
  ) {
    super(base);
    this.instancePrototype = new PlainObject(base?.instancePrototype);
    this.staticSide = new Side(this, scope);
    this.instanceSide = new Side(this.instancePrototype, scope);
    this.parameterProperties = parameterProperties(ownConstructor);
    // The compiler declares these before the other fields, and assigns to them after.
    for (const name of this.parameterProperties) this.instanceSide.addField(name, undefined);
  }

  call(): never {
    giveUp();
  }

  initialise(instance: PlainObject, invocation: Invocation): void {
    const { base, ownConstructor } = this;
    if (!ownConstructor) this.runDefaultConstructor(instance, invocation);
    else if (base) this.runDerivedConstructor(ownConstructor, instance, invocation);
    else this.runBaseConstructor(ownConstructor, instance, invocation);
  }

  /** Runs the constructor of the base class, if there is one, and then sets up the fields. */
  private runDefaultConstructor(instance: PlainObject, invocation: Invocation): void {
    invocation.walker.nested(() => this.base?.initialise(instance, invocation));
    this.instanceSide.install(invocation.walker, instance);
  }

  private runBaseConstructor(constructor: Constructor, instance: PlainObject, invocation: Invocation): void {
    const { walker, args, at } = invocation;
    this.instanceSide.install(walker, instance);
    const frame: Frame = { self: instance, home: this.instancePrototype };
    const parameters = bindParameters(walker, constructor, args, this.scope, frame);
    this.assignParameterProperties(walker, instance, parameters, at);
    if (runBody(walker, constructor, parameters, at) !== undefined) giveUp();
  }

  private runDerivedConstructor(constructor: Constructor, instance: PlainObject, invocation: Invocation): void {
    const { walker, args, at } = invocation;
    // A default value can use neither `this` nor `super(...)`.
    const frame: Frame = { self: instance, home: this.instancePrototype, callSuper: giveUp };
    const parameters = bindParameters(walker, constructor, args, this.scope, frame);
    frame.callSuper = (superArgs, call) => {
      // The compiler puts the assignments after a `super(...)` that is a statement of the body itself.
      const isPlainStatement = ts.isExpressionStatement(call.parent) && call.parent.parent === constructor.body;
      if (this.parameterProperties.length > 0 && !isPlainStatement) giveUp();
      frame.callSuper = giveUp;
      this.runDefaultConstructor(instance, { walker, self: undefined, args: superArgs, at: call });
      frame.callSuper = undefined;
      this.assignParameterProperties(walker, instance, parameters, call);
    };
    if (runBody(walker, constructor, parameters, at) !== undefined) giveUp();
    if (frame.callSuper !== undefined) giveUp();
  }

  private assignParameterProperties(walker: Walker, instance: PlainObject, parameters: Scope, at: ts.Node): void {
    for (const name of this.parameterProperties) setProperty(walker, instance, name, parameters.get(name, at), at);
  }
}

function isDecorated(node: ts.Node): boolean {
  if (ts.canHaveDecorators(node) && ts.getDecorators(node)) return true;
  return ts.isFunctionLike(node) && node.parameters.some(isDecorated);
}

function isUnmodelled(member: ts.ClassElement): boolean {
  if (ts.isClassStaticBlockDeclaration(member)) return true;
  if (ts.isConstructorDeclaration(member) && hasModifier(member, K.StaticKeyword)) return true;
  return hasModifier(member, K.AccessorKeyword) || isDecorated(member);
}

/** The compiler emits nothing for a field that is abstract or has `declare`. */
function isEmittedField(member: ts.ClassElement): member is ts.PropertyDeclaration {
  return ts.isPropertyDeclaration(member) && !isAmbient(member) && !hasModifier(member, K.AbstractKeyword);
}

function evaluateBase(walker: Walker, node: ts.ClassLikeDeclaration, scope: Scope): ClassObject | undefined {
  const heritage = node.heritageClauses?.find(({ token }) => token === K.ExtendsKeyword)?.types[0];
  if (!heritage) return undefined;
  const base = evaluate(walker, heritage.expression, scope);
  return base instanceof ClassObject ? base : giveUp();
}

function makePrivateNames({ members }: ts.ClassLikeDeclaration): Map<string, PrivateName> {
  const names = new Map<string, PrivateName>();
  for (const member of members) {
    if (!member.name || !ts.isPrivateIdentifier(member.name)) continue;
    names.set(member.name.text, new PrivateName(ts.isMethodDeclaration(member)));
  }
  return names;
}

function keyOfMember(walker: Walker, name: ts.PropertyName, scope: Scope): Key | PrivateName {
  if (ts.isPrivateIdentifier(name)) return scope.privateName(name.text);
  const key = keyOfName(walker, name, scope);
  // The language defines these itself.
  if (key === "constructor" || key === "prototype") giveUp();
  return key;
}

/** A computed key is evaluated once, here, and a field's value each time that the field is set up. */
function addMember(walker: Walker, type: UserClass, member: ts.ClassElement, scope: Scope): void {
  const { name } = member;
  if (!name) return;
  const side = hasModifier(member, K.StaticKeyword) ? type.staticSide : type.instanceSide;
  if (isEmittedField(member)) side.addField(keyOfMember(walker, name, scope), member.initializer);
  else if (isFunctionNode(member)) side.addMethod(keyOfMember(walker, name, scope), member);
}

export function evaluateClass(walker: Walker, node: ts.ClassLikeDeclaration, outer: Scope): Value {
  if (isDecorated(node) || node.members.some(isUnmodelled)) giveUp();
  const named = outer.inner(layoutOfOwnName(node));
  const base = evaluateBase(walker, node, named);
  const body = new Scope(named, NO_VARIABLES);
  body.privateNames = makePrivateNames(node);
  const type = new UserClass(base, node.members.find(isConstructor), body);
  for (const member of node.members) addMember(walker, type, member, body);
  if (node.name) named.initialise(node.name.text, type);
  type.staticSide.install(walker, type);
  return type;
}
