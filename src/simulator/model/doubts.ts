// What outside code may have changed in one scenario. The scenario goes on as if it had changed nothing, and a symptom
// that could be the outside code's to answer for is withheld. What thus goes unjudged is noted, for `not-run` to say.
import type { FaultKind } from "../../results/faults.js";
import type { StepName } from "../../results/types.js";
import { NDIS_STATUS_SEND_ABORTED } from "../../shim/ndis.js";
import type { BadCompletion, Symptom } from "../log/symptoms.js";
import type { Nbl } from "./lists.js";
import type { Call } from "./scheduler.js";
import type { World } from "./world.js";

/** One outside call. */
export interface Handover {
  callee: string;
  site: number;
}

const OF_LOCKS_AND_LEVELS: (Symptom["type"] | FaultKind)[] = [
  "lock-kept",
  "level-changed",
  "queued-list-touched",
  "queue-written-unlocked",
  "level-too-high",
  "level-too-low",
  "dispatch-flag",
  "wrong-direction",
  "below-entry",
  "lowered-under-lock",
  "paged-memory",
  "pageable-raised",
  "unlocked",
  "unlocked-change",
  "shared-change",
  "two-orders",
  "taken-twice",
  "promoted",
  "not-held",
  "wrong-variant",
  "call-under-lock",
];

/** Each of these says that a list is not where it should be, or that something which waits for one never ends. */
const OF_WHEREABOUTS: (Symptom["type"] | FaultKind)[] = [
  "bad-queue",
  "head-is-gone",
  "never-returned",
  "own-list-left",
  "pause-keeps",
  "never-finished",
  "waits-for-ever",
  "refuses-all",
  "queued-list-touched",
];

export class Doubts {
  /** The call that was handed a lock. From then on, neither the locks nor the IRQL are known. */
  lock: Handover | undefined;
  /** The call that was handed a lone handler's context, and so its queue. */
  private context: Handover | undefined;
  private readonly lists = new Set<Nbl>();
  /** The cancels that have handed their ID to outside code. */
  private readonly forwarders = new Map<Call, Handover>();

  constructor(private readonly world: World) {}

  handLock(handover: Handover): void {
    this.lock ??= handover;
    this.noteUnjudged(handover, "The locks and the IRQL", "it hands a lock to", []);
  }

  handContext(handover: Handover): void {
    this.context ??= handover;
  }

  /**
   * Its link and its status are unknown until the driver writes each again. Until it has written the link, the outside
   * code may have kept the list, or completed it.
   */
  handList(nbl: Nbl, handover: Handover): void {
    nbl.linkChangedBy = handover;
    nbl.statusChangedBy = handover;
    this.lists.add(nbl);
  }

  /** The driver writes a status that came from outside code. */
  guessStatus(nbl: Nbl, handover: Handover): void {
    nbl.statusChangedBy = handover;
    this.lists.add(nbl);
  }

  handCancelId(call: Call, handover: Handover): void {
    this.forwarders.set(call, handover);
  }

  /** A cancel completes a list whose status is whatever outside code left there. */
  completeUnknownStatus(handover: Handover): void {
    this.noteUnjudged(handover, "The status of a list that it completes", "that rests on", ["complete"]);
  }

  /** What is left of a symptom, once all that rests on outside code is taken out of it. */
  sift(symptom: Symptom): Symptom | undefined {
    const name = symptom.type === "misuse" ? symptom.fault.kind : symptom.type;
    if (this.lock && OF_LOCKS_AND_LEVELS.includes(name)) return undefined;
    if (OF_WHEREABOUTS.includes(name) && this.excusesWhereabouts()) return undefined;
    if (symptom.type === "not-forwarded" && this.excusesForward()) return undefined;
    return symptom.type === "bad-completion" ? this.siftCompletion(symptom) : symptom;
  }

  private siftCompletion(symptom: BadCompletion): Symptom | undefined {
    const nbl = [...this.lists].find(({ serial }) => serial === symptom.list);
    const isQueued = symptom.isQueued && !this.excusesWhereabouts();
    const hasWrongStatus = symptom.status !== NDIS_STATUS_SEND_ABORTED && !nbl?.statusChangedBy;
    if (symptom.isCancelled && !isQueued && !hasWrongStatus) return undefined;
    return { ...symptom, isQueued, isOtherQueued: symptom.isOtherQueued && isQueued === true };
  }

  private excusesWhereabouts(): boolean {
    const held = [...this.lists].find((nbl) => nbl.went === null && nbl.linkChangedBy);
    const handover = this.context ?? held?.linkChangedBy;
    if (!handover) return false;
    const why = `it hands ${this.context ? "its context" : "a list"} to`;
    this.noteUnjudged(handover, "What becomes of the queue and its lists", why, ["unlink", "complete"]);
    return true;
  }

  private excusesForward(): boolean {
    const handover = this.forwarders.get(this.world.scheduler.running);
    if (handover) this.noteUnjudged(handover, "Whether the cancel is passed down", "it hands CancelId to", ["forward"]);
    return handover !== undefined;
  }

  private noteUnjudged({ callee, site }: Handover, what: string, why: string, steps: StepName[]): void {
    const { stage } = this.world;
    const words = `${what} could not be judged: ${why} ${callee}, which the checker does not know`;
    stage.unjudged ??= { words, site, steps: [] };
    for (const step of steps) if (!stage.unjudged.steps.includes(step)) stage.unjudged.steps.push(step);
  }
}

export function doubtsOf(world: World): Doubts {
  world.doubts ??= new Doubts(world);
  return world.doubts;
}
