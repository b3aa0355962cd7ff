// Recording what goes wrong in a scenario, and ending it.
import type { Facts, SimulatedKind } from "../../results/faults.js";
import { NO_SITE } from "../../results/program.js";
import type { Anchor, Fault } from "../../results/simulation.js";
import { Refusal } from "./refusal.js";
import type { World } from "./state.js";

/** Thrown through the checked code to end a scenario. Whatever ended it is recorded first. */
export const HALT: unknown = Object.freeze({ reason: "the simulator stopped this scenario" });

export function fault(
  world: World,
  kind: SimulatedKind,
  site: number | Anchor,
  facts: Facts = {},
  operand?: number,
): void {
  if (world.halted || world.faults.some((known) => known.kind === kind && known.site === site)) return;
  facts.role ??= world.call?.role ?? "cancel";
  const found: Fault = { kind, site: site === NO_SITE ? "cancel" : site, operand, facts };
  world.faults.push(found);
  world.tracer?.fault(found);
}

/** A fault that leaves a list in the wrong hands. Only the first of a scenario is a cause. */
export function damage(
  world: World,
  kind: SimulatedKind,
  site: number | Anchor,
  facts: Facts = {},
  operand?: number,
): void {
  if (world.damaged) return;
  fault(world, kind, site, facts, operand);
  world.damaged = true;
  world.budget.shorten(world.lists);
}

export function halt(world: World): never {
  world.halted = true;
  world.budget.limit(0);
  throw HALT;
}

/** A misuse of the shim that would stop Windows. */
export function bugcheck(world: World, detail: string): never {
  damage(world, "throws", world.probe.at, { detail });
  halt(world);
}

/**
 * Whether the running call has come in on another. It runs to its end first, which a real one need not:
 * if it waits for the other to go on, the interleaving is not one that can be judged.
 */
export function isWaitingForAnother({ cpu }: World): boolean {
  return cpu.index > 0;
}

/** What comes next rests on something that the model does not know, so the scenario can show no more. */
export function abandon(world: World, words: string): never {
  const { stage, call, probe } = world;
  const role = call?.role ?? "load";
  const isCause = !world.damaged && !world.halted && world.contested === null;
  if (isCause && (!stage.unknown || (role === "cancel" && stage.unknown.role !== role)))
    stage.unknown = { words, role, site: probe.at };
  if (isCause && world.isStarting) throw new Refusal("unstarted", words);
  halt(world);
}
