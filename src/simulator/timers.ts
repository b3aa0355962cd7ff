// Timers and events. Time passes only when a timer fires or the code asks for it.
import { DISPATCH_LEVEL } from "../shim/ndis.js";
import { callFilter } from "./calls.js";
import { bugcheck, probe, world } from "./world.js";

export interface Timer {
  view: object;
  run: unknown;
  /** When it fires, or null while it is not armed. */
  due: number | null;
}

const events = new WeakMap<object, boolean>();

export function allocateTimer(run: unknown): object {
  if (typeof run !== "function") bugcheck("NdisAllocateTimerObject was given a value that is not a function");
  const timer: Timer = { view: {}, run, due: null };
  (world.timers ??= []).push(timer);
  return timer.view;
}

/** Arms the timer, or disarms it for a delay of null. Returns whether it was armed. */
export function setTimer(name: string, view: unknown, delay: number | null): boolean {
  const timer = world.timers?.find((known) => known.view === view);
  if (!timer) bugcheck(`${name} was given a value that is not a timer`);
  const wasArmed = timer.due !== null;
  timer.due = delay === null ? null : probe.now + delay;
  return wasArmed;
}

/** Fires each timer that is armed now, soonest first. Returns whether there was one. */
export function fireTimers(): boolean {
  const armed = (world.timers ?? []).filter((timer) => timer.due !== null).sort((a, b) => a.due! - b.due!);
  for (const timer of armed) {
    if (timer.due === null) continue;
    probe.now = Math.max(probe.now, timer.due);
    timer.due = null;
    callFilter("timer", null, DISPATCH_LEVEL, timer.run, []);
  }
  return armed.length > 0;
}

export function createEvent(): object {
  const event = {};
  events.set(event, false);
  return event;
}

export function isEventSet(name: string, event: unknown): boolean {
  return events.get(event as object) ?? bugcheck(`${name} was given a value that is not an event`);
}

export function setEvent(event: unknown): void {
  if (!isEventSet("NdisSetEvent", event)) events.set(event as object, true);
}
