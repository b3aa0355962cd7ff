// Applies fixes to files, and checks again until there is nothing more to fix.
import { readFileSync } from "node:fs";
import { decodeSource } from "../files/decode.js";
import { applyEdits } from "../files/edits.js";
import { writeAtomically } from "../files/write.js";
import type { Fix, TextEdit } from "../results/types.js";
import { UsageError } from "../results/usage-error.js";
import { checkOnDisk, type Checked } from "./files.js";
import { absolute } from "./names.js";
import type { CheckFilesOptions } from "./options.js";

/** Fixes that touch each other wait for the next pass. */
const MAX_PASSES = 10;

export interface Fixed extends Checked {
  /** How many fixes were made in each file. */
  fixed: Map<string, number>;
  /** The files that could not be written, and why. */
  failures: string[];
}

function compatible(fixes: Fix[]): Fix[] {
  const chosen: Fix[] = [];
  const touch = (a: TextEdit, b: TextEdit): boolean => a.start <= b.end && b.start <= a.end;
  for (const fix of fixes) {
    if (!chosen.some(({ edits }) => edits.some((a) => fix.edits.some((b) => touch(a, b))))) chosen.push(fix);
  }
  return chosen;
}

function fixFile(path: string, checkedText: string, fixes: Fix[]): void {
  const bytes = readFileSync(path);
  const decoded = decodeSource(bytes);
  if (decoded?.text !== checkedText)
    throw new UsageError(`${path} changed while it was being checked, and was left alone.`);
  const edits = fixes.flatMap((fix) => fix.edits).sort((a, b) => a.start - b.start);
  writeAtomically(path, applyEdits(bytes, decoded, edits));
}

export async function fixFiles(paths: string[], options: CheckFilesOptions): Promise<Fixed> {
  const fixed = new Map<string, number>();
  const failures = new Map<string, string>();
  for (let pass = 0; ; pass++) {
    const checked = await checkOnDisk(paths, options);
    const byFile = new Map<string, Fix[]>();
    for (const { file, fix } of checked.report.results.flatMap(({ findings }) => findings)) {
      if (fix && !failures.has(file)) byFile.set(file, [...(byFile.get(file) ?? []), fix]);
    }
    if (byFile.size === 0 || pass === MAX_PASSES) return { ...checked, fixed, failures: [...failures.values()] };
    for (const [file, all] of byFile) {
      const fixes = compatible(all);
      try {
        fixFile(absolute(file, options), checked.textOf(file), fixes);
        fixed.set(file, (fixed.get(file) ?? 0) + fixes.length);
      } catch (error) {
        if (!(error instanceof UsageError)) throw error;
        failures.set(file, error.message);
      }
    }
  }
}
