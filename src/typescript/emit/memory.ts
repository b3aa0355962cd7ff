// Makes a whole filter report what it reads and writes, while the simulator asks, so that its queues can be found.
// It knowingly misses writes by destructuring, by `Object.assign` and within an optional chain.
import { ts } from "ts-morph";
import {
  hasModifier,
  isAccess,
  isAssignment,
  isFunctionNode,
  nameNodeOf,
  walk,
  type FunctionNode,
} from "../load/syntax.js";
import type { Reports, Wrapper } from "./reports.js";

const f = ts.factory;
const K = ts.SyntaxKind;

/** The methods that change an array, a map or a set. */
const CHANGES = /^(?:push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|set|add|delete|clear)$/;
const GIVES_AWAY = /(?:^|\.)(?:NdisFSendNetBufferLists(?:Complete)?|NdisFreeNetBufferList)$/;

type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;

function isStore(node: ts.Node): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === K.EqualsToken;
}

function keyOf(access: Access): ts.Expression {
  return ts.isPropertyAccessExpression(access) ? f.createStringLiteral(access.name.text) : f.createNull();
}

/** Whether the expression is gone through as a whole. */
function isIterated(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isForOfStatement(parent)) return parent.expression === node;
  if (!ts.isSpreadElement(parent)) return false;
  const outer = parent.parent;
  return (
    ts.isCallExpression(outer) || ts.isPropertyAccessExpression(outer.parent) || ts.isVariableDeclaration(outer.parent)
  );
}

/** Whether a name stands where it is surely read. */
function isRead(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) return parent.right === node || !isAssignment(parent);
  if (ts.isVariableDeclaration(parent)) return parent.initializer === node;
  if (ts.isCallExpression(parent)) return parent.expression !== node;
  return isIterated(node) || ((isAccess(parent) || ts.isIfStatement(parent)) && parent.expression === node);
}

export class Memory {
  /** Variables that outlive a call, each with the name of an object that stands for one instance of it. */
  private readonly shared = new Map<ts.Node, string>();
  private readonly sharedNames = new Set<string>();
  private readonly namespaces = new Set(["Math", "Date", "Object", "Array", "console"]);
  private readonly owners = new Map<ts.Node, ts.Identifier>();
  /** Helpers that give away a list that they were passed. */
  private readonly givers = new Set<ts.Node>();

  constructor(
    private readonly reports: Reports,
    file: ts.SourceFile,
  ) {
    const scopeOf = (node: ts.Node): ts.Node | undefined => ts.findAncestor(node, isFunctionNode);
    walk(file, (node) => {
      if (ts.isNamespaceImport(node)) this.namespaces.add(node.name.text);
      if (!isStore(node) || !ts.isIdentifier(node.left)) return;
      const variable = this.declarationOf(node.left);
      const statement = variable?.parent.parent;
      if (!statement || !ts.isVariableStatement(statement) || ts.isCaseOrDefaultClause(statement.parent)) return;
      if (scopeOf(variable) === scopeOf(node) || this.shared.has(variable) || variable.getSourceFile() !== file) return;
      if (
        hasModifier(statement, K.DeclareKeyword) ||
        !((variable.parent.flags & ts.NodeFlags.Let) !== 0 || statement.parent === file)
      )
        return;
      this.shared.set(variable, `cell${this.shared.size}`);
      this.sharedNames.add(node.left.text);
    });
  }

  private declarationOf(name: ts.Identifier): ts.Declaration | undefined {
    return this.reports.plan.checker.getSymbolAtLocation(name)?.valueDeclaration;
  }

  private cellOf(node: ts.Node): ts.Expression | undefined {
    const cell = ts.isIdentifier(node) && this.sharedNames.has(node.text) && this.shared.get(this.declarationOf(node)!);
    return cell ? f.createIdentifier(this.reports.plan.probeName + cell) : undefined;
  }

