// Takes a whole filter through its life: DriverEntry, then attach, restart, pause and detach for each of two modules.
import { statusName, toStatus } from "../../results/status.js";
import { DISPATCH_LEVEL, NDIS_STATUS_PENDING, NDIS_STATUS_SUCCESS, PASSIVE_LEVEL } from "../../shim/ndis.js";
import { callFilter } from "../model/calls.js";
import { fault } from "../model/faults.js";
import { checkDetached, createModule, finishPause, finishRestart } from "../model/life-cycle.js";
import { isHeld } from "../model/ownership.js";
import { Refusal } from "../model/refusal.js";
import type { Module, Phase, World } from "../model/state.js";
import { fireTimers } from "../model/timers.js";
import type { Below } from "./below.js";
import type { Ledger } from "./filter-ledger.js";

/** Rounds of timers and completions without progress, after which a filter counts as idle. */
const PATIENCE = 100;
/** A pause or a restart that pends is given longer, since the verdict rests on it. */
const LONG_PATIENCE = 2_000;

function refuseFailure(who: string, status: number | undefined): never {
  throw new Refusal(
    "unstarted",
    `${who} returned ${statusName(status)}, so the filter never starts. It must return NDIS_STATUS_SUCCESS.`,
  );
}

export class Life {
  constructor(
    private readonly world: World,
    private readonly below: Below,
    private readonly ledger: Ledger,
  ) {}

  private call(role: "restart" | "pause" | "detach", module: Module): number | undefined {
    const handler = this.world.registration!.handlers[role];
    return handler
      ? toStatus(callFilter(this.world, role, module, PASSIVE_LEVEL, handler, [module.context]))
      : NDIS_STATUS_SUCCESS;
  }

  start(entry: unknown): void {
    const { world } = this;
    const entered = toStatus(callFilter(world, "DriverEntry", null, PASSIVE_LEVEL, entry, [{}]));
    if (entered !== NDIS_STATUS_SUCCESS) refuseFailure("DriverEntry", entered);
    if (!world.registration)
      throw new Refusal("unstarted", "DriverEntry returned without calling NdisFRegisterFilterDriver.");
    const { context, handlers } = world.registration;
    if (!handlers.attach) throw new Refusal("setup", "The filter registers no AttachHandler, which NDIS requires.");
    for (let index = 0; index < 2; index++) {
      const module = createModule(world, "paused", null);
      const attached = toStatus(
        callFilter(world, "attach", module, PASSIVE_LEVEL, handlers.attach, [module.handle, context]),
      );
      if (attached !== NDIS_STATUS_SUCCESS) refuseFailure(`The attach handler of module ${index + 1}`, attached);
      if (module.context === undefined)
        throw new Refusal("setup", "The attach handler returned without giving its context to NdisFSetAttributes.");
      const status = this.restart(module);
      if (status !== NDIS_STATUS_SUCCESS && status !== NDIS_STATUS_PENDING)
        refuseFailure("The restart handler", status);
    }
  }

  /** Completes below and fires timers, until nothing more happens or, if `isDone` is given, until that holds. */
  idle(isDone?: () => boolean): void {
    const { world } = this;
    const patience = isDone && !world.budget.impatient ? LONG_PATIENCE : PATIENCE;
    for (let stalled = 0; stalled < patience && !world.damaged && !isDone?.();) {
      const before = world.progress;
      const completed = this.below.completeAll();
      if (isDone?.() || (!fireTimers(world) && !completed)) return;
      if (world.progress !== before) stalled = 0;
      else if (stalled++ > 0 && !isDone && !world.modules.some((module) => module.lists.some(isHeld))) return;
    }
  }

  /** Returns whether the pause or restart, whose handler returned NDIS_STATUS_PENDING, was completed. */
  private awaitEnd(role: "pause" | "restart", module: Module, phase: Phase): boolean {
    this.idle(() => module.phase !== phase);
    if (module.phase === phase && !this.world.damaged) fault(this.world, "never-finished", role, { role });
    return module.phase !== phase;
  }

  /** Returns the handler's status. */
  restart(module: Module): number | undefined {
    module.phase = "restarting";
    const status = this.call("restart", module);
    if (status === NDIS_STATUS_PENDING) this.awaitEnd("restart", module, "restarting");
    else finishRestart(module, status);
    const { setup } = this.world.registration!;
    if (setup && (module.phase as Phase) === "running")
      callFilter(this.world, "restart", module, PASSIVE_LEVEL, setup, [module.context]);
    return status;
  }

  /** Returns whether the module is now paused. */
  pause(module: Module): boolean {
    const { world } = this;
    if (module.phase !== "running") return module.phase === "paused";
    module.phase = world.registration!.handlers.pause ? "pausing" : "paused";
    if (module.phase === "paused") return true;
    const status = this.call("pause", module);
    if (status === NDIS_STATUS_PENDING) {
      if (!this.awaitEnd("pause", module, "pausing")) return false;
    } else {
      if (status !== NDIS_STATUS_SUCCESS) fault(world, "pause-fails", "pause", { status, role: "pause" });
      finishPause(world, module, "pause");
    }
    this.ledger.afterPause(module);
    return true;
  }

  /** What is still below comes back before a paused module is restarted or detached. */
  drain(module: Module): void {
    // With no pause handler, the timers are the only way for a filter to empty its queue.
    if (!this.world.registration!.handlers.pause) return this.idle();
    for (let round = 0; round < LONG_PATIENCE && !this.world.damaged; round++)
      if (!this.below.complete(module, Infinity, DISPATCH_LEVEL)) return;
  }

  detach(module: Module): void {
    if (this.world.damaged) return;
    this.call("detach", module);
    checkDetached(this.world, module);
  }

  shutDown(): void {
    const paused = this.world.modules.filter((module) => this.pause(module));
    this.idle();
    // NDIS would wait for ever for a module whose pause never ends, and not detach it.
    for (const module of paused) this.detach(module);
  }
}
