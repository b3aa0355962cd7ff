// The IRQL, as the analysis, the simulator and the rules all speak of it.
import type { FaultOf, IrqlRange } from "./faults.js";

/** The longest that a driver may spin, in microseconds. */
export const MAX_STALL = 50;

const LEVEL_NAMES: Record<number, string> = {
  0: "PASSIVE_LEVEL",
  1: "APC_LEVEL",
  2: "DISPATCH_LEVEL",
  15: "HIGH_LEVEL",
};

export function levelName(level: number): string {
  return LEVEL_NAMES[level] ?? `IRQL ${level}`;
}

/** The fault of calling a function at a level that lies outside its range. */
export function wrongLevel(
  callee: string,
  level: number,
  allowed: IrqlRange,
): FaultOf<"level-too-high" | "level-too-low"> {
  if (level < allowed.min) return { kind: "level-too-low", callee, level, limit: allowed.min };
  return { kind: "level-too-high", callee, level, limit: allowed.max, isPageable: allowed.isPageable === true };
}
