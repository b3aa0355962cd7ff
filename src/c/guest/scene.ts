// What the runtime keeps for the length of one scenario, and what it is told of the program.
import type { Probe } from "../../results/program.js";
import type { World } from "../../simulator/model/state.js";
import type { SiteNote } from "../primitives.js";

export const scene = {
  world: undefined as unknown as World,
  probe: undefined as unknown as Probe,
  noteOn: undefined as unknown as (site: number) => SiteNote | undefined,
  /** The kernel's function that makes a list's packet. */
  makePacket: undefined as (() => object) | undefined,
  /** The driver's NdisCheckSetup. */
  setup: undefined as unknown,
  /** The layout of some type is a guess. */
  hasGuessedTypes: false,
};
