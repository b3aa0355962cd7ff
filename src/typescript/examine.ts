// Examines one file: find the handlers, type-check, apply the static rules, emit.
import path from "node:path";
import { ts } from "ts-morph";
import type { Examination, Job, StaticFault } from "../results/examination.js";
import type { FaultKind } from "../results/faults.js";
import type { Target } from "./analysis/scenes.js";
import { makeRunnable } from "./emit/runnable.js";
import { findSuppressions } from "./load/comments.js";
import { syntaxError, typeErrors, unresolvedImports, type Diagnostic } from "./load/diagnostics.js";
import type { Handler } from "./load/handlers.js";
import { MAX_HANDLERS } from "./load/limits.js";
import { placeOf, type Parsed } from "./load/parsed.js";
import type { Workspace } from "./load/project.js";
import { findSubjects, importClosure, type Subjects } from "./load/subjects.js";
import { FORWARD, ROLE_TYPE, Symbols } from "./load/symbols.js";
import { hasModifier } from "./load/syntax.js";
import { SHIM, type ModuleUnit } from "./load/units.js";
import { applyStaticRules, entryValue } from "./subject.js";

export type Refused = NonNullable<Examination["problem"]>;

export function refuse(problem: Refused, faults: StaticFault[] = []): Examination {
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

export function examineOne(workspace: Workspace, { unit, staticOnly }: Job, parsed: Map<string, Parsed>): Examination {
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
