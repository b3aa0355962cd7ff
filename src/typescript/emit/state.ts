// Whether a module may keep state between calls. When in doubt, it may.
import { ts } from "ts-morph";
import type { Parsed } from "../load/parsed.js";
import { hasModifier, isAccess, isAssignment, isFunctionNode, some, unwrap } from "../load/syntax.js";

function isConstant(expression: ts.Expression): boolean {
  const node = unwrap(expression);
  if (ts.isPropertyAccessExpression(node)) return isConstant(node.expression);
  if (ts.isPrefixUnaryExpression(node)) return isConstant(node.operand);
  if (ts.isBinaryExpression(node)) return !isAssignment(node) && isConstant(node.left) && isConstant(node.right);
  if (ts.isRegularExpressionLiteral(node)) return false;
  return isFunctionNode(node) || ts.isToken(node);
}

function isStateless(statement: ts.Statement): boolean {
  if (ts.isVariableStatement(statement)) {
    const { flags, declarations } = statement.declarationList;
    return (
      (flags & ts.NodeFlags.Const) !== 0 &&
      declarations.every(({ initializer }) => !initializer || isConstant(initializer))
    );
  }
  if (ts.isExpressionStatement(statement) || ts.isExportAssignment(statement)) return isConstant(statement.expression);
  if (ts.isClassDeclaration(statement)) {
    const isStaticData = (member: ts.ClassElement): boolean =>
      ts.isPropertyDeclaration(member) && hasModifier(member, ts.SyntaxKind.StaticKeyword);
    return !statement.members.some((member) => isStaticData(member) || ts.isClassStaticBlockDeclaration(member));
  }
  return !ts.isModuleDeclaration(statement) && (ts.isDeclarationStatement(statement) || ts.isEmptyStatement(statement));
}

function topLevelNames({ statements }: ts.SourceFile): Set<string> {
  const names = statements.flatMap((statement): readonly Partial<ts.NamedDeclaration>[] =>
    ts.isVariableStatement(statement)
      ? statement.declarationList.declarations
      : [statement as Partial<ts.NamedDeclaration>],
  );
  return new Set(names.flatMap(({ name }) => (name && ts.isIdentifier(name) ? [name.text] : [])));
}

export function mayKeepState({ ast, identifiers }: Parsed): boolean {
  if (identifiers.has("globalThis") || !ast.statements.every(isStateless)) return true;
  // A function or a class is an object too: `helper.scratch = …` keeps state, and so may an alias of it.
  const names = topLevelNames(ast);
  const isTopLevel = (expression: ts.Expression): boolean => {
    const node = unwrap(expression);
    return isAccess(node) ? isTopLevel(node.expression) : ts.isIdentifier(node) && names.has(node.text);
  };
  return some(ast, (node) => {
    if (ts.isAsExpression(node) && node.type.kind === ts.SyntaxKind.AnyKeyword) return isTopLevel(node.expression);
    const target = ts.isBinaryExpression(node) && isAssignment(node) ? node.left : undefined;
    return target !== undefined && isAccess(target) && isTopLevel(target);
  });
}
