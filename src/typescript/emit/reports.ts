// Builds the syntax with which instrumented code reports to the probe.
import { ts } from "ts-morph";
import type { Probe, Site } from "../../results/program.js";
import { placeOf } from "../load/parsed.js";
import type { Plan } from "./plan.js";

const f = ts.factory;

/** A part of the instrumenting pass. It is given each node as written and as rewritten so far, children first. */
export type Wrapper = (node: ts.Node, visited: ts.Node) => ts.Node;

export class Reports {
  constructor(
    readonly plan: Plan,
    private readonly context: ts.TransformationContext,
  ) {}

  /**
   * An operand that names nothing but the probe, and is never assigned to. The compiler prints an identifier as it is,
   * and one node costs its passes much less than the many that would spell this out.
   */
  verbatim(write: (probe: string) => string): ts.Expression {
    return f.createIdentifier(`(${write(this.plan.probeName)})`);
  }

  probe(field: keyof Probe): ts.Expression {
    return f.createPropertyAccessExpression(f.createIdentifier(this.plan.probeName), field);
  }

  report(method: keyof Probe, argument: ts.Expression): ts.Expression {
    return f.createCallExpression(this.probe(method), undefined, [argument]);
  }

  site(node: ts.Node, operands?: readonly ts.Node[]): number {
    const site: Site = { ...placeOf(node) };
    if (operands) site.operands = operands.map((operand) => [operand.getStart(), operand.end]);
    return this.plan.sites.push(site) - 1;
  }

  set(field: keyof Probe, site: number): ts.Expression {
    return this.verbatim((probe) => `${probe}.${field} = ${site}`);
  }

  before(site: number, expression: ts.Expression): ts.Expression {
    return f.createParenthesizedExpression(f.createComma(this.set("at", site), expression));
  }

  local(suffix: string, value: ts.Expression): [declaration: ts.Statement, name: ts.Identifier] {
    const name = f.createIdentifier(this.plan.probeName + suffix);
    const list = f.createVariableDeclarationList(
      [f.createVariableDeclaration(name, undefined, undefined, value)],
      ts.NodeFlags.Const,
    );
    return [f.createVariableStatement(undefined, list), name];
  }

  /** A call of `method` that is made only while `flag` is set. */
  reportIf(flag: keyof Probe, method: keyof Probe, args: ts.Expression[]): ts.Expression {
    return f.createLogicalAnd(this.probe(flag), f.createCallExpression(this.probe(method), undefined, args));
  }

  /** A new variable of the function that is being rewritten. */
  temporary(): ts.Identifier {
    return f.createTempVariable((name) => this.context.hoistVariableDeclaration(name));
  }

  sequence(...expressions: ts.Expression[]): ts.Expression {
    return f.createParenthesizedExpression(expressions.reduce((left, right) => f.createComma(left, right)));
  }

  /** Gives the value of the expression, after a report on it. */
  tap(expression: ts.Expression, report: (value: ts.Identifier) => ts.Expression | undefined): ts.Expression {
    const value = this.temporary();
    const made = report(value);
    return this.sequence(f.createAssignment(value, expression), ...(made ? [made] : []), value);
  }
}
