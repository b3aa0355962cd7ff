// Import elision. The compiler drops an import whose names are used only as types, and its module then does not run.
// This tells from syntax alone what the compiler does, or says that it cannot.
import { ts } from "ts-morph";
import type { Parsed } from "../../load/parsed.js";
import { hasModifier, isFunctionNode, walk } from "../../load/syntax.js";
import { SHIM } from "../../load/units.js";
import { exportedVariables, isAmbient, isOnlyType, namesDeclaredBy, remembered } from "./hoisting.js";

const K = ts.SyntaxKind;

export type Fate = "kept" | "dropped" | "unsure";

/** The names in a file's code, its types and imports aside. */
interface Names {
  /** Those that stand for a value. */
  used: Set<string>;
  /** Those in `export { name }`, `export default name` or `import Alias = name`, which may be types. */
  aliased: Set<string>;
  /** Those that are declared in some scope, where they would hide an import. */
  declared: Set<string>;
}

/** The nodes whose name is that of a variable. */
const DECLARING_KINDS: ReadonlySet<ts.SyntaxKind> = new Set([
  ...[K.VariableDeclaration, K.Parameter, K.BindingElement, K.FunctionDeclaration, K.FunctionExpression],
  ...[K.ClassDeclaration, K.ClassExpression, K.EnumDeclaration, K.EnumMember, K.ModuleDeclaration],
]);

function isErased(node: ts.Node): boolean {
  if (ts.isHeritageClause(node)) return node.token === K.ImplementsKeyword;
  if (ts.isTypeNode(node)) return !ts.isExpressionWithTypeArguments(node);
  if (ts.isFunctionLike(node) && !isFunctionNode(node)) return true;
  return ts.isTypeParameterDeclaration(node) || isOnlyType(node) || isAmbient(node);
}

/** The set that an identifier belongs in, or none for a label or the name of a property. */
function roleOf(identifier: ts.Identifier): keyof Names | undefined {
  const parent: ts.Node & { name?: ts.Node; propertyName?: ts.Node; label?: ts.Node } = identifier.parent;
  if (ts.isExportSpecifier(parent) || ts.isExportAssignment(parent)) return "aliased";
  if (ts.isImportEqualsDeclaration(parent) || ts.isQualifiedName(parent)) return "aliased";
  if (ts.isShorthandPropertyAssignment(parent)) return "used";
  if (parent.name === identifier) return DECLARING_KINDS.has(parent.kind) ? "declared" : undefined;
  return parent.propertyName === identifier || parent.label === identifier ? undefined : "used";
}

const namesIn = remembered((file: ts.SourceFile) => {
  const names: Names = { used: new Set(), aliased: new Set(), declared: new Set() };
  walk(file, (node) => {
    if (!ts.isIdentifier(node)) return !ts.isImportDeclaration(node) && !isErased(node);
    const role = roleOf(node);
    if (role) names[role].add(node.text);
    return false;
  });
  return names;
});

/** The compiler puts the values of a `const enum` in place of its uses, which then keep no import. */
function hasConstEnum(node: ts.Node): boolean {
  if (ts.isEnumDeclaration(node)) return hasModifier(node, K.ConstKeyword);
  if (ts.isModuleDeclaration(node)) return node.body !== undefined && hasConstEnum(node.body);
  return (ts.isSourceFile(node) || ts.isModuleBlock(node)) && node.statements.some(hasConstEnum);
}

export function fateOfImport(statement: ts.ImportDeclaration, files: Parsed[]): Fate {
  if (!statement.importClause) return "kept";
  const file = statement.getSourceFile();
  const { used, aliased, declared } = namesIn(file);
  const mentioned = namesDeclaredBy(statement).filter((name) => used.has(name) || aliased.has(name));
  if (mentioned.length === 0) return "dropped";
  if (files.some(({ ast }) => ast !== file && hasConstEnum(ast))) return "unsure";
  return mentioned.some((name) => used.has(name) && !declared.has(name)) ? "kept" : "unsure";
}

/** For `export { name } from "./target"`, `export * from "./target"` and the like. */
export function fateOfExport({ exportClause }: ts.ExportDeclaration, target: Parsed): Fate {
  if (!exportClause || ts.isNamespaceExport(exportClause)) return "kept";
  const values = exportedVariables(target.ast);
  const isValue = ({ isTypeOnly, propertyName, name }: ts.ExportSpecifier): boolean =>
    !isTypeOnly && values.has((propertyName ?? name).text);
  return exportClause.elements.some(isValue) ? "kept" : "unsure";
}

/**
 * Whether no other module could tell if this one has run. With no import but the shim, it can change only its own
 * variables, and only an import that is kept can read those.
 */
export function isSelfContained({ specifiers }: Parsed): boolean {
  return specifiers.every(({ text }) => text === SHIM);
}
