// NdisFSendNetBufferListsComplete, by which a filter gives lists back to the driver above.
import { NO_SITE } from "../../results/program.js";
import { toStatus } from "../../results/status.js";
import type { BadCompletion } from "../log/symptoms.js";
import type { Traits } from "../log/traits.js";
import { followChain } from "./chains.js";
import { requireFlags, requireLevel } from "./irql.js";
import { isAborted, nameOf, PROTOCOL_HANDLE, serialsOf, type Nbl } from "./lists.js";
import type { Call } from "./scheduler.js";
import { toId } from "./values.js";
import type { World } from "./world.js";

const CALLEE = "NdisFSendNetBufferListsComplete";
const HANDLE_OPERAND = 0;
const FLAGS_OPERAND = 2;

/** Each step counts as seen for itself, even if another went wrong. */
function noteSteps(traits: Traits, isCancelled: boolean, isQueued: boolean, hasRightStatus: boolean): void {
  traits.givesBack = true;
  if (hasRightStatus) traits.completes = true;
  if (!isQueued) traits.unlinks = true;
  if (!isCancelled) return;
  traits.picksMatch = true;
  if (isQueued) return;
  traits.takesMatch = true;
  if (traits.readsIdsEarly) traits.matches = true;
}

function reportBadCompletion(nbl: Nbl, previous: Nbl | undefined, call: Call, isCancelled: boolean): void {
  const { lists, alarms } = nbl.world;
  const { queue } = nbl.module;
  const symptom: BadCompletion = {
    type: "bad-completion",
    list: nbl.serial,
    id: toId(nbl.id),
    cancelId: call.cancelId,
    status: toStatus(nbl.status),
    isCancelled,
    isOfOtherModule: nbl.module !== call.module,
    isQueued: queue?.holds(nbl),
    other: previous?.serial,
    isOtherCancelled: previous !== undefined && lists.isCancelled(previous),
    isOtherQueued: previous !== undefined && queue !== null && queue.holds(previous),
  };
  // A whole filter's links are hidden, so a list that was not cancelled may have left its queue in any state.
  const mayBeLinked = !queue && lists.count > 1;
  const isMisplaced = !isCancelled && (symptom.isOfOtherModule || mayBeLinked);
  if (symptom.isQueued || isMisplaced) alarms.raiseDisorder(symptom);
  else alarms.raise(symptom);
}

/** Holds a send that a cancel completes, after `previous` in the same chain, to steps 1 to 3. */
function checkCancelled(nbl: Nbl, previous: Nbl | undefined, call: Call): void {
  const { world, module } = nbl;
  const isQueued = nbl.links > 0 && module.queue !== null && module.queue.holds(nbl);
  const isCancelled = (nbl.id === call.cancelId && module === call.module) || world.lists.isCancelled(nbl);
  const hasRightStatus = isAborted(nbl);
  if (world.doubts && nbl.statusChangedBy) world.doubts.completeUnknownStatus(nbl.statusChangedBy);
  noteSteps(world.stage.traits, isCancelled, isQueued, hasRightStatus);
  if (!isCancelled || isQueued || !hasRightStatus) reportBadCompletion(nbl, previous, call, isCancelled);
  if (call.hasForwarded && isCancelled && nbl.arrived < call.began)
    world.alarms.raise({ type: "completed-after-forward" });
}

function completeOne(nbl: Nbl, previous: Nbl | undefined, call: Call): void {
  const { lists, alarms } = nbl.world;
  if (nbl.went !== null) return lists.useAfter(nbl, nbl.went, "give");
  if (nbl.isOwn) {
    alarms.misuse({ kind: "completes-own", list: nameOf(nbl) });
  } else {
    if (call.role === "cancel" && !nbl.hasBeenBelow) checkCancelled(nbl, previous, call);
    if (nbl.source !== PROTOCOL_HANDLE) alarms.raise({ type: "wrong-source", list: nbl.serial, isOwn: false });
  }
  lists.giveUp(nbl, "above");
}

function checkHandle(world: World, handle: unknown, first: Nbl | undefined, call: Call): void {
  if (!first || handle === first.module.handle) return;
  // A list of another module's is a fault of its own, whichever handle goes with it.
  if (call.module && call.module !== first.module) return;
  world.alarms.misuse({ kind: "complete-handle", isMiniport: false }, HANDLE_OPERAND);
}

export function complete(world: World, handle: unknown, head: unknown, flags: unknown): void {
  const { scheduler, log } = world;
  const call = scheduler.running;
  const chain = followChain(world, CALLEE, head);
  log?.add({ type: "chain-passed", callee: CALLEE, lists: serialsOf(chain) });
  requireLevel(world, CALLEE);
  requireFlags(world, CALLEE, flags, FLAGS_OPERAND);
  world.locks.requireNone(CALLEE);
  checkHandle(world, handle, chain[0], call);
  let previous: Nbl | undefined;
  for (let i = 0; i < chain.length; i++) {
    completeOne(chain[i]!, previous, call);
    previous = chain[i];
  }
  call.hasCompleted = true;
  world.probe.from = NO_SITE;
  log?.add({
    type: "chain-completed",
    lists: chain.map((nbl) => ({ list: nbl.serial, status: toStatus(nbl.status) ?? null })),
  });
  scheduler.interruptions?.offer("complete");
}
