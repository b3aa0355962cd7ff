// The script that the sandbox loads: the whole simulator, behind functions that take and give JSON.
import type { Guest } from "../sandbox/guest/guest.js";
import { loadCode } from "../sandbox/guest/modules.js";
import { hardenRealm } from "../sandbox/guest/realm.js";
import { shim } from "./drivers/shim.js";
import { Simulator } from "./simulate.js";
import type { Input } from "./task.js";

export function start(allow: (steps: number) => void): Guest {
  const library = { ...shim, __esModule: true };
  const realm = hardenRealm(shim.DbgPrint, library);
  let simulator: Simulator;
  return {
    run(json) {
      const { executable, subject, task } = JSON.parse(json) as Input;
      simulator = new Simulator(subject, loadCode(executable, library, realm, allow), task);
      return JSON.stringify(simulator.run());
    },
    salvage: (reason) => JSON.stringify(simulator.salvage(reason === "time" ? "endless" : "out-of-memory")),
  };
}
