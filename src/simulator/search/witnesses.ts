// The first scenario that has shown each fault.
import type { FaultKind } from "../../results/faults.js";
import type { Blame, SimulatedStep } from "../../results/simulation.js";
import { isBreakdown, isRunaway, type Breakdown } from "../diagnosis/breakdown.js";
import type { Diagnosis } from "../diagnosis/diagnose.js";
import { isInterrupted, tidy, type Scenario } from "../scenario/scenario.js";

export interface Found {
  blame: Blame;
  scenario: Scenario;
  trace?: SimulatedStep[];
  /** For a crash or a hang in a cancel: where it was, in each scenario. */
  breakdowns?: Breakdown[];
}

/** The same for two faults that are one. */
export function keyOf({ fault, site, role }: Blame): string {
  // Code that does not end is stopped wherever it happens to be.
  if (fault.kind === "endless") return `${fault.kind} ${fault.cause}`;
  if (isRunaway(fault)) return fault.kind;
  const isUnread = "isUnread" in fault && fault.isUnread;
  return `${fault.kind} ${site} ${role === "cancel"} ${isUnread}`;
}

export class Witnesses {
  readonly byKey = new Map<string, Found>();

  hasAny(kinds: FaultKind[]): boolean {
    return [...this.byKey.values()].some(({ blame }) => kinds.includes(blame.fault.kind));
  }

  /** @param isCalm the scenario is not one of the search for races. */
  keep(scenario: Scenario, { conclusions, breakdown }: Diagnosis, isCalm: boolean): void {
    for (const { blame } of conclusions) {
      const found = this.witnessOf(blame, scenario, isCalm);
      if (!breakdown || !isBreakdown(blame.fault)) continue;
      if (!isCalm && !isInterrupted(found.scenario)) continue;
      found.breakdowns ??= [];
      // What a race does to the later steps depends on who wins it.
      found.breakdowns.push(isCalm ? breakdown : { ...breakdown, undone: [] });
    }
  }

  /** A witness that needs an interruption gives way to one that does not. */
  private witnessOf(blame: Blame, scenario: Scenario, isCalm: boolean): Found {
    const key = keyOf(blame);
    const known = this.byKey.get(key);
    if (known && !(isCalm && isInterrupted(known.scenario))) return known;
    const found = { blame, scenario: tidy(scenario) };
    this.byKey.set(key, found);
    return found;
  }
}
