// The levels at which races are run, for a lone handler and a whole filter alike.
import { DISPATCH_LEVEL, PASSIVE_LEVEL } from "../../shim/ndis.js";
import type { Action } from "../scenario/scenario.js";
import type { Trials } from "./trials.js";

export interface RaceLevels {
  /** Those of the cancel that is interrupted. */
  levels: number[];
  /** The cancels that may interrupt. One at another level finds code that keeps a level where others can overwrite it. */
  cancels: Action[];
}

export function raceLevels({ runner: { stage }, shortcuts }: Trials): RaceLevels {
  const cancels: Action[] = ["cancel-match", "cancel-other"];
  if (shortcuts.levelCannotMatter(stage, stage.traits.dependsOnLevel)) return { levels: [PASSIVE_LEVEL], cancels };
  return { levels: [PASSIVE_LEVEL, DISPATCH_LEVEL], cancels: [...cancels, "cancel-shifted"] };
}
