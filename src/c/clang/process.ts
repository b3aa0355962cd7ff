// Starts Clang once, within limits of time and memory, where it can see only the files that it is given.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import path from "node:path";
import type { Problem } from "../../results/types.js";
import {
  CLANG_ADDRESS_SPACE_MIB,
  CLANG_OUTPUT_MIB,
  CLANG_SECONDS,
  CLANG_WALL_SECONDS,
  CLANG_WINDOWS_SECONDS,
} from "../limits.js";
import { environment } from "./environment.js";

/** Clang could not finish. */
export class Stopped extends Error {
  constructor(
    readonly kind: Problem["kind"],
    message: string,
  ) {
    super(message);
  }
}

/** A folder as Clang is to see it. */
export interface View {
  folder: string;
  /** By the name that Clang knows each by, where the files really are. */
  visible: ReadonlyMap<string, string>;
}

export interface Finished {
  stdout: string;
  stderr: string;
  status: number | null;
}

/** The name by which a command must give the file that says what Clang may see. */
export const OVERLAY = "overlay.json";

const WALL_SECONDS = process.platform === "win32" ? CLANG_WINDOWS_SECONDS : CLANG_WALL_SECONDS;

/** The same command, run by a shell that first sets its limits. Windows has no such limits. */
function withinLimits(command: string[], seconds: number): string[] {
  if (process.platform === "win32") return command;
  // The soft limit sends SIGXCPU, which names the cause. The hard one kills a program that goes on regardless.
  const limits = ["ulimit -c 0", `ulimit -t ${seconds + 2}`, `ulimit -S -t ${seconds}`];
  // Only Linux holds a process to a limit on its address space.
  if (process.platform === "linux") limits.push(`ulimit -v ${CLANG_ADDRESS_SPACE_MIB * 1024}`);
  return ["/bin/sh", "-c", `${limits.join("; ")}; exec "$@"`, "sh", ...command];
}

function overlayOf(views: View[]): string {
  const roots = views.map(({ folder, visible }) => ({
    type: "directory",
    name: folder,
    contents: Array.from(visible, ([name, file]) => ({ type: "file", name, "external-contents": file })),
  }));
  const options = { version: 0, fallthrough: "false", "case-sensitive": "false", "use-external-names": "false" };
  return JSON.stringify({ ...options, roots });
}

/**
 * It runs in the folder of the first view.
 * @param seconds of processor time.
 * @throws Stopped
 */
export function startClang(command: string[], views: View[], seconds: number = CLANG_SECONDS): Finished {
  const cwd = views[0]!.folder;
  writeFileSync(path.join(cwd, OVERLAY), overlayOf(views));
  const [program, ...args] = withinLimits(command, seconds);
  const kept = ["PATH", "SystemRoot", "LD_LIBRARY_PATH"].map((name) => [name, environment(name)] as const);
  const { stdout, stderr, status, signal, error } = spawnSync(program!, args, {
    cwd,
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
    throw new Stopped("timeout", `Clang took more than ${seconds} seconds of processor time, and was stopped.`);
  if (code === "ENOBUFS") throw new Stopped("limit", `The code expands to more than ${CLANG_OUTPUT_MIB} MiB.`);
  if (error) throw new Stopped("internal", `Clang could not be started: ${error.message}.`);
  if (/out of memory|bad_alloc|Allocation failed/i.test(stderr) && status !== 1)
    throw new Stopped("limit", `Clang took more than ${CLANG_ADDRESS_SPACE_MIB} MiB of memory, and was stopped.`);
  return { stdout, stderr, status };
}
