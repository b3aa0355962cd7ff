// Takes units through the compiler's workers and then the sandbox's, and turns a lost worker into a problem.
import { availableParallelism } from "node:os";
import { assetPath } from "../assets.js";
import type { Simulated } from "../findings/assemble.js";
import type { EntryState } from "../results/events.js";
import type { Examination, Job, StaticFault } from "../results/examination.js";
import type { Language, Work } from "../results/language.js";
import type { Simulation } from "../results/simulation.js";
import type { Problem } from "../results/types.js";
import type { SandboxJob, SandboxResult } from "../sandbox/sandbox.js";
import { EXHAUSTIVE_FACTOR, type Input, type Task } from "../simulator/task.js";
import type { RunOptions } from "./options.js";
import { Pool, type Failure, type Limits } from "./pool.js";

export const DEFAULT_TIMEOUT_SECONDS = 15;
/** A run that counts its steps is bounded by them. This many timeouts bound one that makes each step as slow as it may. */
export const TOTAL_FACTOR = 8;
export const COMPILER_HEAP_MB = 448;

const BATCH_CHARS = 2 * 1024 * 1024;
/** The two engines give the same results. V8 takes longer to compile the faster one, which pays for this many files. */
const FILES_FOR_INLINED_ENGINE = 80;
const MAX_DEFAULT_JOBS = 8;

export interface PipelineOptions extends RunOptions {
  /** How many files the whole run has, when it comes in several calls. */
  workload?: number;
  /** Once this is aborted, the results are of no use, and say that time ran out. */
  signal?: AbortSignal;
}

export interface Processed {
  examination: Examination;
  /** One for each subject. */
  simulations: Simulated[];
}

const compilers = new Map<Language, Pool<Job, Examination>>();
const sandboxes = new Pool<SandboxJob, SandboxResult>(assetPath("sandbox-worker.js"), {
  resourceLimits: { stackSizeMb: 64 },
});

function compilersOf(language: Language): Pool<Job, Examination> {
  const resourceLimits = { maxOldGenerationSizeMb: COMPILER_HEAP_MB, maxYoungGenerationSizeMb: 48, stackSizeMb: 16 };
  if (!compilers.has(language))
    compilers.set(language, new Pool(assetPath("compiler-worker.cjs"), { resourceLimits, workerData: language.name }));
  return compilers.get(language)!;
}

function lost(who: string, { failure, detail }: { failure: Failure; detail: string }, limits: Limits): Problem {
  const stopped = (what: string): string => `${who} took more than ${what}, and was stopped.`;
  switch (failure) {
    case "stalled":
      return { kind: "timeout", message: stopped(`${limits.stalledMs / 1000} seconds of processor time`) };
    case "timeout":
      return { kind: "timeout", message: stopped(`${limits.totalMs / 1000} seconds of processor time in all`) };
    case "memory":
      return { kind: "limit", message: stopped(`${COMPILER_HEAP_MB} MiB of memory`) };
    case "died":
      return { kind: "internal", message: `${who} failed, because its worker died: ${detail}` };
  }
}

function limitsOfRun(task: Task, seconds: number): Limits {
  const factor = task.do === "explore" && task.exhaustive ? EXHAUSTIVE_FACTOR : 1;
  const totalSeconds = TOTAL_FACTOR * Math.max(seconds, DEFAULT_TIMEOUT_SECONDS) * factor;
  return { stalledMs: seconds * 1000, totalMs: totalSeconds * 1000 };
}

async function simulate(
  { guestImage }: Language,
  input: Input,
  seconds: number,
  signal?: AbortSignal,
): Promise<Simulated> {
  const limits = limitsOfRun(input.task, seconds);
  if (signal?.aborted) return { problem: lost("Running the code", { failure: "timeout", detail: "" }, limits) };
  const outcome = await sandboxes.run([{ image: guestImage, input: JSON.stringify(input) }], limits, signal)[0]!;
  if (!("result" in outcome)) return { problem: lost("Running the code", outcome, limits) };
  const { result } = outcome;
  if (result.ended === "trapped")
    return { problem: { kind: "limit", message: `The code exhausted the sandbox: ${result.reason}.` } };
  const simulation = JSON.parse(result.output) as Simulation;
  if (result.pendingJobs) {
    simulation.problem ??= {
      kind: "async",
      message: "The code leaves work to a promise, which never runs in a driver. Make it synchronous.",
    };
  }
  return simulation;
}

/** The entry states from which the static rules found these faults, each once. */
function entriesOf(faults: StaticFault[]): EntryState[] {
  const entries = faults.flatMap(({ entry }) => entry ?? []);
  return [...new Map(entries.map((entry) => [`${entry.queue} ${entry.irql}`, entry])).values()];
}

/** A compiler that calls another program has a thread for each job, and each of those should get a batch. */
function batchSize({ filesPerBatch, isSelfContained }: Language, files: number, jobs: number): number {
  return isSelfContained ? filesPerBatch : Math.min(filesPerBatch, Math.ceil(files / jobs));
}

function inBatches(work: Work[], jobs: number): Work[][] {
  const batches: Work[][] = [];
  let chars = Infinity;
  for (const item of work) {
    const size = item.unit.sources.reduce((sum, { text }) => sum + text.length, 0);
    const last = batches.at(-1) ?? [];
    if (
      chars + size > BATCH_CHARS ||
      last.length >= batchSize(item.language, work.length, jobs) ||
      last[0]?.language !== item.language
    ) {
      batches.push([]);
      chars = 0;
    }
    batches.at(-1)!.push(item);
    chars += size;
  }
  return batches;
}

/** One promise for each unit. None rejects. */
export function runPipeline(work: Work[], task: Task, options: PipelineOptions): Promise<Processed>[] {
  if (work.length === 0) return [];
  const { workload = work.length, staticOnly = false, timeoutSeconds: seconds = DEFAULT_TIMEOUT_SECONDS } = options;
  const jobs = options.jobs ?? Math.min(availableParallelism(), MAX_DEFAULT_JOBS);
  for (const language of new Set(work.map((item) => item.language))) {
    // A compiler that calls another program mostly waits for it.
    const most = staticOnly || !language.isSelfContained ? jobs : Math.ceil(jobs / 2);
    compilersOf(language).prepare(Math.min(Math.ceil(workload / language.filesPerCompiler), most));
  }
  const engine = workload < FILES_FOR_INLINED_ENGINE ? "quickjs.wasm" : "quickjs-inlined.wasm";
  if (!staticOnly) sandboxes.prepare(Math.min(jobs, Math.ceil(workload / 4)), engine);
  const limits = { stalledMs: seconds * 1000, totalMs: Infinity };
  const examined = inBatches(work, jobs).flatMap((batch) =>
    compilersOf(batch[0]!.language).run(
      batch.map(({ unit }) => ({ unit, staticOnly })),
      limits,
      options.signal,
    ),
  );
  return examined.map(async (pending, i): Promise<Processed> => {
    const outcome = await pending;
    const examination: Examination =
      "result" in outcome
        ? outcome.result
        : { problem: lost("Compiling the file", outcome, limits), faults: [], subjects: [], suppressions: [] };
    const { program, subjects } = examination;
    const simulations = subjects.map(
      async ({ runnable, faults }) =>
        program &&
        runnable &&
        simulate(
          work[i]!.language,
          { executable: program.executable, subject: runnable, task, entries: entriesOf(faults) },
          seconds,
          options.signal,
        ),
    );
    return { examination, simulations: await Promise.all(simulations) };
  });
}
