// Runs a scenario against a lone handler. The model plays the rest of the filter, around SendQueue.
import { callCancel, schedule } from "./calls.js";
import { deadlock, Lock } from "./locks.js";
import { createNbl, forgetSites, isHeld, markOverdue, nameOf, nblOf, type Nbl } from "./nbl.js";
import { RACE_QUEUE_UP_TO } from "./plans.js";
import { checkAfterCancel, checkShape, isWanted } from "./queue-checks.js";
import { type Action, type IdLetter, type Scenario } from "./scenario.js";
import type { Scheduler } from "./scheduler.js";
import { SendQueue } from "./send-queue.js";
import { damage, here, world, type Call, type Driver, type Module } from "./world.js";

const CONTEXT_FIELDS = 3;

function moduleAt(index: number): Module {
  while (world.modules.length <= index) {
    const count = world.modules.length;
    const queue = new SendQueue(new Lock(count === 0 ? "Lock" : "Lock of module 2"));
    const handle = {};
    const context = { FilterHandle: handle, Lock: queue.lock.view, SendQueue: queue.view };
    world.modules.push({ index: count, handle, context, queue, lists: [] });
  }
  return world.modules[index]!;
}

function enqueue(module: Module, ids: string): void {
  const queue = module.queue!;
  const first = module.lists.length;
  const { ids: letters, listIds } = world.session;
  let last = nblOf(queue.tail);
  for (let i = 0; i < ids.length; i++) {
    const nbl = createNbl(module, listIds ? listIds[i] : letters[ids[i] as IdLetter], false);
    queue.append(nbl, last);
    last = nbl;
  }
  if (world.tracer && last) {
    world.tracer.ndis(
      `the send path queues ${ids.length > 1 ? `${nameOf(module.lists[first]!)} to ` : ""}${nameOf(last)}`,
    );
  }
}

export class LoneDriver implements Driver {
  /** The lists that the send path took off the queue during this cancel. */
  private readonly passed: Nbl[] = [];
  private cancels = 0;

  constructor(private readonly handler: unknown) {}

  run(scenario: Scenario, scheduler: Scheduler | null): void {
    let module = moduleAt(0);
    for (let i = 0; i < scenario.length && !world.damaged; i++) {
      const step = scenario[i]!;
      if (step.do === "send") enqueue(module, step.ids);
      else if (step.do === "switch-module") module = moduleAt(1 - module.index);
      else if (step.do === "cancel") {
        schedule(step, scheduler);
        if (this.cancels++ > 0) forgetSites(module);
        this.cancel(module, step.id, step.level);
        this.judge(module, world.session.ids[step.id]);
      }
    }
  }

  private cancel(module: Module, id: "m" | "o", level: number): void {
    const listsBefore = world.lists;
    callCancel(module, this.handler, id, level);
    markOverdue(module, world.session.ids[id], listsBefore);
  }

  private judge(module: Module, id: unknown): void {
    const { session, modules } = world;
    checkAfterCancel(module, id, this.passed);
    this.passed.length = 0;
    if (modules.length > 1) checkAfterCancel(modules[1 - module.index]!, undefined, []);
    if (!session.seen.unlink) {
      session.seen.unlink = module.lists.some((nbl) => isHeld(nbl) && !module.queue!.holds(nbl));
    }
    // Fields that the handler adds to its context are shared between processors, like top-level state.
    if (!session.stateful && module.lists.length <= RACE_QUEUE_UP_TO)
      session.stateful = Object.keys(module.context as object).length > CONTEXT_FIELDS;
  }

  act(action: Action, call: Call): void {
    const module = call.module!;
    const queue = module.queue!;
    if (action === "cancel-match" || action === "cancel-other") {
      return this.cancel(module, action === "cancel-match" ? "m" : "o", call.entryIrql);
    }
    if (action === "complete-below" || action === "fire-timers") return;
    if (queue.lock.holder !== null) {
      world.tracer?.ndis("the driver above sends again at once, and the send path asks for Lock");
      deadlock(queue.lock);
    }
    checkShape(module);
    if (world.damaged) return;
    if (action !== "take-head") return enqueue(module, action === "send-match" ? "m" : "o");
    const nbl = queue.takeHead();
    if (!nbl) return;
    if (nbl.owner !== "filter") return damage("completed-queued", nbl.cancelledSite, { list: nameOf(nbl) });
    nbl.owner = "below";
    this.passed.push(nbl);
    world.tracer?.ndis(`the send path takes ${nameOf(nbl)} off the head and sends it down`);
  }

  release(nbl: Nbl, to: "above" | "below" | "freed"): void {
    if (to !== "below" || nbl.own) return;
    damage(isWanted(nbl) ? "not-completed" : "lost", here(), { list: nameOf(nbl), detail: "sent down" });
  }
}
