// Timers. Time passes only when one fires or the code waits.
import { callHandler, type Handler } from "./calls.js";
import type { Module } from "./modules.js";
import type { World } from "./world.js";

export interface Timer {
  /** What checked code holds. */
  readonly view: object;
  readonly index: number;
  readonly run: Handler;
  /** Null for a timer of the driver as a whole. */
  readonly module: Module | null;
  /** The level at which it runs. A work item is a timer that runs at PASSIVE_LEVEL. */
  readonly level: number;
  /** When it fires, or Infinity while it is not armed. */
  due: number;
  /** How long after firing it fires again, or 0. */
  period: number;
}

function isArmed(timer: Timer): boolean {
  return timer.due !== Infinity;
}

export class Timers {
  private readonly all: Timer[] = [];

  constructor(private readonly world: World) {}

  /** @param handle that of the module which it belongs to, or any other value for a timer of the driver. */
  create(handle: unknown, run: unknown, level: number): object {
    const { world, all } = this;
    if (typeof run !== "function")
      world.alarms.bugcheck("NdisAllocateTimerObject was given a value that is not a function");
    const module = world.modules.withHandle(handle) ?? null;
    const timer: Timer = { view: {}, index: all.length, run: run as Handler, module, level, due: Infinity, period: 0 };
    all.push(timer);
    world.stage.traits.hasTimers = true;
    world.log?.add({ type: "timer-created", timer: timer.index, module: module?.index });
    return timer.view;
  }

  /** Arms the timer, or disarms it for a delay of null. Returns whether it was armed. */
  set(callee: string, view: unknown, delay: number | null, period: number): boolean {
    const { world } = this;
    const timer = this.all.find((known) => known.view === view);
    if (!timer) return world.alarms.bugcheck(`${callee} was given a value that is not a timer`);
    const wasArmed = isArmed(timer);
    timer.due = delay === null ? Infinity : world.probe.now + delay;
    timer.period = period;
    world.log?.add({ type: "timer-set", timer: timer.index });
    return wasArmed;
  }

  isPeriodic(view: unknown): boolean {
    return this.all.some((timer) => timer.view === view && timer.period > 0);
  }

  /** The timers that can fire, soonest first. A detached module's never does. */
  armed(): Timer[] {
    const { all } = this;
    const armed: Timer[] = [];
    for (let i = 0; i < all.length; i++) {
      const timer = all[i]!;
      if (isArmed(timer) && timer.module?.phase !== "detached") armed.push(timer);
    }
    return armed.length > 1 ? armed.sort((a, b) => a.due - b.due) : armed;
  }

  firstArmedOf(module: Module): Timer | undefined {
    return this.all.find((timer) => timer.module === module && isArmed(timer));
  }

  fire(timer: Timer): void {
    const { world } = this;
    const { probe } = world;
    probe.now = Math.max(probe.now, timer.due);
    timer.due = timer.period > 0 ? probe.now + timer.period : Infinity;
    callHandler(world, "timer", null, timer.level, timer.run, []);
  }

  /** Fires each timer that is armed now, unless an earlier one disarms it. Returns whether there was one. */
  fireAll(): boolean {
    const armed = this.armed();
    for (let i = 0; i < armed.length; i++) if (isArmed(armed[i]!)) this.fire(armed[i]!);
    return armed.length > 0;
  }

  /** Lets go of the checked code's functions. */
  clear(): void {
    this.all.length = 0;
  }
}
