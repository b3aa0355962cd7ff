// The criteria that a submission is marked on.
import { JsonFile } from "../check/json-file.js";
import { RULE_IDS, STEP_NAMES, STEP_RULES, type RuleId, type StepName } from "../results/types.js";

export interface Criterion {
  id: string;
  title: string;
  points: number;
  rules: RuleId[];
  /** From each of these sets, the simulator must have seen at least one step. */
  needs: StepName[][];
}

const MAX_POINTS = 1_000_000;
const DECLARATION_RULES: RuleId[] = ["role-type", "irql-annotation", "typescript"];
const SAFETY_RULES: RuleId[] = [
  "irql",
  "spin-lock",
  "nbl-ownership",
  "own-sends",
  "handler-required",
  "crash",
  "termination",
];

/** Code that does nothing breaks no rule, so each rule's points need something to have been judged. */
function needsOf(rules: RuleId[]): StepName[][] {
  const needs: StepName[][] = STEP_NAMES.filter((step) => rules.includes(STEP_RULES[step])).map((step) => [step]);
  if (rules.includes("step-order")) needs.push(["complete"], ["forward"]);
  if (rules.some((rule) => SAFETY_RULES.includes(rule))) needs.push(["match", "unlink", "complete"]);
  return needs;
}

function criterion(id: string, title: string, points: number, rules: RuleId[]): Criterion {
  return { id, title, points, rules, needs: needsOf(rules) };
}

export const DEFAULT_RUBRIC: Criterion[] = [
  criterion("match", "Match the cancel ID", 20, ["match-cancel-id"]),
  criterion("unlink", "Unlink the matches", 20, ["unlink-matches"]),
  criterion("complete", "Complete them as aborted", 20, ["complete-aborted"]),
  criterion("forward", "Forward the cancel", 20, ["forward-cancel"]),
  criterion("declaration", "Declaration and types", 10, DECLARATION_RULES),
  criterion("safety", "Locks, IRQL and ownership", 10, SAFETY_RULES),
];

export function readRubric(file: string | undefined): Criterion[] {
  if (file === undefined) return DEFAULT_RUBRIC;
  const json: JsonFile = new JsonFile(file);
  const { formatVersion, criteria } = json.object(json.value, "the rubric", ["criteria", "formatVersion", "$schema"]);
  json.version(formatVersion);
  const rubric = json.array(criteria, '"criteria"').map((value, i): Criterion => {
    const where = (key: string): string => `"${key}" of criterion ${i + 1}`;
    const {
      id,
      title = id,
      points,
      rules,
      seen,
    } = json.object(value, `criterion ${i + 1}`, ["id", "title", "points", "rules", "seen"]);
    if (typeof points !== "number" || points < 0 || points > MAX_POINTS)
      json.reject(`${where("points")} must be a number from 0 to ${MAX_POINTS}.`);
    const ruleIds = json.array(rules, where("rules")).map((rule) => json.oneOf(rule, RULE_IDS, "rule"));
    const made = criterion(json.text(id, where("id")), json.text(title, where("title")), points, ruleIds);
    if (seen === undefined) return made;
    const steps = json.array(seen, where("seen")).map((step) => json.oneOf(step, STEP_NAMES, "step"));
    return { ...made, needs: steps.length > 0 ? [steps] : [] };
  });
  const repeated = rubric.find(({ id }, i) => rubric.findIndex((other) => other.id === id) !== i);
  if (repeated) json.reject(`two criteria have the id "${repeated.id}".`);
  if (!rubric.some(({ points }) => points > 0)) json.reject("no criterion has any points.");
  return rubric;
}
