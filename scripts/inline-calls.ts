// Writes small functions out where they are called, in the sandbox's own scripts. QuickJS never does so itself, and a
// call costs it about as much as such a function's body. The scripts run the same without this.
import type { Plugin } from "rolldown";
import ts from "typescript";
import {
  declaredNames,
  findInlinables,
  isAssigned,
  isVariable,
  returns,
  statementsOf,
  type Inlinable,
  type Inlinables,
} from "./inlinable.js";
import { descendants } from "./syntax.js";

/** How many calls deep to go. */
const MAX_DEPTH = 4;

/** The function into which others are written. */
interface Host {
  /** Its own names and those of the functions around it, which may hide those of the top level. */
  hiding: Set<string>;
  /** Those of its own names that it never assigns to. */
  fixed: Set<string>;
  /** How many variables it needs for them, and how many of those are in use. */
  needed: number;
  inUse: number;
}

/** Where a piece of syntax is being written. */
interface Context {
  /** Undefined where no variable can be declared. */
  host: Host | undefined;
  /** What stands for `this` and for each name of the function that is being written out. */
  replacements: Map<string, string>;
  depth: number;
}

function hostOf(fn: ts.Node, bundle: ts.Block): Host {
  const outermost = ts.findAncestor(fn, ({ parent }) => parent === bundle) ?? fn;
  const isInClass = ts.isClassElement(fn) && fn.parent.parent.parent.parent === outermost;
  const assigned = descendants(fn).filter(isVariable).filter(isAssigned);
  const own = declaredNames(fn).filter((name) => !assigned.some(({ text }) => text === name));
  return { hiding: new Set(declaredNames(isInClass ? fn : outermost)), fixed: new Set(own), needed: 0, inUse: 0 };
}

function takeTemporary(host: Host): string {
  host.inUse++;
  host.needed = Math.max(host.needed, host.inUse);
  return `$inlined${host.inUse}`;
}

class Inliner {
  private readonly inlinables: Inlinables;

  constructor(private readonly bundle: ts.Block) {
    this.inlinables = findInlinables(bundle);
  }

  write(node: ts.Node, context: Context): string {
    if (node.kind === ts.SyntaxKind.ThisKeyword) return context.replacements.get("this") ?? "this";
    if (isVariable(node)) return context.replacements.get(node.text) ?? node.text;
    if (ts.isShorthandPropertyAssignment(node)) return `${node.name.text}: ${this.write(node.name, context)}`;
    if (ts.isFunctionLike(node) || ts.isClassLike(node))
      return this.writeChildren(node, { ...context, host: undefined });
    if (ts.isBlock(node) && ts.isFunctionLike(node.parent) && node !== this.bundle)
      return this.writeBody(node, context);
    return this.inline(node, context) ?? this.writeGuarded(node, context) ?? this.writeChildren(node, context);
  }

  /** The statement `world.log?.add(…)` takes fewer instructions as `world.log && world.log.add(…)`. */
  private writeGuarded(node: ts.Node, context: Context): string | undefined {
    if (!ts.isCallExpression(node) || !ts.isExpressionStatement(node.parent)) return undefined;
    const callee = node.expression;
    if (!ts.isPropertyAccessExpression(callee) || !callee.questionDotToken) return undefined;
    if (!/^[\w.]+$/.test(callee.expression.getText())) return undefined;
    const owner = this.write(callee.expression, context);
    const args = node.arguments.map((argument) => this.write(argument, context));
    return `${owner} && ${owner}.${callee.name.text}(${args.join(", ")})`;
  }

  private writeChildren(node: ts.Node, context: Context): string {
    const { text } = node.getSourceFile();
    let written = "";
    let done = node.getStart();
    ts.forEachChild(node, (child) => {
      written += text.slice(done, child.getStart()) + this.write(child, context);
      done = child.end;
    });
    return written + text.slice(done, node.end);
  }

  private writeBody(body: ts.Block, context: Context): string {
    const host = hostOf(body.parent, this.bundle);
    const written = this.writeChildren(body, { ...context, host });
    if (host.needed === 0) return written;
    const temporaries = Array.from({ length: host.needed }, (_, i) => `$inlined${i + 1}`);
    return `{ var ${temporaries.join(", ")};${written.slice(1)}`;
  }

