// Brings a whole filter up: DriverEntry, then attach and restart for two modules.
import { statusName, toStatus } from "../../results/status.js";
import { NDIS_STATUS_PENDING, NDIS_STATUS_SUCCESS, PASSIVE_LEVEL } from "../../shim/ndis.js";
import { callFilter } from "../model/calls.js";
import { Refusal } from "../model/refusal.js";
import type { Handlers, Module, Registration, World } from "../model/state.js";

function requireSuccess(who: string, result: unknown): void {
  const status = toStatus(result);
  if (status === NDIS_STATUS_SUCCESS) return;
  throw new Refusal(
    "setup",
    `${who} returned ${statusName(status)}, so the filter never starts. It must return NDIS_STATUS_SUCCESS.`,
  );
}

function callDriverEntry(world: World, entry: unknown): Registration {
  world.registration = null;
  requireSuccess("DriverEntry", callFilter(world, "DriverEntry", null, PASSIVE_LEVEL, entry, [{}]));
  const registered = world.registration as Registration | null;
  if (!registered) throw new Refusal("setup", "DriverEntry returned without calling NdisFRegisterFilterDriver.");
  return registered;
}

export function startFilter(world: World, entry: unknown): Handlers {
  const { context, handlers } = callDriverEntry(world, entry);
  if (!handlers.attach) throw new Refusal("setup", "The filter registers no AttachHandler, which NDIS requires.");
  for (const index of [0, 1]) {
    const module: Module = { index, handle: {}, context: undefined, queue: null, lists: [] };
    world.modules.push(module);
    const attached = callFilter(world, "attach", module, PASSIVE_LEVEL, handlers.attach, [module.handle, context]);
    requireSuccess(`The attach handler of module ${index + 1}`, attached);
    if (module.context === undefined) {
      throw new Refusal("setup", "The attach handler returned without giving its context to NdisFSetAttributes.");
    }
    if (!handlers.restart) continue;
    const restarted = callFilter(world, "restart", module, PASSIVE_LEVEL, handlers.restart, [module.context]);
    if (restarted !== NDIS_STATUS_PENDING) requireSuccess("The restart handler", restarted);
  }
  return handlers;
}
