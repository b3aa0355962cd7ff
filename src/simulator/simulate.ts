// The simulator's front door: performs one task on the checked code, and sums up what was seen.
import type { Executable } from "../results/program.js";
import type { Simulation, Subject } from "../results/simulation.js";
import type { CheckedCode, Guest } from "../sandbox/guest/guest.js";
import { Diagnosis } from "./drivers/diagnosis.js";
import { Runner, type Runtime } from "./drivers/run.js";
import { Stock } from "./drivers/stock.js";
import { Refusal } from "./model/refusal.js";
import { Trait } from "./model/traits.js";
import { caseOf } from "./scenario/describe.js";
import { cancel, send } from "./scenario/scenario.js";
import { explore, usualScenarios } from "./search/explore.js";
import { refine } from "./search/refine.js";
import { tidy } from "./search/shrink.js";
import { stepsStopped } from "./search/stops.js";
import { Trials, type Found } from "./search/trials.js";
import type { Input, Task } from "./task.js";

class Simulator {
  private readonly runner: Runner;
  private readonly diagnosis: Diagnosis;
  private readonly trials: Trials;
  private left: string[] = [];

  constructor(
    subject: Subject,
    code: CheckedCode,
    runtime: Runtime,
    stock: Stock,
    private readonly task: Task,
  ) {
    const ids = task.do === "replay" ? task.ids : undefined;
    const ownIds = ids && {
      cancel: BigInt(ids.cancel),
      lists: ids.lists.map((id) => (id === null ? null : BigInt(id))),
    };
    this.runner = new Runner(subject, code, runtime, subject.kind === "lone" && !ownIds ? stock : undefined, ownIds);
    this.diagnosis = new Diagnosis(this.runner);
    this.trials = new Trials(this.runner, this.diagnosis);
  }

  run(): Simulation {
    const { task, trials } = this;
    try {
      if (task.do === "explore") {
        this.left = explore(trials);
        if (!trials.outOfMemory) refine(trials, task.traces);
        return this.summary([]);
      }
      // What the handler does with a single other list decides how some faults are named, as it did when they were found.
      if (this.runner.subject.kind === "lone" && !task.ids) this.runner.play([send("o"), cancel()], null, "bare");
      const { faults, trace, effects } = this.diagnosis.run(task.scenario, null, "traced");
      return {
        ...this.summary(faults.map((fault) => ({ ...fault, scenario: task.scenario }))),
        scenarios: 1,
        trace,
        effects,
      };
    } catch (error) {
      if (!Refusal.is(error)) throw error;
      const { kind, message } = error;
      if (kind === "unstarted" && this.runner.subject.mayNotStart) return { ...this.summary([]), unstarted: message };
      return { ...this.summary([]), problem: { kind: kind === "unstarted" ? "setup" : kind, message } };
    }
  }

  /** The sandbox broke the run off. Returns what is known. */
  salvage(kind: "endless" | "out-of-memory"): Simulation {
    const { task } = this;
    const { fault, trace } = this.runner.brokenOff(kind);
    const summary = this.summary([
      { ...fault, scenario: tidy(task.do === "replay" ? task.scenario : this.trials.current) },
    ]);
    return task.do === "replay" ? { ...summary, trace } : summary;
  }

  private summary(more: Found[]): Simulation {
    const { runner, trials } = this;
    const isUsual = 2 * trials.tally.brokenDown > trials.tally.calm;
    const allocates = runner.has(Trait.Allocates);
    return {
      witnesses: [...trials.found.values(), ...more].map(({ scenario, breakdowns, ...fault }) => ({
        ...fault,
        stops: breakdowns && stepsStopped(breakdowns, isUsual),
        shownBy: caseOf(scenario, runner.subject.kind === "lone", !allocates),
      })),
      scenarios: trials.scenarios,
      seen: {
        match: runner.has(Trait.Matches),
        unlink: runner.has(Trait.Unlinks),
        complete: runner.has(Trait.Completes),
        forward: runner.has(Trait.Forwards),
      },
      tookMatch: runner.has(Trait.TakesMatch),
      pickedMatch: runner.has(Trait.PicksMatch),
      gaveBack: runner.has(Trait.GivesBack),
      hits: runner.probe.hits,
      left: this.left,
      heldSends: runner.has(Trait.HoldsSends),
      allocates,
      unknown: runner.unknown,
    };
  }
}

/** The simulator behind functions that take and give JSON. */
export function serve(runtime: Runtime, load: (executable: Executable) => CheckedCode): Guest {
  const stock = new Stock(runtime.View, usualScenarios());
  let simulator: Simulator;
  return {
    run(json) {
      const { executable, subject, task } = JSON.parse(json) as Input;
      simulator = new Simulator(subject, load(executable), runtime, stock, task);
      return JSON.stringify(simulator.run());
    },
    salvage: (reason) => JSON.stringify(simulator.salvage(reason === "time" ? "endless" : "out-of-memory")),
  };
}
