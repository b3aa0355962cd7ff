// The scenario and the program that are running. Emitted code calls the runtime with its own values alone, so the
// runtime finds the rest here.
import type { Probe } from "../../results/program.js";
import type { Handler } from "../../simulator/model/calls.js";
import type { World } from "../../simulator/model/world.js";
import type { SiteNote } from "../primitives.js";

interface Running {
  world: World;
  probe: Probe;
  noteOn(site: number): SiteNote | undefined;
  /** The kernel's function that makes a list's packet. */
  makePacket(): object;
  /** The driver's NdisCheckSetup. */
  setup: Handler | null;
  /** The layout of some type is a guess. */
  hasGuessedTypes: boolean;
}

/** main.ts fills this in before any checked code runs. */
export const running = {} as Running;
