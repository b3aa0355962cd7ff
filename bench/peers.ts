// How much `tsc --strict` and ESLint have to say of each folder of a project.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import path from "node:path";
import type { ESLint } from "eslint";
import ts from "typescript";
import { ESLINT } from "./corpus.js";

function countByFolder(project: string, files: string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const file of files) {
    const folder = path.relative(project, path.dirname(file)).replaceAll("\\", "/");
    counts.set(folder, (counts.get(folder) ?? 0) + 1);
  }
  return counts;
}

function tscReports(project: string): Map<string, number> {
  const config: unknown = JSON.parse(readFileSync(path.join(project, "tsconfig.json"), "utf8"));
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, project);
  const diagnostics = ts.createProgram(fileNames, options).getSemanticDiagnostics();
  return countByFolder(
    project,
    diagnostics.map(({ file }) => file!.fileName),
  );
}

function eslintReports(project: string): Map<string, number> {
  const args = ["--max-old-space-size=8192", ESLINT, "--format", "json", "original", "mutant"];
  const { stdout } = spawnSync(process.execPath, args, { cwd: project, encoding: "utf8", maxBuffer: Infinity });
  const results = JSON.parse(stdout) as ESLint.LintResult[];
  return countByFolder(
    project,
    results.flatMap(({ filePath, messages }) => messages.map(() => filePath)),
  );
}

export const PEERS = { "tsc --strict": tscReports, "ESLint, type-checked rules": eslintReports };
