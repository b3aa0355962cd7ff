// The state of one scenario, as plain records. The rest of the model is functions on them.
import type { Probe } from "../../results/program.js";
import type { Effects, Fault, Subject, Unknown } from "../../results/simulation.js";
import type { IdLetter, PointKind } from "../scenario/scenario.js";
import type { Budget } from "./budget.js";
import type { History } from "./history.js";

export type Role =
  "load" | "DriverEntry" | "attach" | "restart" | "send" | "complete" | "timer" | "cancel" | "pause" | "detach";

export type Owner = "filter" | "above" | "below" | "freed";

/** A net buffer list. */
export interface Nbl extends History {
  /** What checked code holds. */
  view: object;
  world: World;
  serial: number;
  module: Module;
  id: unknown;
  /** The filter allocated it. */
  own: boolean;
  owner: Owner;
  beenBelow: boolean;
  /** When it became the send that it now carries, by the world's clock. A list of the filter's own can be reused. */
  arrived: number;
  /** While it is not the filter's: the call that gave it up, and when. */
  leftIn: Call | null;
  leftAt: number;
  /** For a list of the filter's own: the one whose ID it was given. */
  original: Nbl | null;
  /** A cancel for its ID has returned, so it should be gone. */
  overdue: boolean;
  /** Next as written, and the list that it is, if it is one. */
  next: unknown;
  nextNbl: Nbl | null;
  /** How many Head and Next pointers hold it. With none, it is in no queue. */
  links: number;
  /** The last walk of SendQueue that met it. */
  walk: number;
  status: unknown;
  source: unknown;
  info: unknown[] | null;
}

/** A lone handler's SendQueue. */
export interface SendQueue {
  lock: Lock;
  head: unknown;
  first: Nbl | null;
  tail: unknown;
  /** The last writes to Head or Tail, and to Tail. */
  writeSite: number;
  tailSite: number;
  /** The last walk: its number, the lists that it met, and the pointer at which it ended. */
  walk: number;
  chain: Nbl[];
  end: unknown;
  /** A pointer has been written since that walk. */
  changed: boolean;
  /** One of its lists was touched after a release of the lock, which was reported. */
  touchedLate: boolean;
}

export interface Lock {
  name: string;
  holder: Processor | null;
  /** The call that took it, where, and how. */
  call: Call | null;
  site: number;
  dpr: boolean;
  /** It was taken only to read, so other processors may hold it too. */
  isShared: boolean;
  /** The level that its release goes back to, if any. */
  restores: number | undefined;
  /** It was taken at a wrong level, which excuses the levels of calls made under it. */
  excuses: boolean;
}

export interface Timer {
  view: object;
  run: unknown;
  /** Null for a timer of the driver as a whole. */
  module: Module | null;
  /** Where it was made, and where it was last armed. */
  site: number;
  armedAt: number;
  /** When it fires, or null while it is not armed. */
  due: number | null;
  /** How long after firing it fires again, or 0. */
  period: number;
  /** The level at which it runs. A work item is a timer that runs at PASSIVE_LEVEL. */
  level: number;
}

export type Phase = "restarting" | "running" | "pausing" | "paused" | "detached";

export interface Module {
  phase: Phase;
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
  /** By the world's clock. */
  began: number;
  /** The list whose ID it read last. */
  lastRead: Nbl | null;
  /** Outside a cancel: how many IDs it has read, other than to copy them. */
  idReads: number;
  /** Matches that a cancel on another processor left, while this call may have had them in hand. */
  doubtful: Nbl[] | null;
  /** For a cancel: its ID, and what it has done so far. */
  cancelId: bigint | null;
  completions: number;
  looks: number;
  /** Of those looks, the ones that told it only whether the queue is empty. */
  peeks: number;
  forwards: number;
  forwardSite: number;
  /** It has handed its ID to code that the model does not know. */
  mayHaveForwarded: boolean;
  /** The last call that raised the IRQL. */
  raiseSite: number;
}

/** The registered functions; null where NDIS goes around the filter. */
export type Handlers = Record<"attach" | "restart" | "pause" | "detach" | "send" | "complete" | "cancel", unknown>;

export interface Registration {
  context: unknown;
  handlers: Handlers;
  /** Switches a module on, after each restart. */
  setup?: unknown;
}