  /** What goes before a statement. */
  declareFor(statement: ts.Statement): ts.Statement[] {
    const variables: readonly ts.Node[] = ts.isVariableStatement(statement)
      ? statement.declarationList.declarations
      : [];
    return variables
      .flatMap((variable) => this.shared.get(variable) ?? [])
      .map((cell) => {
        const name = this.reports.plan.probeName + cell;
        // A `var` can be used before its statement has run.
        const flags = statement.parent === statement.getSourceFile() ? ts.NodeFlags.None : ts.NodeFlags.Const;
        const declaration = f.createVariableDeclaration(name, undefined, undefined, f.createObjectLiteralExpression());
        return f.createVariableStatement(undefined, f.createVariableDeclarationList([declaration], flags));
      });
  }

  /** What a function begins with, once its body has been rewritten. */
  enter(fn: FunctionNode): ts.Statement[] {
    return this.givers.has(fn) ? [this.reports.local("from", this.reports.probe("at"))[0]] : [];
  }

  private takesLists(fn: FunctionNode): boolean {
    return fn.parameters.some((parameter) => {
      const type = this.reports.plan.checker.getTypeAtLocation(parameter).getNonNullableType();
      return (type.getNumberIndexType() ?? type).getProperty("NetBufferListInfo") !== undefined;
    });
  }

  private giveAway(call: ts.CallExpression, visited: ts.Expression): ts.Expression {
    const fn = ts.findAncestor(call, isFunctionNode);
    const isInBody = fn !== undefined && call.pos >= fn.body.pos;
    if (!isInBody || !nameNodeOf(fn) || !this.takesLists(fn)) return visited;
    this.givers.add(fn);
    const caller = f.createIdentifier(`${this.reports.plan.probeName}from`);
    return this.reports.sequence(f.createAssignment(this.reports.probe("from"), caller), visited);
  }

  private read(target: ts.Expression, key: ts.Expression): ts.Expression {
    return this.reports.reportIf("reading", "read", [target, key]);
  }

  private write(at: ts.Node, ...args: ts.Expression[]): ts.Expression {
    return this.reports.reportIf("writing", "write", [f.createNumericLiteral(this.reports.site(at)), ...args]);
  }

  private owner(access: Access, visited: ts.Expression): ts.Expression {
    const { expression, parent } = access;
    const isFixed =
      expression.kind === K.SuperKeyword || (ts.isIdentifier(expression) && this.namespaces.has(expression.text));
    if (isFixed || ts.isOptionalChain(expression) || ts.isNonNullChain(expression)) return visited;
    return this.reports.tap(visited, (target) => {
      if (isStore(parent) && parent.left === access) return void this.owners.set(parent, target);
      const isCalled = ts.isCallExpression(parent) && parent.expression === access;
      const changes = isCalled
        ? ts.isPropertyAccessExpression(access) && CHANGES.test(access.name.text)
        : ts.isDeleteExpression(parent);
      if (!changes) return this.read(target, keyOf(access));
      // Given no value, the simulator counts only the built-in collections, whose methods report nothing themselves.
      return this.write(parent, target, f.createNull(), ...(isCalled ? [] : [f.createNull()]));
    });
  }

  private stored(store: ts.BinaryExpression, visited: ts.Expression): ts.Expression {
    const { left } = store;
    const [cell, owner] = [this.cellOf(left), this.owners.get(store)];
    if (cell)
      return this.reports.tap(visited, (value) => this.write(store, cell, f.createStringLiteral(""), value, left));
    if (!owner || !isAccess(left)) return visited;
    const isPrivate = ts.isPropertyAccessExpression(left) && ts.isPrivateIdentifier(left.name);
    const old = isPrivate ? [f.createPropertyAccessExpression(owner, left.name)] : [];
    return this.reports.tap(visited, (value) => this.write(store, owner, keyOf(left), value, ...old));
  }

  readonly wrap: Wrapper = (node, given) => {
    const { parent } = node;
    let visited = given as ts.Expression;
    if (ts.isCallExpression(node) && !ts.isOptionalChain(node) && GIVES_AWAY.test(node.expression.getText()))
      visited = this.giveAway(node, visited);
    const cell = isRead(node) && this.cellOf(node);
    if (cell) visited = this.reports.sequence(this.read(cell, f.createStringLiteral("")), visited);
    if (isAccess(parent) && parent.expression === node) return this.owner(parent, visited);
    if (isStore(parent) && parent.right === node) return this.stored(parent, visited);
    return isIterated(node) ? this.reports.tap(visited, (target) => this.read(target, f.createNull())) : visited;
  };
}
