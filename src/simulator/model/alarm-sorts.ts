// Sorts alarms by what is wrong and where, whichever lists they are of.
import type { Fault } from "../../results/faults.js";
import type { Symptom } from "../log/symptoms.js";
import type { Alarm } from "./alarms.js";

function detailsOfFault(fault: Fault): string {
  if (fault.kind === "endless") return fault.cause;
  return "callee" in fault ? fault.callee : "";
}

/** The fields on which the diagnosis of a symptom turns. */
function detailsOf(symptom: Symptom): string {
  switch (symptom.type) {
    case "misuse":
      return `${symptom.fault.kind} ${symptom.site} ${detailsOfFault(symptom.fault)}`;
    case "bad-completion": {
      const { status, isCancelled, isOfOtherModule, isQueued, isOtherCancelled, isOtherQueued } = symptom;
      return `${status} ${isCancelled} ${isOfOtherModule} ${isQueued} ${isOtherCancelled} ${isOtherQueued}`;
    }
    case "bad-queue":
      return `${symptom.moment} ${symptom.flaws.join()}`;
    case "used-after":
      return `${symptom.use} ${symptom.went} ${symptom.givenUpBy} ${symptom.isMetLater} ${symptom.wasAborted}`;
    case "not-forwarded":
    case "lock-kept":
      return `${symptom.exitSite}`;
    case "queued-list-touched":
      return `${symptom.isAfterRelease}`;
    case "wrong-source":
      return `${symptom.isOwn}`;
    case "overdue":
      return `${symptom.isAbortedInPassing}`;
    case "never-returned":
      return `${symptom.hasBeenBelow}`;
    case "level-changed":
    case "timer-left":
    case "own-list-left":
    case "queue-written-unlocked":
    case "head-is-gone":
    case "completed-after-forward":
    case "aborted-uncancelled":
    case "aborted-with-copy":
      return "";
  }
}

/** Each sort once, in the order in which they first came. */
export function sortsOf(alarms: Alarm[]): string[] {
  const sorts: string[] = [];
  for (let i = 0; i < alarms.length; i++) {
    const { symptom, site, role } = alarms[i]!;
    const sort = `${symptom.type} ${site} ${role} ${detailsOf(symptom)}`;
    if (!sorts.includes(sort)) sorts.push(sort);
  }
  return sorts;
}
