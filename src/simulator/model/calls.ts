// Calls from NDIS into the filter, and what every one of them must leave as it found it.
import type { Role } from "../../results/faults.js";
import { NO_SITE } from "../../results/program.js";
import type { Module } from "./modules.js";
import { Refusal } from "./refusal.js";
import type { Call } from "./scheduler.js";
import type { World } from "./world.js";

/** A function of the checked code. */
export type Handler = (...args: unknown[]) => unknown;

/** The early return by which a cancel handler left, if it left by one. */
function exitSiteOf({ probe }: World, call: Call): number | undefined {
  return call.role === "cancel" && probe.exit !== NO_SITE ? probe.exit : undefined;
}

export function endCall(world: World, call: Call): void {
  const { scheduler, alarms } = world;
  if (scheduler.isHalted) scheduler.halt();
  const { locks, irql } = scheduler.processor;
  if (locks.length > call.entryLocks) {
    const kept = locks.slice(call.entryLocks);
    alarms.raise({ type: "lock-kept", lock: kept[0]!.name, exitSite: exitSiteOf(world, call) });
    for (const lock of kept) world.locks.drop(lock);
  } else if (irql !== call.entryIrql) {
    alarms.raise({ type: "level-changed", level: irql, entryLevel: call.entryIrql });
  }
  if (call.idReads > 0) world.stage.traits.readsIdsEarly = true;
  // It has neither sent these nor put them back, so they lay in a queue when the cancel came.
  if (call.mayHaveTaken) world.lists.markOverdue(call.mayHaveTaken);
  scheduler.leave(call);
}

/** Calls one of a whole filter's handlers, other than its cancel handler. */
export function callHandler(
  world: World,
  role: Role,
  module: Module | null,
  irql: number,
  handler: Handler,
  args: unknown[],
): unknown {
  const call = world.scheduler.enter(role, module, irql, null);
  world.log?.add({ type: "handler-called", role, module: module?.index, isNested: call.parent !== null });
  const result = Reflect.apply(handler, undefined, args);
  endCall(world, call);
  return result;
}

/** Calls the cancel handler, and holds it to step 4. */
export function callCancel(world: World, module: Module, handler: Handler, id: bigint | null, irql: number): void {
  const { probe } = world;
  const call = world.scheduler.enter("cancel", module, irql, id);
  const outerExit = probe.exit;
  probe.exit = NO_SITE;
  world.log?.add({ type: "cancel-called", module: module.index, id: world.log.wordsFor(id) });
  const result = handler(module.context, id);
  if (result instanceof Promise)
    throw new Refusal("async", "The handler returns a promise. NDIS cannot wait for one: make it synchronous.");
  if (call.looks > 1) world.stage.traits.looksTwice = true;
  if (!call.hasForwarded) world.alarms.raise({ type: "not-forwarded", exitSite: exitSiteOf(world, call) });
  endCall(world, call);
  probe.exit = outerExit;
}
