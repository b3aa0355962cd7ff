// Whether a handler has earned a criterion, and what a student or an instructor should be told of it.
import { lookUp, RULES } from "../../rules/index.js";
import { STEP_NAMES, type Finding, type HandlerResult, type StepName } from "../results/types.js";
import type { Criterion } from "./rubric.js";

export interface Work {
  findings: Finding[];
  /** Undefined for a whole filter that registers none. */
  handler: HandlerResult | undefined;
  /** It is a whole filter that never held a send. */
  holdsNothing: boolean;
}

const NEVER_SEEN: Record<StepName, string> = {
  match: "read the ID of a queued list",
  unlink: "take a list out of the queue",
  complete: "complete a list with NDIS_STATUS_SEND_ABORTED",
  forward: "forward the cancel",
};

/** With no handler, NDIS itself forwards the cancel, which is all that a filter that holds nothing needs. */
function saw({ handler, holdsNothing }: Work, step: StepName): boolean {
  return handler ? handler.seen?.[step] === true : holdsNothing && step === "forward";
}

function isTypeError({ messageId }: Finding): boolean {
  return messageId === "type-error";
}

function isBreakdown({ rule }: Finding): boolean {
  return rule === "crash" || rule === "termination";
}

function overlap(a: Finding, b: Finding): boolean {
  const endsBefore = (x: Finding, y: Finding): boolean =>
    x.endLine < y.line || (x.endLine === y.line && x.endColumn <= y.column);
  return a.file === b.file && !endsBefore(a, b) && !endsBefore(b, a);
}

/** Whether it is a type error that says no more than another finding does. */
function restates(finding: Finding, { findings }: Work): boolean {
  return (
    isTypeError(finding) &&
    findings.some((other) => lookUp(other.messageId).message.isOfValue && overlap(finding, other))
  );
}

function whereAndHow({ rule, line }: Finding): string {
  return `${rule === "crash" ? "crashes" : "hangs"} at line ${line}`;
}

function reasonAgainstStep(step: StepName, { findings, handler }: Work): string | undefined {
  const own = findings.find(({ stops }) => stops?.[0] === step);
  if (own) return `The handler ${whereAndHow(own)}, in this step. ${own.message}.`;
  const other = findings.find(({ stops }) => stops?.includes(step));
  if (other) {
    const where = `The handler ${whereAndHow(other)}, in the ${other.stops![0]} step`;
    return STEP_NAMES.indexOf(step) < STEP_NAMES.indexOf(other.stops![0]!)
      ? `${where}. It does so on most queues, so no step counts as working.`
      : `${where}, so this one is not done on every queue that needs it.`;
  }
  const isBlind = step === "match" && handler?.seen?.match && handler.steps.match === "not-seen";
  return isBlind ? "The handler was never seen to treat a list with the cancelled ID as a match." : undefined;
}

/** Why the criterion's points are not earned, unless they are. */
export function reasonAgainst({ rules, needs, standsFor }: Criterion, work: Work): string | undefined {
  const broken = work.findings.find(
    (finding) =>
      rules.includes(finding.rule) &&
      finding.severity === RULES[finding.rule].severity &&
      !(standsFor && restates(finding, work)),
  );
  const step = STEP_NAMES.find((name) => name === standsFor);
  const unseen = needs.find((steps) => !steps.some((one) => saw(work, one)));
  return (
    broken?.message ??
    (step && reasonAgainstStep(step, work)) ??
    (unseen && `The handler was never seen to ${unseen.map((one) => NEVER_SEEN[one]).join(", or ")}.`)
  );
}

function slipsOf({ findings }: Work, sort: "certain" | "likely"): Finding[] {
  return findings.filter(({ messageId }) => lookUp(messageId).message.slip === sort);
}

/** Why the mark may say little about the work. */
export function doubtsAbout(work: Work): string[] {
  const { findings } = work;
  const doubts = slipsOf(work, "likely").map(
    ({ line, message, help }) =>
      `Line ${line}: ${message}. The code was judged as if it had the likeliest mend (${help}).`,
  );
  const { handler } = work;
  const unrun = findings.find(({ rule }) => rule === "not-run");
  if (unrun) doubts.push(`${unrun.message}. ${unrun.note}`);
  else if (handler && (handler.cutShort !== undefined || !handler.seen))
    doubts.push(
      `The simulator could not judge all of the work. ${handler.cutShort ?? "It runs only lone handlers and whole filters."}`,
    );
  const breakdown = findings.find(isBreakdown);
  if (!breakdown) return doubts;
  const unseen = STEP_NAMES.filter((step) => !saw(work, step));
  const cause = findings.find(
    (finding) => isTypeError(finding) && (overlap(finding, breakdown) || /TS2304|TS2552/.test(finding.message)),
  );
  if (cause && (unseen.length > 0 || (breakdown.stops?.length ?? 0) > 1))
    doubts.push(`A compile error at line ${cause.line} kept some of the work from being judged: ${cause.message}`);
  else if (
    unseen.includes("unlink") &&
    unseen.includes("complete") &&
    (breakdown.rule === "crash" || unseen.includes("match"))
  )
    doubts.push(`The code ${whereAndHow(breakdown)}, too early for the rest of the work to be judged.`);
  return doubts;
}

export function remarksOn(work: Work, rubric: Criterion[]): string[] {
  const remarks = slipsOf(work, "certain").map(
    ({ line, message }) =>
      `Line ${line}: ${message}. That is charged as a compile error, and the rest was judged as if it were mended.`,
  );
  const restated = rubric[0]?.standsFor && work.findings.find((finding) => restates(finding, work));
  if (restated)
    remarks.push(`The type error at line ${restated.line} only restates another finding, and costs nothing more.`);
  if (work.holdsNothing)
    remarks.push("The filter never held a send, so there was no matching, unlinking or completing to judge.");
  return remarks;
}
