// Makes TypeScript that differs from a given text by a single small change.
import ts from "typescript";
import { mutated, WRONG_CONSTANTS, WRONG_FIELDS, WRONG_OPERATORS, type Mutation, type Variant } from "./changes.js";

const K = ts.SyntaxKind;

function mutation(kind: Mutation["kind"], node: ts.Node, replacement: string): Mutation {
  return { kind, start: node.getStart(), end: node.end, replacement };
}

export function parse(text: string): ts.SourceFile {
  return ts.createSourceFile("program.ts", text, ts.ScriptTarget.Latest, true);
}

export function nodesOf(root: ts.Node): ts.Node[] {
  const nodes: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isImportDeclaration(node) || ts.isTypeNode(node) || ts.isInterfaceDeclaration(node)) return;
    nodes.push(node);
    ts.forEachChild(node, visit);
  };
  visit(root);
  return nodes;
}

function conditionOf(node: ts.Node): ts.Expression | undefined {
  if (ts.isIfStatement(node) || ts.isWhileStatement(node) || ts.isDoStatement(node)) return node.expression;
  return ts.isConditionalExpression(node) || ts.isForStatement(node) ? node.condition : undefined;
}

function isName(node: ts.Node): boolean {
  return ts.isIdentifier(node) || ts.isPropertyAccessExpression(node);
}

function* statementMutations(node: ts.Node): Generator<Mutation> {
  if (!ts.isStatement(node) || !ts.findAncestor(node.parent, ts.isFunctionLike)) return;
  const isAction = !ts.isDeclarationStatement(node) && !ts.isVariableStatement(node) && !ts.isBlock(node);
  if (isAction) yield mutation("delete", node, "{}");
  const siblings: readonly ts.Statement[] = ts.isBlock(node.parent) ? node.parent.statements : [];
  const next = siblings[siblings.indexOf(node) + 1];
  if (next) yield { ...mutation("swap", node, `${next.getText()}\n${node.getText()}`), end: next.end };
}

function* conditionMutations(node: ts.Node): Generator<Mutation> {
  const condition = conditionOf(node);
  if (!condition) return;
  yield mutation("negate", condition, `!(${condition.getText()})`);
  if (ts.isIfStatement(node)) yield mutation("condition", condition, "Boolean(1)");
}

function* operatorMutations(node: ts.Node): Generator<Mutation> {
  if (!ts.isBinaryExpression(node)) return;
  const { operatorToken, right } = node;
  for (const wrong of WRONG_OPERATORS.get(operatorToken.getText()) ?? [])
    yield mutation("operator", operatorToken, wrong);
  if (operatorToken.kind === K.EqualsToken && isName(right)) yield mutation("operand", right, "null!");
}

function* literalMutations(node: ts.Node): Generator<Mutation> {
  if (ts.isNumericLiteral(node)) yield mutation("constant", node, node.getText() === "0" ? "1" : "0");
  if (node.kind === K.TrueKeyword) yield mutation("constant", node, "false");
  if (node.kind === K.FalseKeyword) yield mutation("constant", node, "true");
}

function* nameMutations(node: ts.Node): Generator<Mutation> {
  if (!isName(node)) return;
  const last = ts.isPropertyAccessExpression(node) ? node.name : node;
  const field = WRONG_FIELDS.get(last.getText());
  if (last !== node && field) yield mutation("operand", last, field);
  const holder = node.parent as Partial<ts.BindingElement>;
  if (holder.name === node || holder.propertyName === node) return;
  for (const wrong of WRONG_CONSTANTS.get(last.getText()) ?? []) yield mutation("constant", node, wrong);
}

function* argumentMutations(node: ts.Node): Generator<Mutation> {
  if (!ts.isCallExpression(node) || /DbgPrint|console/.test(node.expression.getText())) return;
  for (const argument of node.arguments.filter(isName)) yield mutation("argument", argument, "null!");
}

const MUTATORS = [
  statementMutations,
  conditionMutations,
  operatorMutations,
  literalMutations,
  nameMutations,
  argumentMutations,
];

function parses(text: string): boolean {
  return (parse(text) as ts.SourceFile & { parseDiagnostics: unknown[] }).parseDiagnostics.length === 0;
}

export function mutantsOf(text: string): Variant[] {
  const mutations = nodesOf(parse(text)).flatMap((node) => MUTATORS.flatMap((mutator) => [...mutator(node)]));
  return mutated(text, mutations).filter((mutant) => parses(mutant.text));
}
