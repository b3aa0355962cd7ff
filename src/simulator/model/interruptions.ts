// Lets something else happen at the points that one step's calls reach, as the step's script says.
import type { Role } from "../../results/faults.js";
import { DISPATCH_LEVEL, PASSIVE_LEVEL } from "../../shim/ndis.js";
import type { Point, Survey } from "../scenario/points.js";
import { isReentry, type Action, type Interruption, type PointKind, type Step } from "../scenario/scenario.js";
import type { Call } from "./scheduler.js";
import type { World } from "./world.js";

/** In a step that is no cancel, these handlers can be interrupted. */
const INTERRUPTIBLE: Role[] = ["send", "complete", "timer", "pause"];

function levelFor(action: Action, { entryIrql }: Call): number {
  if (action !== "cancel-shifted") return entryIrql;
  return entryIrql < DISPATCH_LEVEL ? DISPATCH_LEVEL : PASSIVE_LEVEL;
}

function describePoint(world: World, kind: PointKind, nth: number): Point {
  const { module, looks, peeks, parent } = world.scheduler.running;
  const queued = module?.queue?.members() ?? [];
  const isHidden = module !== null && !module.queue;
  return {
    kind,
    nth,
    site: world.probe.at,
    isBetweenLooks: looks > 0 && (kind === "acquire" || kind === "look"),
    hasOnlyPeeked: looks === peeks,
    isNested: parent !== null,
    queue: queued.map((nbl) => (world.lists.isMatch(nbl) ? "m" : "o")).join(""),
    canComplete: isHidden && module.lists.some((nbl) => nbl.went === "below"),
    canFire: world.timers.armed().length > 0,
  };
}

export class Interruptions {
  /** How many points of each kind the step has reached. */
  private readonly reached: Partial<Record<PointKind, number>> = {};
  /** How many interruptions of the script have happened. */
  private done = 0;

  constructor(
    private readonly world: World,
    private readonly script: Interruption[],
    private readonly isCancelStep: boolean,
    private readonly survey: Survey | undefined,
  ) {}

  /** The running call has come to a point at which something else could happen. */
  offer(kind: PointKind): void {
    const { world, survey } = this;
    const call = world.scheduler.running;
    if (!this.isInterruptible(call)) return;
    // Under a lock, only a driver that is called can come back in.
    const isLocked = world.scheduler.processor.locks.length > 0;
    if (isLocked && kind !== "complete" && kind !== "forward" && kind !== "send") return;
    const nth = (this.reached[kind] ?? 0) + 1;
    this.reached[kind] = nth;
    this.interruptAt(kind, nth, call, isLocked);
    if (!survey || isLocked || world.alarms.isInDisorder || this.done < this.script.length) return;
    if (survey.kinds.includes(kind)) survey.points.push(describePoint(world, kind, nth));
  }

  private isInterruptible(call: Call): boolean {
    // Outside code may hold a lock for it.
    if (this.world.doubts?.lock) return false;
    if (this.isCancelStep) return call.role === "cancel";
    return call.parent === null && INTERRUPTIBLE.includes(call.role);
  }

  private interruptAt(kind: PointKind, nth: number, call: Call, isLocked: boolean): void {
    const { alarms, scheduler } = this.world;
    while (!alarms.isInDisorder) {
      const next = this.script[this.done];
      if (next?.point !== kind || next.nth !== nth) return;
      this.done++;
      if (this.done === this.script.length && !this.survey) scheduler.interruptions = null;
      if (isReentry(kind, next.action)) this.reenter(next.action, call);
      else if (isLocked) return;
      else if (kind === "write") this.world.memory.holdTrial(() => this.race(next.action, call));
      else this.race(next.action, call);
    }
  }

  /** A driver that was called comes back into the filter, on the same processor. */
  private reenter(action: Action, call: Call): void {
    const { probe, scheduler, player, locks } = this.world;
    const { processor } = scheduler;
    const { at } = probe;
    const { irql } = processor;
    processor.irql = Math.min(irql, DISPATCH_LEVEL);
    player.act(action, call);
    processor.irql = irql;
    probe.at = at;
    locks.updateGuard();
  }

  private race(action: Action, call: Call): void {
    const { scheduler, player, lists, stage } = this.world;
    stage.budget.interpose(lists.count, () => {
      scheduler.elsewhere(levelFor(action, call), () => player.act(action, call));
    });
  }
}

/**
 * A step of the scenario is about to begin.
 * @param survey collects the points that it reaches after its last interruption.
 */
export function beginStep(world: World, step: Step, survey: Survey | undefined): void {
  world.log?.add({ type: "step-began" });
  if (!step.interruptions?.length && !survey) {
    world.scheduler.interruptions = null;
    world.memory.beginStep(false);
    return;
  }
  const script = step.interruptions ?? [];
  world.scheduler.interruptions = new Interruptions(world, script, step.do === "cancel", survey);
  world.memory.beginStep(script.some(({ point }) => point === "write") || survey?.kinds.includes("write") === true);
}
