// Step 1: the handler treats a list as a match though it is none, or leaves one that is.
import type { Fault } from "../../results/faults.js";
import { NO_SITE } from "../../results/program.js";
import { DISPATCH_LEVEL, PASSIVE_LEVEL } from "../../shim/ndis.js";
import type { Id } from "../log/symptoms.js";
import { cancel, CANCEL_IDS, listName, send } from "../scenario/scenario.js";
import type { Inquiry } from "./inquiry.js";

const NEAR_MISSES = new Map<Id, string>([
  [CANCEL_IDS.l, "in the lowest bit"],
  [CANCEL_IDS.h, "above bit 31"],
  [CANCEL_IDS.t, "in the top byte"],
]);

/** A list that a cancel has treated as a match. */
export interface Picked {
  list: number;
  id: Id;
  cancelId: Id;
}

function faultOfPick(inquiry: Inquiry, { list: serial, id, cancelId }: Picked): Fault {
  const list = listName(serial);
  if (!inquiry.history.did(serial, "id-read")) return { kind: "aborts-other", list, isUnread: true };
  if (id === null) return { kind: "aborts-unmarked", list };
  const difference = cancelId === CANCEL_IDS.m ? NEAR_MISSES.get(id) : undefined;
  return difference ? { kind: "partial-compare", list, difference } : { kind: "aborts-other", list, isUnread: false };
}

/**
 * Blames the read of the ID of a list that was wrongly picked.
 * @param isWellUnlinked the list left the queue cleanly, so the other steps can still be judged.
 */
export function blameWrongPick(inquiry: Inquiry, picked: Picked, isWellUnlinked: boolean): void {
  const fault = faultOfPick(inquiry, picked);
  const site = inquiry.history.recentSite(picked.list, "id-read");
  if (!isWellUnlinked) return inquiry.blameMisplacing(fault, { site });
  inquiry.blame(fault, { site });
  if (fault.kind === "aborts-other" && !fault.isUnread && inquiry.hasSingleList) inquiry.inferred.add("picksOther");
}

/** Whether the code reads IDs at all. If no scenario has shown that yet, a mixed queue is tried. */
function readsIds(inquiry: Inquiry): boolean {
  if (inquiry.has("matches") || inquiry.has("readsIdsEarly")) return true;
  const { scenario, playOther } = inquiry.evidence;
  const sends = scenario.filter((step) => step.do === "send");
  return [PASSIVE_LEVEL, DISPATCH_LEVEL].some((level) => {
    const log = playOther([...sends, send("omom"), cancel(level)]);
    return log.some(({ content, role }) => content.type === "id-read" && role === "cancel");
  });
}

/**
 * A match is still queued after its cancel. The handler may have missed it, or may never look at an ID at all.
 * @param queue a drawing, where the queue can be seen.
 */
export function blameLeftQueued(inquiry: Inquiry, list: number, queue: string | undefined): void {
  if (inquiry.isMisplaced) return;
  const site = inquiry.history.recentSite(list, "id-read");
  const isUnread = queue !== undefined && site === NO_SITE;
  const fault: Fault = readsIds(inquiry)
    ? { kind: "left-queued", list: listName(list), isUnread, queue }
    : { kind: "never-read" };
  inquiry.blameMisplacing(fault, { site, role: "cancel" });
}
