// Runs a scenario against a whole filter, doing only what NDIS and the drivers around it would.
import {
  DISPATCH_LEVEL,
  NDIS_DEFAULT_PORT_NUMBER,
  NDIS_STATUS_PENDING,
  NDIS_STATUS_SEND_ABORTED,
  NDIS_STATUS_SUCCESS,
  PASSIVE_LEVEL,
} from "../../shim/ndis.js";
import { callCancel, callFilter } from "../model/calls.js";
import { link } from "../model/chain.js";
import { createNbl } from "../model/nbl.js";
import { isHeld, markOverdue, nameOf, openCancel } from "../model/ownership.js";
import type { Call, Handlers, Module, Nbl, World } from "../model/state.js";
import { fireTimers } from "../model/timers.js";
import { Trait } from "../model/traits.js";
import { CANCEL_IDS, type Action, type CancelStep, type IdLetter, type Scenario } from "../scenario/scenario.js";
import type { Scheduler } from "../scenario/scheduler.js";
import { Ledger } from "./filter-ledger.js";
import { startFilter } from "./filter-setup.js";
import { schedule, type Driver } from "./interruptions.js";

/** Rounds of timers and completions without progress, after which a filter counts as idle. */
const PATIENCE = 100;

function chainUp(lists: Nbl[]): object {
  for (let i = 0; i < lists.length; i++) {
    const next = lists[i + 1];
    link(lists[i]!, next ? next.view : null, next ?? null);
  }
  return lists[0]!.view;
}

function namesOf(lists: Nbl[]): string {
  return lists.length > 4 ? `${lists.length} lists` : lists.map(nameOf).join(", ");
}

export class FilterDriver implements Driver {
  /** How many lists had been sent when the filter first held one. */
  firstHeldAt: number | undefined;
  readonly ledger: Ledger;
  private readonly handlers: Handlers;
  private readonly below: Nbl[][] = [[], []];
  /** The cancels that interrupted the running one. */
  private interrupting: { id: unknown; listsBefore: number }[] = [];
  private sent = 0;
  private progress = 0;

  constructor(
    private readonly world: World,
    entry: unknown,
  ) {
    this.handlers = startFilter(world, entry);
    this.ledger = new Ledger(world, this.handlers);
  }

  run(scenario: Scenario, scheduler: Scheduler | null): void {
    const { world } = this;
    let module = world.modules[0]!;
    for (const step of scenario) {
      if (world.damaged) return;
      if (step.do === "send") {
        if (!step.singly) this.send(module, step.ids, DISPATCH_LEVEL);
        else for (const id of step.ids) this.send(module, id, PASSIVE_LEVEL);
      } else if (step.do === "cancel") this.cancel(module, step, scheduler);
      else if (step.do === "switch-module") module = world.modules[1 - module.index]!;
      else if (step.do === "complete-one") this.completeBelow(module, 1, PASSIVE_LEVEL);
      else if (step.do === "complete-all") this.completeBelow(module, Infinity, DISPATCH_LEVEL);
      else if (step.do === "fire-timers") fireTimers(world);
      else this.idle();
    }
    if (!world.damaged) this.shutDown();
  }

  private send(module: Module, ids: string, level: number): void {
    const { world } = this;
    if (!this.handlers.send || ids === "") return;
    const lists = Array.from(ids, (letter) => createNbl(world, module, CANCEL_IDS[letter as IdLetter], false));
    world.tracer?.ndis(`the driver above sends ${namesOf(lists)}`);
    const args = [module.context, chainUp(lists), NDIS_DEFAULT_PORT_NUMBER, level === DISPATCH_LEVEL ? 1 : 0];
    callFilter(world, "send", module, level, this.handlers.send, args);
    const held = lists.findIndex(isHeld);
    if (held >= 0) {
      world.traits |= Trait.HoldsSends;
      this.firstHeldAt ??= this.sent + held;
    }
    this.sent += lists.length;
  }

  private completeBelow(module: Module, count: number, level: number, cancelledId?: unknown): boolean {
    const { world } = this;
    const lists = this.below[module.index]!.splice(0, count);
    if (lists.length === 0) return false;
    for (const nbl of lists) {
      nbl.owner = this.handlers.complete ? "filter" : nbl.own ? "freed" : "above";
      nbl.status = nbl.id === cancelledId ? NDIS_STATUS_SEND_ABORTED : NDIS_STATUS_SUCCESS;
    }
    world.tracer?.ndis(`the driver below completes ${namesOf(lists)}`);
    if (!this.handlers.complete) return true;
    this.ledger.completingOwn = lists.some((nbl) => nbl.own);
    const args = [module.context, chainUp(lists), level === DISPATCH_LEVEL ? 1 : 0];
    callFilter(world, "complete", module, level, this.handlers.complete, args);
    this.ledger.completingOwn = false;
    return true;
  }

  private cancel(module: Module, step: CancelStep, scheduler: Scheduler | null): void {
    const { world } = this;
    schedule(world, this, step, scheduler);
    openCancel(module);
    this.interrupting = [];
    const first = { id: CANCEL_IDS[step.id], listsBefore: world.lists };
    if (this.handlers.cancel) callCancel(world, module, this.handlers.cancel, step.id, step.level);
    else world.tracer?.ndis("a cancel comes, and NDIS goes around the filter");
    const cancels = [first, ...this.interrupting];
    for (const { id, listsBefore } of cancels) markOverdue(module, id, listsBefore);
    this.ledger.afterCancel(
      module,
      first.listsBefore,
      cancels.map(({ id }) => id),
    );
  }

  private idle(): void {
    const { world } = this;
    for (let stalled = 0; stalled < PATIENCE && !world.damaged;) {
      const before = this.progress;
      let acted = false;
      for (const module of world.modules) acted = this.completeBelow(module, Infinity, DISPATCH_LEVEL) || acted;
      if (!fireTimers(world) && !acted) return;
      if (this.progress !== before) stalled = 0;
      else if (stalled++ > 0 && !world.modules.some((module) => module.lists.some(isHeld))) return;
    }
  }

  private shutDown(): void {
    const { world } = this;
    const { pause, detach } = this.handlers;
    for (const module of pause ? world.modules : []) {
      const status = callFilter(world, "pause", module, PASSIVE_LEVEL, pause, [module.context]);
      if (status !== NDIS_STATUS_PENDING) this.ledger.afterPause(module);
    }
    this.idle();
    for (const module of detach ? world.modules : [])
      callFilter(world, "detach", module, PASSIVE_LEVEL, detach, [module.context]);
    this.ledger.close();
  }

  act(action: Action, call: Call): void {
    const { world } = this;
    const module = call.module!;
    const level = world.cpu.irql;
    if (action === "send-match" || action === "send-other")
      this.send(module, action === "send-match" ? "m" : "o", level);
    else if (action === "fire-timers") fireTimers(world);
    else if (action === "take-head") this.completeBelow(module, 1, level);
    else if (action === "complete-below") {
      this.completeBelow(module, Infinity, level, call.forwards === 0 ? undefined : call.cancelId);
    } else {
      const id = action === "cancel-match" ? "m" : "o";
      this.interrupting.push({ id: CANCEL_IDS[id], listsBefore: world.lists });
      callCancel(world, module, this.handlers.cancel, id, level);
    }
  }

  receive(nbl: Nbl, to: "above" | "below" | "freed"): void {
    if (!nbl.own) this.progress++;
    if (to === "below") this.below[nbl.module.index]!.push(nbl);
    this.ledger.release(nbl, to);
  }
}
