// Why the checked code did not return: it threw, or it filled the stack or the heap.
import { BrokenInvariant } from "../../results/assert.js";
import type { Fault } from "../../results/faults.js";
import { plainField } from "../../sandbox/guest/inspect.js";
import type { CancelProgress } from "../log/events.js";
import { isHeld } from "./lists.js";
import { Refusal } from "./refusal.js";
import { HALT, type Call } from "./scheduler.js";
import { show } from "./values.js";
import type { World } from "./world.js";

/** The fault that an error of the engine's tells of, if it tells of a full stack or heap. */
function exhaustionOf(error: unknown): Fault | undefined {
  const message = error instanceof Error ? plainField(error, "message") : undefined;
  if (message === "stack overflow") return { kind: "out-of-stack" };
  if (message === "out of memory" || message === "string too long") return { kind: "out-of-memory" };
  return undefined;
}

function faultOf(world: World, error: unknown): Fault {
  const { probe, scheduler } = world;
  // With no memory left for an error object, QuickJS throws null.
  if (error === null && probe.threw !== probe.at) return { kind: "out-of-memory" };
  try {
    return exhaustionOf(error) ?? { kind: "throws", error: show(world, error), role: scheduler.role };
  } catch {
    // The error is a proxy, which throws in turn when it is looked at.
    return { kind: "throws", error: "an error that cannot be read", role: scheduler.role };
  }
}

/** These end the whole simulation, and are not the checked code's to catch or to be blamed for. */
function rethrowOurs(error: unknown): void {
  if (Refusal.is(error) || BrokenInvariant.is(error)) throw error;
}

function progressOf(world: World, call: Call): CancelProgress {
  const queue = call.module?.queue;
  const lists = call.module?.lists ?? [];
  const held = lists.filter((nbl) => isHeld(nbl) && nbl.arrived < call.began && !nbl.hasBeenBelow);
  return {
    held: held.map((nbl) => ({ list: nbl.serial, hasCancelId: nbl.id === call.cancelId, isQueued: queue?.holds(nbl) })),
    isQueueSound: queue?.isSound(),
    hasLooked: call.looks > 0,
    holdsLock: world.scheduler.processor.locks.length > 0,
    hasCompleted: call.hasCompleted,
    hasForwarded: call.hasForwarded,
  };
}

/** An error has left the checked code, which ends the scenario. Returns how far a cancel had got, if one was running. */
export function noteThrown(world: World, error: unknown): CancelProgress | undefined {
  rethrowOurs(error);
  const { scheduler, alarms, log } = world;
  if (error !== HALT && !scheduler.isHalted) alarms.raiseDisorder({ type: "misuse", fault: faultOf(world, error) });
  scheduler.stop();
  const { call } = scheduler;
  if (call?.role !== "cancel") return undefined;
  const progress = progressOf(world, call);
  log?.add({ type: "cancel-broke-down", progress });
  return progress;
}

/** A catch clause of the checked code begins. It may catch its own errors, and no others. */
export function noteCaught(world: World, error: unknown): void {
  rethrowOurs(error);
  if (world.scheduler.isHalted) world.scheduler.halt();
  const exhaustion = exhaustionOf(error);
  if (exhaustion) world.alarms.crash(exhaustion);
}
