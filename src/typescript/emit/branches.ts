// Makes code mark each branch that it takes. Code outside any function is left out.
import { ts } from "ts-morph";
import type { Branch } from "../../results/program.js";
import type { BranchKind } from "../../results/types.js";
import { placeOf } from "../load/parsed.js";
import { isFunctionNode, type FunctionNode } from "../load/syntax.js";
import type { Reports, Wrapper } from "./reports.js";

const f = ts.factory;
const K = ts.SyntaxKind;
const SHORT_CIRCUITS = new Set([K.AmpersandAmpersandToken, K.BarBarToken, K.QuestionQuestionToken]);

/** The kind of branch that a statement or an expression is, by its place in its parent. */
function sideOf(node: ts.Node, whenTrue: ts.Node, whenFalse: ts.Node | undefined): BranchKind | undefined {
  if (node === whenTrue) return "then";
  return node === whenFalse ? "else" : undefined;
}

function kindOf(node: ts.Node): BranchKind | undefined {
  const { parent } = node;
  if (ts.isIfStatement(parent)) return sideOf(node, parent.thenStatement, parent.elseStatement);
  if (ts.isConditionalExpression(parent)) return sideOf(node, parent.whenTrue, parent.whenFalse);
  if (ts.isBinaryExpression(parent))
    return node === parent.right && SHORT_CIRCUITS.has(parent.operatorToken.kind) ? "operand" : undefined;
  if (ts.isCatchClause(parent)) return node === parent.block ? "catch" : undefined;
  return ts.isIterationStatement(parent, false) && node === parent.statement ? "loop" : undefined;
}

function outermostFunction(node: ts.Node): ts.Node | undefined {
  const fn = ts.findAncestor(node.parent, isFunctionNode);
  return fn && (outermostFunction(fn) ?? fn);
}

export class Branches {
  private readonly entries = new Map<ts.Node, number>();

  constructor(private readonly reports: Reports) {}

  private hit(index: number): ts.Expression {
    return this.reports.verbatim((probe) => `${probe}hits[${index}] = 1`);
  }

  private mark(node: ts.Node, kind: Branch["kind"]): ts.Expression | undefined {
    const fn = outermostFunction(node);
    if (!fn) return undefined;
    const { branches } = this.reports.plan;
    if (!this.entries.has(fn))
      this.entries.set(fn, branches.push({ at: placeOf(fn), kind: "entry", within: branches.length }) - 1);
    return this.hit(branches.push({ at: placeOf(node), kind, within: this.entries.get(fn)! }) - 1);
  }

  private statements(node: ts.Node, kind: BranchKind): ts.Statement[] {
    const mark = this.mark(node, kind);
    return mark ? [f.createExpressionStatement(mark)] : [];
  }

  /** What a function begins with, once its body has been rewritten. */
  enter(fn: FunctionNode): ts.Statement[] {
    const entry = this.entries.get(fn);
    return entry === undefined ? this.statements(fn, "function") : [f.createExpressionStatement(this.hit(entry))];
  }

  readonly wrap: Wrapper = (node, given) => {
    const kept = this.reports.plan.keeping.has(node) ? this.mark(node, "keep") : undefined;
    let visited = kept ? this.reports.sequence(kept, given as ts.Expression) : given;
    if (ts.isIfStatement(node) && !node.elseStatement) {
      const { expression, thenStatement } = visited as ts.IfStatement;
      visited = f.updateIfStatement(
        visited as ts.IfStatement,
        expression,
        thenStatement,
        f.createBlock(this.statements(node.expression, "else")),
      );
    } else if (ts.isCaseOrDefaultClause(node)) {
      const clause = visited as ts.CaseOrDefaultClause;
      const statements = [...this.statements(node, "case"), ...clause.statements];
      return ts.isCaseClause(clause)
        ? f.updateCaseClause(clause, clause.expression, statements)
        : f.updateDefaultClause(clause, statements);
    }
    const kind = kindOf(node);
    const mark = kind && this.mark(node, kind);
    if (!mark) return visited;
    const isExpression = ts.isConditionalExpression(node.parent) || kind === "operand";
    return isExpression
      ? this.reports.sequence(mark, visited as ts.Expression)
      : f.createBlock([f.createExpressionStatement(mark), visited as ts.Statement]);
  };
}
