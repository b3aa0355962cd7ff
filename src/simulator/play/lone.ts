// Plays a scenario against a lone handler. The rest of the filter is played too, around SendQueue.
import { present } from "../../results/assert.js";
import type { Destination, Fault } from "../../results/faults.js";
import { callCancel, type Handler } from "../model/calls.js";
import { beginStep } from "../model/interruptions.js";
import { nameOf, serialsOf, type Nbl } from "../model/lists.js";
import { LockView } from "../model/locks.js";
import type { Module } from "../model/modules.js";
import { nblOf } from "../model/nbl-view.js";
import { checkAfterCancel, checkShape } from "../model/queue-checks.js";
import { QueueView } from "../model/queue-view.js";
import type { Call } from "../model/scheduler.js";
import { SendQueue } from "../model/send-queue.js";
import type { World } from "../model/world.js";
import type { Survey } from "../scenario/points.js";
import type { Action, CancelStep, IdLetter, Scenario } from "../scenario/scenario.js";
import type { Player } from "./player.js";

/** The standard context, FILTER_MODULE. */
export interface StandardContext {
  FilterHandle: object;
  Lock: LockView;
  SendQueue: QueueView;
}

const CONTEXT_FIELDS = 3;

function queueOf(module: Module): SendQueue {
  return present(module.queue, "each module of a lone handler has a SendQueue");
}

export class LonePlayer implements Player {
  readonly isStarting = false;
  readonly firstHeldAt = undefined;
  private handler: Handler | undefined;
  /** The first module, if its first sends were queued in advance. */
  private prepared: Module | undefined;
  /** The lists that the send path took off the queue during this cancel. */
  private passed: Nbl[] = [];
  /** A walk with no lock touches every list, and the first touch says it all. */
  private hasTouchedQueued = false;
  /** The objects in the contexts, none of which has a field of its own. */
  private readonly contextParts: object[] = [];

  /** @param listIds IDs that were chosen for single lists, in place of those that the letters stand for. */
  constructor(
    private readonly world: World,
    private readonly listIds: (bigint | null)[] | undefined,
  ) {}

  /** Plays the first step of a scenario, which is a send, before there is a handler. */
  queueInAdvance(letters: string): void {
    this.prepared = this.createModule("Lock");
    this.enqueue(this.prepared, letters, undefined);
    queueOf(this.prepared).members();
  }

  play(handler: Handler, scenario: Scenario, survey: Survey | undefined): void {
    const { world } = this;
    this.handler = handler;
    let module = this.prepared ?? this.createModule("Lock");
    for (let i = this.prepared ? 1 : 0; i < scenario.length && !world.alarms.isInDisorder; i++) {
      const step = scenario[i]!;
      beginStep(world, step, survey?.step === i ? survey : undefined);
      // The other steps are for what a whole filter has beside its queue.
      if (step.do === "send") this.enqueue(module, step.ids, this.listIds);
      else if (step.do === "cancel") this.cancel(module, step);
      else if (step.do === "switch-module") module = this.otherThan(module) ?? this.createModule("Lock of module 2");
    }
  }

  act(action: Action, interrupted: Call): void {
    const module = present(interrupted.module, "a cancel is for a module");
    switch (action) {
      case "cancel-match":
      case "cancel-shifted":
        return this.callCancel(module, "m", this.world.scheduler.processor.irql);
      case "cancel-other":
        return this.callCancel(module, "o", this.world.scheduler.processor.irql);
      case "send-match":
      case "send-other":
        if (this.enterSendPath(module)) this.enqueue(module, action === "send-match" ? "m" : "o", undefined);
        return;
      case "take-head":
        if (this.enterSendPath(module)) this.takeHead(module);
        return;
      case "complete-below":
      case "fire-timers":
        return;
    }
  }

  completeBelow(): boolean {
    return false;
  }

