// Cuts TypeScript's standard library down to what the sandbox's engine provides.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import ts from "typescript";

/**
 * These are half of the standard library and few handlers name one, so they are parsed only for those that do. That takes
 * 7% off the time of "One handler".
 */
const TYPED_ARRAYS = /(Int|Uint|Float)\d+\w*Array|DataView/;

function declaredName(node: ts.Node): string {
  const [declaration] = ts.isVariableStatement(node)
    ? node.declarationList.declarations
    : [node as ts.DeclarationStatement];
  return declaration?.name && ts.isIdentifier(declaration.name) ? declaration.name.text : "";
}

/** In as few files as can be, without comments. */
export function standardLibrary(): object {
  const folder = path.dirname(createRequire(import.meta.url).resolve("typescript"));
  const names = new Set(["es2024", "es2025.collection", "es2025.iterator", "esnext.disposable"]);
  const printer = ts.createPrinter({ removeComments: true });
  const globals = [
    'declare var console: Record<"log" | "info" | "warn" | "error" | "debug", (...values: unknown[]) => void>;',
  ];
  const modules: string[] = [];
  const typedArrays: string[] = [];
  for (const name of names) {
    const file = ts.createSourceFile(
      "lib.d.ts",
      readFileSync(path.join(folder, `lib.${name}.d.ts`), "utf8"),
      ts.ScriptTarget.Latest,
    );
    for (const { fileName } of file.libReferenceDirectives) names.add(fileName);
    if (/\.(intl|sharedmemory)$/.test(name)) continue;
    for (const node of ts.isExternalModule(file) ? [file] : file.statements) {
      const part = node === file ? modules : TYPED_ARRAYS.test(declaredName(node)) ? typedArrays : globals;
      part.push(printer.printNode(ts.EmitHint.Unspecified, node, file).replace(/^ +|^\/\/\/.*/gm, ""));
    }
  }
  return {
    always: [globals.join("\n"), ...modules],
    onDemand: { pattern: TYPED_ARRAYS.source, text: typedArrays.join("\n") },
  };
}
