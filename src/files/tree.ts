// Finds files as Windows would, in any case and with either slash, and anywhere in a repository.
import path from "node:path";
import type { Tree } from "../results/sources.js";
import { compareText } from "../results/text.js";
import { MAX_INDEXED_ENTRIES } from "./limits.js";
import type { Child, Files } from "./store.js";

function fold(name: string): string {
  return name.normalize("NFC").toLowerCase();
}

export class FileTree implements Tree {
  private readonly listings = new Map<string, Map<string, Child[]>>();
  private readonly indexes = new Map<string, Map<string, string[]> | undefined>();

  constructor(private readonly files: Files) {}

  private listing(folder: string): Map<string, Child[]> {
    let listing = this.listings.get(folder);
    if (!listing) {
      this.listings.set(folder, (listing = new Map<string, Child[]>()));
      for (const child of this.files.children(folder).sort((a, b) => compareText(a.name, b.name)))
        listing.set(fold(child.name), [...(listing.get(fold(child.name)) ?? []), child]);
    }
    return listing;
  }

  locate(folder: string, relative: string): string | undefined {
    let found = folder;
    for (const part of relative.split(/[\\/]+/)) {
      if (part === "..") found = path.posix.dirname(found);
      if (["", ".", ".."].includes(part)) continue;
      const alike = this.listing(found).get(fold(part));
      if (!alike) return undefined;
      found = `${found.replace(/\/$/, "")}/${(alike.find(({ name }) => name === part) ?? alike[0]!).name}`;
    }
    return found;
  }

  isFile(file: string): boolean {
    return this.files.find(file) !== undefined;
  }

  filesIn(folder: string): string[] {
    return [...this.listing(folder).values()]
      .flat()
      .filter(({ isFolder }) => !isFolder)
      .map(({ name }) => `${folder.replace(/\/$/, "")}/${name}`);
  }

  rootOf(file: string): string | undefined {
    return this.files.rootOf(file);
  }

  private index(root: string): Map<string, string[]> | undefined {
    const index = new Map<string, string[]>();
    const folders = [root];
    let entries = 0;
    for (const folder of folders) {
      for (const { name, isFolder } of [...this.listing(folder).values()].flat()) {
        if (++entries > MAX_INDEXED_ENTRIES) return undefined;
        if (name.startsWith(".") || name === "node_modules") continue;
        const child = `${folder.replace(/\/$/, "")}/${name}`;
        if (isFolder) folders.push(child);
        else
          for (const key of [fold(name), `*${fold(path.posix.extname(name))}`]) {
            if (!index.has(key)) index.set(key, []);
            index.get(key)!.push(child);
          }
      }
    }
    return index;
  }

  named(root: string, name: string): string[] | undefined {
    if (!this.indexes.has(root)) this.indexes.set(root, this.index(root));
    const index = this.indexes.get(root);
    return index && (index.get(fold(name)) ?? []);
  }
}
