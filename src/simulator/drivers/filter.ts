// Runs a scenario against a whole filter, doing only what NDIS and the drivers around it would.
import { DISPATCH_LEVEL, NDIS_DEFAULT_PORT_NUMBER, PASSIVE_LEVEL } from "../../shim/ndis.js";
import { callCancel, callFilter } from "../model/calls.js";
import { createNbl } from "../model/nbl.js";
import { isHeld, markOverdue, openCancel } from "../model/ownership.js";
import type { Call, Module, Nbl, Owner, World } from "../model/state.js";
import { fireTimers } from "../model/timers.js";
import { Trait } from "../model/traits.js";
import {
  CANCEL_IDS,
  type Action,
  type CancelStep,
  type IdLetter,
  type Scenario,
  type Step,
} from "../scenario/scenario.js";
import type { Steering } from "../scenario/scheduler.js";
import { Below, chainUp, namesOf } from "./below.js";
import { Ledger } from "./filter-ledger.js";
import { Life } from "./filter-life.js";
import { schedule, type Driver } from "./interruptions.js";
import { Refusals } from "./refusals.js";

export class FilterDriver implements Driver {
  /** How many lists had been sent when the filter first held one. */
  firstHeldAt: number | undefined;
  readonly ledger: Ledger;
  private readonly below: Below;
  private readonly life: Life;
  private readonly refusals = [new Refusals(), new Refusals()];
  /** The module that the steps are for. */
  private module!: Module;
  /** The cancels that have interrupted the running one, each with the world's clock just before it. */
  private interrupting: [id: unknown, began: number][] = [];
  private sent = 0;

  constructor(
    private readonly world: World,
    private readonly entry: unknown,
  ) {
    this.below = new Below(world);
    this.ledger = new Ledger(world, this.below);
    this.life = new Life(world, this.below, this.ledger);
  }

  run(scenario: Scenario, steering: Steering | null): void {
    const { world } = this;
    world.isStarting = true;
    this.life.start(this.entry);
    world.isStarting = false;
    this.module = world.modules[0]!;
    for (let i = 0; i < scenario.length && !world.damaged; i++) {
      schedule(world, this, scenario, i, steering);
      this.take(scenario[i]!);
    }
    if (world.damaged) return;
    world.interrupt = null;
    for (const refusals of this.refusals) refusals.judge(world);
    this.life.shutDown();
    this.ledger.close();
  }

  private take(step: Step): void {
    const { world, module, life } = this;
    switch (step.do) {
      case "send":
        if (!step.singly) return this.send(step.ids, DISPATCH_LEVEL);
        for (let i = 0; i < step.ids.length; i++) this.send(step.ids[i]!, PASSIVE_LEVEL);
        return;
      case "cancel":
        return this.cancel(step);
      case "switch-module":
        this.module = world.modules[1 - module.index]!;
        return;
      case "complete-one":
        return void this.below.complete(module, 1, PASSIVE_LEVEL);
      case "complete-all":
        return void this.below.complete(module, Infinity, DISPATCH_LEVEL);
      case "fire-timers":
        return void fireTimers(world);
      case "idle":
        this.refusals[module.index]!.idled();
        return life.idle();
      case "restart":
        if (!world.registration!.handlers.restart || !life.pause(module)) return;
        life.drain(module);
        life.restart(module);
        return this.refusals[module.index]!.restarted();
      case "detach":
        if (!life.pause(module)) return;
        life.drain(module);
        return life.detach(module);
    }
  }

  private send(ids: string, level: number): void {
    const { world, module } = this;
    const handler = world.registration!.handlers.send;
    if (!handler || ids === "" || module.phase !== "running") return;
    const lists: Nbl[] = [];
    world.clock++;
    for (let i = 0; i < ids.length; i++) lists.push(createNbl(world, module, CANCEL_IDS[ids[i] as IdLetter], false));
    world.tracer?.ndis(`the driver above sends ${namesOf(lists)}`);
    callFilter(world, "send", module, level, handler, [
      module.context,
      chainUp(lists),
      NDIS_DEFAULT_PORT_NUMBER,
      level === DISPATCH_LEVEL ? 1 : 0,
    ]);
    const held = this.firstHeldAt === undefined ? lists.findIndex(isHeld) : -1;
    if (held >= 0) {
      world.traits |= Trait.HoldsSends;
      this.firstHeldAt = this.sent + held;
    }
    this.refusals[module.index]!.sent(lists[0]!);
    this.sent += lists.length;
  }

  /** Returns the world's clock from just before the call. */
  private callCancel(id: "m" | "o", level: number): number {
    const { world, module, ledger } = this;
    const handler = world.registration!.handlers.cancel;
    const began = world.clock;
    ledger.noteCancel(module, CANCEL_IDS[id], Infinity);
    if (handler) callCancel(world, module, handler, id, level);
    else world.tracer?.ndis("a cancel comes, and NDIS goes around the filter");
    ledger.noteCancel(module, CANCEL_IDS[id], world.clock++);
    return began;
  }

  private cancel({ id, level }: CancelStep): void {
    const { module } = this;
    if (module.phase === "detached") return;
    openCancel(module);
    this.interrupting = [];
    const began = this.callCancel(id, level);
    markOverdue(module, CANCEL_IDS[id], began);
    for (const [other, since] of this.interrupting) markOverdue(module, other, since);
    this.ledger.afterCancel(module, began);
  }

  /**
   * A cancel comes in the middle of another handler. It need not find a list whose send has not returned,
   * or one that the interrupted call has in hand, which shows only by what that call does next.
   */
  private cancelDuring(call: Call, id: "m" | "o"): void {
    const { world, module } = this;
    openCancel(module);
    const began = this.callCancel(id, world.cpu.irql);
    this.ledger.afterCancel(module, began);
    const left = module.lists.filter((nbl) => isHeld(nbl) && nbl.id === CANCEL_IDS[id] && nbl.arrived < call.began - 1);
    if (left.length === 0) return;
    call.doubtful = left;
    world.probe.writing = true;
  }

  act(action: Action, call: Call): void {
    const { world, module } = this;
    const level = world.cpu.irql;
    if (action === "send-match" || action === "send-other") this.send(action === "send-match" ? "m" : "o", level);
    else if (action === "fire-timers") fireTimers(world);
    else if (action === "take-head") this.below.complete(module, 1, level);
    else if (action === "complete-below")
      this.below.complete(module, Infinity, level, call.forwards === 0 ? undefined : call.cancelId);
    else {
      const id = action === "cancel-other" ? "o" : "m";
      if (call.role !== "cancel") return this.cancelDuring(call, id);
      this.interrupting.push([CANCEL_IDS[id], this.callCancel(id, level)]);
    }
  }

  completeBelow(): boolean {
    return this.below.completeAll();
  }

  receive(nbl: Nbl, to: Exclude<Owner, "filter">): void {
    if (!nbl.own) this.world.progress++;
    if (to === "below") this.below.take(nbl);
    this.ledger.release(nbl, to);
  }
}
