// The conforming fixtures, and a project to put programs in so that ESLint and tsc can read them too.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { present } from "../src/results/assert.js";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const CLI = path.join(ROOT, "dist", "cli.js");
export const ESLINT = path.join(ROOT, "node_modules", "eslint", "bin", "eslint.js");
export const FIXTURES = path.join(ROOT, "fixtures");

/** Text by path. */
export type Texts = Record<string, string>;

/** A fixture of one file, or a folder. `entry` is the file of its handler. */
export interface Program {
  name: string;
  files: Texts;
  entry: string;
}

export const LABELS = JSON.parse(readFixture("expected.json")) as Record<string, { verdict: string }>;

export function readFixture(name: string): string {
  return readFileSync(path.join(FIXTURES, name), "utf8");
}

/** What is directly in a folder, by paths from `fixtures/`. */
export function fixturesIn(folder: string): string[] {
  return readdirSync(path.join(FIXTURES, folder)).map((name) => `${folder}/${name}`);
}

/** @param name the path of the entry itself, or that of its folder. */
export function programAt(name: string, entry: string): Program {
  const members = name.endsWith(`/${entry}`) ? [name] : fixturesIn(name);
  const files = Object.fromEntries(members.map((member) => [path.basename(member), readFixture(member)]));
  return { name, files, entry };
}

export function textOf({ files }: Program, file: string): string {
  return present(files[file], "a program is asked only for its own files");
}

/** Those in TypeScript. */
export function conformingPrograms(): Program[] {
  const filters = fixturesIn("filters").filter((name) => LABELS[name]?.verdict === "pass");
  const names = [...fixturesIn("conforming"), ...filters, ...fixturesIn("tricky")].sort();
  return names.map((name) => programAt(name, name.endsWith(".ts") ? path.basename(name) : "cancel.ts"));
}

/** A temporary project with typescript-eslint's type-checked rules and `tsc --strict`. */
export function createProject(): string {
  const folder = mkdtempSync(path.join(tmpdir(), "ndis-check-bench-"));
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: "es2022",
    lib: ["esnext"],
    module: "esnext",
    moduleResolution: "bundler",
    allowImportingTsExtensions: true,
    types: [],
    paths: { "ndis-check/ndis": ["./ndis.d.ts"] },
  };
  writeFiles(folder, {
    "ndis.d.ts": readFileSync(path.join(ROOT, "dist/types/src/shim/ndis.d.ts"), "utf8"),
    "console.d.ts": "declare const console: { log(...values: unknown[]): void };\n",
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    "eslint.config.mjs": `import tseslint from "typescript-eslint";
export default [...tseslint.configs.recommendedTypeChecked, { languageOptions: { parserOptions: { projectService: true } } }];\n`,
  });
  symlinkSync(path.join(ROOT, "node_modules"), path.join(folder, "node_modules"), "junction");
  return folder;
}

export function writeFiles(folder: string, files: Record<string, string | Uint8Array>): void {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), text);
  }
}
