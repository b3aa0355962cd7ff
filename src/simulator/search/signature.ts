// Tells whether two scenarios have the same sort of thing wrong with them, without their logs.
import { isBreakdown } from "../diagnosis/breakdown.js";
import { MAX_ALARMS, type Alarm } from "../model/alarms.js";
import { isInterrupted, type Scenario } from "../scenario/scenario.js";

/** These fields of a symptom, or of its fault, say only which lists it is of. */
const PARTICULARS = ["list", "other", "lists", "queue", "touched"];

function describe(fields: object): string {
  let text = "";
  for (const key in fields) {
    if (PARTICULARS.includes(key)) continue;
    const value = fields[key as keyof object] as unknown;
    text += typeof value === "object" && value !== null ? `(${describe(value)})` : `${String(value)},`;
  }
  return text;
}

/** Undefined for alarms that must always be diagnosed. */
export function signatureOf(alarms: Alarm[], scenario: Scenario): string | undefined {
  // Some may have been dropped.
  if (alarms.length >= MAX_ALARMS) return undefined;
  const parts = new Set<string>([String(isInterrupted(scenario))]);
  for (let i = 0; i < alarms.length; i++) {
    const { symptom, site, role } = alarms[i]!;
    // What a crash costs in marks depends on where it comes in each scenario.
    if (symptom.type === "misuse" && isBreakdown(symptom.fault)) return undefined;
    // A loss has no place of its own, and is traced to one of the steps.
    if (symptom.type === "never-returned") for (const step of scenario) parts.add(step.do);
    parts.add(`${site} ${role} ${describe(symptom)}`);
  }
  return [...parts].join(";");
}
