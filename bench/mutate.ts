// Makes programs that differ from a given one by a single small change.
import ts from "typescript";

const K = ts.SyntaxKind;

export interface Variant {
  /** Names it in words. */
  change: string;
  text: string;
}

type Change = [kind: string, target: Pick<ts.Node, "getStart" | "end">, replacement: string];

const OPERATORS: Record<string, string[]> = {
  "===": ["!=="],
  "==": ["!="],
  "!==": ["==="],
  "<": ["<=", ">"],
  "<=": ["<"],
  ">": [">="],
  ">=": [">"],
  "&&": ["||"],
  "||": ["&&"],
  "+": ["-"],
  "-": ["+"],
};

/** Names and what a slip of the mind puts in their place. Constants become their values, which need no import. */
const NAMES: Record<string, string[]> = {
  NDIS_STATUS_SEND_ABORTED: ["0xc001000c"],
  DISPATCH_LEVEL: ["0", "15"],
  PASSIVE_LEVEL: ["2"],
  APC_LEVEL: ["2"],
  NDIS_SEND_COMPLETE_FLAGS_DISPATCH_LEVEL: ["0"],
};
const FIELDS: Record<string, string> = { Head: "Tail", Tail: "Head" };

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

function* statementChanges(node: ts.Statement): Generator<Change> {
  const isAction = !ts.isDeclarationStatement(node) && !ts.isVariableStatement(node) && !ts.isBlock(node);
  if (isAction) yield ["delete", node, "{}"];
  const siblings: readonly ts.Statement[] = ts.isBlock(node.parent) ? node.parent.statements : [];
  const next = siblings[siblings.indexOf(node) + 1];
  if (next) yield ["swap", { getStart: () => node.getStart(), end: next.end }, `${next.getText()}\n${node.getText()}`];
}

function* expressionChanges(node: ts.Node): Generator<Change> {
  const text = node.getText();
  if (ts.isBinaryExpression(node)) {
    for (const operator of OPERATORS[node.operatorToken.getText()] ?? [])
      yield ["operator", node.operatorToken, operator];
    const assignsName =
      node.operatorToken.kind === K.EqualsToken &&
      (ts.isIdentifier(node.right) || ts.isPropertyAccessExpression(node.right));
    if (assignsName) yield ["operand", node.right, "null!"];
  }
  if (ts.isNumericLiteral(node)) yield ["constant", node, text === "0" ? "1" : "0"];
  if (node.kind === K.TrueKeyword || node.kind === K.FalseKeyword) yield ["constant", node, String(text === "false")];
  if (ts.isPropertyAccessExpression(node) && Object.hasOwn(FIELDS, node.name.text))
    yield ["operand", node.name, FIELDS[node.name.text]!];
  const name = ts.isPropertyAccessExpression(node) ? node.name.text : text;
  const holder = node.parent as Partial<ts.BindingElement>;
  const isValue =
    (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node)) &&
    holder.name !== node &&
    holder.propertyName !== node;
  if (isValue && Object.hasOwn(NAMES, name)) for (const value of NAMES[name]!) yield ["constant", node, value];
  if (ts.isCallExpression(node) && !/DbgPrint|console/.test(node.expression.getText())) {
    for (const argument of node.arguments) {
      if (ts.isIdentifier(argument) || ts.isPropertyAccessExpression(argument)) yield ["argument", argument, "null!"];
    }
  }
}

function* changesOf(node: ts.Node): Generator<Change> {
  const isInFunction = ts.findAncestor(node.parent, ts.isFunctionLike) !== undefined;
  if (ts.isStatement(node) && isInFunction) yield* statementChanges(node);
  const condition = conditionOf(node);
  if (condition) {
    yield ["negate", condition, `!(${condition.getText()})`];
    if (ts.isIfStatement(node)) yield ["condition", condition, "Boolean(1)"];
  }
  if (node.parent) yield* expressionChanges(node);
}

function brief(text: string): string {
  const flat = text.replace(/\s+/g, " ");
  return flat.length > 70 ? `${flat.slice(0, 69)}…` : flat;
}

function parses(text: string): boolean {
  return (parse(text) as ts.SourceFile & { parseDiagnostics: unknown[] }).parseDiagnostics.length === 0;
}

export function mutantsOf(text: string): Variant[] {
  const file = parse(text);
  const mutants = new Map<string, string>();
  for (const [kind, target, replacement] of nodesOf(file).flatMap((node) => [...changesOf(node)])) {
    const start = target.getStart();
    const { line, character } = file.getLineAndCharacterOfPosition(start);
    const mutant = text.slice(0, start) + replacement + text.slice(target.end);
    const what =
      brief(text.slice(start, target.end)) + (["delete", "swap", "negate"].includes(kind) ? "" : ` → ${replacement}`);
    if (parses(mutant)) mutants.set(mutant, `${line + 1}:${character + 1} ${kind} ${what}`);
  }
  return [...mutants].map(([mutant, change]) => ({ change, text: mutant }));
}
