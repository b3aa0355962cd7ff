// Calls from NDIS into the filter, and what every one of them must leave as it found it.
import { NO_SITE } from "../../results/program.js";
import { fault, halt } from "./faults.js";
import { dropLock, updateGuard } from "./locks.js";
import { Refusal } from "./refusal.js";
import { show } from "./show.js";
import type { Call, Module, Role, World } from "./state.js";
import { Trait } from "./traits.js";

/** Like those of lists, the records of a scenario's first calls are reused by the next. */
const REUSED_CALLS = 256;
const records: Call[] = [];

export function beginCall(world: World, role: Role, module: Module | null, level: number): Call {
  const { cpu, call: parent } = world;
  if (!parent) world.budget.refuel(world.lists);
  if (!parent && !world.waiting) world.idleWaits = 0;
  world.probe.at = NO_SITE;
  cpu.irql = level;
  const began = ++world.clock;
  const call = began < REUSED_CALLS ? (records[began] ??= {} as Call) : ({} as Call);
  call.role = role;
  call.module = module;
  call.parent = parent;
  call.entryIrql = level;
  call.entryLocks = cpu.locks.length;
  call.began = began;
  call.lastRead = call.doubtful = call.cancelId = null;
  call.idReads = call.completions = call.looks = call.peeks = call.forwards = 0;
  call.forwardSite = call.raiseSite = NO_SITE;
  call.mayHaveForwarded = false;
  world.call = call;
  updateGuard(world);
  return call;
}

export function endCall(world: World, call: Call): void {
  if (world.halted) halt(world);
  const { cpu } = world;
  if (cpu.locks.length > call.entryLocks) {
    const lock = cpu.locks[call.entryLocks]!;
    const early = call.role === "cancel" && world.probe.exit !== NO_SITE;
    fault(world, "held-at-return", early ? world.probe.exit : lock.site, { name: lock.name });
    for (const held of cpu.locks.slice(call.entryLocks)) dropLock(world, held);
  } else if (cpu.irql !== call.entryIrql) {
    fault(world, "return-level", call.raiseSite, { level: cpu.irql, limit: call.entryIrql });
  }
  if (call.idReads > 0) world.traits |= Trait.ReadsIdsEarly;
  if (call.doubtful) for (const nbl of call.doubtful) nbl.overdue ||= nbl.owner === "filter" && !nbl.beenBelow;
  cpu.irql = call.entryIrql;
  world.tracer?.returned(call);
  world.call = call.parent;
  updateGuard(world);
}

/** Calls one of a whole filter's handlers. */
export function callFilter(
  world: World,
  role: Role,
  module: Module | null,
  level: number,
  handler: unknown,
  args: unknown[],
): unknown {
  const call = beginCall(world, role, module, level);
  if (world.tracer) {
    const which = module ? ` of module ${module.index + 1}` : "";
    world.tracer.ndis(role === "DriverEntry" ? "Windows calls DriverEntry" : `NDIS calls the ${role} handler${which}`);
  }
  const result: unknown = Reflect.apply(handler as () => unknown, undefined, args);
  endCall(world, call);
  return result;
}

/** Calls the cancel handler, and holds it to step 4. */
export function callCancel(world: World, module: Module, handler: unknown, id: "m" | "o", level: number): void {
  const call = beginCall(world, "cancel", module, level);
  const outerExit = world.probe.exit;
  world.probe.exit = NO_SITE;
  call.cancelId = world.stage.ids[id];
  world.tracer?.ndis(`NDIS calls the cancel handler of module ${module.index + 1} with ${show(call.cancelId)}`);
  const result = (handler as (context: unknown, id: unknown) => unknown)(module.context, call.cancelId);
  if (result !== undefined && result instanceof Promise) {
    throw new Refusal("async", "The handler returns a promise. NDIS cannot wait for one: make it synchronous.");
  }
  if (call.looks > 1) world.traits |= Trait.LooksTwice;
  if (call.forwards === 0 && !call.mayHaveForwarded)
    fault(world, world.probe.exit === NO_SITE ? "not-forwarded" : "early-return", world.probe.exit);
  endCall(world, call);
  world.probe.exit = outerExit;
}

/** Runs something on another processor, and comes back to where the running call was. */
export function elsewhere(world: World, irql: number, run: () => void): void {
  const { cpu, probe } = world;
  const { at, from } = probe;
  world.cpu = { index: cpu.index + 1, irql, locks: [] };
  run();
  world.cpu = cpu;
  probe.at = at;
  probe.from = from;
  updateGuard(world);
}
