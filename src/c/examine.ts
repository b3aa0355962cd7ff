// Examines one file: read its driver, apply the static rules, emit.
import { basename } from "node:path/posix";
import { observe } from "../../rules/index.js";
import type { Path, PathSet } from "../results/events.js";
import type { Examination, ExaminedSubject, StaticFault, Suppression } from "../results/examination.js";
import type { Obstacle, Place } from "../results/faults.js";
import type { Subject } from "../results/simulation.js";
import type { Source } from "../results/sources.js";
import { suppressionIn } from "../results/suppression.js";
import { analyse } from "./analysis/analyse.js";
import type { Clang } from "./clang/run.js";
import { makeRunnable } from "./emit/runnable.js";
import type { DriverUnit } from "./find/driver.js";
import { missingInclude, planFix } from "./fix.js";
import { instructionsOf, reachedFrom } from "./ir/calls.js";
import { calleeOf, UNREACHABLE, type Instruction, type Of } from "./ir/form.js";
import { keepingInstructions } from "./keeping.js";
import type { Handler } from "./read/handlers.js";
import { readProgram, type Program } from "./read/program.js";
import { anchorsOf } from "./text/anchors.js";
import { GETTER } from "./text/roles.js";
import { commentsOf } from "./text/tokens.js";

const COMPLETING = ["NdisFSendNetBufferListsComplete", "NdisMSendNetBufferListsComplete"];

function nameOf({ name, definition }: Handler, { places, positionOf }: Program): Place {
  return places.nameFrom(positionOf(definition.fn!.at), name, 400);
}

function applyRules(handler: Handler, kind: ExaminedSubject["kind"], program: Program, sets: PathSet[]): StaticFault[] {
  const { places, positionOf } = program;
  const at = nameOf(handler, program);
  const tags = handler.tags.map((tag) => ({
    ...tag,
    at: places.matchFrom(positionOf(tag), /(?:_IRQL_requires|__drv_\w+IRQL|_Use_decl)\w*(?:\s*\([^)]*\))?/),
  }));
  return observe({ name: handler.name, at, kind, hasRole: handler.hasRole, tags, sets }).map(
    ({ fixKind, ...found }) => ({
      ...found,
      fix: fixKind && planFix(fixKind, { at: found.at, name: at, handler, isLone: kind === "lone", places }),
    }),
  );
}

/** What the static rules left unjudged, or could not follow to its end. */
function unfollowedIn(paths: Path[], { places }: Program): Obstacle | undefined {
  const where = ({ file, start }: Place): string => `${basename(file)}:${places.lineOf({ file, offset: start })}`;
  const unjudged = paths.find((path) => path.unjudged)?.unjudged;
  if (unjudged) return { cause: "outside", explanation: `${unjudged.words}, at ${where(unjudged.at)}.` };
  const unfinished = paths.find(({ exit }) => !exit);
  if (!unfinished) return undefined;
  const last = unfinished.story?.at(-1);
  const beyond = last
    ? `a path beyond ${where(last.at)}, where it ${last.text.replace(/^NDIS calls .*/, "begins")}`
    : "every path";
  return { cause: "path", explanation: `It was not run, and the static rules could not follow ${beyond}.` };
}

function codeReached(handlers: Handler[], program: Program): Instruction[] {
  const reached = reachedFrom(
    handlers.map(({ linkName }) => linkName),
    program,
  );
  return [...reached].flatMap((name) =>
    program.functions.has(name) ? instructionsOf(program.functions.get(name)!) : [],
  );
}

function subjectOf(
  kind: ExaminedSubject["kind"],
  handlers: Handler[],
  program: Program,
  walks = true,
): ExaminedSubject {
  const named = handlers.map((handler) => ({ name: handler.name, at: nameOf(handler, program) }));
  const isQueueCode = (instruction: Instruction): boolean => {
    const callee = calleeOf(instruction) ?? "";
    return (
      callee === GETTER ||
      COMPLETING.includes(callee) ||
      (instruction.op === "load" && instruction.field === "CancelId")
    );
  };
  const walked = handlers.map((handler) => ({
    handler,
    sets: walks ? analyse(program, handler, nameOf(handler, program), kind === "lone") : [],
  }));
  return {
    kind,
    handlers: named,
    anchors: anchorsOf(named[0]?.at, kind === "filter" ? program.sources : [], program.places),
    faults: walked.flatMap(({ handler, sets }) => applyRules(handler, kind, program, sets)),
    unfollowed: unfollowedIn(
      walked.flatMap(({ sets }) => sets.flat()),
      program,
    ),
    hasQueueCode: kind !== "lone" && codeReached(handlers, program).some(isQueueCode),
  };
}

