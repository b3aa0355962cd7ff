// Plays a scenario against a whole filter, of which it sees only what NDIS would.
import type { Destination } from "../../results/faults.js";
import { DISPATCH_LEVEL, NDIS_DEFAULT_PORT_NUMBER, PASSIVE_LEVEL } from "../../shim/ndis.js";
import { callCancel, callHandler, type Handler } from "../model/calls.js";
import { beginStep } from "../model/interruptions.js";
import { chainUp, isHeld, serialsOf, type Nbl } from "../model/lists.js";
import type { Module } from "../model/modules.js";
import type { Call } from "../model/scheduler.js";
import type { World } from "../model/world.js";
import type { Survey } from "../scenario/points.js";
import type { Action, CancelStep, IdLetter, Scenario, SendStep, Step } from "../scenario/scenario.js";
import { Below } from "./below.js";
import { Ledger } from "./ledger.js";
import { LifeCycle } from "./life-cycle.js";
import type { Player } from "./player.js";
import { RestartWatch } from "./restart-watch.js";

/** A cancel that has returned, and the clock just before it. */
interface Cancelled {
  id: bigint | null;
  began: number;
}

export class FilterPlayer implements Player {
  isStarting = false;
  firstHeldAt: number | undefined;
  private readonly below: Below;
  private readonly ledger: Ledger;
  private readonly life: LifeCycle;
  private readonly restartWatches = [new RestartWatch(), new RestartWatch()];
  /** The index of the module that the steps are for. */
  private current = 0;
  /** The cancels that have interrupted the running one. */
  private interrupting: Cancelled[] = [];
  private sent = 0;

  constructor(private readonly world: World) {
    this.below = new Below(world);
    this.ledger = new Ledger(world, this.below);
    this.life = new LifeCycle(world, this.below, this.ledger);
  }

  private get module(): Module {
    return this.world.modules.all[this.current]!;
  }

  play(driverEntry: Handler, scenario: Scenario, survey: Survey | undefined): void {
    const { world } = this;
    this.isStarting = true;
    this.life.start(driverEntry);
    this.isStarting = false;
    for (let i = 0; i < scenario.length && !world.alarms.isInDisorder; i++) {
      beginStep(world, scenario[i]!, survey?.step === i ? survey : undefined);
      this.take(scenario[i]!);
    }
    if (world.alarms.isInDisorder) return;
    world.scheduler.interruptions = null;
    for (const watch of this.restartWatches) watch.close(world.alarms);
    this.life.shutDown();
    // What is left now is seen from outside any call.
    world.scheduler.processor.irql = PASSIVE_LEVEL;
    this.ledger.close();
  }

  act(action: Action, interrupted: Call): void {
    const { world, module, below } = this;
    const { irql } = world.scheduler.processor;
    switch (action) {
      case "send-match":
        return this.send("m", irql);
      case "send-other":
        return this.send("o", irql);
      case "cancel-match":
      case "cancel-shifted":
        return this.cancelDuring(interrupted, "m");
      case "cancel-other":
        return this.cancelDuring(interrupted, "o");
      case "fire-timers":
        world.timers.fireAll();
        return;
      case "take-head":
        below.complete(module, { irql, count: 1 });
        return;
      case "complete-below":
        below.complete(module, { irql, cancelledId: interrupted.hasForwarded ? interrupted.cancelId : undefined });
        return;
    }
  }

  completeBelow(): boolean {
    return this.below.completeAll();
  }

  receive(nbl: Nbl, to: Destination): void {
    if (to === "below") this.below.take(nbl);
    this.ledger.release(nbl, to);
  }

  noteUnguardedTouch(nbl: Nbl): void {
    this.ledger.noteUnguardedTouch(nbl);
  }

  private take(step: Step): void {
    const { module, below } = this;
    switch (step.do) {
      case "send":
        return this.sendAll(step);
      case "cancel":
        return this.cancel(step);
      case "switch-module":
        this.current = 1 - this.current;
        return;
      case "complete-one":
        below.complete(module, { irql: PASSIVE_LEVEL, count: 1 });
        return;
      case "complete-all":
        below.complete(module);
        return;
      case "fail-all":
        below.complete(module, { irql: DISPATCH_LEVEL, hasFailed: true });
        return;
      case "fire-timers":
        this.world.timers.fireAll();
        return;
      case "idle":
        this.restartWatches[module.index]!.noteIdle();
        return this.life.idle();
      case "restart":
        return this.restart(module);
      case "detach":
        return this.detach(module);
    }
  }

