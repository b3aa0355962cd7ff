// Lets something else happen at the points that a cancel reaches, as a scheduler chooses.
import { DISPATCH_LEVEL } from "../../shim/ndis.js";
import { members } from "../model/chain.js";
import { updateGuard } from "../model/locks.js";
import { isMatch } from "../model/ownership.js";
import type { Call, Neighbours, World } from "../model/state.js";
import type { Action, CancelStep, PointKind, Scenario } from "../scenario/scenario.js";
import { ScriptedScheduler, type Point, type Scheduler } from "../scenario/scheduler.js";

/** Plays the drivers around the filter, and the other processors. */
export interface Driver extends Neighbours {
  /** @param scheduler replaces the scenario's own interruptions. */
  run(scenario: Scenario, scheduler: Scheduler | null): void;
  /** Another processor, or a driver that was called, acts in the middle of a cancel. */
  act(action: Action, call: Call): void;
}

/** A completion that brings a send, or a forward that brings completions, stays on the same processor. */
function isReentry(point: PointKind, action: Action): boolean {
  if (point === "complete") return action === "send-match" || action === "send-other";
  return point === "forward" && action === "complete-below";
}

function inspect(world: World, kind: PointKind, nth: number): Point {
  const { module, looks } = world.call!;
  const { queue, lists } = module!;
  const chain = queue ? members(queue) : [];
  let letters = "";
  for (let i = 0; i < chain.length; i++) letters += isMatch(chain[i]!) ? "m" : "o";
  return {
    kind,
    nth,
    betweenLooks: looks > 0 && (kind === "acquire" || kind === "look"),
    locked: world.cpu.locks.length > 0,
    queue: letters,
    canComplete: !queue && lists.some((nbl) => nbl.owner === "below"),
    canFire: world.timers?.some((timer) => timer.due !== null) ?? false,
  };
}

function interrupter(world: World, driver: Driver, scheduler: Scheduler): (kind: PointKind) => void {
  const points: Record<PointKind, number> = { acquire: 0, release: 0, look: 0, complete: 0, forward: 0 };
  const describe = (kind: PointKind, nth: number): Point => inspect(world, kind, nth);
  return (kind) => {
    const { call, cpu, probe } = world;
    if (call?.role !== "cancel") return;
    const locked = cpu.locks.length > 0;
    if (locked && kind !== "complete" && kind !== "forward") return;
    const nth = ++points[kind];
    const site = probe.at;
    const irql = cpu.irql;
    while (!world.damaged) {
      const action = scheduler.choose(kind, nth, describe);
      if (action === undefined) break;
      if (!isReentry(kind, action)) {
        if (locked) break;
        world.cpu = { index: cpu.index + 1, irql: call.entryIrql, locks: [] };
      } else cpu.irql = Math.min(irql, DISPATCH_LEVEL);
      driver.act(action, call);
      world.cpu = cpu;
      cpu.irql = irql;
      probe.at = site;
      updateGuard(world);
    }
  };
}

/** Sets what interrupts the cancel that is about to begin: the given scheduler, or else the step's own script. */
export function schedule(world: World, driver: Driver, { interruptions }: CancelStep, given: Scheduler | null): void {
  const scheduler = given ?? (interruptions.length > 0 ? new ScriptedScheduler(interruptions) : null);
  world.interrupt = scheduler && interrupter(world, driver, scheduler);
}
