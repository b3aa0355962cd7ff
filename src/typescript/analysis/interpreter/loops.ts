// Loops, which are unrolled turn by turn until they end or the path's budget does. `for…in` ends the path.
import { ts } from "ts-morph";
import { giveUp } from "../../../paths/route.js";
import { iterate } from "../runtime/iteration.js";
import type { Value } from "../values.js";
import type { Walker } from "../walker.js";
import { referTo } from "./assignments.js";
import { evaluate, evaluateCondition } from "./expressions.js";
import { layoutOfLoop } from "./hoisting.js";
import { afterBreak, continues, type Completion } from "./jumps.js";
import { bindingOf, bindPattern, declareVariables } from "./patterns.js";
import type { Scope } from "./scope.js";
import { run } from "./statements.js";

export function runWhile(walker: Walker, loop: ts.WhileStatement, scope: Scope): Completion {
  while (evaluateCondition(walker, loop.expression, scope)) {
    const completion = run(walker, loop.statement, scope);
    if (!continues(loop, completion)) return afterBreak(completion);
  }
  return undefined;
}

export function runDo(walker: Walker, loop: ts.DoStatement, scope: Scope): Completion {
  do {
    const completion = run(walker, loop.statement, scope);
    if (!continues(loop, completion)) return afterBreak(completion);
  } while (evaluateCondition(walker, loop.expression, scope));
  return undefined;
}

/** In `for (let i = 0; ; i++)`, the initialiser and each turn have an `i` of their own for closures to keep. */
export function runFor(walker: Walker, loop: ts.ForStatement, outer: Scope): Completion {
  const { initializer, condition, incrementor } = loop;
  const first = outer.inner(layoutOfLoop(loop));
  if (initializer && ts.isVariableDeclarationList(initializer)) declareVariables(walker, initializer, first);
  else if (initializer) evaluate(walker, initializer, first);

  const nextTurn = (scope: Scope): Scope => (scope === outer ? outer : scope.copy());
  let scope = nextTurn(first);
  while (!condition || evaluateCondition(walker, condition, scope)) {
    const completion = run(walker, loop.statement, scope);
    if (!continues(loop, completion)) return afterBreak(completion);
    scope = nextTurn(scope);
    if (incrementor) evaluate(walker, incrementor, scope);
  }
  return undefined;
}

function bindItem(walker: Walker, target: ts.ForInitializer, item: Value, scope: Scope): void {
  if (!ts.isVariableDeclarationList(target)) {
    referTo(walker, target, scope, target).set(item);
    return;
  }
  const { name } = target.declarations[0] ?? giveUp();
  bindPattern(walker, name, item, scope, bindingOf(target));
}

export function runForOf(walker: Walker, loop: ts.ForOfStatement, outer: Scope): Completion {
  if (loop.awaitModifier) giveUp();
  const layout = layoutOfLoop(loop);
  // In `for (const nbl of nbl.list)`, the second `nbl` is the loop's own, which has no value yet.
  const source = evaluate(walker, loop.expression, outer.inner(layout));
  let result: Completion;
  iterate(walker, source, loop.expression, (item) => {
    const scope = outer.inner(layout);
    bindItem(walker, loop.initializer, item, scope);
    const completion = run(walker, loop.statement, scope);
    if (continues(loop, completion)) return true;
    result = afterBreak(completion);
    return false;
  });
  return result;
}
