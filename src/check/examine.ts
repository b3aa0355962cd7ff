// The compiler's side of the pipeline: parse, find the handlers, type-check, apply the static rules, emit.
import path from "node:path";
import { ts } from "ts-morph";
import type { Target } from "../analysis/paths.js";
import { findSuppressions } from "../load/comments.js";
import { syntaxError, typeErrors, unresolvedImports, type Diagnostic } from "../load/diagnostics.js";
import type { Handler } from "../load/handlers.js";
import { MAX_HANDLERS, MAX_NESTING } from "../load/limits.js";
import { placeOf, type Parsed } from "../load/parsed.js";
import { Workspace } from "../load/project.js";
import { findSubjects, importClosure, type Subjects } from "../load/subjects.js";
import { FORWARD, ROLE_TYPE, Symbols } from "../load/symbols.js";
import { hasModifier } from "../load/syntax.js";
import { SHIM } from "../load/units.js";
import type { FaultKind } from "../results/faults.js";
import type { Examination, Job, StaticFault } from "./examination.js";
import { makeRunnable } from "./runnable.js";
import { applyStaticRules, entryValue } from "./static-rules.js";

type Refused = NonNullable<Examination["problem"]>;

const TOO_DEEP: Refused = {
  kind: "limit",
  message: `The code or its types are nested more than ${MAX_NESTING} levels deep.`,
};

function refuse(problem: Refused, faults: StaticFault[] = []): Examination {
  return { problem, faults, subjects: [], suppressions: [] };
}

function faultsOf(kind: FaultKind, diagnostics: Diagnostic[]): StaticFault[] {
  return diagnostics.map(({ place, text }) => ({ kind, at: place, facts: { detail: text } }));
}

/** Whatever keeps these files from being compiled. */
function checkReadable(workspace: Workspace, files: Parsed[]): Examination | undefined {
  const unreadable = files.find(({ source }) => source.problem)?.source.problem;
  if (unreadable) return refuse(unreadable);
  const syntax = syntaxError(workspace, files);
  return (
    syntax && refuse({ kind: "syntax", message: "The code has a syntax error." }, faultsOf("syntax-error", [syntax]))
  );
}

function checkImports(unresolved: Diagnostic[]): Examination | undefined {
  if (unresolved.length === 0) return undefined;
  return refuse(
    { kind: "import", message: "An import cannot be resolved." },
    faultsOf("unresolved-import", unresolved.slice(0, 20)),
  );
}

function checkRunnable({ files }: Subjects, handlers: Handler[]): Examination | undefined {
  if (handlers.length > MAX_HANDLERS)
    return refuse({ kind: "limit", message: `The file has more than ${MAX_HANDLERS} handlers.` });
  const deferred = handlers.find(({ fn }) => fn && (fn.asteriskToken || hasModifier(fn, ts.SyntaxKind.AsyncKeyword)));
  if (deferred) {
    const what = deferred.fn!.asteriskToken ? "a generator" : "async";
    const message = `${deferred.name} is ${what}, but NDIS cannot wait for a handler. Make it an ordinary synchronous function.`;
    return refuse({ kind: "async", message, at: placeOf(deferred.nameNode) });
  }
  const dynamic = files.find((file) => file.dynamicImport)?.dynamicImport;
  return (
    dynamic &&
    refuse({ kind: "import", message: "A driver cannot use import(). Use an import statement.", at: placeOf(dynamic) })
  );
}

function strandedProblem({ stranded: [handler], filter }: Subjects): Refused | undefined {
  if (!handler) return undefined;
  const cure = filter
    ? "DriverEntry does not register it. Make it the CancelSendNetBufferListsHandler."
    : "there is no DriverEntry. Export one that registers the filter, from this file or from one in its folder that imports it; or use the standard context, FILTER_MODULE.";
  return {
    kind: "setup",
    message: `${handler.name} has a context type of its own, and cannot be run: ${cure}`,
    at: placeOf(handler.nameNode),
  };
}

