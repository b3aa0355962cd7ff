// Walks a handler's paths from a few entry states that can really occur: a short queue, an IRQL and a symbolic ID.
// Since each state is real, what happens on all of its paths is certain, whatever the conditions depend on.
//
// It knowingly misses: what needs a longer queue, a second call or a second processor; and all that follows
// syntax or a built-in that it does not model. Those are left to the simulator.
import type { EntryState, Path, PathSet } from "../results/events.js";
import type { IrqlRange } from "../results/faults.js";
import { APC_LEVEL, DISPATCH_LEVEL, PASSIVE_LEVEL } from "../shim/ndis.js";
import { PathState } from "./path-state.js";
import { GIVE_UP, Route, type Assumptions } from "./route.js";

/** An entry state with more undecided conditions than this proves nothing. */
const MAX_PATHS_PER_ENTRY = 16;
const STEPS_PER_PATH = 30_000;
/** Once one path has not ended, the others that do not are given up sooner. */
const STEPS_AFTER_RUNAWAY = 2_000;
const MAX_CONTEXTS = 1_500;
const STEPS_IN_ALL = 600_000;
const LOW = [PASSIVE_LEVEL];
const BOTH = [PASSIVE_LEVEL, DISPATCH_LEVEL];
/** Queues of matches and others, and the levels at which each is cancelled. */
const LONE_QUEUES = { "": BOTH, m: [...BOTH, APC_LEVEL], o: LOW, mo: LOW, om: BOTH, mm: LOW };
/** Enough for a filter with a small window to hold some. */
const FILTER_SENDS = { "": BOTH, m: [...BOTH, APC_LEVEL], oo: LOW, ooomomom: BOTH };

/** Follows the code along a route, and tells the path state what it does. It calls `giveUp` where it cannot go on. */
export type Walk = (state: PathState, route: Route) => void;

class Walking {
  spent = 0;
  private steps = STEPS_PER_PATH;

  constructor(
    private readonly shimLevels: Record<string, IrqlRange>,
    private readonly walk: Walk,
  ) {}

  private follow(entry: EntryState, route: Route): Path {
    const state = new PathState(entry, this.shimLevels);
    try {
      this.walk(state, route);
    } catch (error) {
      if (error !== GIVE_UP) throw error;
    }
    this.spent += this.steps - route.stepsLeft;
    if (route.stepsLeft < 0) this.steps = STEPS_AFTER_RUNAWAY;
    return state.path;
  }

  fromEntry(entry: EntryState, assumptions?: Assumptions): PathSet {
    const paths: Path[] = [];
    let choices: boolean[] = [];
    while (paths.length < MAX_PATHS_PER_ENTRY) {
      const route = new Route(choices, this.steps, assumptions);
      paths.push(this.follow(entry, route));
      const open = route.choices.lastIndexOf(true);
      if (open < 0) return paths;
      choices = [...route.choices.slice(0, open), false];
    }
    // The paths that were not walked share the events before the first choice, and may do anything after it.
    return [...paths, this.follow(entry, new Route(undefined, this.steps, assumptions))];
  }
}

export function walkPaths(kind: "lone" | "filter", shimLevels: Record<string, IrqlRange>, walk: Walk): PathSet[] {
  const walking = new Walking(shimLevels, walk);
  const entries = Object.entries(kind === "lone" ? LONE_QUEUES : FILTER_SENDS);
  return entries.flatMap(([queue, levels]) => levels.map((irql) => walking.fromEntry({ queue, irql })));
}

/**
 * For a context of unknown contents. Each way that it may be is an entry state, so long as the conditions that the path
 * meets agree with each other. The plainest comes first, in which every queue is empty, and then those that differ least.
 */
export function walkUnknownContext(shimLevels: Record<string, IrqlRange>, walk: Walk): PathSet[] {
  const walking = new Walking(shimLevels, walk);
  const sets: PathSet[] = [];
  const pending = BOTH.map((irql) => ({ irql, deviations: [] as string[] }));
  for (const { irql, deviations } of pending) {
    const entry: EntryState = { queue: undefined, irql };
    if (sets.length >= MAX_CONTEXTS || walking.spent > STEPS_IN_ALL) {
      // What was not walked may do anything, as a path that never reaches its end does.
      const unwalked = new PathState(entry, shimLevels).path;
      return [...sets, [unwalked]];
    }
    const assumptions: Assumptions = { deviations, met: new Set() };
    sets.push(walking.fromEntry(entry, assumptions));
    // Only the conditions after the last deviation are turned, so that each set of deviations comes up once.
    const met = [...assumptions.met];
    const lastDeviation = met.findIndex((key) => key === deviations.at(-1));
    for (const key of met.slice(lastDeviation + 1)) pending.push({ irql, deviations: [...deviations, key] });
  }
  return sets;
}
