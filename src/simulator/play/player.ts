// A player takes the checked code through the steps of a scenario, doing only what NDIS and the drivers around it would.
import type { Handler } from "../model/calls.js";
import type { Neighbours } from "../model/world.js";
import type { Survey } from "../scenario/points.js";
import type { Scenario } from "../scenario/scenario.js";

export interface Player extends Neighbours {
  /** How many lists had been sent when the code first held one. */
  readonly firstHeldAt: number | undefined;
  /** @param entry the lone handler, or DriverEntry. */
  play(entry: Handler, scenario: Scenario, survey: Survey | undefined): void;
}
