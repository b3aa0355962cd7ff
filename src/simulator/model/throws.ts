// Why the checked code did not return: it threw, filled the stack or the heap, or used up its steps.
import { NO_SITE } from "../../results/program.js";
import { damage, HALT, halt, isWaitingForAnother } from "./faults.js";
import { Refusal } from "./refusal.js";
import { plainField, show } from "./show.js";
import type { Nbl, World } from "./state.js";

/** Records why the checked code threw, or did not return. */
export function recordThrow(world: World, error: unknown): void {
  if (Refusal.is(error)) throw error;
  try {
    if (error === HALT || world.halted) return;
    // With no memory left for an error object, QuickJS throws null.
    if (error === null && world.probe.threw !== world.probe.at) damage(world, "out-of-memory", world.probe.at);
    else if (!recordExhaustion(world, error)) damage(world, "throws", world.probe.at, { detail: show(error) });
  } catch {
    // The error is a proxy, which throws in turn when it is looked at.
    damage(world, "throws", world.probe.at, { detail: "an error that cannot be read" });
  } finally {
    world.halted = true;
  }
}

/** Records an error that tells of a full stack or heap, and returns whether it was one. */
export function recordExhaustion(world: World, error: unknown): boolean {
  const message = error instanceof Error && plainField(error, "message");
  if (message === "stack overflow") damage(world, "out-of-stack", world.probe.at);
  else if (message === "out of memory" || message === "string too long") damage(world, "out-of-memory", world.probe.at);
  else return false;
  return true;
}

/** Whether following Next from some list never ends. */
function hasCircle({ modules, lists: count }: World): boolean {
  const ends = new Set<Nbl>();
  return modules.some(({ lists }) =>
    lists.some((start) => {
      const walked: Nbl[] = [];
      for (let nbl: Nbl | null = start; nbl && !ends.has(nbl); nbl = nbl.nextNbl)
        if (walked.push(nbl) > count) return true;
      for (const nbl of walked) ends.add(nbl);
      return false;
    }),
  );
}

/** Steps past the budget, during which the loops that still turn are counted. */
const GRACE_STEPS = 1_000;

/** Of the loops that still turn once the budget is spent, the one that turns least encloses the others. */
export class Overrun {
  /** The scenario was ended for it. */
  happened = false;
  private turns = new Map<number, number>();

  /** A step was taken with none left, by the loop at this site or by a call. */
  step(world: World, loop: number): void {
    const { probe, budget } = world;
    if (world.halted) halt(world);
    if (budget.isCapped) halt(world);
    if (probe.fuel === -1) this.turns = new Map();
    if (loop !== NO_SITE) this.turns.set(loop, (this.turns.get(loop) ?? 0) + 1);
    if (probe.fuel > -GRACE_STEPS && !budget.impatient && !world.damaged) return;
    const [outermost] = [...this.turns].sort((a, b) => a[1] - b[1] || a[0] - b[0]);
    this.happened = !isWaitingForAnother(world) || world.waiting !== null;
    if (this.happened)
      damage(world, "endless", outermost ? outermost[0] : probe.at, { other: hasCircle(world) ? "circle" : undefined });
    else budget.spinsForOthers = true;
    halt(world);
  }
}
