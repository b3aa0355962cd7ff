// Sleeps, waits and stalls. While the code waits, the drivers below complete and timers fire, on another processor.
import { MAX_STALL } from "../../results/levels.js";
import type { World } from "./world.js";

/** In milliseconds: no sleep is shorter than a tick of the clock. */
const TICK = 15;
/** Sleeps or firings of a timer, with no list moving, after which a wait is taken never to end. */
const PATIENCE = 5_000;
const SHORT_PATIENCE = 200;
/** A loop that has taken a lock or read a volatile this often, without sleeping, is spinning on it. */
export const SPINS = 512;

/** Counts one more turn of waiting, and returns whether there have been too many. */
function isHopeless({ scheduler, stage }: World): boolean {
  scheduler.idleTurns++;
  return scheduler.idleTurns > (stage.budget.isImpatient ? SHORT_PATIENCE : PATIENCE);
}

/** Lets one thing happen before the deadline. Returns false if nothing can. */
function takeTurn({ player, timers }: World, deadline: number): boolean {
  if (player.completeBelow()) return true;
  const [timer] = timers.armed();
  if (!timer || timer.due > deadline) return false;
  timers.fire(timer);
  return true;
}

function runOthers(world: World, deadline: number, isOver: () => boolean): void {
  const { lists, scheduler, alarms } = world;
  while (!isOver() && !alarms.isInDisorder) {
    const { progress } = lists;
    if (!takeTurn(world, deadline)) return;
    if (lists.progress !== progress) scheduler.idleTurns = 0;
    else if (isHopeless(world)) return;
  }
}

/** Lets the rest of the system run until the deadline, or until the wait is over. */
function passTime(world: World, deadline: number, isOver: () => boolean): void {
  const { scheduler, probe } = world;
  // A call that runs only because another waits, or that holds a lock, keeps all others waiting.
  if (!scheduler.isWaiting && scheduler.processor.locks.length === 0) {
    const { fuel } = probe;
    scheduler.whileWaiting(() => runOthers(world, deadline, isOver));
    if (probe.fuel !== fuel) world.stage.budget.grant(fuel);
  }
  if (!isOver() && deadline < Infinity) probe.now = Math.max(probe.now, deadline);
}

function waitForEver({ scheduler, alarms }: World, callee: string): never {
  if (scheduler.isInterrupting) return scheduler.halt();
  return alarms.crash({ kind: "waits-for-ever", callee, role: scheduler.role });
}

/** @param mayWait whether the level is one at which the code may wait. If not, nothing else runs. */
export function sleep(world: World, callee: string, milliseconds: number, mayWait: boolean): void {
  if (!mayWait) {
    world.probe.now += milliseconds;
    return;
  }
  passTime(world, world.probe.now + Math.max(milliseconds, TICK), () => false);
  if (isHopeless(world)) waitForEver(world, callee);
}

/** Spinning lets nothing else run on this processor. Only a pause or the like has reason to spin for another's sake. */
export function spin(world: World, callee: string, milliseconds: number): void {
  const { role } = world.scheduler;
  sleep(world, callee, milliseconds, role === "pause" || role === "restart" || role === "detach");
}

/** A lock has been released. A call that does nothing but take and release one is polling what it guards. */
export function spinIfPolling(world: World, callee: string): void {
  const { looks } = world.scheduler.running;
  if (looks > 0 && looks % SPINS === 0) spin(world, callee, 0);
}

export function stall(world: World, microseconds: number): void {
  if (microseconds > MAX_STALL) world.alarms.misuse({ kind: "long-stall", microseconds });
  spin(world, "NdisStallExecution", microseconds / 1000);
}

export interface Wait {
  callee: string;
  isOver: () => boolean;
  /** 0 for no limit. */
  milliseconds: number;
  /** Whether the level is one at which the code may wait. If not, nothing else runs. */
  mayWait: boolean;
}

/** Returns whether what was waited for has come. */
export function waitUntil(world: World, { callee, isOver, milliseconds, mayWait }: Wait): boolean {
  if (isOver()) return true;
  if (!mayWait) {
    world.probe.now += milliseconds;
    return false;
  }
  passTime(world, milliseconds > 0 ? world.probe.now + milliseconds : Infinity, isOver);
  if (isOver()) return true;
  if (milliseconds === 0 || isHopeless(world)) waitForEver(world, callee);
  return false;
}
