// The IRQL, and the limits that shim functions and annotated helpers put on it.
import { levelName, type IrqlRange } from "../../results/faults.js";
import { NO_SITE } from "../../results/program.js";
import { DISPATCH_LEVEL, HIGH_LEVEL } from "../../shim/ndis.js";
import { bugcheck, fault } from "./faults.js";
import type { World } from "./state.js";
import { Trait } from "./traits.js";

function noteLevel(world: World): void {
  if (world.call?.role === "cancel") world.levelMatters = true;
}

export function allows(world: World, name: string, range: IrqlRange): boolean {
  const level = world.cpu.irql;
  if ((range.min > 0 || range.max < DISPATCH_LEVEL) && world.cpu.locks.length === 0) noteLevel(world);
  if (level >= range.min && level <= range.max) return true;
  if (world.excused > 0) return false;
  if (level > range.max)
    fault(world, "level-too-high", world.probe.at, {
      name,
      level,
      limit: range.max,
      detail: range.isPageable && "pageable",
    });
  else fault(world, "level-too-low", world.probe.at, { name, level, limit: range.min });
  return false;
}

/** Holds a call of a shim function to its tag, and returns whether the level is right. */
export function requireLevel(world: World, name: string): boolean {
  const range = world.stage.subject.shimLevels[name];
  return !range || allows(world, name, range);
}

/** Returns what to add to `excused` while the helper runs: inside it, the wrong level is no news. */
export function enterHelper(world: World, index: number): number {
  const helper = world.stage.subject.helpers[index]!;
  // NDIS itself is the caller, so the tag is all that there is to point at.
  if (world.probe.at === NO_SITE) world.probe.at = helper.site;
  if (allows(world, helper.name, helper)) return 0;
  world.excused++;
  return 1;
}

export function leaveHelper(world: World, excused: number): void {
  world.excused -= excused;
}

export function requireFlags(world: World, name: string, flags: unknown, operand: number): void {
  const level = world.cpu.irql;
  if (typeof flags === "number" && flags & 1 && level < DISPATCH_LEVEL && world.excused === 0) {
    fault(world, "dispatch-flag", world.probe.at, { name, level }, operand);
  }
}

export function asLevel(world: World, name: string, level: unknown): number {
  if (typeof level === "number" && Number.isInteger(level) && level >= 0 && level <= HIGH_LEVEL) return level;
  bugcheck(world, `${name} was given a value that is not an IRQL`);
}

export function currentIrql(world: World): number {
  world.traits |= Trait.KnowsIrql;
  noteLevel(world);
  world.tracer?.code(`KeGetCurrentIrql() → ${levelName(world.cpu.irql)}`);
  return world.cpu.irql;
}

export function raiseIrql(world: World, value: unknown): number {
  const level = asLevel(world, "KeRaiseIrql", value);
  const old = world.cpu.irql;
  world.traits |= Trait.KnowsIrql;
  noteLevel(world);
  if (level < old) fault(world, "wrong-direction", world.probe.at, { name: "KeRaiseIrql", level, limit: old });
  else world.cpu.irql = level;
  world.call!.raiseSite = world.probe.at;
  world.tracer?.code(`KeRaiseIrql(${levelName(level)})`);
  return old;
}

export function lowerIrql(world: World, value: unknown): void {
  const level = asLevel(world, "KeLowerIrql", value);
  const { cpu } = world;
  noteLevel(world);
  const floor = world.call!.entryIrql;
  world.tracer?.code(`KeLowerIrql(${levelName(level)})`);
  if (level > cpu.irql)
    return fault(world, "wrong-direction", world.probe.at, { name: "KeLowerIrql", level, limit: cpu.irql });
  if (level < DISPATCH_LEVEL && cpu.locks.length > 0)
    return fault(world, "lowered-under-lock", world.probe.at, { name: "KeLowerIrql", level });
  if (level < floor) fault(world, "below-entry", world.probe.at, { level, limit: floor });
  cpu.irql = Math.max(level, floor);
}