  /** Undefined unless the node is a call, or the use of a getter, that can be written out. */
  private inline(node: ts.Node, context: Context): string | undefined {
    const { functions, methods, getters } = this.inlinables;
    if (ts.isOptionalChain(node)) return undefined;
    if (ts.isPropertyAccessExpression(node))
      return this.writeOut(getters.get(node.name.text), node.expression, [], context);
    if (!ts.isCallExpression(node) || node.arguments.some(ts.isSpreadElement)) return undefined;
    const callee = node.expression;
    if (ts.isPropertyAccessExpression(callee))
      return this.writeOut(methods.get(callee.name.text), callee.expression, node.arguments, context);
    if (!ts.isIdentifier(callee) || context.replacements.has(callee.text) || context.host?.hiding.has(callee.text))
      return undefined;
    return this.writeOut(functions.get(callee.text), undefined, node.arguments, context);
  }

  private writeOut(
    callee: Inlinable | undefined,
    receiver: ts.Expression | undefined,
    args: readonly ts.Expression[],
    context: Context,
  ): string | undefined {
    const { host, depth } = context;
    if (!callee || !host || depth >= MAX_DEPTH || args.length > callee.parameters.length) return undefined;
    if (callee.free.some((name) => host.hiding.has(name))) return undefined;
    const { inUse } = host;
    const parts: string[] = [];
    const replacements = new Map<string, string>();
    const bind = (name: string, value: ts.Expression | undefined): void => {
      const written = value ? this.write(value, context) : "(void 0)";
      const isFixed = !value || this.isFixed(value, context);
      const replacement = isFixed ? written : takeTemporary(host);
      if (!isFixed) parts.push(`${replacement} = ${written}`);
      replacements.set(name, replacement);
    };
    if (receiver) bind("this", receiver);
    callee.parameters.forEach((name, i) => bind(name, args[i]));
    for (const name of callee.locals) replacements.set(name, takeTemporary(host));
    parts.push(this.asExpression(callee.body.statements, { host, replacements, depth: depth + 1 }));
    host.inUse = inUse;
    return `(${parts.join(", ")})`;
  }

  /** Whether it has the same value all through the call, so that it needs no variable. */
  private isFixed(value: ts.Expression, { host, depth }: Context): boolean {
    if (ts.isStringLiteral(value) || value.kind === ts.SyntaxKind.ThisKeyword) return true;
    if (!ts.isIdentifier(value)) return false;
    if (depth === 0) return host?.fixed.has(value.text) === true;
    return (
      ts.findAncestor(value, ts.isFunctionLike)?.parameters.some(({ name }) => name.getText() === value.text) === true
    );
  }

  private asExpression(statements: readonly ts.Statement[], context: Context): string {
    const [first, ...rest] = statements;
    if (!first) return "void 0";
    if (ts.isReturnStatement(first)) return first.expression ? this.write(first.expression, context) : "void 0";
    if (!ts.isIfStatement(first) || !returns(first))
      return `${this.asEffect(first, context)}, ${this.asExpression(rest, context)}`;
    const whenTrue = this.asExpression(statementsOf(first.thenStatement), context);
    const whenFalse = this.asExpression([...statementsOf(first.elseStatement), ...rest], context);
    return `(${this.write(first.expression, context)}) ? (${whenTrue}) : (${whenFalse})`;
  }

  /** A statement that does not return, as an expression whose value is of no use. */
  private asEffect(statement: ts.Statement, context: Context): string {
    if (ts.isExpressionStatement(statement)) return this.write(statement.expression, context);
    if (ts.isVariableStatement(statement))
      return statement.declarationList.declarations.map((each) => this.write(each, context)).join(", ");
    if (!ts.isIfStatement(statement)) throw new Error(`This cannot be an expression: ${statement.getText()}`);
    const [whenTrue, whenFalse] = [statement.thenStatement, statement.elseStatement].map(
      (branch) =>
        statementsOf(branch)
          .map((each) => this.asEffect(each, context))
          .join(", ") || "0",
    );
    return `(${this.write(statement.expression, context)}) ? (${whenTrue}) : (${whenFalse})`;
  }
}

/** @param code a bundle in the form of one function that is called at once. */
export function withCallsInlined(code: string): string {
  const file = ts.createSourceFile("script.js", code, ts.ScriptTarget.Latest, true);
  const bundle = descendants(file).find(ts.isBlock);
  if (!bundle) throw new Error("The bundle is no longer one function.");
  const written = new Inliner(bundle).write(bundle, { host: undefined, replacements: new Map(), depth: 0 });
  return code.slice(0, bundle.getStart()) + written + code.slice(bundle.end);
}

export const inlineCalls: Plugin = { name: "inline-calls", renderChunk: withCallsInlined };
