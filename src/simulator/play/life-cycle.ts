// Takes a whole filter through its life: DriverEntry, then attach, restart, pause and detach for each of two modules.
import { statusName, toStatus } from "../../results/status.js";
import { NDIS_STATUS_PENDING, NDIS_STATUS_SUCCESS, PASSIVE_LEVEL } from "../../shim/ndis.js";
import { callHandler, type Handler } from "../model/calls.js";
import { isHeld } from "../model/lists.js";
import type { Module, Phase } from "../model/modules.js";
import { Refusal } from "../model/refusal.js";
import type { World } from "../model/world.js";
import type { Below } from "./below.js";
import type { Ledger } from "./ledger.js";

const MODULES = 2;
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

export class LifeCycle {
  constructor(
    private readonly world: World,
    private readonly below: Below,
    private readonly ledger: Ledger,
  ) {}

  start(driverEntry: Handler): void {
    const { world } = this;
    const status = toStatus(callHandler(world, "DriverEntry", null, PASSIVE_LEVEL, driverEntry, [{}]));
    if (status !== NDIS_STATUS_SUCCESS) refuseFailure("DriverEntry", status);
    const { registration } = world.modules;
    if (!registration)
      throw new Refusal("unstarted", "DriverEntry returned without calling NdisFRegisterFilterDriver.");
    const { attach } = registration.handlers;
    if (!attach) throw new Refusal("setup", "The filter registers no AttachHandler, which NDIS requires.");
    for (let i = 0; i < MODULES; i++) this.attach(attach, registration.context);
  }

  /** Completes below and fires timers, until nothing more happens. */
  idle(): void {
    const { lists, alarms, timers, modules } = this.world;
    let idleRounds = 0;
    while (idleRounds < PATIENCE && !alarms.isInDisorder) {
      const { progress } = lists;
      const hasCompleted = this.below.completeAll();
      const hasFired = timers.fireAll();
      if (!hasCompleted && !hasFired) return;
      idleRounds = lists.progress === progress ? idleRounds + 1 : 0;
      // A timer that only ticks is worth waiting for only while the filter holds a send.
      if (idleRounds > 1 && !modules.all.some((module) => module.lists.some(isHeld))) return;
    }
  }

  /** Returns the handler's status. */
  restart(module: Module): number | undefined {
    const { world } = this;
    module.phase = "restarting";
    const status = this.call("restart", module);
    if (status === NDIS_STATUS_PENDING) this.awaitEnd("restart", module, "restarting");
    else world.modules.finishRestart(module, status);
    this.switchOn(module);
    return status;
  }

  /** Returns whether the module is now paused. */
  pause(module: Module): boolean {
    const { modules, alarms } = this.world;
    if (module.phase !== "running") return module.phase === "paused";
    if (!modules.handlers.pause) {
      module.phase = "paused";
      return true;
    }
    module.phase = "pausing";
    const status = this.call("pause", module);
    if (status === NDIS_STATUS_PENDING) {
      if (!this.awaitEnd("pause", module, "pausing")) return false;
    } else {
      if (status !== NDIS_STATUS_SUCCESS)
        alarms.raise({ type: "misuse", fault: { kind: "pause-fails", status }, site: "pause", role: "pause" });
      modules.finishPause(module, "pause");
    }
    this.ledger.afterPause(module);
    return true;
  }

  /** What is still below comes back before a paused module is restarted or detached. */
  drain(module: Module): void {
    const { modules, alarms } = this.world;
    // With no pause handler, the timers are the only way for a filter to empty its queue.
    if (!modules.handlers.pause) return this.idle();
    for (let round = 0; round < LONG_PATIENCE && !alarms.isInDisorder; round++) {
      if (!this.below.complete(module)) return;
    }
  }

  detach(module: Module): void {
    if (this.world.alarms.isInDisorder) return;
    this.call("detach", module);
    this.world.modules.finishDetach(module);
  }

  shutDown(): void {
    const paused = this.world.modules.all.filter((module) => this.pause(module));
    this.idle();
    // NDIS would wait for ever for a module whose pause never ends, and not detach it.
    for (const module of paused) this.detach(module);
  }

  private call(role: "restart" | "pause" | "detach", module: Module): number | undefined {
    const handler = this.world.modules.handlers[role];
    if (!handler) return NDIS_STATUS_SUCCESS;
    return toStatus(callHandler(this.world, role, module, PASSIVE_LEVEL, handler, [module.context]));
  }

  private attach(handler: Handler, driverContext: unknown): void {
    const { world } = this;
    const module = world.modules.create("paused", null);
    const attached = toStatus(
      callHandler(world, "attach", module, PASSIVE_LEVEL, handler, [module.handle, driverContext]),
    );
    if (attached !== NDIS_STATUS_SUCCESS) refuseFailure(`The attach handler of module ${module.index + 1}`, attached);
    if (module.context === undefined)
      throw new Refusal("setup", "The attach handler returned without giving its context to NdisFSetAttributes.");
    const restarted = this.restart(module);
    if (restarted !== NDIS_STATUS_SUCCESS && restarted !== NDIS_STATUS_PENDING)
      refuseFailure("The restart handler", restarted);
  }

  private switchOn(module: Module): void {
    const { setup } = this.world.modules.handlers;
    if (setup && module.phase === "running")
      callHandler(this.world, "restart", module, PASSIVE_LEVEL, setup, [module.context]);
  }

  /** Completes below and fires timers for as long as the module stays in this phase, and something still happens. */
  private idleThrough(module: Module, phase: Phase): void {
    const { lists, alarms, timers, stage } = this.world;
    const patience = stage.budget.isImpatient ? PATIENCE : LONG_PATIENCE;
    let idleRounds = 0;
    while (module.phase === phase && idleRounds < patience && !alarms.isInDisorder) {
      const { progress } = lists;
      const hasCompleted = this.below.completeAll();
      if (module.phase !== phase) return;
      const hasFired = timers.fireAll();
      if (!hasCompleted && !hasFired) return;
      idleRounds = lists.progress === progress ? idleRounds + 1 : 0;
    }
  }

  /** Returns whether the pause or restart, whose handler returned NDIS_STATUS_PENDING, was completed. */
  private awaitEnd(role: "pause" | "restart", module: Module, phase: Phase): boolean {
    this.idleThrough(module, phase);
    if (module.phase !== phase) return true;
    this.world.alarms.raise({ type: "misuse", fault: { kind: "never-finished", role }, site: role, role });
    return false;
  }
}
