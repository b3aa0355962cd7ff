// Why a cancel completed a list that it should not have, or not as it should. A step is judged on what the one before
// really gave it: a list that was wrongly picked can still be unlinked well or badly, and completed well or badly.
import { NO_SITE } from "../../results/program.js";
import { NDIS_STATUS_SEND_ABORTED } from "../../shim/ndis.js";
import type { BadCompletion } from "../log/symptoms.js";
import { listName } from "../scenario/scenario.js";
import type { Inquiry } from "./inquiry.js";
import { blameWrongPick } from "./picking.js";

/** The value of the assignment that set the status. */
const VALUE_OPERAND = 0;

/** Whether the list came along only because it hangs, by a Next that nobody cleared, behind one that was meant. */
function isFollower({ history }: Inquiry, symptom: BadCompletion, first: number): boolean {
  if (history.did(first, "next-written")) return false;
  if (symptom.isQueued) return !symptom.isOtherQueued;
  return !symptom.isCancelled && symptom.isOtherCancelled;
}

function blameFollower(inquiry: Inquiry, { list, isQueued }: BadCompletion, first: number): void {
  const { history } = inquiry;
  const names = { first: listName(first), follower: listName(list) };
  // A whole filter may queue each chain as it came, and compare only its first list.
  const cameAsChain = isQueued === undefined && history.lastSite(first, "next-written") === NO_SITE;
  if (cameAsChain && history.did(first, "id-read") && !history.did(list, "id-read"))
    inquiry.blameMisplacing({ kind: "unread-in-chain", ...names }, { site: history.recentSite(first, "id-read") });
  else inquiry.blameMisplacing({ kind: "chain-not-cut", ...names }, { site: inquiry.entry.site });
}

/** Step 2. */
function diagnoseLinks(inquiry: Inquiry, symptom: BadCompletion): void {
  const { list, other, isQueued, isCancelled } = symptom;
  if (other !== undefined && isFollower(inquiry, symptom, other)) return blameFollower(inquiry, symptom, other);
  if (!isQueued) return;
  // Among several lists, one that is marked though it was not cancelled tells of step 1 first.
  const isMarked = inquiry.history.lastSite(list, "status-written") !== NO_SITE;
  if (isMarked && !isCancelled && !inquiry.hasSingleList) return;
  inquiry.blameMisplacing({ kind: "completed-queued", list: listName(list) }, { site: inquiry.entry.site });
}

/** Step 1. */
function diagnosePick(inquiry: Inquiry, symptom: BadCompletion): void {
  const { list } = symptom;
  if (symptom.isOfOtherModule) {
    const site = inquiry.history.recentSite(list, "id-read");
    return inquiry.blameMisplacing({ kind: "aborts-other-module", list: listName(list) }, { site });
  }
  blameWrongPick(inquiry, symptom, inquiry.hasSingleList || symptom.isQueued === false);
}

/** Step 3. */
function diagnoseStatus(inquiry: Inquiry, { list, status, isCancelled }: BadCompletion, isMeant: boolean): void {
  if (status === NDIS_STATUS_SEND_ABORTED) return;
  // What the handler does with a wrong list tells of step 3 only if it takes no right one.
  if (!isCancelled && inquiry.has("takesMatch")) return;
  const site = inquiry.history.lastSite(list, "status-written");
  if (site !== NO_SITE) inquiry.blame({ kind: "wrong-status", status }, { site, operand: VALUE_OPERAND });
  else if (isMeant) inquiry.blame({ kind: "no-status", list: listName(list) }, { site: inquiry.entry.site });
}

export function diagnoseCompletion(inquiry: Inquiry, symptom: BadCompletion): void {
  diagnoseLinks(inquiry, symptom);
  // Once the links are wrong, a list may be in the chain by accident.
  const isMeant = !inquiry.isMisplaced || inquiry.hasSingleList;
  if (!symptom.isCancelled && (isMeant || inquiry.pickedLater === symptom.list)) diagnosePick(inquiry, symptom);
  diagnoseStatus(inquiry, symptom, isMeant);
}
