// A whole filter's pauses, restarts and detaches: what it must have done by the end of each.
import type { Anchor } from "../../results/simulation.js";
import { toStatus } from "../../results/status.js";
import { NDIS_STATUS_SUCCESS } from "../../shim/ndis.js";
import { bugcheck, fault } from "./faults.js";
import { Deed, everAt } from "./history.js";
import { nameOf } from "./ownership.js";
import type { Module, Phase, SendQueue, World } from "./state.js";

export function createModule(world: World, phase: Phase, queue: SendQueue | null): Module {
  const module: Module = { phase, index: world.modules.length, handle: {}, context: undefined, queue, lists: [] };
  world.modules.push(module);
  return module;
}

export function moduleOf(world: World, name: string, handle: unknown): Module {
  return (
    world.modules.find((known) => known.handle === handle) ??
    bugcheck(world, `${name} was given a value that is not a filter handle`)
  );
}

/** @param site the call of NdisFPauseComplete, or the handler that returned success. */
export function finishPause(world: World, module: Module, site: number | Anchor): void {
  if (module.phase !== "pausing") return fault(world, "pause-twice", site);
  module.phase = "paused";
  const own = module.lists.find((nbl) => nbl.own && nbl.owner === "below");
  if (own) fault(world, "own-below", site, { list: nameOf(own), role: "pause" });
}

export function finishRestart(module: Module, status: unknown): void {
  if (module.phase === "restarting") module.phase = toStatus(status) === NDIS_STATUS_SUCCESS ? "running" : "paused";
}

export function checkDetached(world: World, module: Module): void {
  module.phase = "detached";
  const timer = world.timers?.find((known) => known.module === module && known.due !== null);
  if (timer) fault(world, "timer-left", timer.armedAt, { role: "detach" });
  const left = module.lists.find((nbl) => nbl.own && nbl.owner === "filter");
  if (left) fault(world, "list-left", everAt(left, Deed.Allocated), { list: nameOf(left), role: "detach" });
}
