// The IRQL, and the limits that shim functions and annotated helpers put on it.
import { levelName, type IrqlRange } from "../results/faults.js";
import { DISPATCH_LEVEL, HIGH_LEVEL } from "../shim/ndis.js";
import { bugcheck, fault, here, NO_SITE, probe, world } from "./world.js";

function allows(name: string, range: IrqlRange): boolean {
  const level = world.cpu.irql;
  if (level >= range.min && level <= range.max) return true;
  if (world.excused > 0) return false;
  if (level > range.max) fault("level-too-high", here(), { name, level, limit: range.max });
  else fault("level-too-low", here(), { name, level, limit: range.min });
  return false;
}

/** Holds a call of a shim function to its tag, and returns whether the level is right. */
export function requireLevel(name: string): boolean {
  const range = world.session.subject.shimLevels[name];
  return !range || allows(name, range);
}

/** Returns what to add to `excused` while the helper runs: inside it, the wrong level is no news. */
export function enterHelper(index: number): number {
  const helper = world.session.subject.helpers[index]!;
  // NDIS itself is the caller, so the tag is all that there is to point at.
  if (here() === NO_SITE) probe.at = helper.site;
  if (allows(helper.name, helper)) return 0;
  world.excused++;
  return 1;
}

export function leaveHelper(excused: number): void {
  world.excused -= excused;
}

export function requireFlags(name: string, flags: unknown, operand: number): void {
  const level = world.cpu.irql;
  if (typeof flags === "number" && flags & 1 && level < DISPATCH_LEVEL && world.excused === 0) {
    fault("dispatch-flag", here(), { name, level }, operand);
  }
}

function asLevel(name: string, level: unknown): number {
  if (typeof level === "number" && Number.isInteger(level) && level >= 0 && level <= HIGH_LEVEL) return level;
  bugcheck(`${name} was given a value that is not an IRQL`);
}

export function currentIrql(): number {
  world.session.knowsIrql = true;
  world.tracer?.code(`KeGetCurrentIrql() → ${levelName(world.cpu.irql)}`);
  return world.cpu.irql;
}

export function raiseIrql(value: unknown): number {
  const level = asLevel("KeRaiseIrql", value);
  const old = world.cpu.irql;
  world.session.knowsIrql = true;
  if (level < old) fault("wrong-direction", here(), { name: "KeRaiseIrql", level, limit: old });
  else world.cpu.irql = level;
  world.call!.raiseSite = here();
  world.tracer?.code(`KeRaiseIrql(${levelName(level)})`);
  return old;
}

export function lowerIrql(value: unknown): void {
  const level = asLevel("KeLowerIrql", value);
  const { cpu } = world;
  const floor = world.call!.entryIrql;
  world.tracer?.code(`KeLowerIrql(${levelName(level)})`);
  if (level > cpu.irql) return fault("wrong-direction", here(), { name: "KeLowerIrql", level, limit: cpu.irql });
  if (level < floor) fault("below-entry", here(), { level, limit: floor });
  cpu.irql = Math.max(level, floor);
}
