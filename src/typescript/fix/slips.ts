// Slips: type errors that have one obvious fix. The code is judged as if they were fixed, in a copy of its text
// in which nothing has moved: what is put in is padded to the length of what it replaces, and imports go at the end.
import { ts } from "ts-morph";
import type { StaticFault } from "../../results/examination.js";
import type { TypeScriptFault } from "../../results/faults.js";
import type { TextEdit } from "../../results/types.js";
import type { Diagnostic } from "../load/diagnostics.js";
import { placeOf, type Parsed } from "../load/parsed.js";
import type { Workspace } from "../load/project.js";
import { nodeAt, walk } from "../load/syntax.js";
import { SHIM } from "../load/units.js";
import { importAll, replace, shimName } from "./imports.js";

export interface Slip {
  fault: StaticFault;
  /** For the copy: edits that keep the length, and what to import. */
  standIns: TextEdit[];
  imports: string[];
}

const UNKNOWN_NAME = [2304, 2552];
const MISSPELT = [2551, 2552, 2724];
const NOT_ASSIGNABLE = 2364;
const STRAY_DECORATOR = 1206;
const IMPORTED_AS_TYPE = 1361;

const C_NAMES = new Map(
  Object.entries({
    null: "NULL nullptr",
    true: "TRUE",
    false: "FALSE",
    void: "VOID",
    boolean: "BOOLEAN BOOL bool",
    number: "int long UCHAR USHORT UINT ULONG LONG DWORD size_t",
    DbgPrint: "printf",
  }).flatMap(([right, names]) => names.split(" ").map((name) => [name, right])),
);
const FIELDS = new Map([
  ["NET_BUFFER_LIST_STATUS", "Status"],
  ["NET_BUFFER_LIST_NEXT_NBL", "Next"],
]);

function standIn(node: ts.Node, text: string): TextEdit {
  return replace(node, text.padEnd(node.getWidth()));
}

function slipAt(node: ts.Node, fault: TypeScriptFault, description: string, edits: TextEdit[]): StaticFault {
  return { ...fault, at: placeOf(node), fix: { description, edits: edits.toSorted((a, b) => a.start - b.start) } };
}

class Finder {
  constructor(
    private readonly workspace: Workspace,
    private readonly file: Parsed,
  ) {}

  missingImports(uses: ts.Node[]): Slip {
    const { shimNames } = this.workspace;
    const names = [...new Set(uses.map((use) => use.getText()))];
    const { edits, spellings } = importAll(this.file, names, (name) => shimNames.get(name) === "type");
    const renamed = uses.filter((use) => spellings.get(use.getText()) !== use.getText());
    edits.push(...renamed.map((use) => replace(use, spellings.get(use.getText())!)));
    const spelling = renamed[0] && spellings.get(renamed[0].getText());
    return {
      fault: slipAt(uses[0]!, { kind: "missing-import", names, spelling }, `Import ${names.join(", ")}`, edits),
      standIns: [],
      imports: names,
    };
  }

  /** @param isImported whether the right name, if it is the shim's, is in scope already. */
  rename(kind: "c-name" | "wrong-case", uses: ts.Node[], right: string, isImported: boolean): Slip {
    const wrong = uses[0]!.getText();
    const sort = isImported ? undefined : this.workspace.shimNames.get(right);
    const { spelling, edits } = sort ? shimName(this.file, right, sort === "type") : { spelling: right, edits: [] };
    const all = [...edits, ...uses.map((use) => replace(use, spelling))];
    return {
      fault: slipAt(uses[0]!, { kind, wrong, right }, `Write ${right}`, all),
      standIns: sort ? [] : uses.map((use) => standIn(use, right.length > wrong.length ? "any" : right)),
      imports: sort ? [`${right} as ${wrong}`] : [],
    };
  }

  /** A line of C that is a statement or a decorator here. */
  leftOver(name: ts.Node): Slip | undefined {
    const whole = ts.isCallExpression(name.parent) && name.parent.expression === name ? name.parent : name;
    const line = whole.parent;
    if (!ts.isExpressionStatement(line) && !ts.isDecorator(line)) return undefined;
    const standIns = [standIn(line, ts.isDecorator(line) ? "" : ";")];
    if (name.getText() === "UNREFERENCED_PARAMETER") {
      const fault = slipAt(
        name,
        { kind: "c-name", wrong: name.getText(), right: undefined },
        "Take it out",
        ts.isBlock(line.parent) ? [replace(line, "")] : [replace(line, ";")],
      );
      return { fault, standIns, imports: [] };
    }
    if (!/^_(?:Use_decl_annotations|IRQL_requires(?:_max|_min)?)_$/.test(name.getText())) return undefined;
    const comment = `/** @${whole.getText()} */`;
    const fault = slipAt(line, { kind: "bare-annotation", comment }, "Make it a doc comment", [replace(line, comment)]);
    return { fault, standIns, imports: [] };
  }

