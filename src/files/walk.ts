// Walks folders and globs for source files, leaving out node_modules. In a repository, git says which files belong.
// Elsewhere, or where git will not answer, .gitignore files are read by hand.
import { lstatSync, readdirSync, readFileSync, type Dirent } from "node:fs";
import path from "node:path";
import ignore, { type Ignore } from "ignore";
import picomatch from "picomatch";
import { decode } from "./decode.js";
import { isIgnoredByGit, listFiles } from "./git.js";
import { ancestors, causeOf, repositoryRoot, statOf, toSlashes } from "./store.js";

interface IgnoreFile {
  folder: string;
  rules: Ignore;
}

function ignoreFileIn(folder: string): IgnoreFile[] {
  const file = path.join(folder, ".gitignore");
  try {
    return [
      {
        folder,
        rules: ignore({ allowRelativePaths: true, ignorecase: false }).add(decode(readFileSync(file))?.text ?? ""),
      },
    ];
  } catch {
    return [];
  }
}

/** The nearest .gitignore with something to say decides. */
function isIgnored(file: string, isFolder: boolean, ignoreFiles: IgnoreFile[]): boolean {
  for (const { folder, rules } of ignoreFiles) {
    const { ignored, unignored } = rules.test(toSlashes(path.relative(folder, file)) + (isFolder ? "/" : ""));
    if (ignored || unignored) return ignored;
  }
  return false;
}

export interface Walking {
  isWanted(name: string): boolean;
  /** Is told of a folder that was passed over. */
  note(text: string): void;
}

/** macOS writes a binary `._name` beside each file on a foreign disk. */
function isWanted(file: string, walking: Walking): boolean {
  return walking.isWanted(path.basename(file)) && !path.basename(file).startsWith("._");
}

function walkByGit(folder: string, walking: Walking): string[] | undefined {
  const answer = listFiles(folder);
  for (const warning of answer?.warnings ?? []) walking.note(`git says: ${warning}`);
  return answer?.files.flatMap((file) => {
    if (path.relative(folder, file).split(path.sep).includes("node_modules")) return [];
    if (isWanted(file, walking) && statOf(file)?.isFile()) return [file];
    const isRepository = statOf(path.join(file, ".git")) !== undefined && !lstatSync(file).isSymbolicLink();
    return isRepository && path.relative(folder, file) !== "" ? walkWithoutGit(file, [], walking, false) : [];
  });
}

function walkWithoutGit(folder: string, outer: IgnoreFile[], walking: Walking, isNamed: boolean): string[] {
  const byGit = statOf(path.join(folder, ".git")) && walkByGit(folder, walking);
  if (byGit) return byGit;
  let entries: Dirent[];
  try {
    entries = readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    if (isNamed) throw error;
    walking.note(`${folder} was passed over: ${causeOf(error)}.`);
    return [];
  }
  const ignoreFiles = [...ignoreFileIn(folder), ...outer];
  return entries.flatMap((entry) => {
    const child = path.join(folder, entry.name);
    const isFolder = entry.isDirectory();
    const wanted = isFolder ? entry.name !== "node_modules" && entry.name !== ".git" : isWanted(child, walking);
    if (!wanted || isIgnored(child, isFolder, ignoreFiles)) return [];
    if (isFolder) return walkWithoutGit(child, ignoreFiles, walking, false);
    return entry.isFile() || statOf(child)?.isFile() ? [child] : [];
  });
}

/** Links to folders are not followed. A folder that is named is walked even if it is itself ignored. */
export function walkFolder(root: string, walking: Walking): string[] {
  const top = repositoryRoot(root);
  const byGit = top && top !== root && !isIgnoredByGit(root) && walkByGit(root, walking);
  if (byGit) return byGit;
  const above = ancestors(root).slice(1);
  const inherited = (top ? above.slice(0, above.indexOf(top) + 1) : above).flatMap(ignoreFileIn);
  return walkWithoutGit(
    root,
    inherited.filter((ignoreFile) => !isIgnored(root, true, [ignoreFile])),
    walking,
    true,
  );
}

/** The wanted files that a glob matches, or undefined if it is no glob. */
export function expandGlob(pattern: string, cwd: string, walking: Walking): string[] | undefined {
  const { isGlob, base, glob } = picomatch.scan(toSlashes(pattern), { unescape: true });
  if (!isGlob) return undefined;
  const root = path.resolve(cwd, base);
  if (!statOf(root)?.isDirectory()) return [];
  const matches = picomatch([glob, `${glob}/**`], { dot: true });
  return walkFolder(root, walking).filter((file) => matches(toSlashes(path.relative(root, file))));
}
