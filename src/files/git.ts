// Asks git which files belong to a repository, and which a commit is about to change.

import { spawnSync } from "node:child_process";
import path from "node:path";
import { splitLines } from "../results/text.js";
import { repositoryRoot } from "./store.js";

export interface Answer {
  /** Whole paths. */
  files: string[];
  /** What git warned of, such as a folder that it could not read. */
  warnings: string[];
}

/** Undefined if git is not there, or will not answer. */
function ask(folder: string, args: string[]): Answer | undefined {
  // A hook is told where its own repository is, which holds for no other, nor from another folder.
  const { GIT_DIR, GIT_WORK_TREE, GIT_COMMON_DIR, GIT_PREFIX, GIT_INDEX_FILE, ...env } = process.env;
  if (GIT_INDEX_FILE && repositoryRoot(path.resolve(folder)) === repositoryRoot(process.cwd()))
    env.GIT_INDEX_FILE = path.resolve(GIT_INDEX_FILE);
  // A repository's config may name a monitor to run, and Windows looks for a program in the current folder first.
  const { status, stdout, stderr } = spawnSync("git", ["-C", folder, "-c", "core.fsmonitor=", ...args], {
    cwd: path.dirname(process.execPath),
    env: { ...env, NoDefaultCurrentDirectoryInExePath: "1", LC_ALL: "C" },
    encoding: "utf8",
    maxBuffer: Infinity,
    windowsHide: true,
  });
  if (status !== 0) return undefined;
  const names = [...new Set(stdout.split("\0"))].filter(Boolean);
  return {
    files: names.map((name) => path.join(folder, name)),
    warnings: splitLines(stderr)
      .filter(Boolean)
      .map((line) => line.replace(/^warning: /, "")),
  };
}

/** What git tracks under a folder, and what it would offer to. A repository inside it is one entry. */
export function listFiles(folder: string): Answer | undefined {
  return ask(folder, ["ls-files", "-z", "--cached", "--others", "--exclude-standard", "--exclude=node_modules/"]);
}

export function isIgnoredByGit(folder: string): boolean {
  return (
    ask(path.dirname(folder), ["check-ignore", "-q", "--no-index", "--", `./${path.basename(folder)}/`]) !== undefined
  );
}

/** A rename gives both of its names. */
export function stagedFiles(root: string): string[] | undefined {
  return ask(root, [
    "diff",
    "--cached",
    "--name-only",
    "--no-renames",
    "--no-ext-diff",
    "--ignore-submodules=dirty",
    "-z",
  ])?.files;
}
