// Why a lone handler's SendQueue is not as it should be, and which write is to blame.
import type { Fault } from "../../results/faults.js";
import { NO_SITE } from "../../results/program.js";
import type { BadQueue, Standing } from "../log/symptoms.js";
import { pointerWords, queueLine } from "../log/words.js";
import { listName } from "../scenario/scenario.js";
import type { Inquiry } from "./inquiry.js";
import { blameLeftQueued, blameWrongPick } from "./picking.js";

interface Cause {
  fault: Fault;
  site: number;
}

/** A bad queue, read beside the history of its lists. */
class QueueInquiry {
  private readonly drawing: string;
  /** The handler has set the status of a list that is still queued, so a status says nothing of what it picked. */
  private readonly marksQueuedLists: boolean;

  constructor(
    private readonly inquiry: Inquiry,
    private readonly symptom: BadQueue,
  ) {
    this.drawing = queueLine(symptom.queue);
    this.marksQueuedLists = symptom.queue.chain.some((list) => this.isMarked(list));
  }

  /** Head, Tail and the chain disagree. */
  diagnoseShape(): void {
    const { inquiry } = this;
    const lost = this.symptom.lists.find(
      ({ list, place, isCancelled }) => place === "astray" && !isCancelled && !this.isPicked(list),
    );
    if (!lost) return this.blameShape();
    const relink = this.relinkBefore(lost.list);
    if (relink) return inquiry.blameMisplacing(relink.fault, relink);
    if (!this.isPickedLater(lost.list)) return this.blameLost(lost.list);
    inquiry.pickedLater = lost.list;
    const { fault, site } = this.flawOfShape();
    inquiry.blameMisplacing(fault, { site });
  }

  /** The cancel has returned, and the wrong lists may be in the queue or out of it. */
  diagnoseContents(): void {
    const { inquiry } = this;
    const { lists } = this.symptom;
    for (const standing of lists) {
      const isExplained = standing.place === "queued" ? this.judgeQueued(standing) : this.judgeOutside(standing);
      if (isExplained) return;
    }
    const left = lists.find(({ place, isOverdue }) => place === "queued" && isOverdue);
    const uncompleted = lists.find(({ place }) => place === "astray");
    if (left) return this.diagnoseLeft(left.list);
    if (!uncompleted) return this.diagnoseOrder();
    const { list } = uncompleted;
    const fault: Fault = { kind: "not-completed", list: listName(list), isSentDown: false, isMiniport: false };
    inquiry.blame(fault, { site: this.cutSite(list) });
  }

  private isMarked(list: number): boolean {
    return this.inquiry.history.did(list, "status-written");
  }

  private isRead(list: number): boolean {
    return this.inquiry.history.did(list, "id-read");
  }

  /** Whether the handler has shown that it takes the list for a match: it set its status, and not that of all. */
  private isPicked(list: number): boolean {
    return this.isMarked(list) && this.isRead(list) && !this.marksQueuedLists;
  }

  /** Whether it shows that later. A handler may release the lock before it sets any status. */
  private isPickedLater(list: number): boolean {
    const { inquiry } = this;
    return inquiry.restOfStep().some(({ content }) => {
      if (content.type === "bad-completion") return content.list === list && !content.isCancelled;
      return content.type === "status-written" && inquiry.hasSingleList && this.isRead(list);
    });
  }

  /** The write that took a list out of the queue: its own, or that of the nearest list before it. */
  private cutSite(serial: number): number {
    const { history } = this.inquiry;
    const cut = this.symptom.lists.findLast(({ list }) => list <= serial && history.did(list, "cut"));
    return cut ? history.recentSite(cut.list, "cut") : history.ofQueue(this.symptom.queue.module).writeSite;
  }

  /** The commonest reason for a list that is skipped or lost is a walk that follows a Next which it has just rewritten. */
  private relinkBefore(skipped: number): Cause | undefined {
    const { history } = this.inquiry;
    const before = this.symptom.lists.findLast(({ list }) => list < skipped)?.list;
    if (before === undefined || this.isRead(skipped)) return undefined;
    if (!this.isRead(before) || !history.did(before, "next-reread")) return undefined;
    return {
      fault: { kind: "next-after-relink", relinked: listName(before), skipped: listName(skipped), queue: this.drawing },
      site: history.recentSite(before, "next-reread"),
    };
  }

  private blameLost(list: number): void {
    const { fault, site } = this.relinkBefore(list) ?? {
      fault: { kind: "lost", list: listName(list), isSentDown: false, queue: this.drawing },
      site: this.cutSite(list),
    };
    this.inquiry.blameMisplacing(fault, { site });
  }

  private broken(flaw: string, site: number): Cause {
    return { fault: { kind: "broken-queue", flaw, queue: this.drawing }, site };
  }

