// Events, sleeps and stalls. While the code waits, the drivers below complete and timers fire, on another processor.
import { MAX_STALL } from "../../results/faults.js";
import { PASSIVE_LEVEL } from "../../shim/ndis.js";
import { elsewhere } from "./calls.js";
import { bugcheck, damage, fault, halt, isWaitingForAnother } from "./faults.js";
import { updateGuard } from "./locks.js";
import type { World } from "./state.js";
import { armedTimers, fire } from "./timers.js";

/** In milliseconds: no sleep is shorter than a tick of the clock. */
const TICK = 15;
/** Sleeps or firings of a timer, with no list moving, after which a wait is taken never to end. */
const PATIENCE = 5_000;
const SHORT_PATIENCE = 200;

const events = new WeakMap<object, boolean>();

export function createEvent(): object {
  const event = {};
  events.set(event, false);
  return event;
}

function isSet(world: World, name: string, event: unknown): boolean {
  return events.get(event as object) ?? bugcheck(world, `${name} was given a value that is not an event`);
}

export function setEvent(world: World, name: string, event: unknown, set: boolean): void {
  if (isSet(world, name, event) !== set) events.set(event as object, set);
}

/** Counts one more turn of waiting, and returns whether there have been too many. */
function isHopeless(world: World): boolean {
  return ++world.idleWaits > (world.budget.impatient ? SHORT_PATIENCE : PATIENCE);
}

/** Lets the rest of the system run until the deadline, or until the wait is over. */
function passTime(world: World, deadline: number, isOver: () => boolean): void {
  const { call, probe, interrupt, budget } = world;
  const { fuel } = probe;
  // A call that runs only because another waits, or that holds a lock, keeps all others waiting.
  if (!world.waiting && world.cpu.locks.length === 0) {
    world.waiting = call;
    world.call = world.interrupt = null;
    elsewhere(world, PASSIVE_LEVEL, () => {
      for (let { progress } = world; !isOver() && !world.damaged; progress = world.progress) {
        if (!world.neighbours?.completeBelow()) {
          const [timer] = armedTimers(world);
          if (!timer || timer.due! > deadline) break;
          fire(world, timer);
        }
        if (world.progress !== progress) world.idleWaits = 0;
        else if (isHopeless(world)) break;
      }
    });
    world.waiting = null;
    world.call = call;
    world.interrupt = interrupt;
    updateGuard(world);
    if (probe.fuel !== fuel) budget.grant(fuel);
  }
  if (!isOver() && deadline < Infinity) probe.now = Math.max(probe.now, deadline);
}

function waitsForEver(world: World, name: string): never {
  if (!isWaitingForAnother(world)) damage(world, "waits-for-ever", world.probe.at, { name });
  halt(world);
}

/** @param allowed whether the level is one at which the code may wait. If not, that was reported, and nothing else runs. */
export function sleep(world: World, name: string, milliseconds: number, allowed: boolean): void {
  if (!allowed) return void (world.probe.now += milliseconds);
  passTime(world, world.probe.now + Math.max(milliseconds, TICK), () => false);
  if (isHopeless(world)) waitsForEver(world, name);
}

/** Spinning lets nothing else run on this processor. Only a pause or the like has reason to spin for another's sake. */
export function spin(world: World, name: string, milliseconds: number): void {
  const { role } = world.call!;
  sleep(world, name, milliseconds, role === "pause" || role === "restart" || role === "detach");
}

export function stall(world: World, microseconds: number): void {
  if (microseconds > MAX_STALL) fault(world, "long-stall", world.probe.at, { limit: microseconds });
  spin(world, "NdisStallExecution", microseconds / 1000);
}

/** @param milliseconds 0 for no limit. */
export function waitUntil(
  world: World,
  name: string,
  isOver: () => boolean,
  milliseconds: number,
  allowed: boolean,
): boolean {
  if (isOver()) return true;
  if (!allowed) world.probe.now += milliseconds;
  else {
    passTime(world, milliseconds > 0 ? world.probe.now + milliseconds : Infinity, isOver);
    if (!isOver() && (milliseconds === 0 || isHopeless(world))) waitsForEver(world, name);
  }
  return isOver();
}

export function waitForEvent(world: World, event: unknown, milliseconds: number, allowed: boolean): boolean {
  return waitUntil(world, "NdisWaitEvent", () => isSet(world, "NdisWaitEvent", event), milliseconds, allowed);
}
