// Puts an instructor's own marks and comments on a grade.
import type { EarlierGrade } from "./earlier.js";
import { TOTAL, type Override } from "./overrides-file.js";
import { total } from "./score.js";
import type { AppliedOverride, SubmissionGrade } from "./types.js";

/** A new or edited override was written with the earlier run in view, and an unchanged one when it first appeared. */
function madeFor(override: Override, earlier: EarlierGrade | undefined): string | undefined {
  const same = earlier?.overrides?.find(
    ({ criterion, points, comment }) =>
      criterion === override.criterion && points === override.points && comment === override.comment,
  );
  return override.fingerprint ?? same?.fingerprint ?? earlier?.fingerprint;
}

export function applyOverrides(
  grade: SubmissionGrade,
  given: Override[],
  earlier: EarlierGrade | undefined,
): SubmissionGrade {
  if (given.length === 0) return grade;
  const pointsFor = (id: string): number | undefined => given.find(({ criterion }) => criterion === id)?.points;
  const summed = total(
    grade.criteria.map((one) => (one.id === TOTAL ? one : { ...one, score: pointsFor(one.id) ?? one.score })),
  );
  const overrides = given.map((override): AppliedOverride => {
    const fingerprint = madeFor(override, earlier) ?? grade.fingerprint;
    const was =
      override.criterion === TOTAL ? summed.score : grade.criteria.find(({ id }) => id === override.criterion)!.score;
    return { ...override, was, fingerprint, isStale: fingerprint !== grade.fingerprint };
  });
  const isStale = overrides.some((override) => override.isStale);
  return {
    ...grade,
    ...summed,
    score: pointsFor(TOTAL) ?? summed.score,
    // A total says that a person has looked.
    needsReview: isStale || (grade.needsReview && pointsFor(TOTAL) === undefined),
    notes: isStale
      ? ["The submission has changed since the instructor's override was made, which still applies.", ...grade.notes]
      : grade.notes,
    overrides,
  };
}

/** With no file of overrides, the earlier run's stand for the very work and rubric that they were made for. */
export function keepOverrides(grade: SubmissionGrade, earlier: EarlierGrade | undefined): SubmissionGrade {
  const { overrides = [], fingerprint, criteria } = earlier ?? {};
  if (overrides.length === 0) return grade;
  const scale = (all: SubmissionGrade["criteria"] = []): string =>
    all.map(({ id, maxScore }) => `${id} ${maxScore}`).join();
  if (fingerprint === grade.fingerprint && scale(criteria) === scale(grade.criteria))
    return applyOverrides(grade, overrides, earlier);
  const note = `An earlier override (${overrides.map(describeOverride).join("; ")}) no longer applies, since the submission or the rubric has changed. To keep it, use --overrides.`;
  return { ...grade, needsReview: true, notes: [note, ...grade.notes] };
}

export function describeOverride({ criterion, points, was, comment }: AppliedOverride): string {
  const change = points === undefined ? criterion : `${criterion} ${was} → ${points}`;
  return comment === "" ? change : `${change}: ${comment}`;
}
