// Worlds for a lone handler, whose first queue is laid out before any code is checked. The sandbox goes back to the
// same bytes of memory for each handler, so one stock serves them all for the price of a copy. That takes 13% off the
// time of "300 handlers".
import { World, type Binding, type Scrutiny, type Stage } from "../model/world.js";
import { CANCEL_IDS, type Scenario } from "../scenario/scenario.js";
import { LonePlayer } from "./lone.js";

const UNWATCHED: Scrutiny = { keepsLog: false, checksLongQueues: false, trackedList: undefined };

/** Undefined if the scenario does not begin with a plain send. */
function firstQueueOf(scenario: Scenario): string | undefined {
  const first = scenario[0];
  return first?.do === "send" && !first.interruptions ? first.ids : undefined;
}

export class Stock {
  private readonly shelves = new Map<string | undefined, { worlds: World<LonePlayer>[]; taken: number }>();

  /** Makes one world for each scenario. */
  constructor(binding: Binding, scenarios: Scenario[]) {
    // Queueing lists needs no more of a stage than this. The rest comes with the checked code.
    const stage = { binding, ids: CANCEL_IDS } as Stage;
    for (const queue of scenarios.map(firstQueueOf)) {
      if (queue === undefined) continue;
      const world = new World(stage, UNWATCHED, (made) => new LonePlayer(made, undefined));
      world.player.queueInAdvance(queue);
      const shelf = this.shelves.get(queue) ?? { worlds: [], taken: 0 };
      shelf.worlds.push(world);
      this.shelves.set(queue, shelf);
    }
  }

  /** A world in which the scenario's first step has been played, if one is left that will do. */
  take(stage: Stage, scenario: Scenario, scrutiny: Scrutiny): World<LonePlayer> | undefined {
    if (scrutiny.keepsLog || scrutiny.checksLongQueues || scrutiny.trackedList !== undefined) return undefined;
    const shelf = this.shelves.get(firstQueueOf(scenario));
    const world = shelf?.worlds[shelf.taken++];
    world?.moveTo(stage);
    return world;
  }
}
