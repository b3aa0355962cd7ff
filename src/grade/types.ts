// grades.json. Instructors keep these files, so the format may only grow.
import type { Finding, Verdict } from "../results/types.js";

export interface CriterionGrade {
  id: string;
  score: number;
  maxScore: number;
  title: string;
  /** Why the points were not earned. */
  reason?: string;
}

/** An instructor's own mark or comment. */
export interface AppliedOverride {
  /** A criterion's ID, or `total`. */
  criterion: string;
  /** Absent for a comment alone. */
  points?: number;
  comment: string;
  /** What the mark would be without it. */
  was: number;
  /** That of the submission for which it was made. */
  fingerprint: string;
  /** The submission has changed since. */
  isStale: boolean;
}

export interface SubmissionGrade {
  student: string;
  score: number;
  maxScore: number;
  verdict: Verdict;
  criteria: CriterionGrade[];
  findings: Finding[];
  /** The file that was graded, which `ndis-check replay` takes. */
  file?: string;
  /** Canvas's user ID or Moodle's ID of a participant or a group. */
  id?: string;
  late: boolean;
  /** A person should look at this submission; `notes` says why. */
  needsReview: boolean;
  notes: string[];
  /** The student's page, from the output folder. */
  page: string;
  /** Changes when the submission does. */
  fingerprint: string;
  overrides?: AppliedOverride[];
}

export interface Grades {
  formatVersion: 1;
  submissions: SubmissionGrade[];
}
