// Works out, from syntax alone, which names a scope declares. They hide outer names from the start of the scope:
// in `{ if (false) { var limit = 64; } return limit; }` the result is undefined, whatever `limit` is outside.
import { ts } from "ts-morph";
import { giveUp } from "../../../paths/route.js";
import { hasModifier, isFunctionNode, type FunctionNode } from "../../load/syntax.js";

const K = ts.SyntaxKind;

/** A `var` starts as undefined. The others cannot be used until they are initialised. */
export type VariableKind = "var" | "let" | "const";

export interface Variable {
  kind: VariableKind;
  /** Where its scope keeps its value. */
  slot: number;
}

export class Layout {
  readonly variables = new Map<string, Variable>();
  /** The function declarations, which take effect when the scope is entered. */
  readonly functions: (ts.FunctionDeclaration & FunctionNode)[] = [];

  /** Any name but a `var` that is declared twice is an error, or is a merged enum or namespace, which is not modelled. */
  declare(name: string, kind: VariableKind): void {
    const earlier = this.variables.get(name);
    if (!earlier) this.variables.set(name, { kind, slot: this.variables.size });
    else if (earlier.kind !== "var" || kind !== "var") giveUp();
  }

  declareAll(names: string[], kind: VariableKind): void {
    for (const name of names) this.declare(name, kind);
  }
}

export const NO_VARIABLES = new Layout();

/** The variable behind `export default 1` or `export default class {}`. No code can name it. */
export const DEFAULT_EXPORT = "default";

/** Makes a question about syntax remember its answers, since every path asks it again. */
export function remembered<Node extends ts.Node, Answer extends object>(
  question: (node: Node) => Answer,
): (node: Node) => Answer {
  const answers = new WeakMap<Node, Answer>();
  return (node) => {
    const known = answers.get(node);
    if (known) return known;
    const answer = question(node);
    answers.set(node, answer);
    return answer;
  };
}

export function isAmbient(node: ts.Node): boolean {
  return hasModifier(node, K.DeclareKeyword);
}

export function isExported(node: ts.Node): boolean {
  return hasModifier(node, K.ExportKeyword);
}

export function isVar({ flags }: ts.VariableDeclarationList): boolean {
  return (flags & ts.NodeFlags.BlockScoped) === 0;
}

/** The compiler emits nothing for a type, or for a namespace that holds only types. */
export function isOnlyType(node: ts.Node): boolean {
  if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) return true;
  if (ts.isModuleBlock(node)) return node.statements.every(isOnlyType);
  return ts.isModuleDeclaration(node) && node.body !== undefined && isOnlyType(node.body);
}

/** For `[a, { b }]`, these are `a` and `b`. */
function namesInPattern(pattern: ts.BindingName): string[] {
  if (ts.isIdentifier(pattern)) return [pattern.text];
  const elements: readonly ts.ArrayBindingElement[] = pattern.elements;
  return elements.filter(ts.isBindingElement).flatMap(({ name }) => namesInPattern(name));
}

function namesInList({ declarations }: ts.VariableDeclarationList): string[] {
  return declarations.flatMap(({ name }) => namesInPattern(name));
}

function namesInImport({ importClause }: ts.ImportDeclaration): string[] {
  if (!importClause || importClause.phaseModifier === K.TypeKeyword) return [];
  const { name, namedBindings } = importClause;
  const names = name ? [name.text] : [];
  if (!namedBindings) return names;
  if (ts.isNamespaceImport(namedBindings)) return [...names, namedBindings.name.text];
  const values = namedBindings.elements.filter(({ isTypeOnly }) => !isTypeOnly);
  return [...names, ...values.map((element) => element.name.text)];
}

/** The names of the values that a statement declares. */
export function namesDeclaredBy(statement: ts.Statement): string[] {
  if (isOnlyType(statement)) return [];
  if (ts.isVariableStatement(statement)) return namesInList(statement.declarationList);
  if (ts.isImportDeclaration(statement)) return namesInImport(statement);
  if (ts.isExportAssignment(statement)) return [DEFAULT_EXPORT];
  if (ts.isFunctionDeclaration(statement) && !statement.body) return [];
  if (ts.isFunctionDeclaration(statement) || ts.isClassDeclaration(statement))
    return [statement.name?.text ?? DEFAULT_EXPORT];
  if (ts.isEnumDeclaration(statement) || ts.isModuleDeclaration(statement) || ts.isImportEqualsDeclaration(statement))
    return [statement.name.text];
  return [];
}

/** The names of each `var` in a body, however deep in blocks and loops. */
function varsIn(node: ts.Node): string[] {
  if (ts.isVariableDeclarationList(node)) return isVar(node) ? namesInList(node) : [];
  if (ts.isExpression(node) || ts.isDeclarationStatement(node) || isAmbient(node)) return [];
  const names: string[] = [];
  ts.forEachChild(node, (child) => {
    names.push(...varsIn(child));
  });
  return names;
}

function kindOfList(list: ts.VariableDeclarationList): VariableKind {
  if (isVar(list)) return "var";
  return list.flags & ts.NodeFlags.Let ? "let" : "const";
}

