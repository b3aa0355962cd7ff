// Finds the functions of a bundle that can be written out in place of a call, as one expression.
import ts from "typescript";
import { descendants } from "./syntax.js";

/**
 * The small functions, methods and getters that a class of lone handlers calls most often. A member is known by its name
 * alone, so list none that a built-in object, the sandbox's input or an object of the checked code may have.
 */
const HOT_NAMES: string[] = [
  "acquire",
  "addEvent",
  "asList",
  "asLock",
  "asStruct",
  "checkCancelled",
  "checkForward",
  "checkHandle",
  "checkQueueOf",
  "checkShape",
  "completeOne",
  "drop",
  "endCall",
  "firstQueueOf",
  "giveUp",
  "holds",
  "isAborted",
  "isInterruptible",
  "isSnapshotOf",
  "isSound",
  "isSymptom",
  "link",
  "noteSteps",
  "openCancel",
  "otherThan",
  "pointerTo",
  "present",
  "queueOf",
  "readId",
  "refuel",
  "requireFlags",
  "requireLevel",
  "requireNone",
  "requireRange",
  "restoreLevel",
  "running",
  "setHead",
  "settle",
  "spinIfPolling",
  "stamp",
  "toPointer",
  "touch",
  "updateGuard",
];

export interface Inlinable {
  parameters: string[];
  /** The names of its variables. */
  locals: string[];
  /** The names that it takes from the top level. */
  free: string[];
  body: ts.Block;
}

export interface Inlinables {
  functions: Map<string, Inlinable>;
  methods: Map<string, Inlinable>;
  getters: Map<string, Inlinable>;
}

/** Whether an identifier stands for a variable, and not for a field. */
export function isVariable(node: ts.Node): node is ts.Identifier {
  if (!ts.isIdentifier(node)) return false;
  const { parent } = node;
  const namesField =
    ts.isPropertyAccessExpression(parent) || ts.isPropertyAssignment(parent) || ts.isClassElement(parent);
  return !namesField || parent.name !== node;
}

export function isAssigned(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) {
    const { kind } = parent.operatorToken;
    return parent.left === node && kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
  }
  if (!ts.isPrefixUnaryExpression(parent) && !ts.isPostfixUnaryExpression(parent)) return false;
  return parent.operator === ts.SyntaxKind.PlusPlusToken || parent.operator === ts.SyntaxKind.MinusMinusToken;
}

export function declaredNames(within: ts.Node): string[] {
  return descendants(within).flatMap((node) => {
    const declares = ts.isVariableDeclaration(node) || ts.isParameter(node) || ts.isBindingElement(node);
    const name = declares || ts.isFunctionDeclaration(node) ? node.name : undefined;
    return name && ts.isIdentifier(name) ? name.text : [];
  });
}

export function statementsOf(statement: ts.Statement | undefined): readonly ts.Statement[] {
  if (!statement) return [];
  return ts.isBlock(statement) ? statement.statements : [statement];
}

export function returns(statement: ts.Statement): boolean {
  return ts.isReturnStatement(statement) || descendants(statement).some(ts.isReturnStatement);
}

/** An `if` may return only at the end of its first branch, so that what follows it is needed in just one place. */
function fitsExpression(statement: ts.Statement): boolean {
  if (ts.isExpressionStatement(statement) || ts.isReturnStatement(statement)) return true;
  if (ts.isVariableStatement(statement))
    return statement.declarationList.declarations.every(
      ({ name, initializer }) => ts.isIdentifier(name) && initializer,
    );
  if (!ts.isIfStatement(statement)) return false;
  const whenTrue = statementsOf(statement.thenStatement);
  const last = whenTrue.at(-1);
  if (returns(statement) && !(last && ts.isReturnStatement(last))) return false;
  return [...whenTrue, ...statementsOf(statement.elseStatement)].every(fitsExpression);
}

function needsOwnFunction(node: ts.Node): boolean {
  return ts.isFunctionLike(node) || ts.isPrivateIdentifier(node) || node.kind === ts.SyntaxKind.SuperKeyword;
}

function asInlinable(
  fn: ts.FunctionDeclaration | ts.MethodDeclaration | ts.GetAccessorDeclaration,
): Inlinable | undefined {
  const { body } = fn;
  // The bundler numbers functions that have the same name.
  if (!HOT_NAMES.includes(fn.name?.getText().replace(/\$\d+$/, "") ?? "")) return undefined;
  if (!body || fn.asteriskToken || fn.modifiers || !body.statements.every(fitsExpression)) return undefined;
  const nodes = descendants(body);
  if (nodes.some(needsOwnFunction)) return undefined;
  if (
    fn.parameters.some(
      ({ name, initializer, dotDotDotToken }) => !ts.isIdentifier(name) || initializer || dotDotDotToken,
    )
  )
    return undefined;

  const parameters = fn.parameters.map(({ name }) => name.getText());
  const locals = declaredNames(body);
  const own = [...parameters, ...locals];
  const variables = nodes.filter(isVariable);
  if (new Set(own).size < own.length) return undefined;
  if (variables.some((variable) => parameters.includes(variable.text) && isAssigned(variable))) return undefined;
  const free = variables.map(({ text }) => text).filter((name) => !own.includes(name));
  return free.includes("arguments") ? undefined : { parameters, locals, free, body };
}

/** How many times the bundle gives some object a member of each name. */
function countMembers(bundle: ts.Block): Map<string, number> {
  const counts = new Map<string, number>();
  for (const node of descendants(bundle)) {
    const isWritten = ts.isPropertyAccessExpression(node) && isAssigned(node);
    const isDefined = ts.isClassElement(node) || ts.isObjectLiteralElementLike(node);
    const name = isWritten || isDefined ? node.name?.getText() : undefined;
    if (name !== undefined) counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  return counts;
}

/** A method or a getter counts only if nothing else has its name, since a bundle has no types to tell them apart. */
export function findInlinables(bundle: ts.Block): Inlinables {
  const found: Inlinables = { functions: new Map(), methods: new Map(), getters: new Map() };
  for (const fn of bundle.statements.filter(ts.isFunctionDeclaration)) {
    const inlinable = asInlinable(fn);
    if (inlinable && fn.name) found.functions.set(fn.name.text, inlinable);
  }
  const counts = countMembers(bundle);
  for (const member of descendants(bundle)
    .filter(ts.isClassExpression)
    .flatMap(({ members }) => members)) {
    if (!ts.isMethodDeclaration(member) && !ts.isGetAccessorDeclaration(member)) continue;
    const name = member.name.getText();
    const inlinable = asInlinable(member);
    if (!inlinable || counts.get(name) !== 1) continue;
    (ts.isMethodDeclaration(member) ? found.methods : found.getters).set(name, inlinable);
  }
  return found;
}
