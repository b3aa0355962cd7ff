// Tells whether a symptom is like one that has been seen before, without the log of either.
import { isBreakdown } from "../diagnosis/breakdown.js";
import { MAX_ALARMS, sortOf, type Alarm } from "../model/alarms.js";
import { countLists, isInterrupted, type Scenario } from "../scenario/scenario.js";

/** What a crash costs in marks depends on where it comes in each scenario. */
function isOfBreakdown({ symptom }: Alarm): boolean {
  return symptom.type === "misuse" && isBreakdown(symptom.fault);
}

/**
 * One signature for each sort of alarm. Since only the first mistake counts, each has the first alarm in it too.
 * Undefined for alarms that must always be diagnosed.
 */
export function signaturesOf(alarms: Alarm[], scenario: Scenario): string[] | undefined {
  const mayLackSome = alarms.length >= MAX_ALARMS;
  // With a single list, the diagnosis judges every step by itself, and tells each kind of wrong ID from the others.
  if (mayLackSome || countLists(scenario) === 1 || alarms.some(isOfBreakdown)) return undefined;
  const sorts = [...new Set(alarms.map(sortOf))];
  // A loss has no place of its own, and is traced to one of the steps.
  const isLoss = alarms.at(-1)?.symptom.type === "never-returned";
  const steps = isLoss ? [...new Set(scenario.map((step) => step.do))].join() : "";
  const context = `${isInterrupted(scenario)} ${steps} ${sorts[0]}`;
  return sorts.map((sort) => `${context};${sort}`);
}
