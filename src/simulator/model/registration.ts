// What a whole filter tells NDIS as it starts.
import { NDIS_STATUS_FAILURE, NDIS_STATUS_SUCCESS, type NDIS_FILTER_DRIVER_CHARACTERISTICS } from "../../shim/ndis.js";
import type { Handlers, World } from "./state.js";
import { Trait } from "./traits.js";

type Characteristics = Partial<Record<keyof NDIS_FILTER_DRIVER_CHARACTERISTICS, unknown>>;

export function register(world: World, context: unknown, given: Characteristics): number {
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
  if (handlers.restart) world.traits |= Trait.Restarts;
  world.registration = { context, handlers };
  return NDIS_STATUS_SUCCESS;
}

export function setAttributes(world: World, handle: unknown, context: unknown): number {
  const module = world.modules.find((known) => known.handle === handle);
  if (!module) return NDIS_STATUS_FAILURE;
  module.context = context;
  return NDIS_STATUS_SUCCESS;
}
