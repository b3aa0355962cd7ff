// Timers and events. Time passes only when a timer fires or the code asks for it.
import { DISPATCH_LEVEL } from "../../shim/ndis.js";
import { callFilter } from "./calls.js";
import { bugcheck } from "./faults.js";
import type { Timer, World } from "./state.js";

const events = new WeakMap<object, boolean>();

export function allocateTimer(world: World, run: unknown): object {
  if (typeof run !== "function") bugcheck(world, "NdisAllocateTimerObject was given a value that is not a function");
  const timer: Timer = { view: {}, run, due: null };
  (world.timers ??= []).push(timer);
  return timer.view;
}

/** Arms the timer, or disarms it for a delay of null. Returns whether it was armed. */
export function setTimer(world: World, name: string, view: unknown, delay: number | null): boolean {
  const timer = world.timers?.find((known) => known.view === view);
  if (!timer) bugcheck(world, `${name} was given a value that is not a timer`);
  const wasArmed = timer.due !== null;
  timer.due = delay === null ? null : world.probe.now + delay;
  return wasArmed;
}

/** Fires each timer that is armed now, soonest first. Returns whether there was one. */
export function fireTimers(world: World): boolean {
  const armed = (world.timers ?? []).filter((timer) => timer.due !== null).sort((a, b) => a.due! - b.due!);
  for (const timer of armed) {
    if (timer.due === null) continue;
    world.probe.now = Math.max(world.probe.now, timer.due);
    timer.due = null;
    callFilter(world, "timer", null, DISPATCH_LEVEL, timer.run, []);
  }
  return armed.length > 0;
}

export function createEvent(): object {
  const event = {};
  events.set(event, false);
  return event;
}

export function isEventSet(world: World, name: string, event: unknown): boolean {
  return events.get(event as object) ?? bugcheck(world, `${name} was given a value that is not an event`);
}

export function setEvent(world: World, event: unknown): void {
  if (!isEventSet(world, "NdisSetEvent", event)) events.set(event as object, true);
}
