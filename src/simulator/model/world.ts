// The state of one scenario. The world only holds its parts together: each part owns its own state.
import type { Destination } from "../../results/faults.js";
import type { Probe } from "../../results/program.js";
import type { Subject, Unjudged } from "../../results/simulation.js";
import type { Traits } from "../log/traits.js";
import type { Action, IdLetter } from "../scenario/scenario.js";
import { Alarms } from "./alarms.js";
import type { Budget } from "./budget.js";
import type { Doubts } from "./doubts.js";
import { Lists, type Nbl } from "./lists.js";
import { Locks } from "./locks.js";
import { MemoryWatch } from "./memory-watch.js";
import { Modules } from "./modules.js";
import { Recorder } from "./recorder.js";
import { Scheduler, type Call } from "./scheduler.js";
import { Timers } from "./timers.js";

/** How the code of one language meets the model. The model knows nothing else of the values that the code makes. */
export interface Binding {
  /** Makes what the checked code holds for an NBL. */
  View: new (nbl: Nbl) => object;
  /** A scenario begins. */
  bind(world: World): void;
  /** Words for an object of the code's, and fewer words. Neither may run any of the code. */
  describe(value: object): string;
  describeBriefly(value: object): string;
  /** The values that lie directly inside an object. */
  partsOf(value: object): unknown[];
  /** Whether to use this field of `target`, or all of it for a key of null, is to use the whole of `part`. */
  standsFor(target: object, key: string | null, part: object): boolean;
}

/** What lasts through all the scenarios of one handler. */
export interface Stage {
  subject: Subject;
  binding: Binding;
  probe: Probe;
  budget: Budget;
  traits: Traits;
  /** What outside code has kept from being judged. */
  unjudged?: Unjudged;
  /** The IDs that the letters of a scenario stand for. */
  ids: Record<IdLetter, bigint | null>;
}

/** Whoever plays the drivers around the filter, and the other processors. */
export interface Neighbours {
  /** The code is yet to take its first step of the scenario, so every scenario is the same so far. */
  readonly isStarting: boolean;
  /** The filter gives up a list that it held. */
  receive(nbl: Nbl, to: Destination): void;
  /** The filter touches a list that it holds, with no lock. */
  noteUnguardedTouch(nbl: Nbl): void;
  /** The drivers below complete all that they have. Returns whether they had any. */
  completeBelow(): boolean;
  /** Another processor, or a driver that was called, acts in the middle of a call. */
  act(action: Action, interrupted: Call): void;
}

/** What to watch that is too costly for every run. */
export interface Scrutiny {
  keepsLog: boolean;
  /** A lone handler's queue is checked at each release of its lock, however long it is. */
  checksLongQueues: boolean;
  /** A list for which every write to something that holds it is logged. */
  trackedList: number | undefined;
}

export class World<Player extends Neighbours = Neighbours> {
  probe: Probe;
  /** Null while the scenario is played cheaply. */
  readonly log: Recorder | null;
  readonly alarms: Alarms;
  readonly scheduler: Scheduler;
  readonly modules: Modules;
  readonly lists: Lists;
  readonly locks: Locks;
  readonly timers: Timers;
  readonly memory: MemoryWatch;
  readonly player: Player;
  /** Undefined until outside code is handed something of the model's. */
  doubts: Doubts | undefined = undefined;

  constructor(
    public stage: Stage,
    scrutiny: Scrutiny,
    createPlayer: (world: World) => Player,
  ) {
    this.probe = stage.probe;
    this.log = scrutiny.keepsLog ? new Recorder(this) : null;
    this.alarms = new Alarms(this);
    this.scheduler = new Scheduler(this);
    this.modules = new Modules(this);
    this.lists = new Lists(this);
    this.locks = new Locks(this, scrutiny.checksLongQueues);
    this.timers = new Timers(this);
    this.memory = new MemoryWatch(this, scrutiny.trackedList);
    this.player = createPlayer(this);
  }

  /** Gives a world that was made in advance to the code that is now being checked. */
  moveTo(stage: Stage): void {
    this.stage = stage;
    this.probe = stage.probe;
  }
}
