// The compiler's bundle. It examines many files in one program, and keeps one that breaks it from its neighbours.
import { readFileSync } from "node:fs";
import { assetPath } from "../assets.js";
import type { Examination, Job } from "../results/examination.js";
import type { Progress } from "../results/language.js";
import { examineOne, refuse, type Refused } from "./examine.js";
import { MAX_NESTING } from "./load/limits.js";
import type { Parsed } from "./load/parsed.js";
import { Workspace } from "./load/project.js";
import type { ModuleUnit } from "./load/units.js";

const TOO_DEEP: Refused = {
  kind: "limit",
  message: `The code or its types are nested more than ${MAX_NESTING} levels deep.`,
};

function failure(error: unknown): Examination {
  if (error instanceof RangeError && error.message.includes("call stack")) return refuse(TOO_DEEP);
  return refuse({
    kind: "internal",
    message: `The checker failed on this file: ${error instanceof Error ? error.message : String(error)}`,
  });
}

let shared: Workspace | undefined;

/** Examines jobs in one program, and returns those that need a program of their own. */
function examineTogether(jobs: [number, Job][], progress: Progress): [number, Job][] {
  const workspace = (shared ??= new Workspace());
  const alone: [number, Job][] = [];
  const ready: [number, Job, Map<string, Parsed>][] = [];
  workspace.keepOnly(new Set());
  for (const [index, job] of jobs) {
    progress.begin(index);
    try {
      const files = job.unit.sources.map((source) => workspace.add(source));
      if (files.some((file) => file.tooDeep)) progress.done(index, refuse(TOO_DEEP));
      else if (jobs.length > 1 && files.some((file) => file.leaksTypes)) alone.push([index, job]);
      else ready.push([index, job, new Map(files.map((file) => [file.source.path, file]))]);
    } catch (error) {
      progress.done(index, failure(error));
    }
  }
  workspace.keepOnly(new Set(ready.flatMap(([, , parsed]) => [...parsed.keys()])));
  for (const [position, [index, job, parsed]] of ready.entries()) {
    progress.begin(index);
    try {
      progress.done(index, examineOne(workspace, job, parsed));
    } catch (error) {
      // The compiler was interrupted half way, and cannot be trusted with the rest.
      progress.done(index, failure(error));
      shared = undefined;
      return [
        ...alone,
        ...examineTogether(
          ready.slice(position + 1).map(([later, laterJob]) => [later, laterJob]),
          progress,
        ),
      ];
    }
  }
  return alone;
}

export function examine(jobs: Job[], progress: Progress): void {
  for (const job of examineTogether([...jobs.entries()], progress)) examineTogether([job], progress);
}

/** Examines the documented examples. */
export function warmUp(): void {
  const texts = JSON.parse(readFileSync(assetPath("warm-up.json"), "utf8")) as string[];
  const jobs = texts.map((text, i): Job => {
    const entry = `/warm-up/${i}.ts`;
    const unit: ModuleUnit = {
      entry,
      sources: [{ path: entry, text, links: {} }],
      shared: [],
      drivers: [],
      wordsOfImporters: [],
    };
    return { unit, staticOnly: false };
  });
  examine(jobs, { begin: () => undefined, done: () => undefined });
}
