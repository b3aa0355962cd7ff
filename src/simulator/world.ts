// The state of one scenario. The model's functions all work on `world`, which a new scenario replaces.
import type { Facts, SimulatedKind } from "../results/faults.js";
import type { Probe } from "../sandbox/guest/probe.js";
import type { Lock } from "./locks.js";
import type { Nbl } from "./nbl.js";
import type { Anchor, Effects, Fault } from "./protocol.js";
import type { Action, PointKind } from "./scenario.js";
import type { Scheduler } from "./scheduler.js";
import type { SendQueue } from "./send-queue.js";
import type { Session } from "./session.js";
import type { Timer } from "./timers.js";
import type { Tracer } from "./trace.js";

export const NO_SITE = -1;

/** Thrown through the checked code to end a scenario. Whatever ended it is recorded first. */
export const HALT: unknown = Object.freeze({ reason: "the simulator stopped this scenario" });

export type Role =
  "load" | "DriverEntry" | "attach" | "restart" | "send" | "complete" | "timer" | "cancel" | "pause" | "detach";

export interface Module {
  index: number;
  handle: object;
  context: unknown;
  /** A lone handler's queue. A whole filter's queues cannot be seen. */
  queue: SendQueue | null;
  /** Every list that it was sent or that it allocated, in order. */
  lists: Nbl[];
}

export interface Processor {
  index: number;
  irql: number;
  locks: Lock[];
}

/** One call from NDIS into the filter. */
export interface Call {
  role: Role;
  module: Module | null;
  parent: Call | null;
  entryIrql: number;
  entryLocks: number;
  /** For a cancel: its ID, how many lists existed before it, and what it has done so far. */
  cancelId: bigint | null;
  listsBefore: number;
  looks: number;
  forwards: number;
  forwardSite: number;
  /** The last call that raised the IRQL. */
  raiseSite: number;
}

/** What differs between a lone handler and a whole filter. */
export interface Driver {
  /** Another processor, or a driver that was called, acts in the middle of a cancel. */
  act(action: Action, call: Call): void;
  /** The filter gives up a list that it held: upward, downward or by freeing it. */
  release(nbl: Nbl, to: "above" | "below" | "freed"): void;
}

export class World {
  cpu: Processor = { index: 0, irql: 0, locks: [] };
  call: Call | null = null;
  driver: Driver | null = null;
  readonly modules: Module[] = [];
  readonly faults: Fault[] = [];
  lists = 0;
  locks = 0;
  /** The running code does not hold the lock that guards the queue. Kept up to date by locks.ts. */
  unguarded = true;
  /** A list is where it should not be, so further trouble with lists is a consequence. */
  damaged = false;
  touchedUnlocked = false;
  halted = false;
  ranAway = false;
  /** Above 0 while the code runs on from a call at a wrong IRQL, which was reported. */
  excused = 0;
  scheduler: Scheduler | null = null;
  points: Record<PointKind, number> | null = null;
  timers: Timer[] | null = null;
  tracer: Tracer | null = null;
  effects: Effects | null = null;

  constructor(readonly session: Session) {}
}

export let world: World;
/** The session's probe, which the model reads for nearly every instruction. */
export let probe: Probe;

export function beginWorld(session: Session): World {
  probe = session.probe;
  return (world = new World(session));
}

/** The site of the instruction that the checked code is at. */
export function here(): number {
  return probe.at;
}

export function fault(kind: SimulatedKind, site: number | Anchor, facts: Facts = {}, operand?: number): void {
  if (world.halted || world.faults.some((known) => known.kind === kind && known.site === site)) return;
  facts.role ??= world.call?.role ?? "cancel";
  const found: Fault = { kind, site: site === NO_SITE ? "cancel" : site, operand, facts };
  world.faults.push(found);
  world.tracer?.fault(found);
}

/** A fault that leaves a list in the wrong hands. Only the first of a scenario is a cause. */
export function damage(kind: SimulatedKind, site: number | Anchor, facts: Facts = {}, operand?: number): void {
  if (world.damaged) return;
  fault(kind, site, facts, operand);
  world.damaged = true;
  world.session.shorten(world.lists);
}

export function halt(): never {
  world.halted = true;
  world.session.limit(0);
  throw HALT;
}

/** A misuse of the shim that would stop Windows. */
export function bugcheck(detail: string): never {
  damage("throws", here(), { detail });
  halt();
}
