// Runs statements along the current path.
import { ts } from "ts-morph";
import { giveUp } from "../../../paths/route.js";
import { strictlyEquals } from "../runtime/equality.js";
import { Thrown, type Value } from "../values.js";
import type { Walker } from "../walker.js";
import { evaluateClass } from "./classes.js";
import { dispatch, type ByKind } from "./dispatch.js";
import { evaluate, evaluateCondition } from "./expressions.js";
import { enterScope } from "./functions.js";
import { isUnwinding } from "./generators.js";
import { DEFAULT_EXPORT, isAmbient, layoutOfBlock, layoutOfCases, layoutOfCatch } from "./hoisting.js";
import { afterBreak, type Completion } from "./jumps.js";
import { runDo, runFor, runForOf, runWhile } from "./loops.js";
import { declareEnum, declareNamespace } from "./namespaces.js";
import { bindPattern, declareVariables } from "./patterns.js";
import type { Scope } from "./scope.js";

const K = ts.SyntaxKind;

type Control =
  | ts.ExpressionStatement
  | ts.Block
  | ts.IfStatement
  | ts.SwitchStatement
  | ts.WhileStatement
  | ts.DoStatement
  | ts.ForStatement
  | ts.ForOfStatement
  | ts.LabeledStatement
  | ts.BreakStatement
  | ts.ContinueStatement
  | ts.ReturnStatement
  | ts.ThrowStatement
  | ts.TryStatement;

type Declaration =
  | ts.VariableStatement
  | ts.ClassDeclaration
  | ts.EnumDeclaration
  | ts.ModuleDeclaration
  | ts.ExportAssignment
  | ts.ImportEqualsDeclaration;

/** These took effect when their scope was entered, or have no effect. */
type Inert = ts.FunctionDeclaration | ts.InterfaceDeclaration | ts.TypeAliasDeclaration | ts.EmptyStatement;

export function run(walker: Walker, statement: ts.Statement, scope: Scope): Completion {
  return dispatch<Completion>(STATEMENTS, walker, statement, scope);
}

export function runStatements(walker: Walker, statements: readonly ts.Statement[], scope: Scope): Completion {
  for (const statement of statements) {
    const jump = run(walker, statement, scope);
    if (jump) return jump;
  }
  return undefined;
}

function runExpression(walker: Walker, node: ts.ExpressionStatement, scope: Scope): undefined {
  evaluate(walker, node.expression, scope);
}

function runBlock(walker: Walker, block: ts.Block, outer: Scope): Completion {
  return runStatements(walker, block.statements, enterScope(walker, outer, layoutOfBlock(block)));
}

function runIf(walker: Walker, node: ts.IfStatement, scope: Scope): Completion {
  const branch = evaluateCondition(walker, node.expression, scope) ? node.thenStatement : node.elseStatement;
  return branch && run(walker, branch, scope);
}

/** The clauses from the one that matches, through which the code falls. */
function clausesToRun(walker: Walker, { clauses }: ts.CaseBlock, value: Value, scope: Scope): ts.CaseOrDefaultClause[] {
  for (const [index, clause] of clauses.entries()) {
    if (!ts.isCaseClause(clause)) continue;
    const matches = strictlyEquals(walker, value, evaluate(walker, clause.expression, scope));
    if (walker.isTruthy(matches)) return clauses.slice(index);
  }
  const fallback = clauses.findIndex(ts.isDefaultClause);
  return fallback < 0 ? [] : clauses.slice(fallback);
}

function runSwitch(walker: Walker, { expression, caseBlock }: ts.SwitchStatement, outer: Scope): Completion {
  const value = evaluate(walker, expression, outer);
  const scope = enterScope(walker, outer, layoutOfCases(caseBlock));
  const statements = clausesToRun(walker, caseBlock, value, scope).flatMap((clause) => clause.statements);
  return afterBreak(runStatements(walker, statements, scope));
}

function runLabelled(walker: Walker, node: ts.LabeledStatement, scope: Scope): Completion {
  return afterBreak(run(walker, node.statement, scope), node.label.text);
}

