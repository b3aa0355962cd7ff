// The simulator's front door: joins the model to the checked code, and performs one task.
import type { CheckedCode } from "../sandbox/guest/probe.js";
import { recordExhaustion } from "./calls.js";
import { Explorer } from "./explore.js";
import { enterHelper, leaveHelper } from "./irql.js";
import type { Simulation, Subject, Task } from "./protocol.js";
import { runScenario } from "./run.js";
import { tidy } from "./shrink.js";
import { Refusal, Session } from "./session.js";
import { damage, halt, here, NO_SITE, world } from "./world.js";

/** Steps past the budget, during which the loops that still turn are counted. */
const GRACE_STEPS = 1_000;

/** Of the loops that still turn once the budget is spent, the one that turns least encloses the others. */
function watchBudget(session: Session): void {
  const { probe } = session;
  let turns = new Map<number, number>();
  probe.exhausted = (loop) => {
    if (world.halted) halt();
    if (probe.fuel === -1) turns = new Map();
    if (loop !== NO_SITE) turns.set(loop, (turns.get(loop) ?? 0) + 1);
    if (probe.fuel > -GRACE_STEPS && !session.impatient && !world.damaged) return;
    const [outermost] = [...turns].sort((a, b) => a[1] - b[1] || a[0] - b[0]);
    world.ranAway = true;
    damage("endless", outermost ? outermost[0] : here());
    halt();
  };
}

export class Simulator {
  private readonly session: Session;
  private readonly explorer: Explorer;

  constructor(
    subject: Subject,
    code: CheckedCode,
    private readonly task: Task,
  ) {
    this.session = new Session(subject, code);
    this.explorer = new Explorer(this.session);
    if (task.do === "replay" && task.ids) {
      this.session.ids = { ...this.session.ids, m: BigInt(task.ids.cancel) };
      this.session.listIds = task.ids.lists.map((id) => (id === null ? null : BigInt(id)));
    }
    watchBudget(this.session);
    code.probe.enter = enterHelper;
    code.probe.leave = leaveHelper;
    code.probe.caught = (error) => {
      if (world.halted || recordExhaustion(error)) halt();
    };
  }

  run(): Simulation {
    const { task, session, explorer } = this;
    try {
      if (task.do === "explore") {
        explorer.explore(task.traces);
        return this.summary();
      }
      const { faults, trace, effects } = runScenario(session, (explorer.current = task.scenario), null, true);
      const witnesses = faults.map((fault) => ({ ...fault, scenario: task.scenario }));
      return { ...this.summary(), scenarios: 1, witnesses, trace, effects };
    } catch (error) {
      if (!Refusal.is(error)) throw error;
      return { ...this.summary(), problem: { kind: error.kind, message: error.message } };
    }
  }

  /** The sandbox broke the run off, inside a built-in that steps do not count. Returns what is known. */
  salvage(kind: "endless" | "out-of-memory"): Simulation {
    this.session.code.relieve();
    const summary = this.summary();
    const site = here() === NO_SITE ? "cancel" : here();
    const fault = { kind, site, operand: undefined, facts: { detail: "built-in" } } as const;
    world.tracer?.fault(fault);
    summary.witnesses.push({ ...fault, scenario: tidy(this.explorer.current) });
    return this.task.do === "replay" ? { ...summary, trace: world.tracer?.finish() } : summary;
  }

  private summary(): Simulation {
    const { seen, tookMatch, heldSends, allocates } = this.session;
    const { witnesses, scenarios } = this.explorer;
    return { witnesses: [...witnesses.values()], scenarios, seen, tookMatch, heldSends, allocates };
  }
}
