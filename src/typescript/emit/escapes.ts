// A function, a class and an enum are objects that outlive a call, so code can keep state on them: `helper.scratch = …`.
// This is an escape analysis. It finds whether the code ever holds such an object as a value, or writes to one.
import { ts } from "ts-morph";
import type { Parsed } from "../load/parsed.js";
import { hasModifier, isAccess, isAssignment, isWrapper, some, unwrap } from "../load/syntax.js";

/** These lead to such an object without its name. */
const BACK_DOORS = ["globalThis", "constructor", "prototype", "getPrototypeOf", "__proto__"];

const CALLING_METHODS = ["filter", "map", "flatMap", "forEach", "some", "every", "find", "findIndex", "sort"];

const PRIMITIVE =
  ts.TypeFlags.NumberLike |
  ts.TypeFlags.BigIntLike |
  ts.TypeFlags.StringLike |
  ts.TypeFlags.BooleanLike |
  ts.TypeFlags.Null |
  ts.TypeFlags.Undefined;

function declarationsIn(statement: ts.Statement): readonly ts.Node[] {
  if (ts.isVariableStatement(statement)) return statement.declarationList.declarations;
  if (ts.isClassDeclaration(statement)) return [statement, ...statement.members.filter(ts.isMethodDeclaration)];
  if (!ts.isImportDeclaration(statement)) return [statement];
  const { importClause } = statement;
  if (!importClause?.namedBindings) return importClause ? [importClause] : [];
  const { namedBindings } = importClause;
  return [importClause, ...(ts.isNamedImports(namedBindings) ? namedBindings.elements : [namedBindings])];
}

/** An import from the shim is frozen, and can keep nothing. */
function isFromShim(statement: ts.Statement, checker: ts.TypeChecker, shim: ts.SourceFile): boolean {
  if (!ts.isImportDeclaration(statement)) return false;
  return checker.getSymbolAtLocation(statement.moduleSpecifier)?.valueDeclaration === shim;
}

/** The expression that a name begins or ends, with all the fields that are then read of it. Undefined if it is no use. */
function useOf(name: ts.Identifier): ts.Expression | undefined {
  const { parent } = name;
  const isField = ts.isPropertyAccessExpression(parent) && parent.name === name;
  const isDeclared = !isField && !ts.isShorthandPropertyAssignment(parent) && "name" in parent && parent.name === name;
  if (isDeclared || ts.isImportSpecifier(parent) || ts.isExportSpecifier(parent)) return undefined;
  if (ts.findAncestor(name, (node) => ts.isTypeNode(node) && !isWrapper(node))) return undefined;
  let use: ts.Expression = isField ? parent : name;
  while ((isAccess(use.parent) || isWrapper(use.parent)) && use.parent.expression === use) use = use.parent;
  return use;
}

function isWritten(use: ts.Expression): boolean {
  const { parent } = use;
  if (ts.isBinaryExpression(parent)) return isAssignment(parent) && parent.left === use;
  if (!ts.isPrefixUnaryExpression(parent) && !ts.isPostfixUnaryExpression(parent)) return ts.isDeleteExpression(parent);
  return parent.operator === ts.SyntaxKind.PlusPlusToken || parent.operator === ts.SyntaxKind.MinusMinusToken;
}

/** `this` in a static member is the class, and so is `new.target`. */
function isClassItself(node: ts.Node): boolean {
  if (ts.isMetaProperty(node)) return true;
  if (node.kind !== ts.SyntaxKind.ThisKeyword) return false;
  const member = ts.findAncestor(node, ts.isClassElement);
  return member !== undefined && hasModifier(member, ts.SyntaxKind.StaticKeyword);
}

class Escapes {
  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly shim: ts.SourceFile,
  ) {}

  lets(use: ts.Expression): boolean {
    if (isWritten(use)) return isAccess(unwrap(use));
    return !this.isHarmless(use) && !this.isPrimitive(use);
  }

  private isHarmless(use: ts.Expression): boolean {
    const { parent } = use;
    if (ts.isCallExpression(parent) || ts.isNewExpression(parent))
      return parent.expression === use || this.onlyCallsArguments(parent);
    // The table of handlers that a filter registers.
    if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent))
      return this.isHarmless(parent.parent);
    // An alias at the top level is one more of the names.
    if (ts.isVariableDeclaration(parent))
      return ts.isIdentifier(parent.name) && ts.isSourceFile(parent.parent.parent.parent);
    if (ts.isBinaryExpression(parent)) return parent.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword;
    return ts.isExportAssignment(parent) || ts.isExpressionStatement(parent) || ts.isTypeOfExpression(parent);
  }

  /** The shim does no more with a function than call it, and nor does `filter` or `forEach` of an array. */
  private onlyCallsArguments(call: ts.CallExpression | ts.NewExpression): boolean {
    const { checker, shim } = this;
    const declaration = checker.getResolvedSignature(call)?.declaration;
    if (declaration?.getSourceFile() === shim) return true;
    const callee = unwrap(call.expression);
    if (!ts.isPropertyAccessExpression(callee) || !CALLING_METHODS.includes(callee.name.text)) return false;
    return checker.isArrayType(checker.getTypeAtLocation(callee.expression));
  }

  private isPrimitive(use: ts.Expression): boolean {
    const type = this.checker.getTypeAtLocation(unwrap(use));
    return (type.isUnion() ? type.types : [type]).every(({ flags }) => (flags & PRIMITIVE) !== 0);
  }
}

export function mayHoldTopLevelObject(files: Parsed[], checker: ts.TypeChecker, shim: ts.SourceFile): boolean {
  if (files.some(({ identifiers }) => BACK_DOORS.some((name) => identifiers.has(name)))) return true;
  const statements = files.flatMap(({ ast }) => ast.statements.filter((each) => !isFromShim(each, checker, shim)));
  const values = statements.filter((each) => !ts.isInterfaceDeclaration(each) && !ts.isTypeAliasDeclaration(each));
  const names = new Set<string>();
  for (const declaration of values.flatMap(declarationsIn)) {
    const { name } = declaration as ts.NamedDeclaration;
    if (name && ts.isIdentifier(name)) names.add(name.text);
  }
  const escapes = new Escapes(checker, shim);
  const letsOneEscape = (node: ts.Node): boolean => {
    if (!ts.isIdentifier(node)) return isClassItself(node);
    const use = names.has(node.text) ? useOf(node) : undefined;
    return use !== undefined && escapes.lets(use);
  };
  return files.some(({ ast }) => some(ast, letsOneEscape));
}
