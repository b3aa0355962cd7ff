// Runs one scenario from a fresh start, and finds the cause of what went wrong in it.
import { PASSIVE_LEVEL, DISPATCH_LEVEL } from "../shim/ndis.js";
import { beginCall, endCall, recordThrow } from "./calls.js";
import type { Missing } from "./filter-ledger.js";
import { FilterDriver } from "./filter.js";
import { LoneDriver } from "./lone.js";
import type { Effects, Fault, SimulatedStep } from "./protocol.js";
import { cancel, listName, send, type Scenario } from "./scenario.js";
import type { Scheduler } from "./scheduler.js";
import { Refusal, type Session } from "./session.js";
import { Tracer } from "./trace.js";
import { beginWorld, world } from "./world.js";

export interface Outcome {
  faults: Fault[];
  /** The scenario broke down, so nothing more can be learnt by adding to it. */
  broken: boolean;
  /** It used up its budget of steps. */
  ranAway: boolean;
  /** For a whole filter: how many lists it passed on before it held one, and one that it never gave back. */
  firstHeldAt: number | undefined;
  missing: Missing | undefined;
  trace?: SimulatedStep[];
  effects?: Effects;
}

/** `scheduler` replaces the scenario's own interruptions. */
function execute(session: Session, scenario: Scenario, scheduler: Scheduler | null, traced: boolean): Outcome {
  beginWorld(session);
  const tracer = traced ? new Tracer() : null;
  if (traced) {
    world.tracer = tracer;
    world.effects = { completions: [], forwards: [], remaining: [], printed: [] };
  }
  let filter: FilterDriver | undefined;
  try {
    if (session.stateful || !session.isLoaded) {
      const load = beginCall("load", null, PASSIVE_LEVEL);
      session.code.load();
      endCall(load);
      session.isLoaded = true;
    } else session.code.rewind();
    const entry = session.probe.captured[session.subject.entry];
    if (typeof entry !== "function") {
      throw new Refusal(
        "setup",
        "The handler has no function as its value once the file is loaded, so it cannot be run.",
      );
    }
    if (session.subject.kind === "filter") filter = new FilterDriver(entry);
    const driver = filter ?? new LoneDriver(entry);
    world.driver = driver;
    driver.run(scenario, scheduler);
  } catch (error) {
    session.code.relieve();
    recordThrow(error);
  }
  const broken = world.damaged || world.halted;
  const missing = broken ? undefined : filter?.ledger.missing;
  const outcome: Outcome = {
    faults: world.faults,
    broken,
    ranAway: world.ranAway,
    firstHeldAt: filter?.firstHeldAt,
    missing,
  };
  if (tracer) {
    outcome.trace = tracer.finish();
    const remaining = world.modules.flatMap(({ queue }) => queue?.members() ?? []).map((nbl) => nbl.serial);
    outcome.effects = { ...world.effects!, remaining };
  }
  return outcome;
}

/** Finds the handler that lost a list, by leaving steps out of the scenario and adding others. */
function blameMissing(session: Session, scenario: Scenario, missing: Missing): Fault {
  const list = listName(missing.serial);
  const blame = (kind: Fault["kind"], site: Fault["site"], role: string): Fault => ({
    kind,
    site,
    operand: undefined,
    facts: { list, role },
  });
  if (missing.beenBelow) return blame("dropped", "complete", "complete");
  const uncancelled = scenario.filter((step) => step.do !== "cancel");
  if (uncancelled.length < scenario.length) {
    const anyway = execute(session, uncancelled, null, false).missing;
    if (anyway) return blameMissing(session, uncancelled, anyway);
    if (missing.matchedAt === undefined) return blame("lost", "cancel", "cancel");
    session.seen.unlink = true;
    return blame("not-completed", missing.matchedAt, "cancel");
  }
  const rescues: Scenario[] = [[{ do: "idle" }], [cancel(), cancel(PASSIVE_LEVEL, "o")]];
  const wasQueued = rescues.some((steps) => {
    const rescued = execute(session, [...scenario, ...steps], null, false);
    return !rescued.broken && rescued.missing?.serial !== missing.serial;
  });
  return wasQueued ? blame("pause-keeps", "pause", "pause") : blame("dropped", "send", "send");
}

/** A handler that leaves a match behind may have missed it, or may never look at an ID at all. */
function readsIds(session: Session, scenario: Scenario): boolean {
  if (session.seen.match) return true;
  const sends = scenario.filter((step) => step.do === "send");
  for (const level of [PASSIVE_LEVEL, DISPATCH_LEVEL]) {
    if (session.readsIds === undefined) execute(session, [...sends, send("omom"), cancel(level)], null, false);
  }
  return (session.readsIds = session.seen.match);
}

export function runScenario(
  session: Session,
  scenario: Scenario,
  scheduler: Scheduler | null,
  traced = false,
): Outcome {
  const outcome = execute(session, scenario, scheduler, traced);
  if (outcome.missing) {
    const fault = blameMissing(session, scenario, outcome.missing);
    outcome.faults.push(fault);
    outcome.broken = true;
    outcome.trace?.push({ kind: "fault", processor: 0, irql: 0, locks: [], text: fault.kind, site: fault.site, fault });
  }
  const left = outcome.broken && outcome.faults.find((fault) => fault.kind === "left-queued");
  if (left && !readsIds(session, scenario)) left.kind = "never-read";
  return outcome;
}
