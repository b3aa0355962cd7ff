// A compiler pass that makes code report to the probe: where it is, each step that it takes, and what it catches.
// It leaves branches, comparisons and a filter's memory to the files of those names.
// Positions come from these reports and not from stack traces, so they need no source map.
import { ts } from "ts-morph";
import { NO_SITE } from "../../results/program.js";
import { placeIn } from "../load/parsed.js";
import {
  hasModifier,
  isAccess,
  isAssignment,
  isEarlyReturn,
  isFunctionNode,
  loopHead,
  unwrap,
  type FunctionNode,
} from "../load/syntax.js";
import { Branches } from "./branches.js";
import { comparisons } from "./comparisons.js";
import { Memory } from "./memory.js";
import type { Plan } from "./plan.js";
import { Reports, type Wrapper } from "./reports.js";

const f = ts.factory;
const SyntaxKind = ts.SyntaxKind;

const HARMLESS = new Set([
  SyntaxKind.EqualsToken,
  SyntaxKind.EqualsEqualsEqualsToken,
  SyntaxKind.ExclamationEqualsEqualsToken,
  SyntaxKind.AmpersandAmpersandToken,
  SyntaxKind.BarBarToken,
]);

/** Evaluating it cannot move `at`. */
function isQuiet(expression: ts.Expression): boolean {
  const node = unwrap(expression);
  return ts.isToken(node) || isFunctionNode(node);
}

