// Runs a scenario against a lone handler. The model plays the rest of the filter, around SendQueue.
import { callCancel } from "../model/calls.js";
import { append, createQueue, holds, takeHead } from "../model/chain.js";
import { damage } from "../model/faults.js";
import { Deed, everAt } from "../model/history.js";
import { createModule } from "../model/life-cycle.js";
import { createLock, deadlock, viewOfLock } from "../model/locks.js";
import { createNbl, nblOf } from "../model/nbl.js";
import { isHeld, markOverdue, nameOf, openCancel } from "../model/ownership.js";
import { checkAfterCancel, checkShape } from "../model/queue-checks.js";
import { QueueView } from "../model/send-queue.js";
import type { Call, Module, Nbl, Stage, World } from "../model/state.js";
import { isWanted } from "../model/steps.js";
import { Trait } from "../model/traits.js";
import type { Action, IdLetter, Scenario } from "../scenario/scenario.js";
import type { Steering } from "../scenario/scheduler.js";
import { schedule, type Driver } from "./interruptions.js";

const CONTEXT_FIELDS = 3;
/** Counting them is slow, and short queues show them as well as long ones. */
const FIELDS_COUNTED_UP_TO = 3;

export function moduleAt(world: World, index: number): Module {
  while (world.modules.length <= index) {
    const count = world.modules.length;
    const queue = createQueue(createLock(count === 0 ? "Lock" : "Lock of module 2"));
    const module = createModule(world, "running", queue);
    module.context = {
      FilterHandle: module.handle,
      Lock: viewOfLock(queue.lock),
      SendQueue: new QueueView(world, queue),
    };
  }
  return world.modules[index]!;
}

/** @param listIds IDs that were chosen for single lists, in place of those that the letters stand for. */
export function enqueue(
  world: World,
  module: Module,
  ids: string,
  letters: Stage["ids"],
  listIds?: (bigint | null)[],
): void {
  const { queue, lists } = module;
  const first = lists.length;
  for (let i = 0; i < ids.length; i++)
    createNbl(world, module, listIds ? listIds[i] : letters[ids[i] as IdLetter], false);
  append(module, first, nblOf(queue!.tail));
  if (world.tracer && ids !== "")
    world.tracer.ndis(
      `the send path queues ${ids.length > 1 ? `${nameOf(lists[first]!)} to ` : ""}${nameOf(lists.at(-1)!)}`,
    );
}

export class LoneDriver implements Driver {
  /** The lists that the send path took off the queue during this cancel. */
  private readonly passed: Nbl[] = [];
  private cancels = 0;

  constructor(
    private readonly world: World,
    private readonly handler: unknown,
    /** IDs that were chosen for single lists. */
    private readonly listIds?: (bigint | null)[],
  ) {}

  run(scenario: Scenario, steering: Steering | null): void {
    const { world } = this;
    let module = moduleAt(world, 0);
    // A world from stock has had the first step.
    for (let i = world.lists > 0 ? 1 : 0; i < scenario.length && !world.damaged; i++) {
      const step = scenario[i]!;
      if (step.do === "send") enqueue(world, module, step.ids, world.stage.ids, this.listIds);
      else if (step.do === "switch-module") module = moduleAt(world, 1 - module.index);
      else if (step.do === "cancel") {
        schedule(world, this, scenario, i, steering);
        if (this.cancels++ > 0) openCancel(module);
        this.cancel(module, step.id, step.level);
        this.judge(module, world.stage.ids[step.id]);
      }
    }
  }

  private cancel(module: Module, id: "m" | "o", level: number): void {
    const { world } = this;
    const began = world.clock;
    callCancel(world, module, this.handler, id, level);
    markOverdue(module, world.stage.ids[id], began);
  }

  private judge(module: Module, id: unknown): void {
    const { world } = this;
    const { modules } = world;
    checkAfterCancel(world, module, id, this.passed);
    this.passed.length = 0;
    if (modules.length > 1) checkAfterCancel(world, modules[1 - module.index]!, undefined, []);
    if (!(world.traits & Trait.Unlinks) && module.lists.some((nbl) => isHeld(nbl) && !holds(module.queue!, nbl)))
      world.traits |= Trait.Unlinks;
    // Fields that the handler adds to its context are shared between processors, like top-level state.
    if (module.lists.length <= FIELDS_COUNTED_UP_TO && Object.keys(module.context as object).length > CONTEXT_FIELDS)
      world.traits |= Trait.KeepsState;
  }

  act(action: Action, call: Call): void {
    const { world } = this;
    const module = call.module!;
    const queue = module.queue!;
    if (action.startsWith("cancel")) return this.cancel(module, action === "cancel-other" ? "o" : "m", world.cpu.irql);
    if (action === "complete-below" || action === "fire-timers") return;
    if (queue.lock.holder !== null) {
      world.tracer?.ndis("the driver above sends again at once, and the send path asks for Lock");
      deadlock(world, queue.lock);
    }
    checkShape(world, module);
    if (world.damaged) return;
    if (action !== "take-head") return enqueue(world, module, action === "send-match" ? "m" : "o", world.stage.ids);
    const nbl = takeHead(queue);
    if (!nbl) return;
    if (nbl.owner !== "filter")
      return damage(world, "completed-queued", everAt(nbl, Deed.GivenUp), { list: nameOf(nbl) });
    nbl.owner = "below";
    this.passed.push(nbl);
    world.tracer?.ndis(`the send path takes ${nameOf(nbl)} off the head and sends it down`);
  }

  completeBelow(): boolean {
    return false;
  }

  receive(nbl: Nbl, to: "above" | "below" | "freed"): void {
    if (to !== "below" || nbl.own) return;
    const { world } = this;
    damage(world, isWanted(nbl) ? "not-completed" : "lost", world.probe.at, { list: nameOf(nbl), detail: "sent down" });
  }
}
