// Whether the code may keep state between calls. When in doubt, it may.
import { ts } from "ts-morph";
import type { Parsed } from "../load/parsed.js";
import { hasModifier, isAssignment, isFunctionNode, unwrap } from "../load/syntax.js";
import { mayHoldTopLevelObject } from "./escapes.js";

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

export function mayKeepState(files: Parsed[], checker: ts.TypeChecker, shim: ts.SourceFile): boolean {
  return !files.every(({ ast }) => ast.statements.every(isStateless)) || mayHoldTopLevelObject(files, checker, shim);
}