  /** An unknown name that is not the shim's. */
  unknown(uses: ts.Node[]): Slip | undefined {
    const name = uses[0]!.getText();
    const fromC = C_NAMES.get(name);
    if (fromC) return this.rename("c-name", uses, fromC, false);
    const right = [...this.workspace.shimNames.keys()].find((known) => known.toLowerCase() === name.toLowerCase());
    return right === undefined ? undefined : this.rename("wrong-case", uses, right, false);
  }

  /** The compiler's own suggestion, if it differs only in case. */
  misspelt(uses: ts.Node[], { text }: Diagnostic): Slip | undefined {
    const wrong = uses[0]!.getText();
    const right = /Did you mean '([\w$]+)'/.exec(text)?.[1];
    if (right?.toLowerCase() !== wrong.toLowerCase()) return undefined;
    const { parent } = uses[0]!;
    if (!ts.isImportSpecifier(parent) || parent.propertyName) return this.rename("wrong-case", uses, right, true);
    const all: ts.Node[] = [];
    walk(this.file.ast, (node) => Boolean(ts.isIdentifier(node) && node.text === wrong ? all.push(node) : true));
    return this.file.identifiers.has(right) ? undefined : this.rename("wrong-case", all, right, true);
  }

  macroAssignment(call: ts.Node): Slip | undefined {
    if (!ts.isCallExpression(call) || call.arguments.length !== 1) return undefined;
    const name = call.expression.getText().replace(/.*\./s, "");
    const [list] = call.arguments;
    const field = FIELDS.get(name);
    if (!field) return undefined;
    const text = `${ts.isLeftHandSideExpression(list!) ? list.getText() : `(${list!.getText()})`}.${field}`;
    const fault = slipAt(call, { kind: "macro-assignment", macro: name, field: text }, `Write ${text}`, [
      replace(call, text),
    ]);
    return { fault, standIns: [standIn(call, text)], imports: [] };
  }

  importedAsType(use: ts.Node): Slip | undefined {
    const [specifier] = this.workspace.program().getTypeChecker().getSymbolAtLocation(use)?.declarations ?? [];
    if (!specifier || !ts.isImportSpecifier(specifier)) return undefined;
    const marked = specifier.isTypeOnly ? specifier : specifier.parent.parent;
    const start = marked.getStart();
    const end = start + /^type\s*/.exec(marked.getText())![0].length;
    const fault = slipAt(marked.getFirstToken()!, { kind: "imported-as-type" }, "Import it as a value", [
      { start, end, text: "" },
    ]);
    return { fault, standIns: [{ start, end: start + 4, text: "    " }], imports: [] };
  }
}

export function findSlips(workspace: Workspace, file: Parsed, errors: Diagnostic[]): Slip[] {
  const finder = new Finder(workspace, file);
  const groups = new Map<string, { error: Diagnostic; uses: ts.Node[] }>();
  for (const error of errors) {
    const node = nodeAt(file.ast, error.place);
    const isUnknown = UNKNOWN_NAME.includes(error.code);
    const key =
      isUnknown && workspace.shimNames.has(node.getText())
        ? ""
        : `${isUnknown || error.code} ${node.getText()} ${isUnknown || /'\w+'\?/.exec(error.text)?.[0]}`;
    groups.set(key, { error: groups.get(key)?.error ?? error, uses: [...(groups.get(key)?.uses ?? []), node] });
  }
  const slips = [...groups].flatMap(([key, { error, uses }]): (Slip | undefined)[] => {
    if (key === "") return [finder.missingImports(uses)];
    if (error.code === NOT_ASSIGNABLE) return uses.map((use) => finder.macroAssignment(use));
    if (error.code === STRAY_DECORATOR)
      return uses
        .filter(ts.isDecorator)
        .map(({ expression }) => finder.leftOver(expression.getFirstToken() ?? expression));
    if (error.code === IMPORTED_AS_TYPE) return [finder.importedAsType(uses[0]!)];
    const named =
      (MISSPELT.includes(error.code) ? finder.misspelt(uses, error) : undefined) ??
      (UNKNOWN_NAME.includes(error.code) ? finder.unknown(uses) : undefined);
    return named || !UNKNOWN_NAME.includes(error.code) ? [named] : uses.map((use) => finder.leftOver(use));
  });
  return slips.filter((slip) => slip !== undefined);
}

export function asIfFixed(text: string, slips: Slip[]): string {
  let fixed = text;
  for (const { start, end, text: put } of slips.flatMap(({ standIns }) => standIns))
    fixed = fixed.slice(0, start) + put + fixed.slice(end);
  const imports = slips.flatMap((slip) => slip.imports);
  return imports.length > 0 ? `${fixed}\n;import { ${imports.join(", ")} } from "${SHIM}";` : fixed;
}
