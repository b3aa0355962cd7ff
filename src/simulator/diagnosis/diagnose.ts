// From the log of a scenario to its mistakes and their places. This is a pure function of its evidence: it runs no
// code, and changes nothing.
import type { FaultKind } from "../../results/faults.js";
import { NO_SITE } from "../../results/program.js";
import { isSymptom, type Misuse, type ReturnSymptom, type Symptom } from "../log/symptoms.js";
import type { Traits } from "../log/traits.js";
import { listName } from "../scenario/scenario.js";
import { breakdownOf, isBreakdown, type Breakdown } from "./breakdown.js";
import { diagnoseCompletion } from "./completion.js";
import { Inquiry, type Conclusion, type Evidence } from "./inquiry.js";
import { diagnoseNeverReturned } from "./never-returned.js";
import { diagnoseAbort, diagnoseOverdue, diagnoseSource, diagnoseUsedAfter } from "./ownership.js";
import { diagnoseQueue } from "./queue.js";

export interface Diagnosis {
  /** In the order in which they showed. */
  conclusions: Conclusion[];
  /** The index of the entry at which a list was first in the wrong place, if one ever was. */
  misplacedAt: number | undefined;
  inferred: (keyof Traits)[];
  /** Where a cancel was in its four steps, if it crashed or hung. */
  breakdown: Breakdown | undefined;
}

/** Under a helper or a lock that was itself entered at a wrong level, further wrong levels are no news. */
const OF_LEVELS: FaultKind[] = ["level-too-high", "level-too-low", "dispatch-flag"];
/** A list that is in the wrong place is enough to bring these about. */
const OF_MISPLACED_LISTS: FaultKind[] = ["null-chain", "completes-own", "changes-id", "pause-keeps", "never-finished"];

function diagnoseUnlockedUse(inquiry: Inquiry, touched: string | undefined, site: Misuse["site"]): void {
  if (!inquiry.hasUnlockedUse)
    inquiry.blame(
      { kind: "unlocked", touched },
      { site: site ?? inquiry.entry.site, role: site === undefined ? undefined : "cancel" },
    );
  inquiry.hasUnlockedUse = true;
}

function diagnoseMisuse(inquiry: Inquiry, symptom: Misuse & Symptom): void {
  const { fault, operand, role } = symptom;
  if (OF_LEVELS.includes(fault.kind) && inquiry.history.isInsideWrongCall) return;
  if (OF_MISPLACED_LISTS.includes(fault.kind) && inquiry.isMisplaced) return;
  if (fault.kind === "unlocked") return diagnoseUnlockedUse(inquiry, fault.touched, symptom.site);
  const where = { site: symptom.site ?? inquiry.entry.site, operand, role };
  if (symptom.isDisorder) inquiry.blameMisplacing(fault, where);
  else inquiry.blame(fault, where);
}

function diagnoseTouch(inquiry: Inquiry, list: number, isAfterRelease: boolean): void {
  if (inquiry.isMisplaced || inquiry.hasUnlockedUse) return;
  const touched = listName(list);
  // After a release, the cause may instead be a list that the handler thinks it has unlinked.
  if (isAfterRelease) inquiry.blame({ kind: "after-release", touched }, { site: inquiry.entry.site });
  else diagnoseUnlockedUse(inquiry, touched, undefined);
}

function diagnoseReturn(inquiry: Inquiry, symptom: ReturnSymptom): void {
  const { history, entry } = inquiry;
  const role = entry.role ?? "cancel";
  switch (symptom.type) {
    case "not-forwarded":
      if (symptom.exitSite === undefined) return inquiry.blame({ kind: "not-forwarded" }, { site: "cancel" });
      return inquiry.blame({ kind: "early-return" }, { site: symptom.exitSite });
    case "lock-kept":
      return inquiry.blame(
        { kind: "held-at-return", role },
        { site: symptom.exitSite ?? history.acquireSite(symptom.lock) },
      );
    case "level-changed":
      return inquiry.blame(
        { kind: "return-level", level: symptom.level, entryLevel: symptom.entryLevel, role },
        { site: history.ofCall(entry).levelSite ?? NO_SITE },
      );
  }
}

function diagnoseSymptom(inquiry: Inquiry, symptom: Symptom): void {
  const { history, entry } = inquiry;
  switch (symptom.type) {
    case "misuse":
      return diagnoseMisuse(inquiry, symptom);
    case "not-forwarded":
    case "lock-kept":
    case "level-changed":
      return diagnoseReturn(inquiry, symptom);
    case "completed-after-forward":
      if (inquiry.isMisplaced) return;
      return inquiry.blame({ kind: "forwarded-early" }, { site: history.ofCall(entry).forwardSite ?? NO_SITE });
    case "queued-list-touched":
      return diagnoseTouch(inquiry, symptom.list, symptom.isAfterRelease);
    case "queue-written-unlocked":
      return diagnoseUnlockedUse(inquiry, undefined, undefined);
    case "bad-queue":
      return diagnoseQueue(inquiry, symptom);
    case "bad-completion":
      return diagnoseCompletion(inquiry, symptom);
    case "head-is-gone":
      return inquiry.blameMisplacing(
        { kind: "completed-queued", list: listName(symptom.list) },
        { site: history.lastSite(symptom.list, "given-up") },
      );
    case "used-after":
      return diagnoseUsedAfter(inquiry, symptom);
    case "wrong-source":
      return diagnoseSource(inquiry, symptom);
    case "overdue":
      return diagnoseOverdue(inquiry, symptom);
    case "aborted-uncancelled":
    case "aborted-with-copy":
      return diagnoseAbort(inquiry, symptom);
    case "never-returned":
      return diagnoseNeverReturned(inquiry, symptom);
    case "timer-left":
      return inquiry.blame({ kind: "timer-left" }, { site: history.timerSetSite(symptom.timer), role: "detach" });
    case "own-list-left":
      return inquiry.blame(
        { kind: "list-left", list: listName(symptom.list) },
        { site: history.lastSite(symptom.list, "allocated"), role: "detach" },
      );
  }
}

/** The cancel of a trial may meet a change half made. Nothing is held against the code but what the trial is for. */
function isVerdictOfTrial(symptom: Symptom): boolean {
  return symptom.type === "misuse" && symptom.fault.kind === "unlocked-change";
}

export function diagnose(evidence: Evidence): Diagnosis {
  const inquiry = new Inquiry(evidence);
  let isOnTrial = false;
  let breakdown: Breakdown | undefined;
  for (let index = 0; index < evidence.log.length; index++) {
    const entry = evidence.log[index]!;
    const { content } = entry;
    inquiry.index = index;
    if (isSymptom(content)) {
      if (isOnTrial && !isVerdictOfTrial(content)) continue;
      diagnoseSymptom(inquiry, content);
      if (content.isDisorder) inquiry.noteMisplaced();
      continue;
    }
    // The model may play on where only the history shows a list to be misplaced, but later steps prove nothing.
    if (content.type === "step-began" && inquiry.isMisplaced) break;
    if (content.type === "trial-began") isOnTrial = true;
    if (content.type === "cancel-broke-down") breakdown = breakdownOf(content.progress, inquiry.history, entry);
    inquiry.history.add(content, entry);
  }
  const { conclusions, misplacedAt, inferred } = inquiry;
  const hasBrokenDown = conclusions.some(({ blame }) => isBreakdown(blame.fault));
  return { conclusions, misplacedAt, inferred: [...inferred], breakdown: hasBrokenDown ? breakdown : undefined };
}
