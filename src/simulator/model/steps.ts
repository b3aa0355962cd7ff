// Holds each list that a cancel gives up to steps 1 to 3. A step is judged on what the one before really gave it:
// a list that was wrongly picked can still be unlinked well or badly, and completed well or badly.
import { NO_SITE } from "../../results/program.js";
import { toStatus } from "../../results/status.js";
import { NDIS_STATUS_SEND_ABORTED } from "../../shim/ndis.js";
import { CANCEL_IDS } from "../scenario/scenario.js";
import { holds } from "./chain.js";
import { damage, fault } from "./faults.js";
import { Deed, did, everAt, lastAt } from "./history.js";
import { nameOf } from "./ownership.js";
import type { Call, Module, Nbl } from "./state.js";
import { Trait } from "./traits.js";

const NEAR_MISSES = new Map<unknown, string>([
  [CANCEL_IDS.l, "in the lowest bit"],
  [CANCEL_IDS.h, "above bit 31"],
  [CANCEL_IDS.t, "in the top byte"],
]);

/** Whether a cancel that is running, or has run, is for this list. */
export function isWanted(nbl: Nbl): boolean {
  for (let call = nbl.world.call; call; call = call.parent) {
    if (call.cancelId === nbl.id && nbl.id !== null && call.module === nbl.module) return true;
  }
  // Changing another driver's ID has its own warning, and may have hidden a match.
  return nbl.overdue || (!nbl.own && did(nbl, Deed.IdWritten));
}

/** The handler treats a list as a match, though it is none. Unless the links are in doubt too, that breaks nothing. */
export function wronglyPicked(nbl: Nbl, cancelId: unknown, module: Module | null, isSound: boolean): void {
  const { world } = nbl;
  const { unless } = world;
  if (unless?.nbl === nbl) Object.assign(unless.lost, unless.instead);
  const report = isSound ? fault : damage;
  const site = lastAt(nbl, Deed.IdRead);
  const facts = { list: nameOf(nbl), detail: cancelId === CANCEL_IDS.m ? NEAR_MISSES.get(nbl.id) : undefined };
  if (nbl.module !== module) damage(world, "aborts-other-module", site, facts);
  else if (!did(nbl, Deed.IdRead)) report(world, "aborts-other", NO_SITE, { list: facts.list, detail: "unread" });
  else if (nbl.id === null) report(world, "aborts-unmarked", site, facts);
  else {
    if (!facts.detail && isSound && world.lists === 1) world.traits |= Trait.PicksOther;
    report(world, facts.detail ? "partial-compare" : "aborts-other", site, facts);
  }
}

/** A list came along because it hangs behind one that was meant. */
function judgeFollower(nbl: Nbl, previous: Nbl): void {
  const { world } = nbl;
  const facts = { list: nameOf(previous), other: nameOf(nbl) };
  const cameSo = !nbl.module.queue && everAt(previous, Deed.NextWritten) === NO_SITE;
  if (cameSo && did(previous, Deed.IdRead) && !did(nbl, Deed.IdRead))
    damage(world, "unread-in-chain", lastAt(previous, Deed.IdRead), facts);
  else damage(world, "chain-not-cut", world.probe.at, facts);
}

/** Judges a list that the cancel handler completes, after `previous` in the same chain. */
export function judgeCancelled(nbl: Nbl, previous: Nbl | undefined, call: Call): void {
  const { world, module } = nbl;
  const { queue } = module;
  const queued = queue !== null && nbl.links > 0 && holds(queue, nbl);
  const wanted = (nbl.id === call.cancelId && module === call.module) || isWanted(nbl);
  const isAborted = nbl.status === NDIS_STATUS_SEND_ABORTED || toStatus(nbl.status) === NDIS_STATUS_SEND_ABORTED;
  let traits = world.traits | Trait.GivesBack;
  if (isAborted) traits |= Trait.Completes;
  if (wanted && !queued) {
    traits |= Trait.PicksMatch | Trait.Unlinks | Trait.TakesMatch;
    if (traits & Trait.ReadsIdsEarly) traits |= Trait.Matches;
  } else if (wanted) traits |= Trait.PicksMatch;
  else if (!queued) traits |= Trait.Unlinks;
  world.traits = traits;
  if (!wanted || !isAborted || queued || world.damaged)
    judgeWrong(nbl, previous, call, { queued, wanted, status: toStatus(nbl.status) });
  if (call.forwards > 0 && wanted && nbl.arrived < call.began && !world.damaged)
    fault(world, "forwarded-early", call.forwardSite);
}

function judgeWrong(
  nbl: Nbl,
  previous: Nbl | undefined,
  call: Call,
  { queued, wanted, status }: { queued: boolean; wanted: boolean; status: number | undefined },
): void {
  const { world } = nbl;
  const queue = nbl.module.queue;
  const writtenAt = everAt(nbl, Deed.StatusWritten);
  // With a single list, no fault of the links can have brought another along.
  const isAlone = world.lists === 1;
  const inherited = previous && !did(previous, Deed.NextWritten);
  if (inherited && (queued ? !holds(queue!, previous) : !wanted && isWanted(previous))) judgeFollower(nbl, previous);
  else if (queued && (wanted || writtenAt === NO_SITE || isAlone))
    damage(world, "completed-queued", world.probe.at, { list: nameOf(nbl) });
  const isMeant = !world.damaged || isAlone;
  if (!wanted && (isMeant || world.unless?.nbl === nbl))
    wronglyPicked(nbl, call.cancelId, call.module, isAlone || (queue !== null && !queued));

  if (status === NDIS_STATUS_SEND_ABORTED) return;
  // What it does with a wrong list tells of step 3 only if it takes no right one.
  if (!wanted && world.traits & Trait.TakesMatch) return;
  if (writtenAt !== NO_SITE) fault(world, "wrong-status", writtenAt, { list: nameOf(nbl), status }, 0);
  else if (isMeant) fault(world, "no-status", world.probe.at, { list: nameOf(nbl) });
}
