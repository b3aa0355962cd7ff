// The criteria that a submission is marked on.
import { RULE_IDS, RULES } from "../../rules/index.js";
import type { CriterionId } from "../../rules/rule.js";
import { DEFAULT_LANGUAGE, LANGUAGES } from "../check/languages.js";
import { JsonFile } from "../config/json-file.js";
import { STEP_NAMES, type RuleId, type StepName } from "../results/types.js";

export interface Criterion {
  id: string;
  title: string;
  points: number;
  rules: RuleId[];
  /** From each of these sets, the simulator must have seen at least one step. */
  needs: StepName[][];
  /** Its place in the default rubric, if the whole rubric differs from that only in points and titles. */
  standsFor?: CriterionId;
}

export const MAX_POINTS = 1_000_000;

/** Code that does nothing breaks no rule, so each rule's points need something to have been judged. */
function needsOf(rules: RuleId[]): StepName[][] {
  const touches = (id: CriterionId): boolean => rules.some((rule) => RULES[rule].criterion === id);
  const needs: StepName[][] = STEP_NAMES.filter(touches).map((step) => [step]);
  if (rules.includes("step-order")) needs.push(["complete"], ["forward"]);
  if (touches("safety")) needs.push(["match", "unlink", "complete"]);
  return needs;
}

/** A rubric that charges one language's compile errors charges every other's, whenever it was written. */
function withCompilers(rules: RuleId[]): RuleId[] {
  const compilers = LANGUAGES.map(({ compileRule }) => compileRule);
  return rules.includes(DEFAULT_LANGUAGE.compileRule) ? [...new Set([...rules, ...compilers])] : rules;
}

function criterion(id: string, title: string, points: number, rules: RuleId[]): Criterion {
  return { id, title, points, rules: withCompilers(rules), needs: needsOf(rules) };
}

const DEFAULTS: Record<CriterionId, [title: string, points: number]> = {
  match: ["Match the cancel ID", 20],
  unlink: ["Unlink the matches", 20],
  complete: ["Complete them as aborted", 20],
  forward: ["Forward the cancel", 20],
  declaration: ["Declaration and types", 10],
  safety: ["Locks, IRQL and ownership", 10],
};

export const DEFAULT_RUBRIC: Criterion[] = Object.entries(DEFAULTS).map(([id, [title, points]]) => ({
  ...criterion(
    id,
    title,
    points,
    RULE_IDS.filter((rule) => RULES[rule].criterion === id),
  ),
  standsFor: id as CriterionId,
}));

/** The rubric with each criterion tied to the default one that has the same rules, if all of them are. */
function recognised(rubric: Criterion[]): Criterion[] {
  const keyOf = ({ rules, needs }: Criterion): string => JSON.stringify([[...new Set(rules)].sort(), needs]);
  const twins = rubric.map((own) => DEFAULT_RUBRIC.find((other) => keyOf(other) === keyOf(own))?.standsFor);
  const isDefault =
    rubric.length === DEFAULT_RUBRIC.length && DEFAULT_RUBRIC.every(({ standsFor }) => twins.includes(standsFor));
  return isDefault ? rubric.map((own, i) => ({ ...own, standsFor: twins[i] })) : rubric;
}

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
  return recognised(rubric);
}
