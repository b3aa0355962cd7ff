// The output folder. Everything is written beside the earlier output first, and takes its place only at the end.
import { existsSync, mkdirSync, renameSync, rmdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { cannotWrite } from "../files/write.js";
import { readEarlier } from "./earlier.js";
import { PAGES_FOLDER } from "./grade.js";

export class Output {
  private readonly staging: string;
  private readonly names: string[] = [];
  private readonly isNew: boolean;

  constructor(private readonly folder: string) {
    this.staging = path.join(folder, `.ndis-check-${process.pid}`);
    this.isNew = !existsSync(folder);
    this.attempt(folder, () => {
      for (const side of ["new", "old"]) mkdirSync(path.join(this.staging, side, PAGES_FOLDER), { recursive: true });
    });
  }

  private attempt(what: string, action: () => void): void {
    try {
      action();
    } catch (error) {
      throw cannotWrite(what, error);
    }
  }

  write(name: string, content: string): void {
    this.attempt(path.join(this.folder, name), () => writeFileSync(path.join(this.staging, "new", name), content));
    this.names.push(name);
  }

  /** The pages that the earlier run wrote. No other file is ever removed. */
  private earlierPages(): string[] {
    return readEarlier(this.folder)
      .map(({ page }) => page)
      .filter((page) => page === `${PAGES_FOLDER}/${path.basename(page)}` && page.endsWith(".html"));
  }

  /** Runs without a pause, so that no signal handler comes in between. A failure puts everything back. */
  commit(): void {
    const moves: [from: string, to: string][] = [];
    const move = (from: string, to: string): void => {
      renameSync(from, to);
      moves.push([from, to]);
    };
    const fresh = new Set(this.names);
    try {
      this.attempt(path.join(this.folder, PAGES_FOLDER), () =>
        mkdirSync(path.join(this.folder, PAGES_FOLDER), { recursive: true }),
      );
      for (const name of new Set([...this.earlierPages(), ...fresh])) {
        const target = path.join(this.folder, name);
        this.attempt(target, () => {
          const old = statSync(target, { throwIfNoEntry: false });
          if (old?.isDirectory()) throw new Error("it is a folder");
          if (old) move(target, path.join(this.staging, "old", name));
          if (fresh.has(name)) move(path.join(this.staging, "new", name), target);
        });
      }
    } catch (error) {
      for (const [from, to] of moves.reverse()) renameSync(to, from);
      throw error;
    }
    rmSync(this.staging, { recursive: true, force: true });
  }

  discard(): void {
    rmSync(this.staging, { recursive: true, force: true });
    if (this.isNew && !existsSync(path.join(this.folder, PAGES_FOLDER))) rmdirSync(this.folder);
  }
}
