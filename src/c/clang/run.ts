// Runs Clang on one driver's files, in a folder of their own.
// It only preprocesses, and makes IR as text: nothing is assembled, linked or run.
import { mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { assetPath } from "../../assets.js";
import { OVERLAY, startClang, Stopped, type View } from "./process.js";

export interface ClangError {
  file: string;
  line: number;
  column: number;
  message: string;
}

export interface Output {
  text: string;
  errors: ClangError[];
}

/**
 * `compile-whole` is for a file in which nothing is guessed. It gives code for every function, and a misspelt name gets
 * a suggestion, after which Clang goes on as if that had been written.
 */
export type Job = "preprocess" | "compile" | "compile-whole";

const FLAGS = [
  "--target=x86_64-pc-windows-msvc -x c -std=gnu17 -fms-extensions -fms-compatibility -fms-compatibility-version=19.30",
  "-U__clang__ -U__llvm__ -DNDIS_CHECK=1 -D_KERNEL_MODE=1 -D_AMD64_=1 -DAMD64=1",
  `-nostdinc -I. -ivfsoverlay ${OVERLAY} -fno-builtin -fno-asm-blocks -fno-crash-diagnostics`,
  "-Wno-everything -Werror=implicit-function-declaration -ferror-limit=0 -fno-caret-diagnostics -fno-color-diagnostics -o -",
]
  .join(" ")
  .split(" ");
const TO_TEXT = ["-E", "-dD", "-DNDIS_CHECK_OUTLINE"];
const TO_IR = "-O0 -S -emit-llvm -gdwarf -gline-tables-only -gcolumn-info -fno-discard-value-names".split(" ");
const ERROR = /^(?:.*[\\/])?([^\\/\n]+?):(\d+):(\d+): (?:fatal )?error: (.*?)(?: \[-W.*\])?\r?$/gm;

export const SHIM_FOLDER = "c";
/** The file that every job is done on. */
export const MAIN = "__main.c";

const FOLDER_PREFIX = `ndis-check-clang-${process.pid}-`;

export function flagsFor(job: Job): string[] {
  if (job === "preprocess") return [...FLAGS, ...TO_TEXT];
  return [
    ...FLAGS,
    ...TO_IR,
    ...(job === "compile" ? ["-fno-spell-checking"] : ["-fspell-checking", "-femit-all-decls"]),
  ];
}

/** A thread that was stopped has left its folder behind. */
export function removeLeftovers(): void {
  try {
    for (const name of readdirSync(tmpdir()))
      if (name.startsWith(FOLDER_PREFIX)) rmSync(path.join(tmpdir(), name), { recursive: true, force: true });
  } catch {
    // They are only copies, in a folder that the system clears.
  }
}

export class Clang implements View {
  /** How often it has been run for this driver. */
  runs = 0;
  readonly folder: string = realpathSync(mkdtempSync(path.join(tmpdir(), FOLDER_PREFIX)));
  readonly visible: Map<string, string> = new Map<string, string>();
  private readonly written = new Map<string, string>();
  /** The output of the jobs that were done in advance, on the files as they are now. */
  private readonly kept = new Map<Job, string>();

  constructor(readonly program: string) {
    for (const name of readdirSync(assetPath(SHIM_FOLDER))) this.visible.set(name, assetPath(`${SHIM_FOLDER}/${name}`));
  }

  /** @param aliases other names for it, which must not be taken. */
  write(name: string, text: string, aliases: string[] = []): void {
    const file = path.join(this.folder, name);
    if (this.written.get(name) !== text) {
      writeFileSync(file, text, "latin1");
      this.kept.clear();
    }
    this.written.set(name, text);
    for (const known of [name, ...aliases]) if (!this.visible.has(known)) this.visible.set(known, file);
  }

  keep(job: Job, text: string): void {
    this.kept.set(job, text);
  }

  /** @throws Stopped */
  run(job: Job): Output {
    this.runs++;
    const kept = this.kept.get(job);
    if (kept !== undefined) return { text: kept, errors: [] };
    const { stdout, stderr, status } = startClang([this.program, ...flagsFor(job), MAIN], [this]);
    const errors = Array.from(stderr.matchAll(ERROR), ([, file, line, column, message]) => ({
      file: file!,
      line: Number(line),
      column: Number(column),
      message: message!,
    }));
    if (status !== 0 && (status !== 1 || errors.length === 0))
      throw new Stopped("internal", "Clang crashed on this code.");
    return { text: stdout, errors };
  }

  close(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }
}