  private restart(module: Module): void {
    const { life } = this;
    if (!this.world.modules.handlers.restart || !life.pause(module)) return;
    life.drain(module);
    life.restart(module);
    this.restartWatches[module.index]!.noteRestart();
  }

  private detach(module: Module): void {
    const { life } = this;
    if (!life.pause(module)) return;
    life.drain(module);
    life.detach(module);
  }

  private sendAll({ ids, singly }: SendStep): void {
    if (!singly) return this.send(ids, DISPATCH_LEVEL);
    for (let i = 0; i < ids.length; i++) this.send(ids[i]!, PASSIVE_LEVEL);
  }

  /** Sends one chain. */
  private send(letters: string, irql: number): void {
    const { world, module } = this;
    const handler = world.modules.handlers.send;
    if (!handler || letters === "" || module.phase !== "running") return;
    world.scheduler.tick();
    const lists: Nbl[] = [];
    for (let i = 0; i < letters.length; i++)
      lists.push(world.lists.create(module, world.stage.ids[letters[i] as IdLetter], false));
    world.log?.add({ type: "sent", lists: serialsOf(lists) });
    const flags = irql === DISPATCH_LEVEL ? 1 : 0;
    callHandler(world, "send", module, irql, handler, [
      module.context,
      chainUp(lists),
      NDIS_DEFAULT_PORT_NUMBER,
      flags,
    ]);
    if (this.firstHeldAt === undefined) this.noteFirstHeld(lists);
    this.restartWatches[module.index]!.noteSend(lists[0]!);
    this.sent += lists.length;
  }

  private noteFirstHeld(lists: Nbl[]): void {
    const index = lists.findIndex(isHeld);
    if (index < 0) return;
    this.world.stage.traits.holdsSends = true;
    this.firstHeldAt = this.sent + index;
  }

  private callCancel(letter: "m" | "o", irql: number): Cancelled {
    const { world, module, ledger } = this;
    const { scheduler } = world;
    const handler = world.modules.handlers.cancel;
    const id = world.stage.ids[letter];
    const began = scheduler.clock;
    ledger.noteCancel(module, id, Infinity);
    if (handler) callCancel(world, module, handler, id, irql);
    else world.log?.add({ type: "cancel-bypassed" });
    ledger.noteCancel(module, id, scheduler.clock);
    scheduler.tick();
    return { id, began };
  }

  private cancel({ id, level }: CancelStep): void {
    const { module, ledger } = this;
    if (module.phase === "detached") return;
    ledger.beforeCancel(module);
    this.interrupting = [];
    const cancelled = this.callCancel(id, level);
    // A cancel that interrupted this one need not have found what this one had in hand, until both have returned.
    for (const each of [cancelled, ...this.interrupting]) this.world.lists.closeCancel(module, each.id, each.began);
    ledger.afterCancel(module, cancelled.began);
  }

  /**
   * A cancel comes in the middle of another call. It need not find a list whose send has not returned,
   * or one that the interrupted call has in hand, which shows only by what that call does next.
   */
  private cancelDuring(interrupted: Call, letter: "m" | "o"): void {
    const { world, module, ledger } = this;
    const { irql } = world.scheduler.processor;
    if (interrupted.role === "cancel") {
      this.interrupting.push(this.callCancel(letter, irql));
      return;
    }
    ledger.beforeCancel(module);
    const { id, began } = this.callCancel(letter, irql);
    ledger.afterCancel(module, began);
    // The lists of a send arrive one tick before its call begins.
    const left = module.lists.filter((nbl) => isHeld(nbl) && nbl.id === id && nbl.arrived < interrupted.began - 1);
    if (left.length === 0) return;
    interrupted.mayHaveTaken = left;
    world.memory.watchWrites();
  }
}
