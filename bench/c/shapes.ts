// Questions about the nodes of a C file's syntax tree.
import type { Node, Range, Syntax } from "./syntax.js";

const LABELS = ["LabelStmt", "CaseStmt", "DefaultStmt"];

/** The node and all within it. */
export function descendants(node: Node): Node[] {
  return [node, ...node.children.flatMap(descendants)];
}

export function withoutParentheses(node: Node): Node {
  const [inner] = node.children;
  return node.kind === "ParenExpr" && inner ? withoutParentheses(inner) : node;
}

export function functionAround(node: Node): Node {
  return node.parent ? functionAround(node.parent) : node;
}

export function isLabelled({ kind }: Node): boolean {
  return LABELS.includes(kind);
}

/** The nodes that stand as statements directly within this one. */
function statementsIn(node: Node): Node[] {
  if (node.kind === "CompoundStmt") return node.children;
  if (node.kind === "IfStmt") return node.children.slice(1);
  if (node.kind === "DoStmt") return node.children.slice(0, 1);
  const endsInBody = node.kind === "WhileStmt" || node.kind === "ForStmt" || isLabelled(node);
  return endsInBody ? node.children.slice(-1) : [];
}

export function isStatement(node: Node): boolean {
  return node.isWritten && node.parent !== undefined && statementsIn(node.parent).includes(node);
}

/** Such as a declaration with no value, or UNREFERENCED_PARAMETER. */
export function doesNothing(statement: Node): boolean {
  const { kind, children } = withoutParentheses(statement);
  if (kind === "DeclStmt") return children.every((declared) => declared.children.length === 0);
  if (kind === "CStyleCastExpr") return children.every((operand) => /Literal|TypeTrait/.test(operand.kind));
  return kind === "NullStmt";
}

/** Undefined too if the node is a macro's use, and the condition lies in the macro. */
export function conditionOf(node: Node): Node | undefined {
  const index = { IfStmt: 0, WhileStmt: 0, ConditionalOperator: 0, DoStmt: 1, ForStmt: 2 }[node.kind];
  const condition = index === undefined ? undefined : node.children[index];
  return node.isWritten && condition?.isWritten ? condition : undefined;
}

/** The two sides of a binary operator that the file has in its own text, and the operator. */
export function sidesOf(node: Node, { code }: Syntax): { left: Node; operator: Range; right: Node } | undefined {
  const { kind, opcode = "", children } = node;
  const [left, right] = children;
  if (kind !== "BinaryOperator" || !left?.isWritten || !right?.isWritten) return undefined;
  if (code.slice(left.end, right.start).trim() !== opcode) return undefined;
  const start = code.indexOf(opcode, left.end);
  return { left, operator: { start, end: start + opcode.length }, right };
}

/** Clang's range leaves out the semicolon that ends a statement. */
export function statementRange({ start, end }: Node, { code }: Syntax): Range {
  const rest = code[end - 1] === ";" ? undefined : /^\s*;/.exec(code.slice(end))?.[0];
  return { start, end: end + (rest?.length ?? 0) };
}

export function spelling({ start, end }: Range, { code }: Syntax): string {
  return code.slice(start, end);
}

export function statementText(statement: Node, syntax: Syntax): string {
  return spelling(statementRange(statement, syntax), syntax);
}