/** An exported function or class is taken as a constant, since its export may not follow an assignment to it. */
function kindOfStatement(statement: ts.Statement, isBody: boolean): VariableKind {
  if (ts.isVariableStatement(statement)) return kindOfList(statement.declarationList);
  if (isExported(statement)) return "const";
  if (ts.isFunctionDeclaration(statement)) return isBody ? "var" : "let";
  return ts.isClassDeclaration(statement) ? "let" : "const";
}

/** @param isBody the statements are those of a function, a module or a namespace, and not of a block. */
function declareStatement(layout: Layout, statement: ts.Statement, isBody: boolean): void {
  if (isAmbient(statement)) {
    // `declare const console` means the global. With `export`, it means an export that nothing initialises.
    if (isExported(statement) && ts.isVariableStatement(statement))
      layout.declareAll(namesDeclaredBy(statement), "const");
    return;
  }
  if (ts.isVariableStatement(statement) && isVar(statement.declarationList)) return;
  layout.declareAll(namesDeclaredBy(statement), kindOfStatement(statement, isBody));
  if (ts.isFunctionDeclaration(statement) && isFunctionNode(statement)) layout.functions.push(statement);
}

function layoutOfStatements(statements: readonly ts.Statement[], isBody: boolean): Layout {
  const layout = new Layout();
  for (const statement of statements) declareStatement(layout, statement, isBody);
  return layout;
}

export const layoutOfBlock = remembered((block: ts.Block) => layoutOfStatements(block.statements, false));

/** All the clauses of a `switch` share one scope. */
export const layoutOfCases = remembered(({ clauses }: ts.CaseBlock) => {
  const statements = clauses.flatMap((clause) => clause.statements);
  return layoutOfStatements(statements, false);
});

export const layoutOfModule = remembered(({ statements }: ts.SourceFile | ts.ModuleBlock) => {
  const layout = layoutOfStatements(statements, true);
  layout.declareAll(statements.flatMap(varsIn), "var");
  return layout;
});

/** TypeScript's `this: Type` is written like a parameter, but is none. */
export const parametersOf = remembered((fn: FunctionNode) =>
  fn.parameters.filter(({ name }) => !ts.isIdentifier(name) || name.text !== "this"),
);

export const layoutOfParameters = remembered((fn: FunctionNode) => {
  const layout = new Layout();
  for (const { name } of parametersOf(fn)) layout.declareAll(namesInPattern(name), "let");
  return layout;
});

/** The body has a scope inside that of the parameters. In `function f(a) { var a; }` there is just one variable. */
export const layoutOfBody = remembered((fn: FunctionNode) => {
  if (!ts.isBlock(fn.body)) return NO_VARIABLES;
  const layout = layoutOfStatements(fn.body.statements, true);
  const parameters = layoutOfParameters(fn).variables;
  const areSimple = fn.parameters.every(({ name, initializer }) => ts.isIdentifier(name) && !initializer);
  for (const name of varsIn(fn.body)) {
    if (!parameters.has(name)) layout.declare(name, "var");
    // There would be two variables, and a closure in a default value could tell them apart.
    else if (!areSimple) giveUp();
  }
  return layout;
});

export const layoutOfLoop = remembered(({ initializer }: ts.ForStatement | ts.ForOfStatement) => {
  if (!initializer || !ts.isVariableDeclarationList(initializer) || isVar(initializer)) return NO_VARIABLES;
  const layout = new Layout();
  layout.declareAll(namesInList(initializer), kindOfList(initializer));
  return layout;
});

export const layoutOfCatch = remembered(({ variableDeclaration }: ts.CatchClause) => {
  const layout = new Layout();
  if (variableDeclaration) layout.declareAll(namesInPattern(variableDeclaration.name), "let");
  return layout;
});

/** Inside a class or a function expression, its own name is a constant. */
export const layoutOfOwnName = remembered(({ name }: ts.ClassLikeDeclaration | ts.FunctionExpression) => {
  const layout = new Layout();
  if (name) layout.declare(name.text, "const");
  return layout;
});

export function nameOfEnumMember({ name }: ts.EnumMember): string {
  return ts.isIdentifier(name) || ts.isStringLiteral(name) ? name.text : giveUp();
}

export const layoutOfEnum = remembered(({ members }: ts.EnumDeclaration) => {
  const layout = new Layout();
  layout.declareAll(members.map(nameOfEnumMember), "const");
  return layout;
});

/** For each name that `export` before a declaration exports, the variable that holds its value. */
export const exportedVariables = remembered(({ statements }: ts.SourceFile | ts.ModuleBlock) => {
  const variables = new Map<string, string>();
  for (const statement of statements) {
    if (isAmbient(statement)) continue;
    const isDefault = ts.isExportAssignment(statement) || hasModifier(statement, K.DefaultKeyword);
    if (!isDefault && !isExported(statement)) continue;
    for (const name of namesDeclaredBy(statement)) variables.set(isDefault ? DEFAULT_EXPORT : name, name);
  }
  return variables;
});
