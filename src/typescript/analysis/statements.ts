// Control flow along the current path.
import { ts } from "ts-morph";
import { GIVE_UP, giveUp } from "../../paths/route.js";
import { hasModifier, isFunctionNode } from "../load/syntax.js";
import { bindPattern, declarer, declareVariables, keyOf, reference } from "./bindings.js";
import { evaluate } from "./expressions.js";
import { defineClass } from "./functions.js";
import { iterate } from "./objects.js";
import { equals } from "./operators.js";
import { Scope } from "./scope.js";
import { Closure, Namespace, Struct, Thrown, type Value } from "./values.js";
import type { Walker } from "./walker.js";

const K = ts.SyntaxKind;

/** A statement ended other than by running off its end. */
export interface Jump {
  type: "break" | "continue" | "return";
  label?: string;
  value?: Value;
}

/** Carries a jump, or a throw, out of a `for…of` body and through the generator that drives it. */
class Unwind {
  constructor(
    readonly loop: Scope,
    readonly outcome: Jump | Thrown | undefined,
  ) {}
}

function labelsOf(node: ts.Node): string[] {
  return ts.isLabeledStatement(node.parent) ? [node.parent.label.text, ...labelsOf(node.parent)] : [];
}

function continues(loop: ts.Node, jump: Jump | undefined): boolean {
  return !jump || (jump.type === "continue" && (jump.label === undefined || labelsOf(loop).includes(jump.label)));
}

/** What is left of a jump once a loop or a switch has taken its own `break`. */
function afterBreak(jump: Jump | undefined): Jump | undefined {
  return jump?.type === "break" && jump.label === undefined ? undefined : jump;
}

function runLoop(
  walker: Walker,
  loop: ts.WhileStatement | ts.DoStatement | ts.ForStatement,
  outer: Scope,
): Jump | undefined {
  let scope = new Scope(outer);
  const { initializer, incrementor } = loop as Partial<ts.ForStatement>;
  const condition = ts.isForStatement(loop) ? loop.condition : loop.expression;
  if (initializer && ts.isVariableDeclarationList(initializer)) declareVariables(walker, initializer, scope);
  else if (initializer) evaluate(walker, initializer, scope);
  for (let skipsTest = ts.isDoStatement(loop); ; skipsTest = false) {
    if (!skipsTest && condition && !walker.truthy(evaluate(walker, condition, scope))) return undefined;
    const jump = run(walker, loop.statement, scope);
    if (!continues(loop, jump)) return afterBreak(jump);
    if (scope.bindings.size > 0) scope = scope.copy();
    if (incrementor) evaluate(walker, incrementor, scope);
  }
}

function runForOf(walker: Walker, loop: ts.ForOfStatement, outer: Scope): Jump | undefined {
  const { initializer } = loop;
  const own = new Scope(outer);
  const turn = (item: Value): void => {
    const scope = new Scope(own);
    let jump: Jump | undefined;
    try {
      if (!ts.isVariableDeclarationList(initializer)) reference(walker, initializer, scope, initializer).set(item);
      else bindPattern(walker, initializer.declarations[0]!.name, item, scope, declarer(initializer, scope));
      jump = run(walker, loop.statement, scope);
    } catch (error) {
      throw error instanceof Thrown ? new Unwind(own, error) : error;
    }
    if (!continues(loop, jump)) throw new Unwind(own, afterBreak(jump));
  };
  try {
    iterate(walker, evaluate(walker, loop.expression, outer), loop.expression, turn);
    return undefined;
  } catch (error) {
    if (!(error instanceof Unwind) || error.loop !== own) throw error;
    if (error.outcome instanceof Thrown) throw error.outcome;
    return error.outcome;
  }
}

function runSwitch(walker: Walker, node: ts.SwitchStatement, outer: Scope): Jump | undefined {
  const value = evaluate(walker, node.expression, outer);
  const scope = new Scope(outer);
  const { clauses } = node.caseBlock;
  let first = clauses.findIndex(
    (clause) =>
      ts.isCaseClause(clause) && walker.truthy(equals(walker, value, evaluate(walker, clause.expression, scope))),
  );
  if (first < 0) first = clauses.findIndex(ts.isDefaultClause);
  if (first < 0) return undefined;
  return afterBreak(
    runStatements(
      walker,
      clauses.slice(first).flatMap((clause) => clause.statements),
      scope,
    ),
  );
}

function runCaught(walker: Walker, { tryBlock, catchClause }: ts.TryStatement, outer: Scope): Jump | undefined {
  try {
    return run(walker, tryBlock, outer);
  } catch (error) {
    if (!catchClause || !(error instanceof Thrown)) throw error;
    const scope = new Scope(outer);
    const pattern = catchClause.variableDeclaration?.name;
    if (pattern) bindPattern(walker, pattern, error.value, scope, (name, value) => scope.declare(name, value));
    return run(walker, catchClause.block, scope);
  }
}