function isInert(node: ts.Node): boolean {
  if (ts.isTypeNode(node))
    return !ts.isExpressionWithTypeArguments(node) || ts.isInterfaceDeclaration(node.parent.parent);
  return (
    ts.isImportDeclaration(node) ||
    ts.isImportEqualsDeclaration(node) ||
    ts.isExportDeclaration(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    hasModifier(node, SyntaxKind.DeclareKeyword)
  );
}

class Instrumenter {
  private readonly reports: Reports;
  private readonly branches: Branches;
  private readonly memory: Memory | undefined;
  /** These need variables of their own. For one in a parameter's default, the compiler would move the default into the body. */
  private readonly wrappers: Wrapper[];
  private isInParameter = false;

  constructor(
    private readonly plan: Plan,
    private readonly context: ts.TransformationContext,
    file: ts.SourceFile,
  ) {
    this.reports = new Reports(plan, context);
    this.branches = new Branches(this.reports);
    this.memory = plan.watchesMemory ? new Memory(this.reports, file) : undefined;
    this.wrappers = [comparisons(this.reports), ...(this.memory ? [this.memory.wrap] : [])];
  }

  /** Evaluates the expression, then sets `at`, and gives the value. */
  private after(site: number, original: ts.Expression): ts.Expression {
    if (ts.isSpreadElement(original)) return f.updateSpreadElement(original, this.after(site, original.expression));
    const visited = this.expression(original);
    if (isQuiet(original)) return this.reports.before(site, visited);
    const held = f.createComma(f.createAssignment(this.reports.probe("held"), visited), this.reports.set("at", site));
    return f.createParenthesizedExpression(f.createComma(held, this.reports.probe("held")));
  }

  private step(loop: number): ts.Statement {
    const spent = this.reports.verbatim((probe) => `--${probe}.fuel < 0`);
    const report = this.reports.verbatim((probe) => `${probe}.exhausted(${loop})`);
    return f.createIfStatement(spent, f.createExpressionStatement(report));
  }

  private capture(index: number, value: ts.Expression): ts.Expression {
    return f.createAssignment(f.createElementAccessExpression(this.reports.probe("captured"), index), value);
  }

  private expression(node: ts.Expression): ts.Expression {
    return this.visit(node) as ts.Expression;
  }

  private children<Node extends ts.Node>(node: Node): Node {
    return ts.visitEachChild(node, this.visit, this.context);
  }

  readonly visit = (node: ts.Node): ts.Node => {
    const index = this.plan.captures.get(node);
    let visited = ts.isToken(node) || isInert(node) ? node : this.rewrite(node);
    if (!ts.isSourceFile(node) && node.parent) {
      if (!this.isInParameter) for (const wrap of this.wrappers) visited = wrap(node, visited);
      visited = this.branches.wrap(node, visited);
    }
    if (index === undefined || !ts.isExpression(node)) return visited;
    return f.createParenthesizedExpression(this.capture(index, visited as ts.Expression));
  };

  private rewrite(node: ts.Node): ts.Node {
    if (isAccess(node)) return this.access(node, this.reports.site(node));
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) return this.call(node);
    if (ts.isBinaryExpression(node) && isAssignment(node) && isAccess(node.left))
      return this.assignment(node, node.left);
    if (isFunctionNode(node)) return ts.visitEachChild(node, (child) => this.partOfFunction(node, child), this.context);
    if (ts.isIterationStatement(node, false)) return this.loop(node);
    if (ts.isBlock(node)) return f.updateBlock(node, this.guard(node, this.statements(node.statements)));
    if (ts.isSourceFile(node)) {
      this.context.startLexicalEnvironment();
      const statements = this.statements(node.statements);
      return f.updateSourceFile(node, [...(this.context.endLexicalEnvironment() ?? []), ...statements]);
    }
    if (ts.isModuleBlock(node)) return f.updateModuleBlock(node, this.statements(node.statements));
    if (ts.isThrowStatement(node)) {
      const site = this.reports.site(node);
      return f.updateThrowStatement(
        node,
        f.createComma(this.reports.set("threw", site), this.after(site, node.expression)),
      );
    }
    if (ts.isCatchClause(node)) return this.catchClause(node);
    if (
      ts.isReturnStatement(node) &&
      isEarlyReturn(node) &&
      this.plan.watchesReturn(node, ts.findAncestor(node, isFunctionNode)!)
    ) {
      return f.createBlock([
        f.createExpressionStatement(this.reports.set("exit", this.reports.site(node))),
        this.children(node),
      ]);
    }
    // The compiler works out an enum's constant members from their syntax.
    if (ts.isEnumMember(node) && !containsCode(node)) return node;
    return this.children(node);
  }

  private partOfFunction(fn: FunctionNode, part: ts.Node): ts.Node {
    const outer = this.isInParameter;
    if (part === fn.body) this.isInParameter = false;
    else if (ts.isParameter(part)) this.isInParameter = true;
    const visited = part === fn.body ? this.body(fn) : this.visit(part);
    this.isInParameter = outer;
    return visited;
  }

  private access(node: ts.PropertyAccessExpression | ts.ElementAccessExpression, site: number): ts.Expression {
    if (ts.isElementAccessExpression(node)) {
      return f.updateElementAccessExpression(
        node,
        this.expression(node.expression),
        this.after(site, node.argumentExpression),
      );
    }
    if (node.expression.kind === SyntaxKind.SuperKeyword) return node;
    const owner = this.expression(node.expression);
    if (isQuiet(node.expression))
      return f.updatePropertyAccessExpression(node, this.reports.before(site, owner), node.name);
    if (ts.isPrivateIdentifier(node.name)) return f.updatePropertyAccessExpression(node, owner, node.name);
    // A key is evaluated after its object, and leaves an optional chain whole.
    const key = this.reports.before(site, f.createStringLiteral(node.name.text));
    const keyed = ts.isOptionalChain(node)
      ? f.createElementAccessChain(owner, node.questionDotToken, key)
      : f.createElementAccessExpression(owner, key);
    return ts.setOriginalNode(keyed, node);
  }

  private call(node: ts.CallExpression | ts.NewExpression): ts.Expression {
    const given: readonly ts.Expression[] = node.arguments ?? [];
    const site = this.reports.site(node, given);
    const args = given.map((argument, i) =>
      i === given.length - 1 ? this.after(site, argument) : this.expression(argument),
    );
    const isMethod = isAccess(node.expression) && given.length === 0;
    const callee = isMethod ? this.access(node.expression, site) : this.expression(node.expression);
    const call = ts.isNewExpression(node)
      ? f.updateNewExpression(node, callee, undefined, args)
      : f.updateCallExpression(node, callee, undefined, args);
    // `super()` must stay a statement of its own, for the compiler to put parameter properties after it.
    const isPlain = given.length === 0 && ts.isIdentifier(node.expression) && !ts.isOptionalChain(node);
    return isPlain ? this.reports.before(site, call) : call;
  }

  private assignment(
    node: ts.BinaryExpression,
    target: ts.PropertyAccessExpression | ts.ElementAccessExpression,
  ): ts.Expression {
    const site = this.reports.site(node, [node.right]);
    const onlyWrites = node.operatorToken.kind === SyntaxKind.EqualsToken && ts.isPropertyAccessExpression(target);
    const left = onlyWrites ? this.children(target) : this.access(target, site);
    return f.updateBinaryExpression(node, left, node.operatorToken, this.after(site, node.right));
  }

  private statements(statements: readonly ts.Statement[]): ts.Statement[] {
    const hoisted: ts.Statement[] = [];
    const result: ts.Statement[] = [];
    for (const statement of statements) {
      const runs =
        !ts.isDeclarationStatement(statement) &&
        !isInert(statement) &&
        needsMark(statement, this.plan.namesMayBeMissing);
      if (runs) result.push(f.createExpressionStatement(this.reports.set("at", this.reports.site(statement))));
      result.push(...(this.memory?.declareFor(statement) ?? []), this.visit(statement) as ts.Statement);
      const index = this.plan.captures.get(statement);
      if (index === undefined || !ts.isFunctionDeclaration(statement)) continue;
      const value = statement.name
        ? f.createIdentifier(statement.name.text)
        : f.createPropertyAccessExpression(f.createIdentifier("exports"), "default");
      hoisted.push(f.createExpressionStatement(this.capture(index, value)));
    }
    return [...hoisted, ...result];
  }

  /** A `finally` block must not move `at` away from where the error that passes through it was thrown. */
  private guard(block: ts.Block, statements: ts.Statement[]): ts.Statement[] {
    if (!ts.isTryStatement(block.parent) || block.parent.finallyBlock !== block) return statements;
    const [save, saved] = this.reports.local("at", this.reports.probe("at"));
    return [save, ...statements, f.createExpressionStatement(f.createAssignment(this.reports.probe("at"), saved))];
  }

  private body(fn: FunctionNode): ts.ConciseBody {
    const { body } = fn;
    const index = this.plan.marked.get(fn);
    let statements = ts.isBlock(body)
      ? this.statements(body.statements)
      : [f.createReturnStatement(this.expression(body))];
    if (index !== undefined) {
      const [enter, token] = this.reports.local("token", this.reports.report("enter", f.createNumericLiteral(index)));
      const leave = f.createExpressionStatement(this.reports.report("leave", token));
      statements = ts.isConstructorDeclaration(fn)
        ? [enter, leave, ...statements]
        : [enter, f.createTryStatement(f.createBlock(statements), undefined, f.createBlock([leave]))];
    }
    statements.unshift(...(this.memory?.enter(fn) ?? []), this.step(NO_SITE), ...this.branches.enter(fn));
    return ts.isBlock(body) ? f.updateBlock(body, statements) : f.createBlock(statements);
  }

  private loop(loop: ts.IterationStatement): ts.Node {
    const { start, end } = loopHead(loop);
    const site = this.plan.sites.push(placeIn(loop, start, end)) - 1;
    const visit = (child: ts.Node): ts.Node =>
      child === loop.statement
        ? f.createBlock([this.step(site), this.visit(child) as ts.Statement])
        : this.visit(child);
    return ts.visitEachChild(loop, visit, this.context);
  }

  private catchClause(clause: ts.CatchClause): ts.Node {
    const error = f.createIdentifier(`${this.plan.probeName}error`);
    const statements: ts.Statement[] = [f.createExpressionStatement(this.reports.report("caught", error))];
    if (clause.variableDeclaration) {
      const declaration = f.createVariableDeclaration(
        this.visit(clause.variableDeclaration.name) as ts.BindingName,
        undefined,
        undefined,
        error,
      );
      statements.push(
        f.createVariableStatement(undefined, f.createVariableDeclarationList([declaration], ts.NodeFlags.Let)),
      );
    }
    const block = f.createBlock([...statements, this.visit(clause.block) as ts.Block]);
    return f.updateCatchClause(clause, f.createVariableDeclaration(error), block);
  }
}

function containsCode(node: ts.Node): boolean {
  return isFunctionNode(node) || ts.isClassExpression(node) || (ts.forEachChild(node, containsCode) ?? false);
}

/** Whether a statement, apart from those inside it, can throw other than in a call or an access, which have sites of their own. */
function needsMark(node: ts.Node, namesMayBeMissing: boolean): boolean {
  if (ts.isIdentifier(node)) return namesMayBeMissing;
  if (ts.isBinaryExpression(node) && !HARMLESS.has(node.operatorToken.kind)) return true;
  if (ts.isForOfStatement(node) || ts.isBindingElement(node) || ts.isSpreadElement(node) || ts.isSpreadAssignment(node))
    return true;
  const inner = (child: ts.Node): boolean =>
    !ts.isBlock(child) && !isFunctionNode(child) && !ts.isTypeNode(child) && needsMark(child, namesMayBeMissing);
  return ts.forEachChild(node, inner) ?? false;
}

export function instrument(plan: Plan): ts.TransformerFactory<ts.SourceFile> {
  return (context) => (file) => new Instrumenter(plan, context, file).visit(file) as ts.SourceFile;
}