/** The drivers around the filter. */
export interface Neighbours {
  /** The filter gives up a list that it held. */
  receive(nbl: Nbl, to: Exclude<Owner, "filter">): void;
  /** The drivers below complete all that they have. Returns whether they had any. */
  completeBelow(): boolean;
}

/** A lock was taken while others were held. */
export interface Nesting {
  lock: Lock;
  under: Lock[];
  role: Role;
}

/** A write that is about to happen, to a field of an object or, for a key of null, to any part of it. */
export interface Write {
  target: object;
  key: string | null;
  site: number;
  role: Role;
}

/** Is told of each step, in a run that is traced. */
export interface Observer {
  code(text: string): void;
  /** A step whose words end in a value of the checked code's. */
  value(text: string, value: unknown): void;
  handOver(text: string): void;
  ndis(text: string): void;
  print(values: unknown[]): void;
  fault(fault: Fault): void;
  returned(call: Call): void;
  redraw(): void;
}

/** Makes what checked code holds for a list. */
export type View = new (nbl: Nbl) => object;

/** What lasts through all the scenarios of one handler. */
export interface Stage {
  subject: Subject;
  probe: Probe;
  budget: Budget;
  /** The IDs that the letters of a scenario stand for. */
  ids: Record<IdLetter, bigint | null>;
  /** Where a scenario was first given up for something that the model does not know. One in a cancel goes before others. */
  unknown?: Unknown;
}

/** Making an object field by field is the slowest thing that QuickJS does here, so worlds reuse these in turn. */
export const SHARED_RECORDS: Nbl[] = [];

export class World {
  stage!: Stage;
  probe!: Probe;
  budget!: Budget;
  /** A set of `Trait`s. */
  traits = 0;
  /** Whether a fault's facts are worth a drawing of the queue. Most faults are repeats that nobody will read. */
  draws = false;
  /** A queue of any length is checked at each release of its lock. */
  isThorough = false;
  /** Where the record of a new list is taken from, by its serial number. */
  records = SHARED_RECORDS;
  cpu: Processor = { index: 0, irql: 0, locks: [] };
  call: Call | null = null;
  readonly modules: Module[] = [];
  readonly faults: Fault[] = [];
  lists = 0;
  /** Orders calls and the arrivals of lists. */
  clock = 0;
  /** Counts the lists from above that have moved on, to tell a filter at work from one that only ticks. */
  progress = 0;
  locks = 0;
  /** The running code does not hold the lock that guards the queue. Kept up to date by locks.ts. */
  unguarded = true;
  /** A list is where it should not be, so further trouble with lists is a consequence. */
  damaged = false;
  touchedUnlocked = false;
  halted = false;
  /** A whole filter is yet to take its first step of the scenario, so every scenario is the same so far. */
  isStarting = false;
  /** Above 0 while the code runs on from a call at a wrong IRQL, which was reported. */
  excused = 0;
  /** Something happened in a cancel that could go otherwise at another IRQL. */
  levelMatters = false;
  /** A list that seemed lost, and the fault to report in its place should it turn out to have been picked. */
  unless: { nbl: Nbl; lost: Fault; instead: Fault } | null = null;
  /** The call that is waiting while others run, and how often it has since a list last moved. */
  waiting: Call | null = null;
  idleWaits = 0;
  nestings: Nesting[] | null = null;
  /** The write that another processor has come in just before. */
  contested: Write | null = null;
  /** A list whose last overwriting is to be recorded in its history. */
  tracked: number | undefined;
  timers: Timer[] | null = null;
  registration: Registration | null = null;
  neighbours: Neighbours | null = null;
  /** Called at each point where something else could happen, while there is something that may. */
  interrupt: ((kind: PointKind) => void) | null = null;
  tracer: Observer | null = null;
  effects: Effects | null = null;

  constructor(readonly View: View) {}

  /** Puts the world at the service of one handler. It may have been made long before. */
  enter(stage: Stage, traits: number): this {
    this.stage = stage;
    this.probe = stage.probe;
    this.budget = stage.budget;
    this.traits = traits;
    return this;
  }

  /** Lets go of what the checked code made. With the circles cut, QuickJS frees it at once, without collecting. */
  dissolve(): void {
    const { modules } = this;
    for (let i = 0; i < modules.length; i++) modules[i]!.context = null;
    modules.length = 0;
    this.neighbours = this.interrupt = this.timers = null;
  }
}