  private flawOfShape(): Cause {
    const { history } = this.inquiry;
    const { module, chain, end, tail, afterTail } = this.symptom.queue;
    const { writeSite } = history.ofQueue(module);
    const last = chain.at(-1);
    if (end !== null) {
      const flaw =
        typeof end === "number" ? `runs in a circle, back to ${listName(end)}` : "ends in something other than null";
      return this.broken(flaw, last === undefined ? writeSite : history.recentSite(last, "next-written"));
    }
    if (typeof tail !== "number") return this.flawOfMissingTail(last);
    if (chain.includes(tail)) return this.broken(`goes on past Tail, to ${pointerWords(afterTail)}`, writeSite);
    return { fault: { kind: "stale-tail", list: listName(tail), queue: this.drawing }, site: this.cutSite(tail) };
  }

  private flawOfMissingTail(last: number | undefined): Cause {
    const { writeSite, tailSite } = this.inquiry.history.ofQueue(this.symptom.queue.module);
    const standing = this.symptom.lists.find(({ list }) => list === last);
    if (standing && this.isRead(standing.list) && (standing.isCancelled || this.isMarked(standing.list)))
      return this.broken(`still holds ${listName(standing.list)}, though Tail was moved off it`, tailSite);
    return { fault: { kind: "null-tail", queue: this.drawing }, site: tailSite === NO_SITE ? writeSite : tailSite };
  }

  private blameShape(): void {
    const { inquiry } = this;
    const { fault, site } = this.flawOfShape();
    // A Tail that is set only after the release was wrong at the release for that one reason.
    const isOfTail = fault.kind === "stale-tail" || fault.kind === "null-tail";
    const isSetLater =
      isOfTail && inquiry.restOfStep().some(({ content }) => content.type === "queue-written-unlocked");
    if (isSetLater) inquiry.noteMisplaced();
    else inquiry.blameMisplacing(fault, { site });
  }

  /** Returns whether a list in the queue explains all that is wrong with it. */
  private judgeQueued({ list, isOwn, isGivenUp, isOverdue }: Standing): boolean {
    const { inquiry } = this;
    if (!isOwn && !isGivenUp) {
      if (isOverdue && this.isMarked(list)) inquiry.inferred.add("picksMatch");
      return false;
    }
    const flaw = `holds ${listName(list)}, which ${isOwn ? "is the filter's own" : "the filter has given up"}`;
    const { fault, site } = this.broken(flaw, inquiry.history.ofQueue(this.symptom.queue.module).writeSite);
    inquiry.blameMisplacing(fault, { site });
    return true;
  }

  /** Returns whether a list outside the queue explains all that is wrong with it, by having been lost. */
  private judgeOutside(standing: Standing): boolean {
    const { inquiry } = this;
    const { cancelId } = this.symptom;
    const { list, id, place, isOverdue } = standing;
    if (place !== "astray") return false;
    const hasCancelledId = cancelId !== undefined && id === cancelId;
    const isMatch = isOverdue || hasCancelledId || inquiry.history.did(list, "id-matched");
    if (isMatch && this.isTakenOnPurpose(standing)) {
      inquiry.inferred.add("takesMatch").add("picksMatch");
      return false;
    }
    if (!isMatch && this.isPicked(list)) {
      blameWrongPick(inquiry, { list, id, cancelId }, true);
      return false;
    }
    this.blameLost(list);
    return true;
  }

  /** A match that its own cancel never read did not leave on purpose, and nor did one where others are what is picked. */
  private isTakenOnPurpose({ list, isOverdue }: Standing): boolean {
    const { inquiry } = this;
    const takesAllUnread = isOverdue && !inquiry.has("matches");
    if (!inquiry.history.did(list, "id-matched") && !takesAllUnread) return false;
    return !inquiry.has("picksOther") || this.isMarked(list) || inquiry.has("takesMatch");
  }

  private diagnoseLeft(list: number): void {
    const { inquiry } = this;
    // A handler that picks the wrong lists leaves the matches for that reason, and can still spoil their order.
    const isInverted = inquiry.has("picksOther") && !inquiry.has("takesMatch") && this.isRead(list);
    if (isInverted) this.diagnoseOrder();
    const relink = this.relinkBefore(list);
    if (relink) inquiry.blameMisplacing(relink.fault, relink);
    else blameLeftQueued(inquiry, list, this.drawing);
  }

  private diagnoseOrder(): void {
    const { passed, chain } = this.symptom.queue;
    const order = [...passed, ...chain];
    const index = order.findIndex((list, i) => i > 0 && list < order[i - 1]!);
    if (index < 0) return;
    const list = order[index]!;
    const overtaker = listName(order[index - 1]!);
    const fault: Fault = { kind: "reordered", list: listName(list), overtaker, queue: this.drawing };
    this.inquiry.blameMisplacing(fault, { site: this.cutSite(list) });
  }
}

export function diagnoseQueue(inquiry: Inquiry, symptom: BadQueue): void {
  const queue = new QueueInquiry(inquiry, symptom);
  if (symptom.flaws.includes("unsound") && !inquiry.isMisplaced) queue.diagnoseShape();
  if (symptom.moment === "release") return;
  // With a single list, what became of it after it was unlinked can be judged whatever the queue is like.
  if (!inquiry.isMisplaced || inquiry.hasSingleList) queue.diagnoseContents();
}
