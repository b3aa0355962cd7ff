// The symbolic execution of one path through a C handler. It holds the parts that know C's values and memory, and the
// path state, which knows no language and makes the events. Each part owns its own data.
import type { PathState } from "../../paths/path-state.js";
import type { Route } from "../../paths/route.js";
import type { Site } from "../../results/program.js";
import type { Program } from "../read/program.js";
import { CancelIds } from "./cancel-ids.js";
import { ListEntries } from "./list-entries.js";
import { Lists } from "./lists.js";
import { Locks } from "./locks.js";
import { Memory } from "./memory.js";
import { PathCondition } from "./path-condition.js";
import type { Solver } from "./solver.js";
import { Unknowns, type Keys } from "./unknowns.js";
import { valueOf, type Value } from "./values.js";

/** What all the paths through one handler have in common. */
export interface Subject {
  program: Program;
  /** The handler's name. */
  at: Site;
  /** It takes the standard context, whose queue is built for it. Any other handler's context is unknown. */
  isLone: boolean;
  keys: Keys;
  solver: Solver;
}

export class Execution {
  readonly program: Program;
  readonly isLone: boolean;
  readonly unknowns: Unknowns;
  readonly condition: PathCondition;
  readonly memory: Memory;
  readonly ids: CancelIds;
  readonly lists: Lists;
  readonly listEntries: ListEntries;
  readonly locks: Locks;
  /** The handler's first parameter. */
  readonly context: Value;
  /** A lone handler's FilterHandle. */
  filterHandle: Value | undefined;
  /**
   * Where the driver's own code is. Inside a function of the kernel, that is still its call. Few sites are ever needed.
   */
  site: () => Site;

  /** Outside code has had the address of a local, and may hand it back. */
  hasEscapedLocal = false;
  /** The first outside call that has had CancelId, and so may have passed the cancel down. */
  forwarder: { name: string; at: Site } | undefined;
  /** The path has assumed something of a number in the context, other than to go on with a loop or to end it. */
  restsOnNumbers = false;
  /** The path has written something that may be a link of a queue. Until then, every list that it has met is queued. */
  mayHaveUnlinked = false;
  /** The address of an ID, as NDIS_GET_NET_BUFFER_LIST_CANCEL_ID last gave it. */
  getterResult: Value | undefined;

  constructor(
    { program, at, isLone, keys, solver }: Subject,
    readonly pathState: PathState,
    readonly route: Route,
  ) {
    this.program = program;
    this.isLone = isLone;
    this.site = () => at;
    this.unknowns = new Unknowns(keys);
    this.condition = new PathCondition(solver);
    this.memory = new Memory(program, this.unknowns, this.condition, isLone);
    this.ids = new CancelIds(pathState, this.unknowns, isLone);
    this.lists = new Lists(this.condition, this.memory, this.ids, isLone);
    this.listEntries = new ListEntries(this.condition, this.memory);
    this.locks = new Locks(this.condition, this.memory, pathState.processor);
    this.context = valueOf(this.unknowns.context());
  }

  /** Adds a line to the story of the path, at the code that is running. A lone handler's paths have no story. */
  say(text: string): void {
    if (!this.isLone) this.pathState.say(this.site(), text);
  }
}
