// What happens when the checked code takes a step with none left.
import { NO_SITE } from "../../results/program.js";
import type { World } from "./world.js";

/** Steps past the budget, during which the loops that still turn are counted. */
const GRACE_STEPS = 1_000;

export class Overrun {
  /** The scenario was ended for it. */
  hasHappened = false;
  /** How often each loop has turned since the budget was spent, by its site. */
  private readonly turns = new Map<number, number>();

  /** @param loop the site of the loop that takes the step, or NO_SITE for a call. */
  step(world: World, loop: number): void {
    const { probe, scheduler, alarms } = world;
    const { budget } = world.stage;
    if (scheduler.isHalted || budget.isCapped) scheduler.halt();
    if (probe.fuel === -1) this.turns.clear();
    if (loop !== NO_SITE) this.turns.set(loop, (this.turns.get(loop) ?? 0) + 1);
    const isInGrace = probe.fuel > -GRACE_STEPS && !budget.isImpatient && !alarms.isInDisorder;
    if (isInGrace) return;

    this.hasHappened = !scheduler.isInterrupting || scheduler.isWaiting;
    if (this.hasHappened) {
      const cause = world.lists.haveCircle() ? "circle" : "unknown";
      const site = this.outermostLoop();
      alarms.raiseDisorder({ type: "misuse", fault: { kind: "endless", cause, role: scheduler.role }, site });
    } else {
      budget.spinsForOthers = true;
    }
    scheduler.halt();
  }

  /** Of the loops that still turn, the one that turns least encloses the others. */
  private outermostLoop(): number | undefined {
    const loops = Array.from(this.turns, ([site, turns]) => ({ site, turns }));
    loops.sort((a, b) => a.turns - b.turns || a.site - b.site);
    return loops[0]?.site;
  }
}
