// Lets something else happen at the points that a step's calls reach, as a scheduler chooses.
import { DISPATCH_LEVEL, PASSIVE_LEVEL } from "../../shim/ndis.js";
import { elsewhere } from "../model/calls.js";
import { members } from "../model/chain.js";
import { halt } from "../model/faults.js";
import { updateGuard } from "../model/locks.js";
import { isMatch } from "../model/ownership.js";
import type { Call, Neighbours, Role, World } from "../model/state.js";
import { armedTimers } from "../model/timers.js";
import { isReentry, type Action, type PointKind, type Scenario } from "../scenario/scenario.js";
import { ScriptedScheduler, type Point, type Scheduler, type Steering } from "../scenario/scheduler.js";

/** Plays the drivers around the filter, and the other processors. */
export interface Driver extends Neighbours {
  run(scenario: Scenario, steering: Steering | null): void;
  /** Another processor, or a driver that was called, acts in the middle of a call. */
  act(action: Action, call: Call): void;
}

const INTERRUPTIBLE: Role[] = ["send", "complete", "timer", "pause"];

export function levelFor(action: Action, { entryIrql }: Call): number {
  if (action !== "cancel-shifted") return entryIrql;
  return entryIrql < DISPATCH_LEVEL ? DISPATCH_LEVEL : PASSIVE_LEVEL;
}

function inspect(world: World, kind: PointKind, nth: number): Point {
  const { module, looks, peeks, parent } = world.call!;
  const chain = module?.queue ? members(module.queue) : [];
  let letters = "";
  for (let i = 0; i < chain.length; i++) letters += isMatch(chain[i]!) ? "m" : "o";
  return {
    kind,
    nth,
    site: world.probe.at,
    betweenLooks: looks > 0 && (kind === "acquire" || kind === "look"),
    hasOnlyPeeked: looks === peeks,
    isNested: parent !== null,
    locked: world.cpu.locks.length > 0,
    queue: letters,
    canComplete: module !== null && !module.queue && module.lists.some((nbl) => nbl.owner === "below"),
    canFire: armedTimers(world).length > 0,
  };
}

/**
 * A cancel just before a write with no lock serves only to show whether it uses what is written.
 * It may meet a change half made, so nothing else that goes wrong is held against the code.
 */
function contest(world: World, run: () => void): never {
  const { probe, faults } = world;
  const known = faults.length;
  probe.reading = true;
  try {
    run();
  } catch {
    // The scenario ends here, however the cancel did.
  }
  const kept = faults.splice(known).filter(({ kind }) => kind === "unlocked-change");
  faults.push(...kept);
  halt(world);
}

function interrupter(world: World, driver: Driver, scheduler: Scheduler, inCancel: boolean): (kind: PointKind) => void {
  const points: Record<PointKind, number> = {
    acquire: 0,
    release: 0,
    look: 0,
    complete: 0,
    forward: 0,
    send: 0,
    write: 0,
  };
  const describe = (kind: PointKind, nth: number): Point => inspect(world, kind, nth);
  return (kind) => {
    const { cpu, probe } = world;
    const call = world.call!;
    if (inCancel ? call.role !== "cancel" : call.parent !== null || !INTERRUPTIBLE.includes(call.role)) return;
    const locked = cpu.locks.length > 0;
    if (locked && kind !== "complete" && kind !== "forward" && kind !== "send") return;
    const nth = ++points[kind];
    while (!world.damaged) {
      const action = scheduler.choose(kind, nth, describe);
      if (action === undefined) break;
      if (scheduler.isSpent()) world.interrupt = null;
      if (isReentry(kind, action)) {
        const { at } = probe;
        const { irql } = cpu;
        cpu.irql = Math.min(irql, DISPATCH_LEVEL);
        driver.act(action, call);
        cpu.irql = irql;
        probe.at = at;
        updateGuard(world);
      } else if (locked) break;
      else {
        const act = (): void =>
          world.budget.interpose(world.lists, () =>
            elsewhere(world, levelFor(action, call), () => driver.act(action, call)),
          );
        if (kind === "write") contest(world, act);
        act();
      }
    }
  };
}

/** Sets what interrupts the step that is about to begin: the steering's scheduler, or else the step's own script. */
export function schedule(
  world: World,
  driver: Driver,
  scenario: Scenario,
  index: number,
  steering: Steering | null,
): void {
  const step = scenario[index]!;
  const { interruptions } = step;
  const scheduler =
    steering?.step === index ? steering.scheduler : interruptions?.length ? new ScriptedScheduler(interruptions) : null;
  world.interrupt = scheduler && interrupter(world, driver, scheduler, step.do === "cancel");
  world.probe.writing = world.tracked !== undefined || (scheduler !== null && scheduler.wants("write"));
}
