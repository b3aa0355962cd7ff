// The script that the sandbox loads for TypeScript: the whole simulator, with the shim.
import type { Guest } from "../../sandbox/guest/guest.js";
import { loadCode } from "../../sandbox/guest/modules.js";
import { hardenRealm } from "../../sandbox/guest/realm.js";
import { NblView } from "../../simulator/model/nbl-view.js";
import type { Binding } from "../../simulator/model/world.js";
import { serve } from "../../simulator/simulate.js";
import { describe } from "./describe.js";
import { partsOf, standsFor, watchMemory } from "./memory.js";
import { bindShim, shim } from "./shim.js";

export const BINDING: Binding = {
  View: NblView,
  bind(world) {
    bindShim(world);
    watchMemory(world);
  },
  describe,
  describeBriefly: () => "an object",
  partsOf,
  standsFor,
};

export function start(allow: (steps: number) => void): Guest {
  const library = { ...shim, __esModule: true };
  const realm = hardenRealm(shim.DbgPrint, library);
  return serve(BINDING, (executable) => loadCode(executable, library, realm, allow));
}