/** The first thing in the handlers or their helpers that no simulator can run. */
function unrunnableIn(handlers: Handler[], program: Program): Of<"unsupported"> | undefined {
  return codeReached(handlers, program).find(
    (found): found is Of<"unsupported"> => found.op === "unsupported" && found.what !== UNREACHABLE,
  );
}

function whyNotRun({ kind }: ExaminedSubject, handlers: Handler[], program: Program): Obstacle | undefined {
  if (kind === "miniport") return { cause: "miniport" };
  if (kind === "filter" && !program.starts) return { cause: "no-entry" };
  if (program.guessedSize)
    return {
      cause: "size",
      explanation: `The size of something depends on ${program.guessedSize}, which nothing defines.`,
    };
  const odd = unrunnableIn(handlers, program);
  return (
    odd && { cause: "unknown", isCutShort: false, explanation: `It has ${odd.what}, which the checker cannot run.` }
  );
}

function problemOf(stranded: Handler | undefined, lone: Handler[], program: Program): Examination["problem"] {
  const odd = unrunnableIn(lone, program);
  if (odd)
    return {
      kind: "unsupported",
      message: `The handler has ${odd.what}, which the checker cannot run.`,
      at: odd.at && program.places.site(odd.at),
    };
  return (
    stranded && {
      kind: "setup",
      message: `${stranded.name} has a context type of its own, and cannot be run: there is no DriverEntry. Define one that registers the filter, in this file or in its folder; or use the standard context, FILTER_MODULE.`,
      at: nameOf(stranded, program),
    }
  );
}

function findSuppressions({ path: file, text }: Source): Suppression[] {
  if (!text.includes("ndis-check-disable")) return [];
  return commentsOf(text).flatMap(
    ({ start, end, text: comment }) => suppressionIn(comment, { file, start, end }) ?? [],
  );
}

/** @throws Unreadable and Stopped. */
export function examineDriver(unit: DriverUnit, clang: Clang, staticOnly: boolean): Examination {
  const program = readProgram(unit, clang, staticOnly);
  if (!program) return { faults: [], subjects: [], suppressions: [] };
  const filters = program.handlers.filter(({ kind }) => kind === "filter");
  const lone = unit.isLone ? filters.filter(({ hasOwnContext }) => !hasOwnContext) : [];
  const stranded = unit.isLone ? filters.filter(({ hasOwnContext }) => hasOwnContext) : [];
  const groups: [ExaminedSubject["kind"], Handler[]][] = [
    ...lone.map((handler): (typeof groups)[number] => ["lone", [handler]]),
    ...program.handlers
      .filter(({ kind }) => kind === "miniport")
      .map((handler): (typeof groups)[number] => ["miniport", [handler]]),
  ];
  if (!unit.isLone && (filters.length > 0 || program.starts)) groups.push(["filter", filters]);
  const subjects = groups.map(([kind, handlers]) => subjectOf(kind, handlers, program));
  const examination: Examination = {
    problem: problemOf(stranded[0], lone, program),
    faults: unit.lacksHeader ? [missingInclude(program.places.source(unit.entry))] : [],
    subjects: [...subjects, ...stranded.map((handler) => subjectOf("lone", [handler], program, false))],
    suppressions: program.sources.flatMap(findSuppressions),
    guesses: program.guesses,
    alternatives: program.alternatives,
  };
  if (staticOnly) return examination;
  const queueless = subjects.find(({ kind, hasQueueCode }) => kind === "filter" && !hasQueueCode);
  const keeping = queueless ? keepingInstructions(program) : new Set<Instruction>();
  if (queueless) queueless.mayKeepSends = keeping.size > 0;
  const entries = subjects.flatMap((subject, i) => {
    const [, handlers] = groups[i]!;
    subject.unrunnable = whyNotRun(subject, handlers, program);
    return subject.unrunnable
      ? []
      : [
          {
            subject,
            kind: subject.kind as Subject["kind"],
            name: subject.kind === "lone" ? handlers[0]!.linkName : "DriverEntry",
          },
        ];
  });
  if (entries.length === 0) return examination;
  const runnable = makeRunnable(program, entries, keeping);
  entries.forEach(({ subject }, i) => (subject.runnable = runnable.subjects[i]));
  return { ...examination, program: runnable.program };
}
