// Rewrites the declarations of the sandbox's own scripts into the form that QuickJS runs fastest. It tests each use of a
// `const` or `let` for being too early, and is slow to destructure. The scripts run the same without this.
import type { Plugin } from "rolldown";
import ts from "typescript";
import { descendants } from "./syntax.js";

/** Undefined for a declaration that takes more than `name = value` for each of its names. */
function assignmentsOf({ name, initializer }: ts.VariableDeclaration): [name: string, field?: string][] | undefined {
  if (!initializer) return undefined;
  if (ts.isIdentifier(name)) return [[name.text]];
  if (!ts.isObjectBindingPattern(name)) return undefined;
  if (!ts.isIdentifier(initializer) && initializer.kind !== ts.SyntaxKind.ThisKeyword) return undefined;
  const pairs = name.elements.flatMap((element): [string, string][] => {
    const { name: own, propertyName: field = own } = element;
    const isPlain = ts.isIdentifier(own) && ts.isIdentifier(field) && !element.initializer && !element.dotDotDotToken;
    return isPlain ? [[own.text, field.text]] : [];
  });
  return pairs.length > 0 && pairs.length === name.elements.length ? pairs : undefined;
}

/** Whether the names would mean the same if they belonged to the whole function. */
function canHoist(list: ts.VariableDeclarationList, names: string[]): boolean {
  const fn = ts.findAncestor(list, ts.isFunctionLike);
  const scope = ts.isVariableStatement(list.parent) ? list.parent.parent : list.parent;
  if (!fn || !(ts.isBlock(scope) || ts.isForStatement(scope))) return false;
  if (scope.parent === fn) return true;
  return descendants(fn)
    .filter((node) => ts.isIdentifier(node) && names.includes(node.text))
    .filter((node) => !ts.isPropertyAccessExpression(node.parent) || node.parent.name !== node)
    .every((use) => use.pos >= scope.pos && use.end <= scope.end && ts.findAncestor(use, ts.isFunctionLike) === fn);
}

export function withPlainVariables(code: string): string {
  const file = ts.createSourceFile("script.js", code, ts.ScriptTarget.Latest, true);
  let [text, done] = ["", 0];
  for (const list of descendants(file).filter(ts.isVariableDeclarationList)) {
    const keyword = /^(?:const|let)\b/.exec(list.getText())?.[0];
    const only = list.declarations.length === 1 ? list.declarations[0] : undefined;
    const pairs = only && assignmentsOf(only);
    if (!keyword || !pairs) continue;
    const names = pairs.map(([name]) => name);
    const value = only.initializer!;
    const isSimple = ts.isIdentifier(only.name);
    const fields = pairs.map(([name, field]) => `${name} = ${value.getText()}.${field}`);
    text += `${code.slice(done, list.getStart())}${canHoist(list, names) ? "var" : keyword} ${isSimple ? "" : fields.join(", ")}`;
    done = isSimple ? only.getStart() : list.end;
  }
  return text + code.slice(done);
}

export const plainVariables: Plugin = { name: "plain-variables", renderChunk: withPlainVariables };
