// Rewrites the declarations of the sandbox's own scripts into the form that QuickJS runs fastest. It tests each use of a
// `const` or `let` for being too early, and is slow to destructure. The scripts run the same without this.
// It takes 7% off the time of "300 handlers".
import type { Plugin } from "rolldown";
import ts from "typescript";
import { descendants } from "./syntax.js";

interface Edit {
  start: number;
  end: number;
  text: string;
}

/** A name, and the fields that lead to its value, such as ".stage.budget". */
type Binding = [name: string, path: string];

/** Undefined for a pattern that takes more than the reading of fields. */
function bindingsOf(pattern: ts.BindingName, path = ""): Binding[] | undefined {
  if (ts.isIdentifier(pattern)) return [[pattern.text, path]];
  if (!ts.isObjectBindingPattern(pattern) || pattern.elements.length === 0) return undefined;
  const bindings: Binding[] = [];
  for (const { name, propertyName: field = name, initializer, dotDotDotToken } of pattern.elements) {
    if (!ts.isIdentifier(field) || initializer || dotDotDotToken) return undefined;
    const inner = bindingsOf(name, `${path}.${field.text}`);
    if (!inner) return undefined;
    bindings.push(...inner);
  }
  return bindings;
}

function assignments(bindings: Binding[], source: string): string {
  return bindings.map(([name, path]) => `${name} = ${source}${path}`).join(", ");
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

function editsOfDeclaration(list: ts.VariableDeclarationList): Edit[] {
  const keyword = /^(?:const|let)\b/.exec(list.getText())?.[0];
  const [only, another] = list.declarations;
  if (!keyword || !only?.initializer || another) return [];
  const bindings = bindingsOf(only.name);
  if (!bindings) return [];
  const names = bindings.map(([name]) => name);
  const newKeyword = canHoist(list, names) ? "var" : keyword;
  const start = list.getStart();
  const value = only.initializer;
  if (ts.isIdentifier(only.name)) return [{ start, end: start + keyword.length, text: newKeyword }];
  if (ts.isIdentifier(value) || value.kind === ts.SyntaxKind.ThisKeyword)
    return [{ start, end: list.end, text: `${newKeyword} ${assignments(bindings, value.getText())}` }];
  const whole = `$whole${start}`;
  return [
    { start, end: value.getStart(), text: `${newKeyword} ${whole} = ` },
    { start: list.end, end: list.end, text: `, ${assignments(bindings, whole)}` },
  ];
}

/** A generator reads its parameters before its body begins, and a default value may use them. */
function editsOfParameter({ name, parent: fn }: ts.ParameterDeclaration): Edit[] {
  const { body, asteriskToken, parameters } = fn as ts.FunctionLikeDeclaration;
  if (ts.isIdentifier(name) || !body || !ts.isBlock(body) || asteriskToken) return [];
  const bindings = bindingsOf(name);
  if (!bindings || parameters.some(({ initializer }) => initializer)) return [];
  const whole = `$whole${name.getStart()}`;
  const inside = body.getStart() + 1;
  return [
    { start: name.getStart(), end: name.end, text: whole },
    { start: inside, end: inside, text: ` var ${assignments(bindings, whole)};` },
  ];
}

export function withPlainVariables(code: string): string {
  const nodes = descendants(ts.createSourceFile("script.js", code, ts.ScriptTarget.Latest, true));
  const edits = [
    ...nodes.filter(ts.isParameter).flatMap(editsOfParameter),
    ...nodes.filter(ts.isVariableDeclarationList).flatMap(editsOfDeclaration),
  ];
  let result = "";
  let done = 0;
  for (const { start, end, text } of edits.sort((a, b) => a.start - b.start)) {
    result += code.slice(done, start) + text;
    done = end;
  }
  return result + code.slice(done);
}

export const plainVariables: Plugin = { name: "plain-variables", renderChunk: withPlainVariables };
