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

export interface SubmissionGrade {
  student: string;
  score: number;
  maxScore: number;
  verdict: Verdict;
  criteria: CriterionGrade[];
  findings: Finding[];
  /** The file that was graded, which `ndis-check replay` takes. */
  file?: string;
  /** Canvas's user ID or Moodle's participant ID. */
  id?: string;
  late: boolean;
  /** A person should look at this submission; `notes` says why. */
  needsReview: boolean;
  notes: string[];
  /** The student's page, from the output folder. */
  page: string;
}

export interface Grades {
  formatVersion: 1;
  submissions: SubmissionGrade[];
}
