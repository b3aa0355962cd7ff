// Runs the analysis and the static rules on one lone handler or whole filter.
import { ts } from "ts-morph";
import { observe } from "../../rules/index.js";
import type { AnalysedHandler } from "../../rules/rule.js";
import type { ExaminedSubject, StaticFault } from "../results/examination.js";
import type { Place } from "../results/faults.js";
import type { Anchor } from "../results/simulation.js";
import { analyse, type Target } from "./analysis/analyse.js";
import { planFix } from "./fix/plan.js";
import type { Driver, Registration } from "./load/drivers.js";
import type { Handler } from "./load/handlers.js";
import { parsedOf, placeIn, placeOf } from "./load/parsed.js";
import { COMPLETE, GETTER, type Symbols } from "./load/symbols.js";
import { nameNodeOf, type FunctionNode } from "./load/syntax.js";

/** The expression or function declaration whose value is DriverEntry. */
export function entryValue({ entry }: Driver): ts.Node {
  return (ts.isVariableDeclaration(entry) ? entry.initializer : undefined) ?? entry;
}

export function registeredFunction(
  driver: Driver,
  role: Registration["role"],
  symbols: Symbols,
): FunctionNode | undefined {
  const registration = driver.registrations.find((found) => found.role === role);
  return registration && symbols.follow(registration.value).fn;
}

function anchorsOf(handlers: Handler[], driver: Driver | undefined, symbols: Symbols): Record<Anchor, Place> {
  const home = driver ? (driver.call ?? nameNodeOf(driver.entry) ?? driver.entry) : handlers[0]!.nameNode;
  const registration = (role: Registration["role"]): Registration | undefined =>
    driver?.registrations.find((found) => found.role === role);
  const named = (role: Registration["role"]): Place => {
    const fn = driver && registeredFunction(driver, role, symbols);
    return placeOf((fn && nameNodeOf(fn)) ?? registration(role)?.node ?? home);
  };
  return {
    cancel: handlers[0] ? placeOf(handlers[0].nameNode) : named("cancel"),
    send: named("send"),
    complete: named("complete"),
    pause: named("pause"),
    restart: named("restart"),
    "cancel-registration": placeOf(registration("cancel")?.node ?? home),
    "complete-registration": placeOf(registration("complete")?.node ?? home),
  };
}

/** @param target undefined for a handler that nothing can run, which gets only the rules on its declaration. */
export function applyStaticRules(
  handlers: Handler[],
  driver: Driver | undefined,
  target: Target | undefined,
  symbols: Symbols,
): ExaminedSubject {
  const { sets, handleField } = target && handlers.length > 0 ? analyse(target) : { sets: [], handleField: undefined };
  const isLone = !driver;
  const faults = handlers.flatMap((handler, index) => {
    const analysed: AnalysedHandler = {
      name: handler.name,
      at: placeOf(handler.nameNode),
      kind: isLone ? "lone" : "filter",
      hasRole: handler.hasRole,
      tags: handler.tags.map(({ kind, level, file, start, end }) => ({ kind, level, at: placeIn(file, start, end) })),
      // The paths are those of the handler that NDIS calls, which comes first.
      sets: index === 0 ? sets : [],
    };
    return observe(analysed).map(({ fixKind, ...fault }): StaticFault => {
      const { at } = fault;
      const file = target?.files.find(({ source }) => source.path === at.file) ?? parsedOf(handler.nameNode)!;
      return {
        ...fault,
        fix: fixKind && planFix(fixKind, { file, at, handler, isLone, handleField, symbols }),
      };
    });
  });
  return {
    kind: isLone ? "lone" : "filter",
    handlers: handlers.map(({ name, nameNode }) => ({ name, at: placeOf(nameNode) })),
    anchors: anchorsOf(handlers, driver, symbols),
    faults,
    hasQueueCode:
      !isLone && handlers[0]?.fn !== undefined && symbols.reachesShimFunction(handlers[0].fn, [GETTER, COMPLETE]),
  };
}
