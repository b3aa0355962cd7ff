// Worlds for a lone handler, with their first queue laid out before any code is checked.
// The sandbox goes back to the same bytes of memory for each handler, so one stock serves them all, for the price of a copy.
import { members } from "../model/chain.js";
import { SHARED_RECORDS, World, type View } from "../model/state.js";
import { CANCEL_IDS, type Scenario } from "../scenario/scenario.js";
import { enqueue, moduleAt } from "./lone.js";

function firstQueueOf(scenario: Scenario): string {
  const first = scenario[0];
  return first?.do === "send" ? first.ids : "";
}

export class Stock {
  private readonly shelves = new Map<string, { worlds: World[]; taken: number }>();

  /** Makes one world for each scenario. */
  constructor(View: View, scenarios: Scenario[]) {
    for (const ids of scenarios.map(firstQueueOf)) {
      const world = new World(View);
      const module = moduleAt(world, 0);
      world.records = [];
      enqueue(world, module, ids, CANCEL_IDS);
      members(module.queue!);
      world.records = SHARED_RECORDS;
      if (!this.shelves.has(ids)) this.shelves.set(ids, { worlds: [], taken: 0 });
      this.shelves.get(ids)!.worlds.push(world);
    }
  }

  /** A world in which the scenario's first sends have been queued, while any is left. */
  take(scenario: Scenario): World | undefined {
    const shelf = this.shelves.get(firstQueueOf(scenario));
    return shelf?.worlds[shelf.taken++];
  }
}
