// Timers. Time passes only when one fires or the code waits.
import { NO_SITE } from "../../results/program.js";
import { DISPATCH_LEVEL } from "../../shim/ndis.js";
import { callFilter } from "./calls.js";
import { bugcheck } from "./faults.js";
import type { Timer, World } from "./state.js";
import { Trait } from "./traits.js";

export function allocateTimer(world: World, handle: unknown, run: unknown, level: number = DISPATCH_LEVEL): object {
  if (typeof run !== "function") bugcheck(world, "NdisAllocateTimerObject was given a value that is not a function");
  const module = world.modules.find((known) => known.handle === handle) ?? null;
  const timer: Timer = { view: {}, run, module, site: world.probe.at, armedAt: NO_SITE, due: null, period: 0, level };
  (world.timers ??= []).push(timer);
  world.traits |= Trait.HasTimers;
  return timer.view;
}

/** Arms the timer, or disarms it for a delay of null. Returns whether it was armed. */
export function setTimer(world: World, name: string, view: unknown, delay: number | null, period = 0): boolean {
  const timer = world.timers?.find((known) => known.view === view);
  if (!timer) bugcheck(world, `${name} was given a value that is not a timer`);
  const wasArmed = timer.due !== null;
  timer.due = delay === null ? null : world.probe.now + delay;
  timer.period = period;
  timer.armedAt = world.probe.at;
  return wasArmed;
}

/** The timers that can fire, soonest first. A detached module's never does. */
export function armedTimers({ timers }: World): Timer[] {
  const armed: Timer[] = [];
  if (!timers) return armed;
  for (let i = 0; i < timers.length; i++) {
    const timer = timers[i]!;
    if (timer.due !== null && timer.module?.phase !== "detached") armed.push(timer);
  }
  return armed.length > 1 ? armed.sort((a, b) => a.due! - b.due!) : armed;
}

export function fire(world: World, timer: Timer): void {
  world.probe.now = Math.max(world.probe.now, timer.due!);
  timer.due = timer.period > 0 ? world.probe.now + timer.period : null;
  callFilter(world, "timer", null, timer.level, timer.run, []);
}

/** Fires each timer that is armed now. Returns whether there was one. */
export function fireTimers(world: World): boolean {
  const armed = armedTimers(world);
  for (let i = 0; i < armed.length; i++) if (armed[i]!.due !== null) fire(world, armed[i]!);
  return armed.length > 0;
}
