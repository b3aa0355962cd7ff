// Where in its four steps a cancel handler was when it crashed or hung, and which steps that costs.
import type { Fault, FaultKind } from "../../results/faults.js";
import { STEP_NAMES, type StepName } from "../../results/types.js";
import type { CancelProgress } from "../log/events.js";
import type { Entry } from "../log/log.js";
import type { History } from "./history.js";

export interface Breakdown {
  step: StepName;
  /** It was still at work on the queue. Then `step` may be too late a guess, and otherwise too early. */
  isWalking: boolean;
  /** The later steps that this queue called for. */
  undone: StepName[];
}

type Held = CancelProgress["held"];

const CRASHES: FaultKind[] = ["throws", "bad-memory"];
const RUNAWAYS: FaultKind[] = ["endless", "waits-for-ever", "out-of-stack"];

export function isCrash({ kind }: Fault): boolean {
  return CRASHES.includes(kind);
}

/** The code does not end. */
export function isRunaway({ kind }: Fault): boolean {
  return RUNAWAYS.includes(kind);
}

export function isBreakdown(fault: Fault): boolean {
  return isCrash(fault) || isRunaway(fault) || fault.kind === "out-of-memory";
}

/** The step of a handler that is still walking, told by the list whose ID it read last. */
function stepOfWalk(
  { isQueueSound }: CancelProgress,
  matches: Held,
  lastRead: number | undefined,
  history: History,
): StepName {
  if (lastRead === undefined) return "match";
  const match = matches.find(({ list }) => list === lastRead);
  if (!match) return isQueueSound === false ? "unlink" : "match";
  const isUnlinked = isQueueSound === true && !match.isQueued && history.did(lastRead, "status-written");
  return isUnlinked ? "complete" : "unlink";
}

function stillWalks({ held, hasLooked, holdsLock, isQueueSound }: CancelProgress, history: History): boolean {
  if (!hasLooked || holdsLock) return true;
  // Only a lone handler is bound to read the ID of every list that it holds.
  return isQueueSound !== undefined && held.some(({ list }) => !history.did(list, "id-read"));
}

/** @param entry the one that tells of the breakdown. */
export function breakdownOf(progress: CancelProgress, history: History, entry: Entry): Breakdown {
  const { held, hasCompleted, hasForwarded } = progress;
  const matches = held.filter(({ list, hasCancelId }) => hasCancelId || history.did(list, "status-written"));
  const isWalking = stillWalks(progress, history);

  const undone: StepName[] = [];
  if (isWalking && matches.some(({ isQueued }) => isQueued !== false)) undone.push("unlink");
  if (matches.length > 0) undone.push("complete");
  if (!hasForwarded) undone.push("forward");

  const at = (step: StepName): Breakdown => ({ step, isWalking, undone });
  if (hasForwarded && matches.length === 0) return at("forward");
  if (isWalking) return at(stepOfWalk(progress, matches, history.ofCall(entry).lastRead, history));
  return at(hasCompleted && matches.length === 0 ? "forward" : "complete");
}

/**
 * From where the cancel was in each scenario that showed a crash or a hang: the step that it happens in, and then the
 * others that it keeps from being done.
 * @param isUsual it happens on most queues, so that no step can be said to work.
 */
export function stepsStopped(breakdowns: Breakdown[], isUsual: boolean): StepName[] {
  const walking = breakdowns.filter(({ isWalking }) => isWalking);
  const earliestOfWalk = STEP_NAMES.find((name) => walking.some(({ step }) => step === name));
  const first = earliestOfWalk ?? STEP_NAMES.findLast((name) => breakdowns.some(({ step }) => step === name));
  if (!first) return [];
  const isUndone = (name: StepName): boolean => isUsual || breakdowns.some(({ undone }) => undone.includes(name));
  return [first, ...STEP_NAMES.filter((name) => name !== first && isUndone(name))];
}