  /** A lone handler has no business sending anything down. */
  receive(nbl: Nbl, to: Destination): void {
    if (to !== "below" || nbl.isOwn) return;
    const { lists, alarms } = this.world;
    const list = nameOf(nbl);
    const fault: Fault = lists.isCancelled(nbl)
      ? { kind: "not-completed", list, isSentDown: true, isMiniport: false }
      : { kind: "lost", list, isSentDown: true };
    alarms.raiseDisorder({ type: "misuse", fault });
  }

  noteUnguardedTouch(nbl: Nbl): void {
    if (nbl.links === 0 || this.hasTouchedQueued) return;
    const { scheduler, alarms } = this.world;
    const queue = queueOf(nbl.module);
    if (queue.lock.holder === scheduler.processor || !queue.holds(nbl)) return;
    this.hasTouchedQueued = true;
    alarms.raise({ type: "queued-list-touched", list: nbl.serial, isAfterRelease: queue.lock.call === scheduler.call });
  }

  private otherThan(module: Module): Module | undefined {
    return this.world.modules.all[1 - module.index];
  }

  private createModule(lockName: string): Module {
    const { world } = this;
    const queue = new SendQueue(world.locks.create(lockName));
    const module = world.modules.create("running", queue);
    const context: StandardContext = {
      FilterHandle: module.handle,
      Lock: new LockView(queue.lock),
      SendQueue: new QueueView(world, queue, module.index),
    };
    module.context = context;
    this.contextParts.push(context.FilterHandle, context.Lock, context.SendQueue);
    return module;
  }

  private enqueue(module: Module, letters: string, listIds: (bigint | null)[] | undefined): void {
    if (letters === "") return;
    const { lists, stage, log } = this.world;
    const queue = queueOf(module);
    const tail = nblOf(queue.tail);
    let last = tail;
    for (let i = 0; i < letters.length; i++) {
      const nbl = lists.create(module, listIds ? listIds[i] : stage.ids[letters[i] as IdLetter], false);
      queue.append(nbl, last);
      last = nbl;
    }
    log?.add({
      type: "queued",
      module: module.index,
      lists: serialsOf(module.lists.slice(-letters.length)),
      after: tail?.serial,
    });
  }

  private callCancel(module: Module, letter: "m" | "o", irql: number): void {
    const { world } = this;
    const id = world.stage.ids[letter];
    const began = world.scheduler.clock;
    callCancel(world, module, present(this.handler, "the handler is known before it is called"), id, irql);
    world.lists.closeCancel(module, id, began);
  }

  private cancel(module: Module, { id, level }: CancelStep): void {
    const { world } = this;
    const { traits, ids } = world.stage;
    world.lists.openCancel(module);
    this.callCancel(module, id, level);
    checkAfterCancel(world, module, queueOf(module), ids[id], this.passed);
    this.passed = [];
    const other = this.otherThan(module);
    if (other) checkAfterCancel(world, other, queueOf(other), undefined, []);
    if (!traits.keepsState && this.hasAddedFields(module)) traits.keepsState = true;
  }

  /** Fields that the handler adds to its context, or to a part of it, are shared between processors, like top-level state. */
  private hasAddedFields(module: Module): boolean {
    if (Object.keys(module.context as StandardContext).length !== CONTEXT_FIELDS) return true;
    const { contextParts } = this;
    for (let i = 0; i < contextParts.length; i++) if (Object.keys(contextParts[i]!).length > 0) return true;
    return false;
  }

  /** The send path takes the lock, and looks at the queue. Returns whether it can use it. */
  private enterSendPath(module: Module): boolean {
    const { world } = this;
    const queue = queueOf(module);
    if (queue.lock.holder !== null) {
      world.log?.add({ type: "send-blocked" });
      world.locks.deadlock(queue.lock);
    }
    checkShape(world, module, queue);
    return !world.alarms.isInDisorder;
  }

  private takeHead(module: Module): void {
    const { lists, alarms, log } = this.world;
    const nbl = queueOf(module).takeHead();
    if (!nbl) return;
    if (nbl.went !== null) return alarms.raiseDisorder({ type: "head-is-gone", list: nbl.serial });
    lists.transfer(nbl, "below");
    this.passed.push(nbl);
    log?.add({ type: "head-taken", module: module.index, list: nbl.serial });
  }
}
