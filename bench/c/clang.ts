// Runs the checker's Clang on fixtures, with the shim's headers.
import { spawnSync, type SpawnSyncReturns } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { locateClang, type Installed } from "../../src/c/clang/locate.js";
import { ROOT, writeFiles, type Program, type Texts } from "../corpus.js";

const FLAGS = [
  ..."--target=x86_64-pc-windows-msvc -std=gnu17 -fms-extensions -fms-compatibility -nostdinc -DNDIS_CHECK".split(" "),
  `-I${path.join(ROOT, "src/shim/c")}`,
];
/** As in the checker, so that what compiles does not depend on which warnings a release has made errors. */
const ERRORS_ONLY = ["-fsyntax-only", "-Wno-everything", "-Werror=implicit-function-declaration"];
/** The analyser gives no warnings of the compiler's, so each file is read twice. */
const WARNING_MODES = [["-fsyntax-only"], ["--analyze", "--analyzer-output", "text"]];

let located: Installed | string | undefined;

export function installedClang(): Installed {
  located ??= locateClang();
  if (typeof located === "string") throw new Error(located);
  return located;
}

function run(cwd: string, args: string[]): SpawnSyncReturns<string> {
  return spawnSync(installedClang().program, [...FLAGS, ...args], { cwd, encoding: "utf8", maxBuffer: Infinity });
}

function runOnTexts(files: Texts, args: string[]): SpawnSyncReturns<string> {
  const folder = mkdtempSync(path.join(tmpdir(), "ndis-check-bench-"));
  try {
    writeFiles(folder, files);
    return run(folder, args);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function isCompiled(file: string): boolean {
  return file.endsWith(".c");
}

export function compiles({ files }: Program): boolean {
  return runOnTexts(files, [...ERRORS_ONLY, ...Object.keys(files).filter(isCompiled)]).status === 0;
}

/** The syntax tree, as JSON, of a file or else of the program's entry, which includes every header. */
export function dumpSyntax({ files, entry }: Program, file: string): string {
  const main = isCompiled(file) ? file : entry;
  const { status, stdout, stderr } = runOnTexts(files, [...ERRORS_ONLY, "-Xclang", "-ast-dump=json", main]);
  if (status !== 0) throw new Error(stderr);
  return stdout;
}

/** How many warnings -Wall and the analyser give. The default is all the C files of the folder. */
export function countWarnings(folder: string, files = readdirSync(folder).filter(isCompiled)): number {
  let count = 0;
  for (const mode of WARNING_MODES) {
    const { status, stderr } = run(folder, ["-Wall", "-Wno-multichar", ...mode, ...files]);
    // Newer releases make errors of some warnings.
    const reports = stderr.match(/: (?:warning|error): .*\[[\w.-]+\]$/gm) ?? [];
    if (status !== 0 && reports.length === 0) throw new Error(stderr);
    count += reports.length;
  }
  return count;
}
