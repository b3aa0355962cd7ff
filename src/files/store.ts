// Where source comes from: the disk, or a set of files in memory. Paths use forward slashes.
import { existsSync, readdirSync, readFileSync, realpathSync, statSync, type Stats } from "node:fs";
import path from "node:path";
import { MAX_READ_BYTES } from "./limits.js";

export interface Child {
  name: string;
  isFolder: boolean;
}

export interface Files {
  /** The path as the store knows it, if it names a file. */
  find(file: string): string | undefined;
  /** @throws an Error whose message names the cause. */
  read(file: string): Uint8Array | string;
  /** What is directly inside a folder. A link is no folder. */
  children(folder: string): Child[];
  /** The top of the repository or submission that a file is in. */
  rootOf(file: string): string | undefined;
}

export function toSlashes(file: string, separator: string = path.sep): string {
  return file.replaceAll(separator, "/");
}

const READ_ERRORS: Record<string, string> = {
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  ENOENT: "it does not exist",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of its path is not a folder",
  EEXIST: "a file is in the way",
  ELOOP: "its links go round in a circle",
  ENOSPC: "the disk is full",
  EROFS: "the disk is read-only",
  EBUSY: "another program has it open",
};

/** Why a call to the file system failed, in words. */
export function causeOf(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return READ_ERRORS[code] ?? message;
}

export function statOf(file: string): Stats | undefined {
  try {
    return statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function ancestors(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
}

export function repositoryRoot(folder: string): string | undefined {
  return ancestors(folder).find((ancestor) => existsSync(path.join(ancestor, ".git")));
}

/** The path by which a file is known, however it is reached. A link of another type than its target stays itself. */
export function realPath(file: string): string {
  try {
    const real = realpathSync.native(file);
    if (path.extname(real).toLowerCase() === path.extname(file).toLowerCase() || statOf(real)?.isDirectory())
      return toSlashes(real);
  } catch {
    // It is not saved yet, or is gone. Its folder may still be reached through a link.
  }
  const folder = path.dirname(file);
  return folder === file ? toSlashes(file) : toSlashes(path.join(realPath(folder), path.basename(file)));
}

/** The disk, with unsaved text laid over it. */
export function diskFiles(overlay: ReadonlyMap<string, Uint8Array | string> = new Map()): Files {
  return {
    find(file) {
      if (overlay.has(file)) return file;
      return statOf(file)?.isFile() ? realPath(file) : undefined;
    },
    read(file) {
      const unsaved = overlay.get(file);
      if (unsaved !== undefined) return unsaved;
      if (statSync(file).size > MAX_READ_BYTES) throw new Error(`it is larger than ${MAX_READ_BYTES >> 20} MiB`);
      return readFileSync(file);
    },
    children(folder) {
      try {
        return readdirSync(folder.replace(/:$/, ":/"), { withFileTypes: true }).map((entry) => ({
          name: entry.name,
          isFolder: entry.isDirectory(),
        }));
      } catch {
        return [];
      }
    },
    rootOf: (file) => repositoryRoot(path.posix.dirname(file)),
  };
}

/** Files that can reach nothing but each other. Names match as on Windows, where they may have been written. */
export function memoryFiles(contents: ReadonlyMap<string, Uint8Array | string>): Files {
  const fold = (file: string): string => file.normalize("NFC").toLowerCase();
  const folded = new Map([...contents.keys()].map((file) => [fold(file), file]));
  return {
    find: (file) => (contents.has(file) ? file : folded.get(fold(file))),
    read: (file) => contents.get(file)!,
    children(folder) {
      const prefix = `${folder.replace(/\/$/, "")}/`;
      const inside = [...contents.keys()]
        .filter((file) => file.startsWith(prefix))
        .map((file) => file.slice(prefix.length).split("/"));
      return [...new Map(inside.map(([name, ...rest]) => [name, { name: name!, isFolder: rest.length > 0 }])).values()];
    },
    rootOf: (file) => file.replace(/^(\/[^/]+).*/s, "$1"),
  };
}
