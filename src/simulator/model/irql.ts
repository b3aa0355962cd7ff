// The IRQL, and the limits that the kernel's functions and annotated helpers put on it.
// After a misuse the model does what was meant, so that the scenario can go on.
import type { IrqlRange } from "../../results/faults.js";
import { levelName, wrongLevel } from "../../results/levels.js";
import { NO_SITE } from "../../results/program.js";
import { DISPATCH_LEVEL, HIGH_LEVEL } from "../../shim/ndis.js";
import type { World } from "./world.js";

/** Holds a call to a range of levels, and returns whether the level is right. */
export function requireRange({ scheduler, alarms }: World, callee: string, range: IrqlRange): boolean {
  const { irql, locks } = scheduler.processor;
  // Under a lock, the level is DISPATCH_LEVEL whatever the handler was called at.
  const isChoosy = range.min > 0 || range.max < DISPATCH_LEVEL;
  if (isChoosy && locks.length === 0) scheduler.noteLevel();
  if (irql >= range.min && irql <= range.max) return true;
  alarms.misuse(wrongLevel(callee, irql, range));
  return false;
}

/** Holds a call of the shim to its tag, and returns whether the level is right. */
export function requireLevel(world: World, callee: string): boolean {
  const range = world.stage.subject.shimLevels[callee];
  if (!range) return true;
  // Most calls are of functions that allow any level up to DISPATCH_LEVEL.
  const isUsual = range.max === DISPATCH_LEVEL && range.min === 0 && world.scheduler.processor.irql <= DISPATCH_LEVEL;
  return isUsual || requireRange(world, callee, range);
}

/** A call of the shim of which the log needs only the name. Returns whether the level is right. */
export function callKernel(world: World, callee: string): boolean {
  world.log?.add({ type: "kernel-called", callee, argument: "" });
  return requireLevel(world, callee);
}

/** An annotated helper begins. Returns whether the level is right, which `leaveHelper` must be told. */
export function enterHelper(world: World, index: number): boolean {
  const helper = world.stage.subject.helpers[index]!;
  // NDIS itself is the caller, so the tag is all that there is to point at.
  if (world.probe.at === NO_SITE) world.probe.at = helper.site;
  const isLevelRight = requireRange(world, helper.name, helper);
  if (!isLevelRight) world.log?.add({ type: "wrong-helper-entered" });
  return isLevelRight;
}

export function leaveHelper(world: World, wasLevelRight: boolean): void {
  if (!wasLevelRight) world.log?.add({ type: "wrong-helper-left" });
}

/** @param operand which argument the flags are. */
export function requireFlags({ scheduler, alarms }: World, callee: string, flags: unknown, operand: number): void {
  const level = scheduler.processor.irql;
  const claimsDispatch = typeof flags === "number" && (flags & 1) !== 0;
  if (claimsDispatch && level < DISPATCH_LEVEL) alarms.misuse({ kind: "dispatch-flag", callee, level }, operand);
}

export function asLevel(world: World, callee: string, value: unknown): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= 0 && value <= HIGH_LEVEL) return value;
  return world.alarms.bugcheck(`${callee} was given a value that is not an IRQL`);
}

/** The code learns the IRQL, and may keep it or act on it, in any handler. */
export function revealLevel(world: World): number {
  world.stage.traits.dependsOnLevel = true;
  world.scheduler.noteLevel();
  return world.scheduler.processor.irql;
}

export function currentIrql(world: World): number {
  const level = revealLevel(world);
  world.log?.add({ type: "irql-read", level });
  return level;
}

/** Returns the level from before. */
export function raiseIrql(world: World, value: unknown): number {
  const callee = "KeRaiseIrql";
  const to = asLevel(world, callee, value);
  const from = revealLevel(world);
  if (to < from) world.alarms.misuse({ kind: "wrong-direction", callee, from, to });
  else world.scheduler.processor.irql = to;
  world.log?.add({ type: "irql-moved" });
  world.log?.add({ type: "kernel-called", callee, argument: levelName(to) });
  return from;
}

export function lowerIrql(world: World, value: unknown): void {
  const callee = "KeLowerIrql";
  const { scheduler, alarms } = world;
  const { processor } = scheduler;
  const entryLevel = scheduler.running.entryIrql;
  const to = asLevel(world, callee, value);
  scheduler.noteLevel();
  world.log?.add({ type: "kernel-called", callee, argument: levelName(to) });
  if (to > processor.irql) return alarms.misuse({ kind: "wrong-direction", callee, from: processor.irql, to });
  if (to < DISPATCH_LEVEL && processor.locks.length > 0) return alarms.misuse({ kind: "lowered-under-lock", callee });
  if (to < entryLevel) alarms.misuse({ kind: "below-entry", level: to, entryLevel });
  processor.irql = Math.max(to, entryLevel);
}
