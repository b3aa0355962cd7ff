// Rewrites that keep the meaning of TypeScript. Each gives every place where it applies, as a new text.
import ts from "typescript";
import { freshName, type Variant } from "./changes.js";
import { nodesOf, parse } from "./mutate.js";

function replaced(text: string, node: ts.Node, replacement: string): string {
  return text.slice(0, node.getStart()) + replacement + text.slice(node.end);
}

function contains(node: ts.Node, test: (inner: ts.Node) => boolean): boolean {
  return nodesOf(node).some(test);
}

function jumps(node: ts.Node): boolean {
  return (
    ts.isBreakOrContinueStatement(node) ||
    ts.isReturnStatement(node) ||
    ts.isYieldExpression(node) ||
    node.kind === ts.SyntaxKind.SuperKeyword
  );
}

/** A local whose name is used for nothing but variables, so that every word of that spelling can change. */
function rename(node: ts.Node, text: string): string | undefined {
  const isPlain = (declaration: ts.Node): declaration is ts.VariableDeclaration | ts.ParameterDeclaration =>
    ts.isVariableDeclaration(declaration) || (ts.isParameter(declaration) && !declaration.modifiers);
  const scope = ts.findAncestor(node, ts.isFunctionLike);
  if (!scope || !isPlain(node) || !ts.isIdentifier(node.name)) return undefined;
  const uses = nodesOf(scope).filter((other) => ts.isIdentifier(other) && other.text === node.name.getText());
  const isVariable = (use: ts.Node): boolean => (use.parent as ts.NamedDeclaration).name !== use || isPlain(use.parent);
  if (!uses.every(isVariable)) return undefined;
  return uses.reduceRight((result, use) => replaced(result, use, freshName(text)), text);
}

function flipIf(node: ts.Node, text: string): string | undefined {
  if (!ts.isIfStatement(node)) return undefined;
  const { expression, thenStatement, elseStatement } = node;
  return replaced(
    text,
    node,
    `if (!(${expression.getText()})) { ${elseStatement?.getText() ?? ""} } else { ${thenStatement.getText()} }`,
  );
}

function changeLoop(node: ts.Node, text: string): string | undefined {
  if (ts.isWhileStatement(node)) {
    return replaced(text, node, `for (;;) { if (!(${node.expression.getText()})) break; ${node.statement.getText()} }`);
  }
  const isPlain =
    ts.isForStatement(node) &&
    node.condition &&
    !contains(node, (inner) => ts.isContinueStatement(inner) || ts.isFunctionLike(inner));
  if (!isPlain) return undefined;
  const { initializer, condition, incrementor, statement } = node;
  return replaced(
    text,
    node,
    `{ ${initializer?.getText() ?? ""}; while (${condition!.getText()}) { ${statement.getText()}; ${incrementor?.getText() ?? ""}; } }`,
  );
}

/** Moves a statement into a helper that is declared just above it. */
function extractHelper(node: ts.Node, text: string): string | undefined {
  const isAction = ts.isExpressionStatement(node) || ts.isIfStatement(node) || ts.isIterationStatement(node, false);
  if (!isAction || !ts.isBlock(node.parent) || contains(node, jumps)) return undefined;
  const name = freshName(text);
  return replaced(text, node, `{ const ${name} = (): void => { ${node.getText()} }; ${name}(); }`);
}

function swapOperands(node: ts.Node, text: string): string | undefined {
  const isSimple = (side: ts.Node): boolean =>
    ts.isIdentifier(side) || ts.isLiteralExpression(side) || side.kind === ts.SyntaxKind.NullKeyword;
  if (
    !ts.isBinaryExpression(node) ||
    !/^[!=]==?$/.test(node.operatorToken.getText()) ||
    ![node.left, node.right].some(isSimple)
  )
    return undefined;
  return replaced(text, node, `(${node.right.getText()}) ${node.operatorToken.getText()} (${node.left.getText()})`);
}

const REWRITES = { rename, flipIf, changeLoop, extractHelper, swapOperands };

export function rewritesOf(text: string): Variant[] {
  const file = parse(text);
  return nodesOf(file).flatMap((node) =>
    Object.entries(REWRITES).flatMap(([name, rewrite]) => {
      const result = rewrite(node, text);
      return result === undefined
        ? []
        : [{ change: `${file.getLineAndCharacterOfPosition(node.getStart()).line + 1} ${name}`, text: result }];
    }),
  );
}
