// How a file spells a name of the shim, and the edit that imports it if the file does not yet.
import { ts } from "ts-morph";
import type { TextEdit } from "../../results/types.js";
import type { Parsed } from "../load/parsed.js";
import { SHIM } from "../load/units.js";

export interface ShimName {
  spelling: string;
  edits: TextEdit[];
}

export function insert(at: number, text: string): TextEdit {
  return { start: at, end: at, text };
}

export function replace(node: ts.Node, text: string): TextEdit {
  return { start: node.getStart(), end: node.end, text };
}

export function lineBreakOf({ text }: ts.SourceFile): string {
  return /\r\n|\r|\n/.exec(text)?.[0] ?? "\n";
}

/** The white space before a position, if nothing else stands before it on its line. */
export function indentAt({ text }: ts.SourceFile, position: number): string | undefined {
  const lineStart = Math.max(text.lastIndexOf("\n", position - 1), text.lastIndexOf("\r", position - 1)) + 1;
  const before = text.slice(lineStart, position);
  return before.trim() === "" ? before : undefined;
}

/** What to put between something inserted at `position` and what stands there now. */
export function separatorAt(ast: ts.SourceFile, position: number): string {
  const indent = indentAt(ast, position);
  return indent === undefined ? " " : lineBreakOf(ast) + indent;
}

export function shimName({ ast, identifiers }: Parsed, name: string, isType = false): ShimName {
  const imports = ast.statements.filter(ts.isImportDeclaration);
  const fromShim = imports.filter(({ moduleSpecifier }) => (moduleSpecifier as ts.StringLiteral).text === SHIM);
  const isTypeOnly = (clause: ts.ImportClause): boolean => clause.phaseModifier === ts.SyntaxKind.TypeKeyword;
  const bindings = fromShim.flatMap(({ importClause }) =>
    importClause?.namedBindings && (isType || !isTypeOnly(importClause)) ? [importClause.namedBindings] : [],
  );
  for (const binding of bindings) {
    if (ts.isNamespaceImport(binding)) return { spelling: `${binding.name.text}.${name}`, edits: [] };
    const element = binding.elements.find(
      (candidate) => (candidate.propertyName ?? candidate.name).text === name && (isType || !candidate.isTypeOnly),
    );
    if (element) return { spelling: element.name.text, edits: [] };
  }

  let spelling = name;
  while (identifiers.has(spelling)) spelling += "_";
  const list = bindings.find(
    (binding): binding is ts.NamedImports => ts.isNamedImports(binding) && binding.elements.length > 0,
  );
  const specifier =
    (isType && !(list && isTypeOnly(list.parent)) ? "type " : "") +
    (spelling === name ? name : `${name} as ${spelling}`);
  if (list) {
    const next = list.elements.find((element) =>
      element.isTypeOnly === isType ? element.name.text > name : element.isTypeOnly,
    );
    const last = list.elements.at(-1)!;
    const edit = next
      ? insert(next.getStart(), `${specifier},${separatorAt(ast, next.getStart())}`)
      : insert(last.end, `,${separatorAt(ast, last.getStart())}${specifier}`);
    return { spelling, edits: [edit] };
  }
  const statement = `import { ${specifier} } from "${SHIM}";`;
  const [first] = imports;
  const at = first ? first.getStart() : (ast.statements[0]?.getStart(ast, true) ?? 0);
  return { spelling, edits: [insert(at, statement + lineBreakOf(ast))] };
}

/** Imports names that the file uses and does not declare. */
export function importAll(
  file: Parsed,
  names: string[],
  isType: (name: string) => boolean,
): { edits: TextEdit[]; spellings: Map<string, string> } {
  const sorted = names.toSorted((a, b) => Number(isType(a)) - Number(isType(b)) || (a < b ? -1 : 1));
  const imported = sorted.map((name) => shimName({ ...file, identifiers: new Set() }, name, isType(name)));
  const spellings = new Map(sorted.map((name, i) => [name, imported[i]!.spelling]));
  const edits = imported.flatMap((one) => one.edits);
  // Those that would each have a statement of their own share one.
  const [first, ...others] = edits.filter(({ text }) => text.startsWith("import {"));
  for (const { text } of others) first!.text = first!.text.replace(" }", `, ${/\{ (.*) \}/.exec(text)![1]} }`);
  return { edits: edits.filter((edit) => !others.includes(edit)), spellings };
}

/** The edit that takes a name out of its import, if `use` is the last place that has it. */
export function dropImport({ ast }: Parsed, use: ts.Node): TextEdit[] {
  if (!ts.isIdentifier(use)) return [];
  const mentions = ast.text.match(new RegExp(`\\b${use.text.replaceAll("$", "\\$")}\\b`, "g")) ?? [];
  for (const statement of mentions.length === 2 ? ast.statements : []) {
    const list = ts.isImportDeclaration(statement) ? statement.importClause?.namedBindings : undefined;
    const elements = list && ts.isNamedImports(list) ? list.elements : [];
    const index = elements.findIndex(({ name }) => name.text === use.text);
    const [element, next] = [elements[index], elements[index + 1]];
    if (element && next && /^,\s*$/.test(ast.text.slice(element.end, next.getStart())))
      return [{ start: element.getStart(), end: next.getStart(), text: "" }];
  }
  return [];
}
