// Examines one file: find the handlers, type-check, apply the static rules, emit.
import { ts } from "ts-morph";
import type { Examination, Job, StaticFault } from "../results/examination.js";
import type { Target } from "./analysis/analyse.js";
import { makeRunnable } from "./emit/runnable.js";
import { asIfFixed, findSlips } from "./fix/slips.js";
import { findSuppressions } from "./load/comments.js";
import { syntaxError, typeErrors, unresolvedImports, type Diagnostic } from "./load/diagnostics.js";
import { explainSyntaxError, foreignText } from "./load/habits.js";
import type { Handler } from "./load/handlers.js";
import { keepingNodes } from "./load/keeping.js";
import { MAX_HANDLERS, MAX_TYPE_ERRORS } from "./load/limits.js";
import { placeOf, type Parsed } from "./load/parsed.js";
import type { Workspace } from "./load/project.js";
import { findSubjects, importClosure, type Subjects } from "./load/subjects.js";
import { FORWARD, GETTER, ROLE_TYPE, Symbols } from "./load/symbols.js";
import { hasModifier } from "./load/syntax.js";
import { SHIM, type ModuleUnit } from "./load/units.js";
import { applyStaticRules, entryValue, registeredFunction } from "./subject.js";

export type Refused = NonNullable<Examination["problem"]>;

export function refuse(problem: Refused, faults: StaticFault[] = []): Examination {
  return { problem, faults, subjects: [], suppressions: [] };
}

/** Whatever keeps these files from being compiled. */
function checkReadable(workspace: Workspace, files: Parsed[]): Examination | undefined {
  const unreadable = files.find(({ source }) => source.problem)?.source.problem;
  if (unreadable) return refuse(unreadable);
  for (const file of files) {
    const error = syntaxError(workspace, file);
    const fault = foreignText(file) ?? (error && explainSyntaxError(file, error));
    if (fault) return refuse({ kind: "syntax", message: "The code has a syntax error." }, [fault]);
  }
  return undefined;
}

/** The slips of these files, and the job in which they are fixed. */
export interface Slipped {
  slips: StaticFault[];
  fixed: Job;
}

function checkSlips(workspace: Workspace, files: Parsed[], job: Job): Slipped | undefined {
  const found = new Map(
    files.map((file) => [file.source.path, findSlips(workspace, file, typeErrors(workspace, file))]),
  );
  const slips = [...found.values()].flat().map(({ fault }) => fault);
  if (slips.length === 0) return undefined;
  const sources = job.unit.sources.map((source) => ({
    ...source,
    text: asIfFixed(source.text, found.get(source.path) ?? []),
  }));
  return { slips, fixed: { ...job, unit: { ...job.unit, sources } } };
}

/** Names by which a file is known to be a handler's, even if it has lost its import. */
function hasSigns(identifiers: Set<string>): boolean {
  return [ROLE_TYPE, FORWARD, GETTER, "NdisFRegisterFilterDriver"].some((name) => identifiers.has(name));
}

function checkImports(unresolved: Diagnostic[]): Examination | undefined {
  if (unresolved.length === 0) return undefined;
  return refuse(
    { kind: "import", message: "An import cannot be resolved." },
    unresolved.slice(0, 20).map(({ place, text }) => ({ kind: "unresolved-import", specifier: text, at: place })),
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

/** @param stopsAtSlips gives the slips, if there are any, so that the code can be examined without them. */
export function examineOne(
  workspace: Workspace,
  job: Job,
  parsed: Map<string, Parsed>,
  stopsAtSlips: boolean,
): Examination | Slipped {
  const { unit, staticOnly } = job;
  const entry = parsed.get(unit.entry)!;
  const ownFiles = importClosure(entry, parsed);
  const nothing: Examination = { faults: [], subjects: [], suppressions: [] };
  const unreadable = checkReadable(workspace, ownFiles);
  if (unreadable) return unreadable;
  const namesShim = ({ specifiers, identifiers }: Parsed): boolean =>
    specifiers.some(({ text }) => text.startsWith("ndis-check/")) || hasSigns(identifiers);
  if (!ownFiles.some(namesShim)) return nothing;

  const symbols = new Symbols(workspace.program().getTypeChecker(), workspace.shim);
  const found = findSubjects(unit as ModuleUnit, parsed, symbols);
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
    const mayLackImport = stopsAtSlips && hasSigns(entry.identifiers);
    return (
      (mayHide ? checkImports(suspect) : undefined) ??
      (mayLackImport ? checkSlips(workspace, ownFiles, job) : undefined) ??
      nothing
    );
  }
  const refusal =
    checkReadable(workspace, files) ?? checkImports(unresolvedImports(files)) ?? checkRunnable(found, handlers);
  if (refusal) return refusal;
  const slipped = stopsAtSlips ? checkSlips(workspace, files, job) : undefined;
  if (slipped) return slipped;

  const common = { files, shimLevels: workspace.shimLevels, handlers: new Set(handlers.map(({ end }) => end)) };
  const targets = lone.map(({ value }): Target => ({ ...common, kind: "lone", file: entry, value }));
  const subjects = lone.map((handler, i) => applyStaticRules([handler], undefined, targets[i], symbols));
  if (filter) {
    targets.unshift({ ...common, kind: "filter", file: filter.driver.file, value: entryValue(filter.driver) });
    subjects.unshift(applyStaticRules(filter.handlers, filter.driver, targets[0], symbols));
  }
  subjects.push(...stranded.map((handler) => applyStaticRules([handler], undefined, undefined, symbols)));
  const diagnostics = files.flatMap((file) => typeErrors(workspace, file)).slice(0, MAX_TYPE_ERRORS);
  const examination: Examination = {
    problem: strandedProblem(found),
    faults: diagnostics.map(({ place, text }) => ({ kind: "type-error", diagnostic: text, at: place })),
    subjects,
    suppressions: files.flatMap(findSuppressions),
  };
  if (staticOnly || targets.length === 0) return examination;
  const send = filter && !subjects[0]!.hasQueueCode ? registeredFunction(filter.driver, "send", symbols) : undefined;
  const keeping = send ? keepingNodes(send, symbols) : new Set<ts.Node>();
  if (keeping.size > 0) subjects[0]!.mayKeepSends = true;
  const runnable = makeRunnable(workspace, files, targets, { hasTypeErrors: examination.faults.length > 0, keeping });
  runnable.subjects.forEach((subject, i) => (subjects[i]!.runnable = subject));
  return { ...examination, program: runnable.program };
}
