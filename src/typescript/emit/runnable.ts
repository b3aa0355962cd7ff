// Prepares the subjects of a file for the simulator.
import { ts } from "ts-morph";
import type { Examination } from "../../results/examination.js";
import type { Site } from "../../results/program.js";
import type { Subject } from "../../results/simulation.js";
import type { Target } from "../analysis/analyse.js";
import { placeOf, type Parsed } from "../load/parsed.js";
import type { Workspace } from "../load/project.js";
import { FORWARD } from "../load/symbols.js";
import { nameNodeOf, some } from "../load/syntax.js";
import { SHIM } from "../load/units.js";
import { mayCount } from "./counting.js";
import { emit, unusedName } from "./emit.js";
import type { Plan } from "./plan.js";
import { mayKeepState } from "./state.js";

export function makeRunnable(
  workspace: Workspace,
  files: Parsed[],
  targets: Target[],
  { hasTypeErrors, keeping }: { hasTypeErrors: boolean; keeping: ReadonlySet<ts.Node> },
): { program: Examination["program"]; subjects: Subject[] } {
  const handlers = new Set(targets.flatMap((target) => [...target.handlers]));
  const annotated = files.flatMap((file) => [...file.annotated]).filter(([fn]) => !handlers.has(fn));
  const sites: Site[] = annotated.map(([fn]) => placeOf(nameNodeOf(fn) ?? fn));
  const helpers = annotated.map(([fn, range], site) => ({
    ...range,
    site,
    name: nameNodeOf(fn)?.getText() ?? "The helper",
  }));
  const plan: Plan = {
    probeName: unusedName(files),
    namesMayBeMissing: hasTypeErrors || files.some(({ source }) => /\bdeclare\b|@ts-/.test(source.text)),
    watchesMemory: targets.some(({ kind }) => kind === "filter"),
    checker: workspace.program().getTypeChecker(),
    sites,
    branches: [],
    comparisons: 0,
    captures: new Map(targets.map(({ value }, index) => [value, index])),
    keeping,
    marked: new Map(annotated.map(([fn], index) => [fn, index])),
    watchesReturn: (statement, fn) =>
      handlers.has(fn) ||
      some(fn, (node) => ts.isIdentifier(node) && node.text === FORWARD && node.pos > statement.pos),
  };
  const executable = emit(workspace.program(), files, [...new Set(targets.map(({ file }) => file))], SHIM, plan);
  const stateful = mayKeepState(files, plan.checker, workspace.shim);
  const cannotCount = !stateful && !mayCount(files, plan.checker, workspace.shim);
  const subjects = targets.map(({ kind }, entry): Subject => ({
    kind,
    entry,
    stateful,
    cannotCount,
    // The shim's locks keep the level that they save to themselves.
    seesSavedLevel: false,
    mayNotStart: false,
    comparisons: plan.comparisons,
    shimLevels: workspace.shimLevels,
    helpers,
  }));
  return { program: { executable, sites, branches: plan.branches }, subjects };
}
