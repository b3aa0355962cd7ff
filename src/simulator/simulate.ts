// The simulator's front door: performs one task on the checked code, and sums up what was seen.
import { BrokenInvariant, present } from "../results/assert.js";
import type { Fault } from "../results/faults.js";
import { NO_SITE, type Executable } from "../results/program.js";
import type { Blame, PlayedEntry, Simulation, Witness } from "../results/simulation.js";
import type { CheckedCode, Guest } from "../sandbox/guest/guest.js";
import { stepsStopped } from "./diagnosis/breakdown.js";
import { Refusal } from "./model/refusal.js";
import type { Binding } from "./model/world.js";
import { Runner, type Supplies } from "./play/runner.js";
import { Stock } from "./play/stock.js";
import { caseOf } from "./scenario/describe.js";
import { cancel, send, tidy, type Scenario } from "./scenario/scenario.js";
import { playEntries } from "./search/entries.js";
import { explore } from "./search/explore.js";
import { LONE_PLANS, longPlans, middlingPlans, RUNS_PLAN } from "./search/plans.js";
import { queuesUpTo } from "./search/queues.js";
import { RACED_QUEUE } from "./search/races.js";
import { refine } from "./search/refine.js";
import { Trials } from "./search/trials.js";
import type { Found } from "./search/witnesses.js";
import type { Exploring, Input, Replaying } from "./task.js";
import { effectsOf } from "./trace/effects.js";
import { traceOf } from "./trace/trace.js";

/** About how many races a handler that takes its lock more than once gets on each queue. */
const RACES_PER_QUEUE = 20;

function suppliesFor({ task, subject }: Input, stock: Stock): Supplies {
  if (task.do === "explore") return subject.kind === "lone" ? { stock } : {};
  if (!task.ids) return {};
  const lists = task.ids.lists.map((id) => (id === null ? null : BigInt(id)));
  return { ownIds: { cancel: BigInt(task.ids.cancel), lists } };
}

class Simulator {
  private readonly runner: Runner;
  private readonly trials: Trials;
  private left: string[] = [];
  private playedEntries: PlayedEntry[] = [];

  constructor(
    private readonly input: Input,
    code: CheckedCode,
    binding: Binding,
    stock: Stock,
  ) {
    this.runner = new Runner(input.subject, code, binding, suppliesFor(input, stock));
    this.trials = new Trials(this.runner);
  }

  run(): Simulation {
    const { task } = this.input;
    try {
      return task.do === "explore" ? this.explore(task) : this.replay(task);
    } catch (error) {
      if (Refusal.is(error)) return this.refuse(error);
      // A full heap can throw anywhere, and the sandbox then asks for a salvage.
      if (!BrokenInvariant.is(error) && !(error instanceof TypeError)) throw error;
      const message = `The simulator failed on this code, which is a fault of the checker's: ${error.message}.`;
      return { ...this.summary([]), problem: { kind: "internal", message } };
    }
  }

  /** The sandbox broke the run off, where no steps are counted. Returns what is known. */
  salvage(reason: "time" | "memory"): Simulation {
    const { task } = this.input;
    const log = this.runner.salvageLog();
    const { at } = this.runner.stage.probe;
    const fault: Fault =
      reason === "time" ? { kind: "endless", cause: "built-in", role: "cancel" } : { kind: "out-of-memory" };
    const blame: Blame = { fault, role: "cancel", site: at === NO_SITE ? "cancel" : at };
    if (task.do === "explore") return this.summary([{ blame, scenario: tidy(this.trials.current) }]);
    const trace = traceOf(log, { conclusions: [{ blame, index: log.length - 1 }], misplacedAt: undefined });
    return { ...this.summary([{ blame, scenario: tidy(task.scenario) }]), trace };
  }

  private explore({ exhaustive, traces }: Exploring): Simulation {
    const { trials } = this;
    this.left = explore(trials, exhaustive);
    if (!trials.isOutOfMemory) {
      this.playedEntries = playEntries(trials, this.input.entries);
      refine(trials, traces);
    }
    return this.summary([]);
  }

  private replay({ scenario, ids }: Replaying): Simulation {
    const { trials } = this;
    const { investigator } = trials;
    // What the handler does with a single other list decides how some faults are named, as it did when they were found.
    if (this.input.subject.kind === "lone" && !ids)
      investigator.investigate([send("o"), cancel()], trials.manner(), () => true);
    const { outcome, diagnosis } = investigator.investigateFully(scenario, trials.manner());
    return {
      ...this.summary(diagnosis.conclusions.map(({ blame }) => ({ blame, scenario }))),
      scenarios: 1,
      trace: traceOf(outcome.log, diagnosis),
      effects: effectsOf(outcome.log),
    };
  }

  private refuse({ kind, message }: Refusal): Simulation {
    const summary = this.summary([]);
    if (kind !== "unstarted") return { ...summary, problem: { kind, message } };
    if (this.input.subject.mayNotStart) return { ...summary, unstarted: message };
    return { ...summary, problem: { kind: "setup", message } };
  }

  private witnessOf({ blame, scenario, breakdowns, trace }: Found): Witness {
    const { subject, traits } = this.runner.stage;
    return {
      ...blame,
      shownBy: caseOf(scenario, subject.kind === "lone", !traits.allocates),
      stops: breakdowns && stepsStopped(breakdowns, this.trials.isBreakdownUsual),
      trace,
    };
  }

  /** @param more faults that the search did not find. */
  private summary(more: Found[]): Simulation {
    const { runner, trials } = this;
    const { traits, probe, unjudged } = runner.stage;
    const seen = {
      match: traits.matches,
      unlink: traits.unlinks,
      complete: traits.completes,
      forward: traits.forwards,
    };
    for (const step of unjudged?.steps ?? []) seen[step] = false;
    return {
      witnesses: [...trials.witnesses.byKey.values(), ...more].map((found) => this.witnessOf(found)),
      playedEntries: this.playedEntries,
      scenarios: trials.scenarios,
      seen,
      tookMatch: traits.takesMatch,
      pickedMatch: traits.picksMatch,
      gaveBack: traits.givesBack,
      heldSends: traits.holdsSends,
      allocates: traits.allocates,
      hits: probe.hits,
      left: this.left,
      unknown: runner.unknown,
      unjudged,
    };
  }
}

/** The scenarios that lone handlers are likely to get, each as often as one handler is. */
function usualScenarios(): Scenario[] {
  // Code that depends on the IRQL gets the short queues twice.
  const plans = [...LONE_PLANS, ...LONE_PLANS, RUNS_PLAN, ...middlingPlans(undefined), ...longPlans(undefined)];
  const raced = queuesUpTo(RACED_QUEUE).flatMap((queue) => new Array<Scenario>(RACES_PER_QUEUE).fill([send(queue)]));
  return [...plans.map(({ scenario }) => scenario), ...raced];
}

/** The simulator behind functions that take and give JSON. */
export function serve(binding: Binding, load: (executable: Executable) => CheckedCode): Guest {
  const stock = new Stock(binding, usualScenarios());
  let simulator: Simulator | undefined;
  return {
    run(json) {
      const input = JSON.parse(json) as Input;
      simulator = new Simulator(input, load(input.executable), binding, stock);
      return JSON.stringify(simulator.run());
    },
    salvage: (reason) => JSON.stringify(present(simulator, "a salvage follows a run").salvage(reason)),
  };
}
