// Compiles checked files into instrumented JavaScript for the sandbox.
import { ts } from "ts-morph";
import type { Executable } from "../../results/program.js";
import type { Parsed } from "../load/parsed.js";
import { instrument } from "./instrument.js";
import type { Plan } from "./plan.js";

/** The loader marks each module itself, more cheaply. */
const MODULE_MARK = /^Object.defineProperty\(exports, "__esModule".*\n/m;

/** A name that is the beginning of no identifier in the files. */
export function unusedName(files: Parsed[]): string {
  const taken = files.flatMap(({ identifiers }) => [...identifiers].filter((name) => name.startsWith("$")));
  let name = "$p";
  while (taken.some((other) => other.startsWith(name))) name += "p";
  return name;
}

/** Imports take effect before any statement, wherever they stand. CommonJS would leave them there. */
const hoistImports: ts.TransformerFactory<ts.SourceFile> =
  ({ factory }) =>
  (file) => {
    const imports = file.statements.filter(ts.isImportDeclaration);
    if (imports.every((statement, i) => statement === file.statements[i])) return file;
    return factory.updateSourceFile(file, [
      ...imports,
      ...file.statements.filter((statement) => !ts.isImportDeclaration(statement)),
    ]);
  };

/** @param library the specifier that stands for the library in the sandbox. */
export function emit(program: ts.Program, files: Parsed[], entries: Parsed[], library: string, plan: Plan): Executable {
  const paths = files.map(({ source }) => source.path);
  const modules = files.map(({ ast, source, specifiers }) => {
    let code = "";
    if (!ast.isDeclarationFile) {
      program.emit(ast, (_name, text) => (code = text), undefined, false, { before: [instrument(plan), hoistImports] });
    }
    const imports = specifiers.map(({ text }): [string, number] => [
      text,
      text === library ? -1 : paths.indexOf(source.links[text]!),
    ]);
    return { code: code.replace(/^#!.*/, "").replace(MODULE_MARK, ""), imports: Object.fromEntries(imports) };
  });
  return {
    probeName: plan.probeName,
    modules,
    branches: plan.branches.length,
    entries: entries.map((entry) => files.indexOf(entry)),
  };
}
