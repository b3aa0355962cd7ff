// Turns the results of a submission's files into marks.
import { languageOf } from "../check/languages.js";
import { count } from "../results/text.js";
import type { FileResult, Finding, HandlerResult } from "../results/types.js";
import { doubtsAbout, reasonAgainst, remarksOn, type Work } from "./judge.js";
import type { Criterion } from "./rubric.js";
import type { CriterionGrade, SubmissionGrade } from "./types.js";

export type Marks = Pick<
  SubmissionGrade,
  "score" | "maxScore" | "verdict" | "criteria" | "findings" | "file" | "needsReview" | "notes"
>;

/** Two decimal places, which is what gradebooks keep. */
export function round(points: number): number {
  return Math.round(points * 100) / 100;
}

export function total(criteria: CriterionGrade[]): Pick<Marks, "score" | "maxScore" | "criteria"> {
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
  const work: Work = { findings, handler, holdsNothing };
  const criteria = rubric.map((criterion): CriterionGrade => {
    const { id, title, points } = criterion;
    const reason = reasonAgainst(criterion, work);
    return { id, score: reason ? 0 : points, maxScore: points, title, ...(reason && { reason }) };
  });
  const doubts = doubtsAbout(work);
  return {
    name: handler ? `${handler.name} (${handler.file}:${handler.line})` : result.file,
    ...total(criteria),
    verdict: findings.some(({ severity }) => severity === "error") ? "fail" : "pass",
    findings,
    file: result.file,
    needsReview: doubts.length > 0,
    notes: [...doubts, ...remarksOn(work, rubric)],
  };
}

function describeProblem({ file, problem, findings }: FileResult): string {
  const detail = findings.find(({ rule }) => rule === languageOf(file)?.compileRule);
  const isDetailed = detail && (problem?.kind === "syntax" || problem?.kind === "import");
  return `${file} could not be checked. ${isDetailed ? `${detail.file}:${detail.line}: ${detail.message.replace(/(?<![.?])$/, ".")}` : problem?.message}`;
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
  return { ...marks, needsReview: marks.needsReview || doubts.length > 0, notes: [...doubts, ...marks.notes] };
}
