// The script that the sandbox loads: the whole simulator, behind functions that take and give JSON.
import { loadCode } from "../sandbox/guest/modules.js";
import type { Executable, Guest } from "../sandbox/guest/probe.js";
import { hardenRealm } from "../sandbox/guest/realm.js";
import type { Subject, Task } from "./protocol.js";
import { shim } from "./shim.js";
import { Simulator } from "./simulate.js";

export interface Input {
  executable: Executable;
  subject: Subject;
  task: Task;
}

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
