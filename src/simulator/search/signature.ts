// Tells whether a symptom is like one that has been seen before, without the log of either.
import { isBreakdown } from "../diagnosis/breakdown.js";
import { sortsOf } from "../model/alarm-sorts.js";
import { MAX_ALARMS, type Alarm } from "../model/alarms.js";
import { countLists, isInterrupted, type Scenario } from "../scenario/scenario.js";

/** What a crash costs in marks depends on where it comes in each scenario. */
function isOfBreakdown({ symptom }: Alarm): boolean {
  return symptom.type === "misuse" && isBreakdown(symptom.fault);
}

function isOfPicking({ symptom }: Alarm): boolean {
  return symptom.type === "bad-completion" || symptom.type === "bad-queue";
}

/** What the diagnosis of these alarms takes from the scenario itself. */
function partThatMatters(scenario: Scenario, alarms: Alarm[]): string {
  // A loss has no place of its own, and is traced to one of the steps.
  if (alarms.at(-1)?.symptom.type === "never-returned") return [...new Set(scenario.map((step) => step.do))].join();
  // With a single list, it judges every step by itself, and tells each kind of wrong ID from the others.
  if (!alarms.some(isOfPicking) || countLists(scenario) !== 1) return "";
  return scenario.map((step) => (step.do === "send" ? step.ids : "")).join("");
}

/**
 * One signature for each sort of alarm. Since only the first mistake counts, each has the first alarm in it too.
 * Undefined for alarms that must always be diagnosed.
 */
export function signaturesOf(alarms: Alarm[], scenario: Scenario): string[] | undefined {
  const mayLackSome = alarms.length >= MAX_ALARMS;
  if (mayLackSome || alarms.some(isOfBreakdown)) return undefined;
  const sorts = sortsOf(alarms);
  const context = `${isInterrupted(scenario)} ${partThatMatters(scenario, alarms)} ${sorts[0]}`;
  return sorts.map((sort) => `${context};${sort}`);
}
