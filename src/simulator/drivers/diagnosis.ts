// Finds the cause of what one scenario cannot explain, by playing it again with steps left out or added.
import { NO_SITE } from "../../results/program.js";
import type { Fault } from "../../results/simulation.js";
import { DISPATCH_LEVEL, PASSIVE_LEVEL } from "../../shim/ndis.js";
import { SHORT_QUEUE } from "../model/locks.js";
import { Trait } from "../model/traits.js";
import {
  cancel,
  countLists,
  FIRE_TIMERS,
  IDLE,
  isInterrupted,
  listName,
  send,
  type Scenario,
} from "../scenario/scenario.js";
import type { Steering } from "../scenario/scheduler.js";
import type { Missing } from "./filter-ledger.js";
import type { Detail, Outcome, Runner } from "./run.js";

export class Diagnosis {
  /** Whether a mixed queue has been tried, to see if the handler reads any ID at all. */
  private hasTriedIds = false;

  private readonly blamed = new Map<string, Fault>();

  constructor(private readonly runner: Runner) {}

  private play(scenario: Scenario): Outcome {
    return this.runner.play(scenario, null, "bare");
  }

  /** Whether some further step gets the list back, so that it must still be in a queue. */
  private isKept(scenario: Scenario, serial: number): boolean {
    const rescues: Scenario[] = [[], [cancel(), cancel(PASSIVE_LEVEL, "o")], [IDLE]];
    return rescues.some((steps) => {
      const rescued = this.play([...scenario, ...steps]);
      return !rescued.broken && !rescued.missing?.serials.includes(serial);
    });
  }

  /** Finds the handler that lost a list. */
  private blameMissing(scenario: Scenario, missing: Missing): Fault {
    const { serial } = missing;
    const blame = (kind: Fault["kind"], site: Fault["site"], role: string): Fault => ({
      kind,
      site: site === NO_SITE ? "send" : site,
      operand: undefined,
      facts: { list: listName(serial), role },
    });
    if (missing.beenBelow) return blame("dropped", "complete", "complete");
    const calm = scenario.filter((step) => step.do !== "cancel").map((step) => ({ ...step, interruptions: [] }));
    if (calm.length < scenario.length || isInterrupted(scenario)) {
      const anyway = this.play(calm).missing;
      if (anyway) return this.blameMissing(calm, anyway);
      if (missing.matchedAt === undefined) return blame("lost", "cancel", "cancel");
      this.runner.infer(Trait.Unlinks | Trait.PicksMatch);
      return blame("not-completed", missing.matchedAt, "cancel");
    }

    // The step to blame is the first after which nothing gets the list back.
    const isQueued = this.isKept(scenario, serial);
    let steps = scenario;
    while (!isQueued && steps.length > 1 && !this.isKept(steps.slice(0, -1), serial)) steps = steps.slice(0, -1);
    const last = isQueued ? "idle" : steps.at(-1)?.do;
    if (last === "send") return blame("dropped", "send", "send");
    const before = isQueued ? steps : steps.slice(0, -1);
    if (last !== "complete-one" && last !== "complete-all" && !this.isKept([...before, FIRE_TIMERS], serial)) {
      const { overwrittenAt = NO_SITE } =
        this.runner.play([...before, FIRE_TIMERS], null, "bare", { tracked: serial }).missing ?? {};
      return blame("dropped", overwrittenAt === NO_SITE ? missing.timerAt : overwrittenAt, "timer");
    }
    const isPause = isQueued || last === "restart" || last === "detach";
    return isPause ? blame("pause-keeps", "pause", "pause") : blame("dropped", "complete", "complete");
  }

  /** Exploring meets the same loss again and again, and looks into only the first of each sort. */
  private blameOnce(scenario: Scenario, missing: Missing): Fault {
    const steps = new Set(scenario.map((step) => (step.interruptions?.length ? "interrupted" : step.do)));
    const sort = [missing.beenBelow, missing.matchedAt, ...steps].join();
    if (!this.blamed.has(sort)) this.blamed.set(sort, this.blameMissing(scenario, missing));
    return this.blamed.get(sort)!;
  }

  /** A handler that leaves a match behind may have missed it, or may never look at an ID at all. */
  private readsIds(scenario: Scenario): boolean {
    if (this.runner.has(Trait.ReadsIdsEarly)) return true;
    if (!this.runner.has(Trait.Matches) && !this.hasTriedIds) {
      this.hasTriedIds = true;
      const sends = scenario.filter((step) => step.do === "send");
      for (const level of [PASSIVE_LEVEL, DISPATCH_LEVEL]) this.play([...sends, send("omom"), cancel(level)]);
    }
    return this.runner.has(Trait.Matches);
  }

  /** A long queue is not checked at each release, so a list that is still in it may be only the sign of a broken chain. */
  private mayHaveBrokenEarlier(scenario: Scenario, { broken, faults }: Outcome): boolean {
    return (
      broken &&
      this.runner.subject.kind === "lone" &&
      faults.some(({ kind }) => kind === "completed-queued") &&
      countLists(scenario) > SHORT_QUEUE
    );
  }

  /** Plays a scenario, and names the causes of its faults. */
  run(scenario: Scenario, steering: Steering | null, detail: Detail): Outcome {
    let outcome = this.runner.play(scenario, steering, detail);
    if (this.mayHaveBrokenEarlier(scenario, outcome))
      outcome = this.runner.play(scenario, null, detail, { isThorough: true });
    if (outcome.missing) {
      const fault =
        detail === "bare" ? this.blameOnce(scenario, outcome.missing) : this.blameMissing(scenario, outcome.missing);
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
