// The script that the sandbox loads for code that is JavaScript already: the whole simulator, with the shim.

import type { Guest } from "../sandbox/guest/guest.js";
import { loadCode } from "../sandbox/guest/modules.js";
import { hardenRealm } from "../sandbox/guest/realm.js";
import { bindShim, shim } from "./drivers/shim.js";
import { NblView } from "./model/nbl.js";
import { serve } from "./simulate.js";

export function start(allow: (steps: number) => void): Guest {
  const library = { ...shim, __esModule: true };
  const realm = hardenRealm(shim.DbgPrint, library);
  return serve({ View: NblView, bind: bindShim }, (executable) => loadCode(executable, library, realm, allow));
}
