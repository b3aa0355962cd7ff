// Calls from NDIS into the filter, what every one of them must leave as it found it,
// and the points at which another call can come in between.
import { DISPATCH_LEVEL } from "../shim/ndis.js";
import { dropLock, updateGuard } from "./locks.js";
import { isMatch } from "./nbl.js";
import { type Action, type CancelStep, type PointKind } from "./scenario.js";
import { ScriptedScheduler, type Point, type Scheduler } from "./scheduler.js";
import { Refusal } from "./session.js";
import { plainField, show } from "./show.js";
import { damage, fault, HALT, halt, here, NO_SITE, probe, world, type Call, type Module, type Role } from "./world.js";

export function beginCall(role: Role, module: Module | null, level: number): Call {
  const { cpu, call: parent } = world;
  if (!parent) world.session.refuel(world.lists);
  probe.at = NO_SITE;
  cpu.irql = level;
  const call: Call = {
    role,
    module,
    parent,
    entryIrql: level,
    entryLocks: cpu.locks.length,
    cancelId: null,
    listsBefore: world.lists,
    looks: 0,
    forwards: 0,
    forwardSite: NO_SITE,
    raiseSite: NO_SITE,
  };
  world.call = call;
  updateGuard();
  return call;
}

export function endCall(call: Call): void {
  if (world.halted) halt();
  const { cpu } = world;
  if (cpu.locks.length > call.entryLocks) {
    const lock = cpu.locks[call.entryLocks]!;
    const early = call.role === "cancel" && probe.exit !== NO_SITE;
    fault("held-at-return", early ? probe.exit : lock.site, { name: lock.name });
    for (const held of cpu.locks.slice(call.entryLocks)) dropLock(held);
  } else if (cpu.irql !== call.entryIrql) {
    fault("return-level", call.raiseSite, { level: cpu.irql, limit: call.entryIrql });
  }
  cpu.irql = call.entryIrql;
  world.tracer?.returned(call);
  world.call = call.parent;
  updateGuard();
}

/** Calls one of a whole filter's handlers. */
export function callFilter(
  role: Role,
  module: Module | null,
  level: number,
  handler: unknown,
  args: unknown[],
): unknown {
  const call = beginCall(role, module, level);
  if (world.tracer) {
    const which = module ? ` of module ${module.index + 1}` : "";
    world.tracer.ndis(role === "DriverEntry" ? "Windows calls DriverEntry" : `NDIS calls the ${role} handler${which}`);
  }
  const result: unknown = Reflect.apply(handler as () => unknown, undefined, args);
  endCall(call);
  return result;
}

/** Calls the cancel handler, and holds it to step 4. */
export function callCancel(module: Module, handler: unknown, id: "m" | "o", level: number): void {
  const call = beginCall("cancel", module, level);
  const outerExit = probe.exit;
  probe.exit = NO_SITE;
  call.cancelId = world.session.ids[id];
  world.tracer?.ndis(`NDIS calls the cancel handler of module ${module.index + 1} with ${show(call.cancelId)}`);
  const result = (handler as (context: unknown, id: unknown) => unknown)(module.context, call.cancelId);
  if (result !== undefined && result instanceof Promise) {
    throw new Refusal("async", "The handler returns a promise. NDIS cannot wait for one: make it synchronous.");
  }
  if (call.looks > 1) world.session.looksTwice = true;
  if (call.forwards === 0) fault(probe.exit === NO_SITE ? "not-forwarded" : "early-return", probe.exit);
  endCall(call);
  probe.exit = outerExit;
}

/** Records why the checked code threw, or did not return. */
export function recordThrow(error: unknown): void {
  if (Refusal.is(error)) throw error;
  try {
    if (error === HALT || world.halted) return;
    // With no memory left for an error object, QuickJS throws null.
    if (error === null && probe.threw !== probe.at) damage("out-of-memory", here());
    else if (!recordExhaustion(error)) damage("throws", here(), { detail: show(error) });
  } catch {
    // The error is a proxy, which throws in turn when it is looked at.
    damage("throws", here(), { detail: "an error that cannot be read" });
  } finally {
    world.halted = true;
  }
}

/** Records an error that tells of a full stack or heap, and returns whether it was one. */
export function recordExhaustion(error: unknown): boolean {
  const message = error instanceof Error && plainField(error, "message");
  if (message === "stack overflow") damage("out-of-stack", here());
  else if (message === "out of memory" || message === "string too long") damage("out-of-memory", here());
  else return false;
  return true;
}

/** A completion that brings a send, or a forward that brings completions, stays on the same processor. */
export function isReentry(point: PointKind, action: Action): boolean {
  if (point === "complete") return action === "send-match" || action === "send-other";
  return point === "forward" && action === "complete-below";
}

function inspect(kind: PointKind, nth: number): Point {
  const { module, looks } = world.call!;
  const { queue, lists } = module!;
  const chain = queue ? queue.members() : [];
  let letters = "";
  for (let i = 0; i < chain.length; i++) letters += isMatch(chain[i]!) ? "m" : "o";
  return {
    kind,
    nth,
    betweenLooks: looks > 0 && (kind === "acquire" || kind === "look"),
    locked: world.cpu.locks.length > 0,
    queue: letters,
    canComplete: !queue && lists.some((nbl) => nbl.owner === "below"),
    canFire: world.timers?.some((timer) => timer.due !== null) ?? false,
  };
}

/** Sets what interrupts the cancel that is about to begin: the given scheduler, or else the step's own script. */
export function schedule({ interruptions }: CancelStep, scheduler: Scheduler | null): void {
  world.scheduler = scheduler ?? (interruptions.length > 0 ? new ScriptedScheduler(interruptions) : null);
  world.points = null;
}

/** The cancel handler has come to a point where the scheduler may let something else happen. */
export function reach(kind: PointKind): void {
  const { scheduler, call, cpu } = world;
  if (!scheduler || call?.role !== "cancel") return;
  const locked = cpu.locks.length > 0;
  if (locked && kind !== "complete" && kind !== "forward") return;
  const nth = ++(world.points ??= { acquire: 0, release: 0, look: 0, complete: 0, forward: 0 })[kind];
  const site = probe.at;
  const irql = cpu.irql;
  while (!world.damaged) {
    const action = scheduler.choose(kind, nth, inspect);
    if (action === undefined) break;
    if (!isReentry(kind, action)) {
      if (locked) break;
      world.cpu = { index: cpu.index + 1, irql: call.entryIrql, locks: [] };
    } else cpu.irql = Math.min(irql, DISPATCH_LEVEL);
    world.driver!.act(action, call);
    world.cpu = cpu;
    cpu.irql = irql;
    probe.at = site;
    updateGuard();
  }
}