function examineOne(workspace: Workspace, { unit, staticOnly }: Job, parsed: Map<string, Parsed>): Examination {
  const entry = parsed.get(unit.entry)!;
  const ownFiles = importClosure(entry, parsed);
  const nothing: Examination = { faults: [], subjects: [], suppressions: [] };
  const unreadable = checkReadable(workspace, ownFiles);
  if (unreadable) return unreadable;
  const namesShim = ({ specifiers, identifiers }: Parsed): boolean =>
    specifiers.some(({ text }) => text.startsWith("ndis-check/")) ||
    identifiers.has(ROLE_TYPE) ||
    identifiers.has(FORWARD);
  if (!ownFiles.some(namesShim)) return nothing;

  const symbols = new Symbols(workspace.program().getTypeChecker(), workspace.shim);
  const found = findSubjects(unit, parsed, symbols);
  const { files, lone, filter, stranded } = found;
  const handlers = [...(filter?.handlers ?? []), ...lone, ...stranded];
  if (handlers.length === 0 && !filter) {
    // A test or a tool may import packages beside the shim. Anything else that is missing may be hiding a handler.
    const usesShim = ownFiles.some(({ specifiers }) => specifiers.some(({ text }) => text === SHIM));
    const suspect = unresolvedImports(files).filter(
      ({ text }) => !usesShim || text.startsWith(".") || text.startsWith("ndis-check/"),
    );
    const mayHide =
      entry.identifiers.has(ROLE_TYPE) || entry.identifiers.has("DriverEntry") || /cancel/i.test(entry.source.text);
    return (mayHide ? checkImports(suspect) : undefined) ?? unnamedRole(workspace, entry) ?? nothing;
  }
  const refusal =
    checkReadable(workspace, files) ?? checkImports(unresolvedImports(files)) ?? checkRunnable(found, handlers);
  if (refusal) return refusal;

  const common = { files, shimLevels: workspace.shimLevels, handlers: new Set(handlers.map(({ end }) => end)) };
  const targets = lone.map(({ value }): Target => ({ ...common, kind: "lone", file: entry, value }));
  const subjects = lone.map((handler, i) => applyStaticRules([handler], undefined, targets[i], symbols));
  if (filter) {
    targets.unshift({ ...common, kind: "filter", file: filter.driver.file, value: entryValue(filter.driver) });
    subjects.unshift(applyStaticRules(filter.handlers, filter.driver, targets[0], symbols));
  }
  subjects.push(...stranded.map((handler) => applyStaticRules([handler], undefined, undefined, symbols)));
  const examination: Examination = {
    problem: strandedProblem(found),
    faults: faultsOf("type-error", typeErrors(workspace, files)),
    subjects,
    suppressions: files.flatMap(findSuppressions),
  };
  if (staticOnly || targets.length === 0) return examination;
  const runnable = makeRunnable(workspace, files, targets, examination.faults.length > 0);
  runnable.subjects.forEach((subject, i) => (subjects[i]!.runnable = subject));
  return { ...examination, program: runnable.program };
}

/** A file that uses the role type without importing it has a handler that the compiler cannot recognise. */
function unnamedRole(workspace: Workspace, entry: Parsed): Examination | undefined {
  if (!entry.identifiers.has(ROLE_TYPE)) return undefined;
  const errors = typeErrors(workspace, [entry]).filter(({ text }) => text.includes(`Cannot find name '${ROLE_TYPE}'`));
  const message = `${path.posix.basename(entry.source.path)} uses the role type without importing it from "${SHIM}".`;
  return errors.length > 0 ? refuse({ kind: "import", message }, faultsOf("type-error", errors)) : undefined;
}

function failure(error: unknown): Examination {
  if (error instanceof RangeError && error.message.includes("call stack")) return refuse(TOO_DEEP);
  return refuse({
    kind: "internal",
    message: `The checker failed on this file: ${error instanceof Error ? error.message : String(error)}`,
  });
}

export interface Progress {
  /** Work on this job begins or resumes. If the thread dies now, this job is to blame. */
  begin(index: number): void;
  done(index: number, result: Examination): void;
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
