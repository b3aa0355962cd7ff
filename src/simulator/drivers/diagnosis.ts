// Finds the cause of what one scenario cannot explain, by playing it again with steps left out or added.
import type { Fault } from "../../results/simulation.js";
import { DISPATCH_LEVEL, PASSIVE_LEVEL } from "../../shim/ndis.js";
import { Trait } from "../model/traits.js";
import { cancel, listName, send, type Scenario } from "../scenario/scenario.js";
import type { Scheduler } from "../scenario/scheduler.js";
import type { Missing } from "./filter-ledger.js";
import type { Detail, Outcome, Runner } from "./run.js";

export class Diagnosis {
  /** Whether a mixed queue has been tried, to see if the handler reads any ID at all. */
  private hasTriedIds = false;

  constructor(private readonly runner: Runner) {}

  private play(scenario: Scenario): Outcome {
    return this.runner.play(scenario, null, "bare");
  }

  /** Finds the handler that lost a list. */
  private blameMissing(scenario: Scenario, missing: Missing): Fault {
    const list = listName(missing.serial);
    const blame = (kind: Fault["kind"], site: Fault["site"], role: string): Fault => ({
      kind,
      site,
      operand: undefined,
      facts: { list, role },
    });
    if (missing.beenBelow) return blame("dropped", "complete", "complete");
    const uncancelled = scenario.filter((step) => step.do !== "cancel");
    if (uncancelled.length < scenario.length) {
      const anyway = this.play(uncancelled).missing;
      if (anyway) return this.blameMissing(uncancelled, anyway);
      if (missing.matchedAt === undefined) return blame("lost", "cancel", "cancel");
      this.runner.infer(Trait.Unlinks);
      return blame("not-completed", missing.matchedAt, "cancel");
    }
    const rescues: Scenario[] = [[{ do: "idle" }], [cancel(), cancel(PASSIVE_LEVEL, "o")]];
    const wasQueued = rescues.some((steps) => {
      const rescued = this.play([...scenario, ...steps]);
      return !rescued.broken && rescued.missing?.serial !== missing.serial;
    });
    return wasQueued ? blame("pause-keeps", "pause", "pause") : blame("dropped", "send", "send");
  }

  /** A handler that leaves a match behind may have missed it, or may never look at an ID at all. */
  private readsIds(scenario: Scenario): boolean {
    if (!this.runner.has(Trait.Matches) && !this.hasTriedIds) {
      this.hasTriedIds = true;
      const sends = scenario.filter((step) => step.do === "send");
      for (const level of [PASSIVE_LEVEL, DISPATCH_LEVEL]) this.play([...sends, send("omom"), cancel(level)]);
    }
    return this.runner.has(Trait.Matches);
  }

  /** Plays a scenario, and names the causes of its faults. */
  run(scenario: Scenario, scheduler: Scheduler | null, detail: Detail): Outcome {
    const outcome = this.runner.play(scenario, scheduler, detail);
    if (outcome.missing) {
      const fault = this.blameMissing(scenario, outcome.missing);
      outcome.faults.push(fault);
      outcome.broken = true;
      outcome.trace?.push({
        kind: "fault",
        processor: 0,
        irql: 0,
        locks: [],
        text: fault.kind,
        site: fault.site,
        fault,
      });
    }
    const left = outcome.broken && outcome.faults.find((fault) => fault.kind === "left-queued");
    if (left && !this.readsIds(scenario)) left.kind = "never-read";
    return outcome;
  }
}
