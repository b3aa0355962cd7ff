// Brings a whole filter up: DriverEntry, then attach and restart for two modules.
import { statusName, toStatus } from "../results/status.js";
import {
  NDIS_STATUS_FAILURE,
  NDIS_STATUS_PENDING,
  NDIS_STATUS_SUCCESS,
  PASSIVE_LEVEL,
  type NDIS_FILTER_DRIVER_CHARACTERISTICS,
} from "../shim/ndis.js";
import { callFilter } from "./calls.js";
import { Refusal } from "./session.js";
import { world, type Module } from "./world.js";

type Characteristics = Record<keyof NDIS_FILTER_DRIVER_CHARACTERISTICS, unknown>;

/** The registered functions; null where NDIS goes around the filter. */
export type Handlers = Record<"attach" | "restart" | "pause" | "detach" | "send" | "complete" | "cancel", unknown>;

interface Registration {
  context: unknown;
  handlers: Handlers;
}

let registration: Registration | undefined;

export function register(context: unknown, given: Characteristics): number {
  const take = (handler: unknown): unknown => (typeof handler === "function" ? handler : null);
  const handlers: Handlers = {
    attach: take(given.AttachHandler),
    restart: take(given.RestartHandler),
    pause: take(given.PauseHandler),
    detach: take(given.DetachHandler),
    send: take(given.SendNetBufferListsHandler),
    complete: take(given.SendNetBufferListsCompleteHandler),
    cancel: take(given.CancelSendNetBufferListsHandler),
  };
  registration = { context, handlers };
  return NDIS_STATUS_SUCCESS;
}

export function setAttributes(handle: unknown, context: unknown): number {
  const module = world.modules.find((known) => known.handle === handle);
  if (!module) return NDIS_STATUS_FAILURE;
  module.context = context;
  return NDIS_STATUS_SUCCESS;
}

function requireSuccess(who: string, result: unknown): void {
  const status = toStatus(result);
  if (status === NDIS_STATUS_SUCCESS) return;
  throw new Refusal(
    "setup",
    `${who} returned ${statusName(status)}, so the filter never starts. It must return NDIS_STATUS_SUCCESS.`,
  );
}

function callDriverEntry(entry: unknown): Registration {
  registration = undefined;
  requireSuccess("DriverEntry", callFilter("DriverEntry", null, PASSIVE_LEVEL, entry, [{}]));
  const registered = registration as Registration | undefined;
  if (!registered) throw new Refusal("setup", "DriverEntry returned without calling NdisFRegisterFilterDriver.");
  return registered;
}

export function startFilter(entry: unknown): Handlers {
  const { context, handlers } = callDriverEntry(entry);
  if (!handlers.attach) throw new Refusal("setup", "The filter registers no AttachHandler, which NDIS requires.");
  for (const index of [0, 1]) {
    const module: Module = { index, handle: {}, context: undefined, queue: null, lists: [] };
    world.modules.push(module);
    const attached = callFilter("attach", module, PASSIVE_LEVEL, handlers.attach, [module.handle, context]);
    requireSuccess(`The attach handler of module ${index + 1}`, attached);
    if (module.context === undefined) {
      throw new Refusal("setup", "The attach handler returned without giving its context to NdisFSetAttributes.");
    }
    if (!handlers.restart) continue;
    const restarted = callFilter("restart", module, PASSIVE_LEVEL, handlers.restart, [module.context]);
    if (restarted !== NDIS_STATUS_PENDING) requireSuccess("The restart handler", restarted);
  }
  return handlers;
}
