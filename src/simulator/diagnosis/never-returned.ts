// Which handler of a whole filter lost a send that never came back. Its queues are hidden, so one log cannot say. The
// scenario is compared with others that have steps left out or added.
import type { Fault, Role } from "../../results/faults.js";
import { NO_SITE } from "../../results/program.js";
import type { Anchor } from "../../results/simulation.js";
import { PASSIVE_LEVEL } from "../../shim/ndis.js";
import { isOfType, type Log } from "../log/log.js";
import { isSymptom, type NeverReturned } from "../log/symptoms.js";
import { cancel, FIRE_TIMERS, IDLE, isInterrupted, listName, type Scenario } from "../scenario/scenario.js";
import type { Inquiry, PlayOther } from "./inquiry.js";

interface Loss {
  fault: Fault;
  site: number | Anchor;
  role: Role;
}

/** The steps of which any may get a list out of a queue. Every scenario also ends with a pause. */
const RESCUES: Scenario[] = [[], [cancel(), cancel(PASSIVE_LEVEL, "o")], [IDLE]];

function neverReturnedIn(log: Log): NeverReturned | undefined {
  return log.findLast((entry) => isOfType(entry, "never-returned"))?.content;
}

/** Whether a scenario ran to its end, and the list came back. */
function returnsIn(log: Log, list: number): boolean {
  return !log.some(({ content }) => {
    if (content.type === "never-returned") return content.lists.includes(list);
    return content.type === "halted" || (isSymptom(content) && content.isDisorder);
  });
}

/** Whether some further step gets the list back, so that it must still be in a queue. */
function isStillQueued(scenario: Scenario, list: number, playOther: PlayOther): boolean {
  return RESCUES.some((rescue) => returnsIn(playOther([...scenario, ...rescue]), list));
}

function droppedBy(role: Role, site: number | Anchor, list: number): Loss {
  return { fault: { kind: "dropped", list: listName(list), role }, site, role };
}

/** The timer's last write to something that held the list, or else where the timer was made. */
function timerSite(inquiry: Inquiry, scenario: Scenario, { lists: [list], module }: NeverReturned): number | Anchor {
  const log = inquiry.evidence.playOther(scenario, list);
  const write = neverReturnedIn(log) && log.findLast((entry) => isOfType(entry, "holder-written"));
  const site = write?.site ?? inquiry.history.firstTimerSite(module);
  return site === NO_SITE ? "send" : site;
}

/** No cancel can get back a list that has no ID, or a near miss. Those become plain others, if the list is lost even so. */
function withCancellableIds(scenario: Scenario, list: number, playOther: PlayOther): Scenario {
  if (!scenario.some((step) => step.do === "send" && /[^mo]/.test(step.ids))) return scenario;
  const plain = scenario.map((step) => (step.do === "send" ? { ...step, ids: step.ids.replace(/[^m]/g, "o") } : step));
  return neverReturnedIn(playOther(plain))?.lists.includes(list) ? plain : scenario;
}

/** The loss in a scenario with no cancel and no interruption. */
function lossWithoutCancel(inquiry: Inquiry, played: Scenario, symptom: NeverReturned): Loss {
  const { playOther } = inquiry.evidence;
  const [list] = symptom.lists;
  if (symptom.hasBeenBelow) return droppedBy("complete", "complete", list);
  const scenario = withCancellableIds(played, list, playOther);
  const isQueuedAfter = (steps: Scenario): boolean => isStillQueued(steps, list, playOther);

  // The step to blame is the first after which nothing gets the list back. With none, it is the closing pause.
  let kept = scenario.length;
  const isQueuedAtEnd = isQueuedAfter(scenario);
  if (!isQueuedAtEnd) {
    kept = Math.max(kept - 1, 0);
    while (kept > 0 && !isQueuedAfter(scenario.slice(0, kept))) kept--;
  }
  const culprit = scenario[kept]?.do;
  if (culprit === "send") return droppedBy("send", "send", list);
  if (culprit === "complete-one" || culprit === "complete-all" || culprit === "fail-all")
    return droppedBy("complete", "complete", list);

  // The other steps may each fire timers among other things, so the timers are tried alone.
  const withTimers = [...scenario.slice(0, kept), FIRE_TIMERS];
  if (!isQueuedAfter(withTimers)) return droppedBy("timer", timerSite(inquiry, withTimers, symptom), list);
  if (isQueuedAtEnd || culprit === "restart" || culprit === "detach")
    return { fault: { kind: "pause-keeps", list: listName(list) }, site: "pause", role: "pause" };
  return droppedBy("complete", "complete", list);
}

function lossInCancel(inquiry: Inquiry, serial: number): Loss {
  const list = listName(serial);
  const site = inquiry.history.lastSite(serial, "recognised");
  if (site === NO_SITE) return { fault: { kind: "lost", list, isSentDown: false }, site: "cancel", role: "cancel" };
  inquiry.inferred.add("unlinks").add("picksMatch");
  return { fault: { kind: "not-completed", list, isSentDown: false, isMiniport: false }, site, role: "cancel" };
}

function lossOf(inquiry: Inquiry, symptom: NeverReturned): Loss {
  const { scenario, playOther } = inquiry.evidence;
  const calm = scenario.filter((step) => step.do !== "cancel").map((step) => ({ ...step, interruptions: [] }));
  const isCalm = calm.length === scenario.length && !isInterrupted(scenario);
  if (isCalm || symptom.hasBeenBelow) return lossWithoutCancel(inquiry, scenario, symptom);
  // The cancel is to blame only if the same sends all come back without it.
  const anyway = neverReturnedIn(playOther(calm));
  return anyway ? lossWithoutCancel(inquiry, calm, anyway) : lossInCancel(inquiry, symptom.lists[0]);
}

export function diagnoseNeverReturned(inquiry: Inquiry, symptom: NeverReturned): void {
  const { fault, site, role } = lossOf(inquiry, symptom);
  inquiry.blameMisplacing(fault, { site, role });
}
