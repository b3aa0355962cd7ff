// Walks folders and globs for source files, leaving out node_modules and what .gitignore names.
import { readdirSync, readFileSync, statSync } from "node:fs";
import path from "node:path";
import ignore, { type Ignore } from "ignore";
import picomatch from "picomatch";
import { decode } from "./decode.js";
import { ancestors, repositoryRoot, toSlashes } from "./store.js";

interface IgnoreFile {
  folder: string;
  rules: Ignore;
}

function ignoreFileIn(folder: string): IgnoreFile[] {
  const file = path.join(folder, ".gitignore");
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return [];
  return [
    {
      folder,
      rules: ignore({ allowRelativePaths: true, ignorecase: false }).add(decode(readFileSync(file))?.text ?? ""),
    },
  ];
}

/** The nearest .gitignore with something to say decides. */
function isIgnored(file: string, isFolder: boolean, ignoreFiles: IgnoreFile[]): boolean {
  for (const { folder, rules } of ignoreFiles) {
    const { ignored, unignored } = rules.test(toSlashes(path.relative(folder, file)) + (isFolder ? "/" : ""));
    if (ignored || unignored) return ignored;
  }
  return false;
}

/** Links to folders are not followed. A folder that is named is walked even if it is itself ignored. */
export function walkFolder(root: string, isWanted: (name: string) => boolean): string[] {
  const found: string[] = [];
  const visit = (folder: string, outer: IgnoreFile[]): void => {
    const ignoreFiles = [...ignoreFileIn(folder), ...outer];
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      const child = path.join(folder, entry.name);
      const isFolder = entry.isDirectory();
      // macOS writes a binary `._name` beside each file on a foreign disk.
      const wanted = isFolder
        ? entry.name !== "node_modules" && entry.name !== ".git"
        : isWanted(entry.name) && !entry.name.startsWith("._");
      if (!wanted || isIgnored(child, isFolder, ignoreFiles)) continue;
      if (isFolder) visit(child, ignoreFiles);
      else if (entry.isFile() || statSync(child, { throwIfNoEntry: false })?.isFile()) found.push(child);
    }
  };
  const top = repositoryRoot(root);
  const above = ancestors(root).slice(1);
  const inherited = (top ? above.slice(0, above.indexOf(top) + 1) : above).flatMap(ignoreFileIn);
  visit(
    root,
    inherited.filter((ignoreFile) => !isIgnored(root, true, [ignoreFile])),
  );
  return found;
}

/** The wanted files that a glob matches, or undefined if it is no glob. */
export function expandGlob(pattern: string, cwd: string, isWanted: (name: string) => boolean): string[] | undefined {
  const { isGlob, base, glob } = picomatch.scan(toSlashes(pattern), { unescape: true });
  if (!isGlob) return undefined;
  const root = path.resolve(cwd, base);
  if (!statSync(root, { throwIfNoEntry: false })?.isDirectory()) return [];
  const matches = picomatch([glob, `${glob}/**`], { dot: true });
  return walkFolder(root, isWanted).filter((file) => matches(toSlashes(path.relative(root, file))));
}
