// Every shortcut of the search, by name. Each is a function that says whether some work can be left out, and the
// argument for it stands above that function. `--exhaustive` takes none of them, and the tests and the mutation
// benchmark require that it finds the same rules broken.
import * as ofQueues from "./queues.js";
import * as ofRaces from "./races.js";
import * as ofRuns from "./runs.js";

export const SHORTCUTS = { ...ofQueues, ...ofRaces, ...ofRuns };

export type Shortcuts = typeof SHORTCUTS;

/** The same names, none of which ever leaves anything out. */
export const NO_SHORTCUTS: Shortcuts = { ...SHORTCUTS };
for (const name of Object.keys(SHORTCUTS)) Object.assign(NO_SHORTCUTS, { [name]: () => false });
