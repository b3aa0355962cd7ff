// Keeps the result of each file under a digest of all that it depends on.

import { mkdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { assetPath } from "../assets.js";
import { digest, readSealed, removeOldest, userFolder, writeSealed } from "../files/user-cache.js";
import type { Work } from "../results/language.js";
import type { FileResult, Problem } from "../results/types.js";
import type { EntryOptions } from "./options.js";
import type { Entry } from "./run.js";

const EXTENSION = ".result";
const RESULTS_KEPT = 25_000;
/** These say more of the machine at that moment than of the code. */
const PASSING: Problem["kind"][] = ["timeout", "internal", "tool"];

export class ResultCache {
  private readonly folder: string | undefined;
  /** A digest of the built program. */
  private readonly release: string = readFileSync(assetPath("release.txt"), "utf8");
  private hasGrown = false;

  constructor(private readonly options: EntryOptions) {
    const base = userFolder();
    this.folder = base && path.join(base, "results");
  }

  /** Paths count as they are shown, so a submission's key does not depend on its place in the class. */
  keyOf({ language, unit }: Work, entry: Entry): string {
    const { staticOnly = false, traces = false, exhaustive = false } = this.options;
    const names = new Map(unit.sources.map((source) => [source.path, entry.nameOf(source.path)]));
    const parts = [
      this.release,
      language.toolRelease?.(),
      staticOnly,
      traces,
      exhaustive,
      entry.settings,
      entry.suppressions,
      entry.metIn,
      unit,
    ];
    const text = JSON.stringify(parts, (key, value: unknown) =>
      typeof value === "string" && key !== "text" ? (names.get(value) ?? value) : value,
    );
    return digest(text).toString("hex") + EXTENSION;
  }

  read(key: string): FileResult | undefined {
    const content =
      this.folder === undefined ? undefined : readSealed(path.join(this.folder, key), process.geteuid?.());
    return content && (JSON.parse(content.toString()) as FileResult);
  }

  /** Where the cache cannot be written, the next run is only as slow as this one. */
  private attempt(work: (folder: string) => void): void {
    try {
      if (this.folder !== undefined) work(this.folder);
    } catch {
      this.hasGrown = false;
    }
  }

  write(key: string, result: FileResult): void {
    if (result.problem && PASSING.includes(result.problem.kind)) return;
    this.attempt((folder) => {
      if (!this.hasGrown) mkdirSync(folder, { recursive: true, mode: 0o700 });
      writeSealed(path.join(folder, key), Buffer.from(JSON.stringify(result)));
      this.hasGrown = true;
    });
  }

  close(): void {
    if (this.hasGrown) this.attempt((folder) => removeOldest(folder, EXTENSION, RESULTS_KEPT));
  }
}