function runTry(walker: Walker, node: ts.TryStatement, scope: Scope): Jump | undefined {
  const finish = (): Jump | undefined => node.finallyBlock && run(walker, node.finallyBlock, scope);
  let jump: Jump | undefined;
  try {
    jump = runCaught(walker, node, scope);
  } catch (error) {
    if (error === GIVE_UP) throw error;
    const overriding = finish();
    if (!overriding) throw error;
    return error instanceof Thrown ? overriding : giveUp();
  }
  return finish() ?? jump;
}

function defineEnum(walker: Walker, node: ts.EnumDeclaration, outer: Scope): void {
  if (outer.bindings.has(node.name.text)) giveUp();
  const members = new Struct();
  const scope = new Scope(outer);
  outer.declare(node.name.text, members);
  let value: Value = -1;
  for (const { name, initializer } of node.members) {
    const key = keyOf(walker, name, scope);
    value = initializer ? evaluate(walker, initializer, scope) : Number(value) + 1;
    scope.declare(key, value);
    members.fields.set(key, value);
    if (typeof value === "number") members.fields.set(String(value), key);
  }
}

function defineNamespace(walker: Walker, { name, body }: ts.ModuleDeclaration, outer: Scope): void {
  if (!body || !ts.isModuleBlock(body) || outer.bindings.has(name.text)) giveUp();
  const scope = new Scope(outer, outer.frame, true);
  outer.declare(name.text, new Namespace((member) => (scope.bindings.get(member) ?? giveUp()).value));
  runStatements(walker, body.statements, scope);
}

function declares(node: ts.Statement): boolean {
  return ts.isVariableStatement(node) || ts.isDeclarationStatement(node);
}

function run(walker: Walker, node: ts.Statement, scope: Scope): Jump | undefined {
  walker.spend();
  if (ts.isExpressionStatement(node)) return void evaluate(walker, node.expression, scope);
  if (ts.isBlock(node))
    return runStatements(walker, node.statements, node.statements.some(declares) ? new Scope(scope) : scope);
  if (ts.isIfStatement(node)) {
    const branch = walker.truthy(evaluate(walker, node.expression, scope)) ? node.thenStatement : node.elseStatement;
    return branch && run(walker, branch, scope);
  }
  if (hasModifier(node, K.DeclareKeyword)) return undefined;
  if (ts.isVariableStatement(node)) return void declareVariables(walker, node.declarationList, scope);
  if (ts.isReturnStatement(node)) {
    const value = node.expression && evaluate(walker, node.expression, scope);
    walker.listener.returned(node);
    return { type: "return", value };
  }
  if (ts.isWhileStatement(node) || ts.isForStatement(node) || ts.isDoStatement(node))
    return runLoop(walker, node, scope);
  if (ts.isForOfStatement(node)) return runForOf(walker, node, scope);
  if (ts.isBreakOrContinueStatement(node))
    return { type: ts.isBreakStatement(node) ? "break" : "continue", label: node.label?.text };
  if (ts.isSwitchStatement(node)) return runSwitch(walker, node, scope);
  if (ts.isTryStatement(node)) return runTry(walker, node, scope);
  if (ts.isThrowStatement(node)) throw new Thrown(evaluate(walker, node.expression, scope));
  if (ts.isLabeledStatement(node)) {
    const jump = run(walker, node.statement, scope);
    return jump?.type === "break" && jump.label === node.label.text ? undefined : jump;
  }
  if (ts.isClassDeclaration(node))
    return void scope.declare(node.name?.text ?? "default", defineClass(walker, node, scope));
  if (ts.isEnumDeclaration(node)) return void defineEnum(walker, node, scope);
  if (ts.isExportAssignment(node)) return void scope.declare("default", evaluate(walker, node.expression, scope));
  if (ts.isModuleDeclaration(node)) return void defineNamespace(walker, node, scope);
  // The remaining declarations have no effect, or were hoisted.
  if (!(ts.isDeclarationStatement(node) || ts.isEmptyStatement(node))) giveUp();
  return undefined;
}

export function runStatements(walker: Walker, statements: readonly ts.Statement[], scope: Scope): Jump | undefined {
  for (const node of statements) {
    if (!ts.isFunctionDeclaration(node) || !isFunctionNode(node)) continue;
    const closure = new Closure(node, scope);
    scope.declare(node.name?.text ?? "default", closure);
    if (node === walker.wanted) walker.captured = closure;
  }
  for (const node of statements) {
    const jump = run(walker, node, scope);
    if (jump) return jump;
  }
  return undefined;
}
