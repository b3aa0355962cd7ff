// The way into the static analysis of C: symbolic execution of one handler, from each entry state and along each route
// that src/paths asks for. The result is the events of every path, for the rules to read.
//
// Nothing is approximated. A value is exact or is a guess, and a construct that is not modelled ends the path.
// To follow it, read values.ts, then interpreter.ts, which runs the code, and execution.ts, which holds what it knows.
import { walkPaths, walkUnknownContext, type Walk } from "../../paths/entries.js";
import { present } from "../../results/assert.js";
import type { PathSet } from "../../results/events.js";
import type { Place } from "../../results/faults.js";
import type { Handler } from "../read/handlers.js";
import type { Program } from "../read/program.js";
import { enterStandardContext, enterUnknownContext } from "./entry-state.js";
import { Execution, type Subject } from "./execution.js";
import { Interpreter } from "./interpreter.js";
import { cannotJudge } from "./outside.js";
import { reachableAfterReturn } from "./reachability.js";
import { Solver } from "./solver.js";
import { Keys } from "./unknowns.js";
import { valueOf } from "./values.js";

/** Outside code may have forwarded. That gives no call-out, since it is not known which locks were held then. */
function creditForward({ pathState, forwarder }: Execution, { kind }: Handler, at: Place): void {
  const { path } = pathState;
  if (!forwarder || path.events.some(({ type }) => type === "forward")) return;
  const what = kind === "filter" ? "Whether the cancel is passed down" : "What is done with the cancel";
  pathState.leaveUnjudged(forwarder.at, cannotJudge(what, "CancelId", forwarder.name));
  path.events.push({ type: "forward", at, args: [at, at], rightHandle: true, rightId: undefined, within: [] });
}

function runHandler(execution: Execution, handler: Handler, at: Place): void {
  const { name, linkName } = handler;
  const { program, pathState, context, ids } = execution;
  const fn = present(program.functions.get(linkName), "a handler has been compiled");
  const run = (): void => {
    new Interpreter(execution).run(fn, [context, valueOf(ids.cancelId)]);
    creditForward(execution, handler, at);
  };
  const limits = program.limits.get(linkName);
  if (limits?.isPageable) pathState.processor.callHelper(name, limits, at, run);
  else run();
}

/** In an unknown context, a match is lost if it was not given back and the driver can no longer reach it. */
function noteLostMatches(execution: Execution): void {
  const { pathState, lists, restsOnNumbers } = execution;
  const exit = present(pathState.path.exit, "the handler has returned");
  const reachable = reachableAfterReturn(execution);
  const matches = lists.all.filter(({ tracked }) => tracked.match === "yes");
  const lost = matches.filter(({ tracked, address }) => !tracked.gone && !reachable.has(address.unknown));
  exit.matchesTaken = lost.length;
  const gaveOneBack = matches.some(({ tracked }) => tracked.gone);
  if (gaveOneBack && !restsOnNumbers) exit.matchLostAt = lost[0]?.idReadAt;
}

/** @param at the handler's name. */
export function analyse(program: Program, handler: Handler, at: Place, isLone: boolean): PathSet[] {
  const subject: Subject = { program, at, isLone, keys: new Keys(), solver: new Solver() };
  const walk: Walk = (pathState, route) => {
    const execution = new Execution(subject, pathState, route);
    if (isLone) enterStandardContext(execution);
    else enterUnknownContext(execution, handler.name);
    // No send path has run, so none can have lost a list.
    const isKept = (): boolean => true;
    pathState.cancel(isKept, () => runHandler(execution, handler, at));
    if (!isLone) noteLostMatches(execution);
  };
  if (isLone) return walkPaths("lone", program.shimLevels, walk);
  return walkUnknownContext(program.shimLevels, walk);
}
