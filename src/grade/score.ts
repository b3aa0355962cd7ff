// Turns the results of a submission's files into marks.
import { RULES } from "../../rules/index.js";
import { languageOf } from "../check/languages.js";
import { count } from "../results/text.js";
import type { FileResult, Finding, HandlerResult, StepName } from "../results/types.js";
import type { Criterion } from "./rubric.js";
import type { CriterionGrade, SubmissionGrade } from "./types.js";

export type Marks = Pick<
  SubmissionGrade,
  "score" | "maxScore" | "verdict" | "criteria" | "findings" | "file" | "needsReview" | "notes"
>;

const NEVER_SEEN: Record<StepName, string> = {
  match: "read the ID of a queued list",
  unlink: "take a list out of the queue",
  complete: "complete a list with NDIS_STATUS_SEND_ABORTED",
  forward: "forward the cancel",
};

/** Two decimal places, which is what gradebooks keep. */
export function round(points: number): number {
  return Math.round(points * 100) / 100;
}

function total(criteria: CriterionGrade[]): Pick<Marks, "score" | "maxScore" | "criteria"> {
  const sum = (key: "score" | "maxScore"): number =>
    round(criteria.reduce((points, criterion) => points + criterion[key], 0));
  return { score: sum("score"), maxScore: sum("maxScore"), criteria };
}

export function zero(
  rubric: Criterion[],
  verdict: "error" | "skipped",
  notes: string[],
  findings: Finding[] = [],
): Marks {
  const criteria = rubric.map(({ id, title, points }) => ({
    id,
    score: 0,
    maxScore: points,
    title,
    reason: "The submission could not be graded.",
  }));
  return { ...total(criteria), verdict, findings, needsReview: true, notes };
}

function judge(
  { id, title, points, rules, needs }: Criterion,
  findings: Finding[],
  saw: (step: StepName) => boolean,
): CriterionGrade {
  const broken = findings.find(({ rule, severity }) => rules.includes(rule) && severity === RULES[rule].severity);
  const unseen = needs.find((steps) => !steps.some(saw));
  const reason =
    broken?.message ??
    (unseen && `The handler was never seen to ${unseen.map((step) => NEVER_SEEN[step]).join(", or ")}.`);
  return { id, score: reason ? 0 : points, maxScore: points, title, ...(reason && { reason }) };
}

interface Candidate extends Marks {
  name: string;
}

function mark(result: FileResult, handler: HandlerResult | undefined, rubric: Criterion[]): Candidate {
  // A filter's findings stand together, whichever of its functions they are in.
  const isOthers = ({ handler: owner }: Finding): boolean =>
    result.handlers.some(
      (other) =>
        other.name === owner && other.name !== handler?.name && (other.kind === "lone" || handler?.kind === "lone"),
    );
  const findings = result.findings.filter((finding) => !isOthers(finding));
  const holdsNothing = handler?.kind !== "lone" && result.filter?.heldSends === false;
  // With no handler, NDIS itself forwards the cancel, which is all that such a filter needs.
  const criteria = rubric.map((criterion) =>
    judge(criterion, findings, (step) =>
      handler ? handler.seen?.[step] === true : holdsNothing && step === "forward",
    ),
  );
  return {
    name: handler ? `${handler.name} (${handler.file}:${handler.line})` : result.file,
    ...total(criteria),
    verdict: findings.some(({ severity }) => severity === "error") ? "fail" : "pass",
    findings,
    file: result.file,
    needsReview: false,
    notes: holdsNothing
      ? ["The filter never held a send, so there was no matching, unlinking or completing to judge."]
      : [],
  };
}

function describeProblem({ file, problem, findings }: FileResult): string {
  const detail = findings.find(({ rule }) => rule === languageOf(file)?.compileRule);
  const isDetailed = detail && (problem?.kind === "syntax" || problem?.kind === "import");
  return `${file} could not be checked. ${isDetailed ? `${detail.file}:${detail.line}: ${detail.message}.` : problem?.message}`;
}

export function score(results: FileResult[], rubric: Criterion[]): Marks {
  const unchecked = results.filter(({ verdict }) => verdict === "error");
  const all = results
    .filter(({ verdict }) => verdict === "pass" || verdict === "fail")
    .flatMap((result) =>
      (result.handlers.length > 0 ? result.handlers : [undefined]).map((handler) => mark(result, handler, rubric)),
    );
  // A filter in several files is found from each of them.
  const candidates = [...new Map(all.map((candidate) => [candidate.name, candidate])).values()];
  const [best] = candidates.toSorted((a, b) => b.score - a.score);
  if (!best) {
    if (unchecked.length === 0) return zero(rubric, "skipped", ["No cancel handler was found."]);
    const findings = new Map(
      unchecked.flatMap((result) => result.findings).map((finding) => [JSON.stringify(finding), finding]),
    );
    return zero(rubric, "error", unchecked.map(describeProblem), [...findings.values()]);
  }
  const { name, ...marks } = best;
  const doubts = unchecked.map(describeProblem);
  if (candidates.length > 1)
    doubts.unshift(
      `${count(candidates.length, "handler")} were found; the one with the highest score was graded: ${name}.`,
    );
  return { ...marks, needsReview: doubts.length > 0, notes: [...marks.notes, ...doubts] };
}
