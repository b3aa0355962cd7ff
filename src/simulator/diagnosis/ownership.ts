// Why a list was used when it was no longer the filter's, or came out of a whole filter when it should not have.
import { NO_SITE } from "../../results/program.js";
import type { ContentOf } from "../log/log.js";
import type { UsedAfter } from "../log/symptoms.js";
import { listName } from "../scenario/scenario.js";
import type { Inquiry } from "./inquiry.js";
import { blameLeftQueued } from "./picking.js";

/** A later call met the list, so the handler that gave it up had left it in a queue. */
function blameKeeping(inquiry: Inquiry, { list: serial, went, givenUpBy: role = "cancel" }: UsedAfter): void {
  const { history, entry } = inquiry;
  const list = listName(serial);
  const site = history.lastSite(serial, "given-up");
  if (role === "cancel") return inquiry.blameMisplacing({ kind: "completed-queued", list }, { site, role });
  const helperSite = history.lastSite(serial, "given-up-by-helper");
  inquiry.blameMisplacing(
    { kind: "kept-after-giving", list, went, role, foundBy: entry.role ?? "cancel" },
    { site: helperSite === NO_SITE ? site : helperSite, role },
  );
}

/** Setting the status after completing is one mistake, which the completion has already shown. */
function isLateStatus({ entry }: Inquiry, { use, went, givenUpBy, wasAborted }: UsedAfter): boolean {
  return use === "status" && went === "above" && givenUpBy === "cancel" && entry.role === "cancel" && !wasAborted;
}

export function diagnoseUsedAfter(inquiry: Inquiry, symptom: UsedAfter): void {
  if (inquiry.isMisplaced || isLateStatus(inquiry, symptom)) return;
  if (symptom.isMetLater) return blameKeeping(inquiry, symptom);
  const { list, use, went } = symptom;
  const kind = use === "give" ? "given-twice" : "used-after";
  inquiry.blame({ kind, list: listName(list), went }, { site: inquiry.entry.site });
}

export function diagnoseSource(inquiry: Inquiry, { list: serial, isOwn }: ContentOf<"wrong-source">): void {
  const { history } = inquiry;
  const list = listName(serial);
  const written = history.lastSite(serial, "source-written");
  if (!isOwn) return inquiry.blame({ kind: "foreign-source", list }, { site: written });
  const site = written === NO_SITE ? history.lastSite(serial, "allocated") : written;
  inquiry.blame({ kind: "own-source", list }, { site });
}

export function diagnoseOverdue(inquiry: Inquiry, { list, isAbortedInPassing }: ContentOf<"overdue">): void {
  if (!isAbortedInPassing) return blameLeftQueued(inquiry, list, undefined);
  inquiry.blameMisplacing(
    { kind: "completed-late", list: listName(list), completedBy: inquiry.entry.role ?? "cancel" },
    { site: inquiry.history.recentSite(list, "id-read"), role: "cancel" },
  );
}

export function diagnoseAbort(inquiry: Inquiry, symptom: ContentOf<"aborted-uncancelled" | "aborted-with-copy">): void {
  const { history, entry } = inquiry;
  const list = listName(symptom.list);
  if (symptom.type === "aborted-with-copy") {
    const site = history.lastSite(symptom.other, "id-written");
    return inquiry.blameMisplacing({ kind: "aborts-by-copy", list, copy: listName(symptom.other) }, { site });
  }
  const site = history.lastSite(symptom.list, "status-written");
  inquiry.blameMisplacing({ kind: "aborts-uncancelled", list, role: entry.role ?? "cancel" }, { site });
}
