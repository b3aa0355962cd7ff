// Walks a handler's paths from a few entry states that can really occur: a short queue, an IRQL and a symbolic ID.
// Since each state is real, what happens on all of its paths is certain, whatever the conditions depend on.
//
// It knowingly misses: what needs a longer queue, a second call or a second processor; and all that follows
// syntax or a built-in that it does not model. Those are left to the simulator.
import type { Path, PathSet } from "../results/events.js";
import type { IrqlRange } from "../results/faults.js";
import { APC_LEVEL, DISPATCH_LEVEL, PASSIVE_LEVEL } from "../shim/ndis.js";
import { Account } from "./account.js";
import { GIVE_UP, Route } from "./route.js";

/** An entry state with more undecided conditions than this proves nothing. */
const MAX_PATHS_PER_ENTRY = 16;
const STEPS_PER_PATH = 30_000;
/** Once one path has not ended, the others that do not are given up sooner. */
const STEPS_AFTER_RUNAWAY = 2_000;
const LOW = [PASSIVE_LEVEL];
const BOTH = [PASSIVE_LEVEL, DISPATCH_LEVEL];
/** Queues of matches and others, and the levels at which each is cancelled. */
const LONE_QUEUES = { "": BOTH, m: [...BOTH, APC_LEVEL], o: LOW, mo: LOW, om: BOTH, mm: LOW };
/** Enough for a filter with a small window to hold some. */
const FILTER_SENDS = { "": BOTH, m: [...BOTH, APC_LEVEL], oo: LOW, ooomomom: BOTH };

/** Follows the code along a route, and tells the account what it does. It calls `giveUp` where it cannot go on. */
export type Walk = (account: Account, route: Route) => void;

export function walkPaths(kind: "lone" | "filter", shimLevels: Record<string, IrqlRange>, walk: Walk): PathSet[] {
  let steps = STEPS_PER_PATH;

  function walkEntry(queue: string, level: number): PathSet {
    const follow = (route: Route): Path => {
      const account = new Account(queue, level, shimLevels);
      try {
        walk(account, route);
      } catch (error) {
        if (error !== GIVE_UP) throw error;
      }
      return account.path;
    };
    const paths: Path[] = [];
    let choices: boolean[] = [];
    while (paths.length < MAX_PATHS_PER_ENTRY) {
      const route = new Route(choices, steps);
      paths.push(follow(route));
      if (route.stepsLeft < 0) steps = STEPS_AFTER_RUNAWAY;
      const open = route.choices.lastIndexOf(true);
      if (open < 0) return paths;
      choices = [...route.choices.slice(0, open), false];
    }
    // The paths that were not walked share the events before the first choice, and may do anything after it.
    return [...paths, follow(new Route(undefined, steps))];
  }

  return Object.entries(kind === "lone" ? LONE_QUEUES : FILTER_SENDS).flatMap(([queue, levels]) =>
    levels.map((level) => walkEntry(queue, level)),
  );
}
