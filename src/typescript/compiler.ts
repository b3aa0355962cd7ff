// The compiler's bundle. It examines many files in one program, and keeps one that breaks it from its neighbours.
import { readFileSync } from "node:fs";
import { assetPath } from "../assets.js";
import type { Examination, Job, StaticFault } from "../results/examination.js";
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

/** Fixing a slip can uncover another, as an imported type does a misspelt field. */
const MAX_ROUNDS_OF_FIXES = 3;

interface Task {
  index: number;
  job: Job;
  /** The slips that have been fixed in it, and in how many rounds. */
  slips: StaticFault[];
  rounds: number;
}

/** A fix that was worked out on the fixed text may not fit the real one. It is found again once the slips are fixed. */
function withSlips(examination: Examination, slips: StaticFault[]): Examination {
  if (slips.length === 0 || (examination.subjects.length === 0 && !examination.problem)) return examination;
  const isAnnotated = slips.some(({ kind }) => kind === "bare-annotation");
  const subjects = examination.subjects.map((subject) => ({
    ...subject,
    faults: subject.faults
      .filter(({ kind }) => !isAnnotated || kind !== "no-annotation")
      .map(({ fix, ...fault }) => fault),
  }));
  return { ...examination, subjects, faults: [...slips, ...examination.faults] };
}

/** Examines tasks in one program, and returns those that need a program of their own. */
function examineTogether(tasks: Task[], progress: Progress): Task[] {
  const workspace = (shared ??= new Workspace());
  const alone: Task[] = [];
  const ready: [Task, Map<string, Parsed>][] = [];
  workspace.keepOnly(new Set());
  for (const task of tasks) {
    const { index, job } = task;
    progress.begin(index);
    try {
      const files = job.unit.sources.map((source) => workspace.add(source));
      if (files.some((file) => file.tooDeep)) progress.done(index, refuse(TOO_DEEP));
      else if (tasks.length > 1 && files.some((file) => file.leaksTypes)) alone.push(task);
      else ready.push([task, new Map(files.map((file) => [file.source.path, file]))]);
    } catch (error) {
      progress.done(index, failure(error));
    }
  }
  workspace.keepOnly(new Set(ready.flatMap(([, parsed]) => [...parsed.keys()])));
  for (const [position, [{ index, job, slips, rounds }, parsed]] of ready.entries()) {
    progress.begin(index);
    try {
      const result = examineOne(workspace, job, parsed, rounds < MAX_ROUNDS_OF_FIXES);
      if (!("fixed" in result)) progress.done(index, withSlips(result, slips));
      else {
        const found = rounds === 0 ? result.slips : result.slips.map(({ fix, ...fault }) => fault);
        alone.push({ index, job: result.fixed, slips: [...slips, ...found], rounds: rounds + 1 });
      }
    } catch (error) {
      // The compiler was interrupted half way, and cannot be trusted with the rest.
      progress.done(index, failure(error));
      shared = undefined;
      return [
        ...alone,
        ...examineTogether(
          ready.slice(position + 1).map(([task]) => task),
          progress,
        ),
      ];
    }
  }
  return alone;
}

export function examine(jobs: Job[], progress: Progress): void {
  const alone = examineTogether(
    jobs.map((job, index) => ({ index, job, slips: [], rounds: 0 })),
    progress,
  );
  for (const task of alone) alone.push(...examineTogether([task], progress));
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
