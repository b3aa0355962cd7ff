// The bundle for C. It examines one file after another, and keeps one that breaks it from its neighbours.

import { createContext, runInContext } from "node:vm";
import { isMainThread } from "node:worker_threads";
import type { Examination, Job } from "../results/examination.js";
import type { Progress } from "../results/language.js";
import type { BuildSettings, Sources, Unit } from "../results/sources.js";
import type { Problem } from "../results/types.js";
import { Copies } from "./clang/copies.js";
import { locateClang, type Installed } from "./clang/locate.js";
import { Stopped } from "./clang/process.js";
import { Clang, removeLeftovers } from "./clang/run.js";
import { runTogether } from "./clang/together.js";
import { examineDriver } from "./examine.js";
import { gatherDriver, type DriverUnit } from "./find/driver.js";
import { GATHER_SECONDS } from "./limits.js";
import { MainFile } from "./read/main-file.js";
import { Unreadable } from "./read/refusals.js";
import { hasCppName } from "./text/cpp.js";
import { cppSignOf, isCpp, lacksClang } from "./unread.js";

export { starter } from "./starter.js";

if (isMainThread) process.on("exit", removeLeftovers);

const timed = createContext({ work: (): unknown => undefined });

function ourFault(error: unknown): Problem {
  const cause = error instanceof Error ? error.message : String(error);
  return { kind: "internal", message: `The checker failed on this file: ${cause}` };
}

/** A busy machine gives a thread no less than this share of the time that passes. */
const LEAST_SHARE = 1 / 32;

function processorSeconds(since: NodeJS.CpuUsage): number {
  const { user, system } = process.cpuUsage(since);
  return (user + system) / 1e6;
}

/**
 * This runs on the caller's thread, so it has a limit of its own for text that is made to be slow. Node can break it
 * off only by the wall clock. If that was for want of a processor, it begins again with longer.
 */
export function gather(entry: string, sources: Sources, settings: BuildSettings): Unit | Problem | undefined {
  timed.work = (): unknown => gatherDriver(entry, sources, settings);
  for (let seconds = GATHER_SECONDS; seconds <= GATHER_SECONDS / LEAST_SHARE; seconds *= 2) {
    const start = process.cpuUsage();
    try {
      return runInContext("work()", timed, { timeout: seconds * 1000 }) as ReturnType<typeof gatherDriver>;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") return ourFault(error);
    }
    // Even an idle machine takes a little of the time.
    if (processorSeconds(start) > 0.9 * GATHER_SECONDS) break;
  }
  const message = `Finding the driver's files took more than ${GATHER_SECONDS} seconds, and was stopped.`;
  return { kind: "timeout", message };
}

let installed: Installed | string | undefined;

function installedClang(): Installed | string {
  installed ??= locateClang();
  return installed;
}

export function clangRelease(): string {
  return JSON.stringify(installedClang());
}

function refuse(kind: Problem["kind"], message: string): Examination {
  return new Unreadable({ kind, message }).examination;
}

/** A file with C++'s extension that does not compile as C is taken for C++. */
function whyUnreadable(unit: DriverUnit, { examination }: Unreadable): Examination {
  const [fault] = examination.faults;
  const isForeign = hasCppName(unit.entry) && fault?.kind === "compile-error";
  return isForeign ? isCpp(unit, fault.diagnostic) : examination;
}

/** Does Clang's work at once on all the units in which nothing is guessed, since it is known beforehand. */
function prepare(jobs: Job[], program: string, clangs: Map<DriverUnit, Clang>, progress: Progress): void {
  try {
    for (const [index, job] of jobs.entries()) {
      const unit = job.unit as DriverUnit;
      if (!unit.isStrict) continue;
      progress.begin(index);
      const clang = new Clang(program);
      clangs.set(unit, clang);
      new MainFile(unit.compiled[0]!, unit, clang, new Copies(unit.sources, clang));
    }
    runTogether([...clangs.values()], "preprocess");
    runTogether([...clangs.values()], "compile-whole");
  } catch {
    // The same happens again to the unit that it belongs to, and is reported there.
  }
}

/** @param clangs those that have been started, by unit. */
function examineJob(job: Job, clangs: Map<DriverUnit, Clang>): Examination {
  const unit = job.unit as DriverUnit;
  const sign = hasCppName(unit.entry) ? cppSignOf(unit) : undefined;
  if (sign) return isCpp(unit, sign);
  const found = installedClang();
  if (typeof found === "string") return lacksClang(unit, found);
  try {
    const clang = clangs.get(unit) ?? new Clang(found.program);
    clangs.set(unit, clang);
    return examineDriver(unit, clang, job.staticOnly);
  } catch (error) {
    if (error instanceof Unreadable) return whyUnreadable(unit, error);
    if (error instanceof Stopped) return refuse(error.kind, error.message);
    return new Unreadable(ourFault(error)).examination;
  }
}

export function examine(jobs: Job[], progress: Progress): void {
  const found = installedClang();
  const clangs = new Map<DriverUnit, Clang>();
  if (typeof found !== "string") prepare(jobs, found.program, clangs, progress);
  jobs.forEach((job, index) => {
    progress.begin(index);
    const examination = examineJob(job, clangs);
    clangs.get(job.unit as DriverUnit)?.close();
    progress.done(index, examination);
  });
}