function runReturn(walker: Walker, node: ts.ReturnStatement, scope: Scope): Completion {
  const value = node.expression && evaluate(walker, node.expression, scope);
  walker.listener.returned(node);
  return { type: "return", value };
}

function runThrow(walker: Walker, node: ts.ThrowStatement, scope: Scope): never {
  throw new Thrown(evaluate(walker, node.expression, scope));
}

function runCatch(walker: Walker, clause: ts.CatchClause, thrown: Thrown, outer: Scope): Completion {
  const scope = outer.inner(layoutOfCatch(clause));
  const pattern = clause.variableDeclaration?.name;
  if (pattern) bindPattern(walker, pattern, thrown.value, scope, "initialise");
  return run(walker, clause.block, scope);
}

function runTryAndCatch(walker: Walker, { tryBlock, catchClause }: ts.TryStatement, scope: Scope): Completion {
  try {
    return run(walker, tryBlock, scope);
  } catch (error) {
    if (!catchClause || !(error instanceof Thrown)) throw error;
    return runCatch(walker, catchClause, error, scope);
  }
}

/** A jump out of the `finally` block replaces whatever was under way, even a throw. */
function runTry(walker: Walker, node: ts.TryStatement, scope: Scope): Completion {
  const { finallyBlock } = node;
  if (!finallyBlock) return runTryAndCatch(walker, node, scope);
  let completion: Completion;
  try {
    completion = runTryAndCatch(walker, node, scope);
  } catch (error) {
    if (!isUnwinding(error)) throw error;
    const jump = run(walker, finallyBlock, scope);
    if (!jump) throw error;
    return jump;
  }
  return run(walker, finallyBlock, scope) ?? completion;
}

function runVariables(walker: Walker, node: ts.VariableStatement, scope: Scope): undefined {
  if (!isAmbient(node)) declareVariables(walker, node.declarationList, scope);
}

function declareClass(walker: Walker, node: ts.ClassDeclaration, scope: Scope): undefined {
  if (!isAmbient(node)) scope.initialise(node.name?.text ?? DEFAULT_EXPORT, evaluateClass(walker, node, scope));
}

function declareDefaultExport(walker: Walker, node: ts.ExportAssignment, scope: Scope): undefined {
  if (node.isExportEquals) giveUp();
  scope.initialise(DEFAULT_EXPORT, evaluate(walker, node.expression, scope));
}

/** `import Alias = Space.Name` gets no value, so a use of it ends the path. `require` may run a module. */
function declareAlias(_walker: Walker, node: ts.ImportEqualsDeclaration): undefined {
  if (ts.isExternalModuleReference(node.moduleReference) && !node.isTypeOnly) giveUp();
}

function doNothing(): undefined {
  return undefined;
}

const STATEMENTS: ByKind<Control | Declaration | Inert, Completion> = {
  [K.ExpressionStatement]: runExpression,
  [K.Block]: runBlock,
  [K.IfStatement]: runIf,
  [K.SwitchStatement]: runSwitch,
  [K.WhileStatement]: runWhile,
  [K.DoStatement]: runDo,
  [K.ForStatement]: runFor,
  [K.ForOfStatement]: runForOf,
  [K.LabeledStatement]: runLabelled,
  [K.BreakStatement]: (_walker, node) => ({ type: "break", label: node.label?.text }),
  [K.ContinueStatement]: (_walker, node) => ({ type: "continue", label: node.label?.text }),
  [K.ReturnStatement]: runReturn,
  [K.ThrowStatement]: runThrow,
  [K.TryStatement]: runTry,

  [K.VariableStatement]: runVariables,
  [K.ClassDeclaration]: declareClass,
  [K.EnumDeclaration]: declareEnum,
  [K.ModuleDeclaration]: declareNamespace,
  [K.ExportAssignment]: declareDefaultExport,
  [K.ImportEqualsDeclaration]: declareAlias,

  [K.FunctionDeclaration]: doNothing,
  [K.InterfaceDeclaration]: doNothing,
  [K.TypeAliasDeclaration]: doNothing,
  [K.EmptyStatement]: doNothing,
};
