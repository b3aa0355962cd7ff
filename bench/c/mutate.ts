// Makes C that differs from a given file by a single small change, of the kinds that TypeScript's mutants have.
import { mutated, WRONG_CONSTANTS, WRONG_FIELDS, WRONG_OPERATORS, type Mutation, type Variant } from "../changes.js";
import {
  conditionOf,
  doesNothing,
  functionAround,
  isLabelled,
  isStatement,
  sidesOf,
  spelling,
  statementRange,
  statementText,
  withoutParentheses,
} from "./shapes.js";
import type { Node, Range, Syntax } from "./syntax.js";

const OPERATORS = new Map([...WRONG_OPERATORS, ["!=", ["=="]]]);
const CONSTANTS = new Map([...WRONG_CONSTANTS, ["TRUE", ["FALSE"]], ["FALSE", ["TRUE"]]]);
const FIELDS = new Map([...WRONG_FIELDS, ["Flink", "Blink"], ["Blink", "Flink"]]);

function mutation(kind: Mutation["kind"], { start, end }: Range, replacement: string): Mutation {
  return { kind, start, end, replacement };
}

/** The statement that does something next in the same block, unless a label comes between. */
function nextStatement(statement: Node): Node | undefined {
  const { parent } = statement;
  if (parent && isLabelled(parent)) return nextStatement(parent);
  if (parent?.kind !== "CompoundStmt") return undefined;
  const next = parent.children[parent.children.indexOf(statement) + 1];
  if (!next?.isWritten || isLabelled(next) || doesNothing(next)) return undefined;
  return next;
}

function* statementMutations(node: Node, syntax: Syntax): Generator<Mutation> {
  if (!isStatement(node) || isLabelled(node) || doesNothing(node)) return;
  const range = statementRange(node, syntax);
  if (node.kind !== "DeclStmt" && node.kind !== "CompoundStmt") yield mutation("delete", range, "{}");
  const next = nextStatement(node);
  // DriverEntry only fills in a structure, in any order.
  if (!next || functionAround(node).name === "DriverEntry") return;
  const both = { start: range.start, end: statementRange(next, syntax).end };
  yield mutation("swap", both, `${statementText(next, syntax)}\n${statementText(node, syntax)}`);
}

function* conditionMutations(node: Node, syntax: Syntax): Generator<Mutation> {
  const condition = conditionOf(node);
  if (!condition) return;
  yield mutation("negate", condition, `!(${spelling(condition, syntax)})`);
  if (node.kind === "IfStmt") yield mutation("condition", condition, "TRUE");
}

/** What a variable, a field or the address of either is replaced by. A structure has no such value. */
function zeroFor(node: Node): string | undefined {
  if (!node.isWritten) return undefined;
  const { kind, opcode, plainType } = withoutParentheses(node);
  const isAddress = kind === "UnaryOperator" && opcode === "&";
  if (kind !== "DeclRefExpr" && kind !== "MemberExpr" && !isAddress) return undefined;
  if (/[*([]/.test(plainType)) return "NULL";
  return /\b(?:char|short|int|long|enum)\b/.test(plainType) ? "0" : undefined;
}

function* operatorMutations(node: Node, syntax: Syntax): Generator<Mutation> {
  const sides = sidesOf(node, syntax);
  if (!sides) return;
  for (const wrong of OPERATORS.get(node.opcode ?? "") ?? []) yield mutation("operator", sides.operator, wrong);
  const zero = node.opcode === "=" ? zeroFor(sides.right) : undefined;
  if (zero !== undefined) yield mutation("operand", sides.right, zero);
}

function* valueMutations(node: Node, syntax: Syntax): Generator<Mutation> {
  const { kind, token, name = "" } = node;
  if (kind === "IntegerLiteral" && token) {
    yield mutation("constant", token, spelling(token, syntax) === "0" ? "1" : "0");
  }
  const field = FIELDS.get(name);
  if (kind === "MemberExpr" && token && field) yield mutation("operand", token, field);
  const constants = node.isWritten ? CONSTANTS.get(spelling(node, syntax)) : undefined;
  for (const wrong of constants ?? []) yield mutation("constant", node, wrong);
}

function* argumentMutations(node: Node, syntax: Syntax): Generator<Mutation> {
  if (node.kind !== "CallExpr" || spelling(node, syntax).startsWith("DbgPrint")) return;
  for (const argument of node.children.slice(1)) {
    const zero = zeroFor(argument);
    if (zero !== undefined) yield mutation("argument", argument, zero);
  }
}

const MUTATORS = [statementMutations, conditionMutations, operatorMutations, valueMutations, argumentMutations];

export function mutantsOf(syntax: Syntax): Variant[] {
  const mutations = syntax.nodes.flatMap((node) => MUTATORS.flatMap((mutator) => [...mutator(node, syntax)]));
  return mutated(syntax.text, mutations);
}
