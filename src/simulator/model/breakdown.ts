// Where in its four steps a cancel handler was when it crashed or hung, and which steps were still to do.
import type { StepName } from "../../results/types.js";
import { holds } from "./chain.js";
import { Deed, did } from "./history.js";
import { isHeld } from "./ownership.js";
import { isSound } from "./queue-checks.js";
import type { Nbl, World } from "./state.js";

export interface Breakdown {
  step: StepName;
  /** It was still at work on the queue. Then `step` may be too late a guess, and otherwise too early. */
  isWalking: boolean;
  /** The later steps that this queue called for. */
  undone: StepName[];
}

/** Undefined unless a cancel was running. */
export function breakdownOf(world: World): Breakdown | undefined {
  const { call } = world;
  if (call?.role !== "cancel") return undefined;
  const { lists, queue } = call.module!;
  const held = lists.filter((nbl) => isHeld(nbl) && nbl.arrived < call.began && !nbl.beenBelow);
  const matches = held.filter((nbl) => nbl.id === call.cancelId || did(nbl, Deed.StatusWritten));
  const isQueued = (nbl: Nbl): boolean => queue !== null && holds(queue, nbl);
  const isWalking =
    call.looks === 0 || world.cpu.locks.length > 0 || (queue !== null && held.some((nbl) => !did(nbl, Deed.IdRead)));

  let step: StepName = matches.length > 0 || call.completions === 0 ? "complete" : "forward";
  if (call.forwards > 0 && matches.length === 0) step = "forward";
  else if (isWalking) {
    const last = call.lastRead;
    if (!last || !matches.includes(last)) step = queue && last && !isSound(queue) ? "unlink" : "match";
    else if (!queue || isQueued(last) || !isSound(queue) || !did(last, Deed.StatusWritten)) step = "unlink";
  }
  const undone: StepName[] = [];
  if (isWalking && matches.some((nbl) => !queue || isQueued(nbl))) undone.push("unlink");
  if (matches.length > 0) undone.push("complete");
  if (call.forwards === 0) undone.push("forward");
  return { step, isWalking, undone };
}
