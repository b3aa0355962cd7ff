// Runs Clang within limits of time and memory, in a folder of its own, where it can see only the files that it is given.
// It only preprocesses, and makes IR as text: nothing is assembled, linked or run.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { assetPath } from "../../assets.js";
import type { Problem } from "../../results/types.js";
import {
  CLANG_ADDRESS_SPACE_MIB,
  CLANG_OUTPUT_MIB,
  CLANG_SECONDS,
  CLANG_WALL_SECONDS,
  CLANG_WINDOWS_SECONDS,
} from "../limits.js";
import { environment } from "./environment.js";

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

/** Clang could not finish. */
export class Stopped extends Error {
  constructor(
    readonly kind: Problem["kind"],
    message: string,
  ) {
    super(message);
  }
}

const FLAGS = [
  "--target=x86_64-pc-windows-msvc -x c -std=gnu17 -fms-extensions -fms-compatibility -fms-compatibility-version=19.30",
  "-U__clang__ -U__llvm__ -DNDIS_CHECK=1 -D_KERNEL_MODE=1 -D_AMD64_=1 -DAMD64=1",
  "-nostdinc -I. -ivfsoverlay overlay.json -fno-builtin -fno-asm-blocks -fno-crash-diagnostics",
  "-Wno-everything -Werror=implicit-function-declaration -ferror-limit=0 -fno-caret-diagnostics -fno-color-diagnostics -o -",
]
  .join(" ")
  .split(" ");
const TO_TEXT = ["-E", "-dD", "-DNDIS_CHECK_OUTLINE"];
const TO_IR = "-O0 -S -emit-llvm -gdwarf -gline-tables-only -gcolumn-info -fno-discard-value-names".split(" ");
const ERROR = /^(?:.*[\\/])?([^\\/\n]+?):(\d+):(\d+): (?:fatal )?error: (.*?)(?: \[-W.*\])?\r?$/gm;

export const SHIM_FOLDER = "c";

const FOLDER_PREFIX = `ndis-check-clang-${process.pid}-`;

const WALL_SECONDS = process.platform === "win32" ? CLANG_WINDOWS_SECONDS : CLANG_WALL_SECONDS;

/** The same command, run by a shell that first sets its limits. Windows has no such limits. */
function withinLimits(command: string[]): string[] {
  if (process.platform === "win32") return command;
  // The soft limit sends SIGXCPU, which names the cause. The hard one kills a program that goes on regardless.
  const limits = ["ulimit -c 0", `ulimit -t ${CLANG_SECONDS + 2}`, `ulimit -S -t ${CLANG_SECONDS}`];
  // Only Linux holds a process to a limit on its address space.
  if (process.platform === "linux") limits.push(`ulimit -v ${CLANG_ADDRESS_SPACE_MIB * 1024}`);
  return ["/bin/sh", "-c", `${limits.join("; ")}; exec "$@"`, "sh", ...command];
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

export class Clang {
  /** How often it has been run for this driver. */
  runs = 0;
  private readonly folder: string = realpathSync(mkdtempSync(path.join(tmpdir(), FOLDER_PREFIX)));
  /** What Clang may see, by the name that it knows each by. */
  private readonly visible = new Map<string, string>();
  private readonly written = new Map<string, string>();

  constructor(private readonly program: string) {
    for (const name of readdirSync(assetPath(SHIM_FOLDER))) this.visible.set(name, assetPath(`${SHIM_FOLDER}/${name}`));
  }

  /** @param aliases other names for it, which must not be taken. */
  write(name: string, text: string, aliases: string[] = []): void {
    const file = path.join(this.folder, name);
    if (this.written.get(name) !== text) writeFileSync(file, text);
    this.written.set(name, text);
    for (const known of [name, ...aliases]) if (!this.visible.has(known)) this.visible.set(known, file);
  }

  private run(flags: string[], main: string): Output {
    this.runs++;
    const contents = [...this.visible].map(([name, file]) => ({ type: "file", name, "external-contents": file }));
    const options = { version: 0, fallthrough: "false", "case-sensitive": "false", "use-external-names": "false" };
    writeFileSync(
      path.join(this.folder, "overlay.json"),
      JSON.stringify({ ...options, roots: [{ type: "directory", name: this.folder, contents }] }),
    );
    const command = withinLimits([this.program, ...FLAGS, ...flags, main]);
    const kept = ["PATH", "SystemRoot", "LD_LIBRARY_PATH"].map((name) => [name, environment(name)] as const);
    const { stdout, stderr, status, signal, error } = spawnSync(command[0]!, command.slice(1), {
      cwd: this.folder,
      env: { ...Object.fromEntries(kept), SOURCE_DATE_EPOCH: "0" },
      encoding: "latin1",
      timeout: WALL_SECONDS * 1000,
      killSignal: "SIGKILL",
      maxBuffer: CLANG_OUTPUT_MIB << 20,
      windowsHide: true,
    });
    const code = error && "code" in error ? error.code : undefined;
    if (code === "ETIMEDOUT")
      throw new Stopped("timeout", `Clang took more than ${WALL_SECONDS} seconds, and was stopped.`);
    if (signal === "SIGXCPU" || /CPU time limit/i.test(stderr))
      throw new Stopped("timeout", `Clang took more than ${CLANG_SECONDS} seconds of processor time, and was stopped.`);
    if (code === "ENOBUFS") throw new Stopped("limit", `The code expands to more than ${CLANG_OUTPUT_MIB} MiB.`);
    if (error) throw new Stopped("internal", `Clang could not be started: ${error.message}.`);
    if (/out of memory|bad_alloc|Allocation failed/i.test(stderr) && status !== 1)
      throw new Stopped("limit", `Clang took more than ${CLANG_ADDRESS_SPACE_MIB} MiB of memory, and was stopped.`);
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

  preprocess(main: string): Output {
    return this.run(TO_TEXT, main);
  }

  /** @param suggests whether a misspelt name gets a suggestion, after which Clang goes on as if that had been written. */
  compile(main: string, suggests: boolean): Output {
    return this.run([...TO_IR, suggests ? "-fspell-checking" : "-fno-spell-checking"], main);
  }

  close(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }
}
