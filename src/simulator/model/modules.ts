// The filter's modules, the handlers that it has registered, and the phases of each module's life.
import { present } from "../../results/assert.js";
import type { Anchor } from "../../results/simulation.js";
import { toStatus } from "../../results/status.js";
import { NDIS_STATUS_FAILURE, NDIS_STATUS_SUCCESS } from "../../shim/ndis.js";
import type { Handler } from "./calls.js";
import { nameOf, type Nbl } from "./lists.js";
import type { SendQueue } from "./send-queue.js";
import type { World } from "./world.js";

export type Phase = "restarting" | "running" | "pausing" | "paused" | "detached";

export interface Module {
  readonly index: number;
  readonly handle: object;
  /** A lone handler's queue. A whole filter's queues cannot be seen. */
  readonly queue: SendQueue | null;
  /** Every list that it was sent or that it allocated, in order. */
  readonly lists: Nbl[];
  phase: Phase;
  context: unknown;
  /** The clock just before its latest cancel. */
  cancelOpenedAt: number;
}

export interface Registration {
  context: unknown;
  /** A handler is null where NDIS goes around the filter. `setup` switches a module on, after each restart. */
  handlers: Record<
    "attach" | "restart" | "pause" | "detach" | "send" | "complete" | "cancel" | "setup",
    Handler | null
  >;
}

export class Modules {
  readonly all: Module[] = [];
  /** Null for a lone handler, and until DriverEntry has registered the filter. */
  registration: Registration | null = null;

  constructor(private readonly world: World) {}

  get handlers(): Registration["handlers"] {
    return present(this.registration, "a filter that has modules is registered").handlers;
  }

  register(registration: Registration): void {
    if (registration.handlers.restart) this.world.stage.traits.hasRestartHandler = true;
    this.registration = registration;
  }

  create(phase: Phase, queue: SendQueue | null): Module {
    const index = this.all.length;
    const module: Module = { index, handle: {}, queue, lists: [], phase, context: undefined, cancelOpenedAt: -1 };
    this.all.push(module);
    this.world.log?.add({ type: "module-created", module: index, hasQueue: queue !== null });
    return module;
  }

  withHandle(handle: unknown): Module | undefined {
    return this.all.find((module) => module.handle === handle);
  }

  /** The module whose handle a function of the shim was given. */
  named(callee: string, handle: unknown): Module {
    const module = this.withHandle(handle);
    return module ?? this.world.alarms.bugcheck(`${callee} was given a value that is not a filter handle`);
  }

  /** Returns the status of NdisFSetAttributes. */
  setContext(handle: unknown, context: unknown): number {
    const module = this.withHandle(handle);
    if (!module) return NDIS_STATUS_FAILURE;
    module.context = context;
    return NDIS_STATUS_SUCCESS;
  }

  /** @param site the pause handler, if it is its return that finishes the pause, and not a call of NdisFPauseComplete. */
  finishPause(module: Module, site?: Anchor): void {
    const { alarms } = this.world;
    if (module.phase !== "pausing") return alarms.raise({ type: "misuse", fault: { kind: "pause-twice" }, site });
    module.phase = "paused";
    const own = module.lists.find((nbl) => nbl.isOwn && nbl.went === "below");
    if (own) alarms.raise({ type: "misuse", fault: { kind: "own-below", list: nameOf(own) }, site, role: "pause" });
  }

  finishRestart(module: Module, status: unknown): void {
    if (module.phase !== "restarting") return;
    module.phase = toStatus(status) === NDIS_STATUS_SUCCESS ? "running" : "paused";
  }

  finishDetach(module: Module): void {
    const { timers, alarms } = this.world;
    module.phase = "detached";
    const timer = timers.firstArmedOf(module);
    if (timer) alarms.raise({ type: "timer-left", timer: timer.index });
    const left = module.lists.find((nbl) => nbl.isOwn && nbl.went === null);
    if (left) alarms.raise({ type: "own-list-left", list: left.serial });
  }

  /** Lets go of what the checked code made. */
  clear(): void {
    const { all } = this;
    for (let i = 0; i < all.length; i++) all[i]!.context = null;
    this.registration = null;
  }
}
