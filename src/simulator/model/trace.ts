// Records a scenario step by step. Only replays have a tracer, so exploring pays nothing for it.
import { NO_SITE } from "../../results/program.js";
import type { Fault, SimulatedStep } from "../../results/simulation.js";
import { draw } from "./drawing.js";
import { show, showAll } from "./show.js";
import type { Call, Observer, World } from "./state.js";

/** A longer trace keeps its beginning, and the steps that lead up to each fault. */
const KEPT_AT_START = 400;
const KEPT_BEFORE_FAULT = 30;
/** Once a list is in the wrong hands, what follows explains little. */
const KEPT_AFTER_DAMAGE = 8;
/** Beyond this, steps are only counted. */
const MAX_RECORDED = 20_000;
/** Enough of a loop that never ends to see it go round. */
const KEPT_OF_ENDLESS = 40;

const MAX_PRINTED = 1_000;

export class Tracer implements Observer {
  readonly printed: string[] = [];
  private steps: SimulatedStep[] = [];
  private routine = new Set<SimulatedStep>();
  private recent: SimulatedStep[] = [];
  private unlisted = 0;
  private count = 0;
  private afterDamage = 0;
  private callStart = 0;
  private readonly drawn: string[] = [];

  constructor(private readonly world: World) {}

  value(text: string, value: unknown): void {
    this.code(text + show(value));
  }

  code(text: string): void {
    this.add("code", text, this.world.probe.at);
  }

  /** A call that hands lists on, which is shown whichever handler makes it. */
  handOver(text: string): void {
    this.code(text);
    this.routine.delete(this.steps.at(-1)!);
  }

  /** A call from NDIS has returned. If it was no cancel and nothing went wrong, its details are left out. */
  returned({ role, parent }: Call): void {
    if (role === "cancel" || parent) return this.ndis(`the ${role} handler returns`);
    if (this.count <= KEPT_AT_START) {
      this.steps = this.steps.filter((step) => !this.routine.has(step) || step.queue);
      this.count = this.steps.length;
    }
    this.routine.clear();
    this.redraw();
  }

  /** Shows with the last step what it has changed. */
  redraw(): void {
    const last = this.steps.at(-1);
    if (last && !last.queue && this.count <= KEPT_AT_START) this.attachDrawing(last);
  }

  print(values: unknown[]): void {
    if (this.printed.length >= MAX_PRINTED) return;
    const line = showAll(values);
    this.printed.push(line);
    this.add("print", line, this.world.probe.at);
  }

  ndis(text: string): void {
    this.add("ndis", text, NO_SITE);
    this.callStart = this.steps.length;
  }

  fault(fault: Fault): void {
    if (fault.kind === "endless" || fault.kind === "out-of-stack") {
      this.unlisted += this.steps.splice(this.callStart + KEPT_OF_ENDLESS).length;
      this.recent = [];
    }
    this.routine.clear();
    this.flush();
    this.steps.push({ ...this.step("fault", fault.kind), site: fault.site, fault });
  }

  finish(): SimulatedStep[] {
    this.flush();
    return this.steps;
  }

  private step(kind: SimulatedStep["kind"], text: string): SimulatedStep {
    const { cpu } = this.world;
    return { kind, processor: cpu.index, irql: cpu.irql, locks: cpu.locks.map((lock) => lock.name), text };
  }

  private flush(): void {
    const omitted = this.unlisted - this.recent.length;
    if (omitted > 0) this.steps.push(this.step("ndis", `… ${omitted} more steps …`));
    this.steps.push(...this.recent);
    this.recent = [];
    this.unlisted = 0;
  }

  private add(kind: SimulatedStep["kind"], text: string, site: number): void {
    if (this.world.halted || (this.world.damaged && ++this.afterDamage > KEPT_AFTER_DAMAGE)) return;
    const full = ++this.count > KEPT_AT_START;
    if (full) this.unlisted++;
    if (this.count > MAX_RECORDED) {
      this.recent.length = 0;
      return;
    }
    const step = this.step(kind, text);
    if (site !== NO_SITE) step.site = site;
    if (!full || this.world.lists <= KEPT_AT_START) this.attachDrawing(step);
    if (!full && kind === "code" && this.isRoutine()) this.routine.add(step);
    if (!full) this.steps.push(step);
    else if (this.recent.push(step) > KEPT_BEFORE_FAULT) this.recent.shift();
  }

  private isRoutine(): boolean {
    return this.world.call?.parent === null && this.world.call.role !== "cancel" && this.world.faults.length === 0;
  }

  private attachDrawing(step: SimulatedStep): void {
    for (const module of this.world.modules) {
      if (module.lists.length === 0 && !module.queue) continue;
      const drawing = draw(module);
      const picture = JSON.stringify(drawing);
      if (this.drawn[module.index] === picture) continue;
      this.drawn[module.index] = picture;
      step.queue = drawing;
      return;
    }
  }
}
