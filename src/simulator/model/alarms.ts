// Collects the symptoms of a scenario. They are kept even when no log is, since they tell whether one is needed.
import type { Fault, Role } from "../../results/faults.js";
import type { Symptom } from "../log/symptoms.js";
import type { World } from "./world.js";

/** A loop can raise the same alarm without end. Past this many, only the log has them. */
export const MAX_ALARMS = 4_000;

export interface Alarm {
  symptom: Symptom;
  site: number;
  role: Role | undefined;
}

export class Alarms {
  private raised: Alarm[] = [];
  /** Some list is not where it should be. No further step is played, and nothing interrupts the running call. */
  isInDisorder = false;

  constructor(private readonly world: World) {}

  raise(seen: Symptom): void {
    const { scheduler, probe, log, doubts } = this.world;
    if (scheduler.isHalted) return;
    const symptom = doubts ? doubts.sift(seen) : seen;
    if (!symptom) return;
    if (this.raised.length < MAX_ALARMS) this.raised.push({ symptom, site: probe.at, role: scheduler.call?.role });
    log?.addSymptom(symptom);
  }

  /** Hands over the alarms of a scenario that has ended, and keeps none of them. */
  finish(): Alarm[] {
    const { raised } = this;
    if (raised.length > 0) this.raised = [];
    return raised;
  }

  /** Raises a symptom after which the lists cannot be trusted. */
  raiseDisorder(symptom: Symptom): void {
    symptom.isDisorder = true;
    this.raise(symptom);
    if (this.isInDisorder) return;
    this.isInDisorder = true;
    this.world.stage.budget.shorten(this.world.lists.count);
  }

  /** The running instruction is wrong in itself. `operand` is the argument that makes it so. */
  misuse(fault: Fault, operand?: number): void {
    this.raise({ type: "misuse", fault, operand });
  }

  /** The running instruction would stop Windows, so it ends the scenario. */
  crash(fault: Fault): never {
    this.raiseDisorder({ type: "misuse", fault });
    return this.world.scheduler.halt();
  }

  /** A function of the shim was given something that it cannot take. */
  bugcheck(error: string): never {
    this.crash({ kind: "throws", error, role: this.world.scheduler.role });
  }
}
