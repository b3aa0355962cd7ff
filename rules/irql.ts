import type { Event, LevelCall, Path } from "../src/results/events.js";
import type { IrqlFault } from "../src/results/faults.js";
import { levelName, MAX_STALL, wrongLevel } from "../src/results/levels.js";
import { DISPATCH_LEVEL } from "../src/shim/ndis.js";
import { certain, eventsOf } from "./paths.js";
import type { AnalysedHandler, Observation, Rule } from "./rule.js";

const SHARED_LEVEL =
  "this is a race: another processor overwrites the level that was saved. Keep it in a local variable, or store it only once the lock is held";

/** To use a lock that waits is one mistake, though it takes several calls. */
const OF_BLOCKING_LOCK = /^(?:Ex|Ke|Ndis)\w*(?:Mutex|Resource|PushLock|(?:Critical|Guarded)Region)/;

function isAllowed({ irql, allowed }: LevelCall): boolean {
  return irql >= allowed.min && irql <= allowed.max;
}

function judgeCall(call: LevelCall): Observation<IrqlFault>[] {
  if (isAllowed(call)) return [];
  // Under a helper or a lock that was itself entered at a wrong level, further wrong levels are no news.
  if (!call.inside.every(isAllowed)) return [];
  return [{ ...wrongLevel(call.name, call.irql, call.allowed), at: call.at }];
}

function judgeChange(event: Extract<Event, { type: "set-irql" }>, entryLevel: number): Observation<IrqlFault>[] {
  const { at, name: callee, from, to, locks } = event;
  const isWrongWay = callee === "KeRaiseIrql" ? to < from : to > from;
  if (isWrongWay) return [{ kind: "wrong-direction", callee, from, to, at }];
  if (to < DISPATCH_LEVEL && locks > 0) return [{ kind: "lowered-under-lock", callee, at }];
  if (to < entryLevel) return [{ kind: "below-entry", level: to, entryLevel, at }];
  return [];
}

function judge(event: Event, { entry }: Path): Observation<IrqlFault>[] {
  if (event.type === "call") return judgeCall(event);
  if (event.type === "set-irql") return judgeChange(event, entry.irql);
  if (event.type === "call-out" && event.dispatchFlag && event.irql < DISPATCH_LEVEL)
    return [{ kind: "dispatch-flag", callee: event.name, level: event.irql, at: event.dispatchFlag }];
  if (event.type === "pageable-raised")
    return [{ kind: "pageable-raised", caller: event.caller, level: event.irql, at: event.at }];
  if (event.type === "stall" && event.microseconds > MAX_STALL)
    return [{ kind: "long-stall", microseconds: event.microseconds, at: event.at }];
  if (event.type === "release" && event.lowersUnderLock)
    return [{ kind: "lowered-under-lock", callee: event.name, at: event.at }];
  return [];
}

function judgeReturn(path: Path, handler: AnalysedHandler): Observation<IrqlFault>[] {
  const { exit, entry } = path;
  if (!exit || exit.locks.length > 0 || exit.irql === entry.irql) return [];
  const raise = eventsOf(path, "set-irql").findLast(({ name }) => name === "KeRaiseIrql");
  const at = raise?.at ?? handler.at;
  return [{ kind: "return-level", level: exit.irql, entryLevel: entry.irql, role: "cancel", at }];
}

export const irql: Rule<"irql", IrqlFault> = {
  id: "irql",
  severity: "error",
  criterion: "safety",
  summary: "Call functions only at the levels that they allow, and return at the level of entry.",
  page: {
    checks:
      "Each function of the shim, and each helper with an IRQL tag, is called at a level that its tag allows. The dispatch-level flag is set only at DISPATCH_LEVEL. The handler never goes below the level at which it was called or lowers it under a lock, and returns at that level. No stall is longer than 50 microseconds. In C, pageable code does not raise the level above APC_LEVEL, and paged pool is not touched there.",
    why: "The handler may be called at PASSIVE_LEVEL or at DISPATCH_LEVEL, and must be right at both. At DISPATCH_LEVEL, waiting or touching pageable code stops the system. Below it, a Dpr lock does not keep the processor, and deadlocks.",
    wrong: "NdisDprAcquireSpinLock(filter.Lock);\n…\nNdisDprReleaseSpinLock(filter.Lock);",
    right: "NdisAcquireSpinLock(filter.Lock);\n…\nNdisReleaseSpinLock(filter.Lock);",
  },
  messages: {
    "level-too-high": {
      text: ({ callee, level, limit }) =>
        `${callee} is called at ${levelName(level)}, but allows ${levelName(limit)} at most`,
      help: ({ callee, level, isPageable }) => {
        if (level > DISPATCH_LEVEL) return "do not raise the IRQL above DISPATCH_LEVEL";
        if (isPageable)
          return `code that can run at DISPATCH_LEVEL cannot be pageable; take ${callee} out of the PAGE section`;
        if (callee === "PAGED_CODE")
          return "code that can run at DISPATCH_LEVEL cannot be pageable; remove PAGED_CODE()";
        return "remove the call, or make it only when KeGetCurrentIrql() is low enough; a spin lock always raises to DISPATCH_LEVEL";
      },
      group: ({ level, callee }) => {
        if (level > DISPATCH_LEVEL) return "raised too high";
        return OF_BLOCKING_LOCK.test(callee) ? "blocking lock" : undefined;
      },
      explains: ["paged-memory", "pageable-raised"],
    },
    "level-too-low": {
      text: ({ callee, level, limit }) => `${callee} is called at ${levelName(level)}, but needs ${levelName(limit)}`,
      help: ({ callee }) => {
        if (callee.startsWith("NdisDpr"))
          return "use NdisAcquireSpinLock and NdisReleaseSpinLock, which work at any level up to DISPATCH_LEVEL";
        if (callee.includes("DpcLevel"))
          return "use the function without DpcLevel in its name, which works at any level up to DISPATCH_LEVEL";
        return "call it while holding the lock, or correct its tag";
      },
    },
    "dispatch-flag": {
      text: ({ callee, level }) => `${callee} is told that the IRQL is DISPATCH_LEVEL, but it is ${levelName(level)}`,
      help: "pass 0, which is right at any level: the flag only saves NDIS a little work",
      raceHelp: SHARED_LEVEL,
    },
    "wrong-direction": {
      text: ({ callee, from, to }) => `${callee} is asked to go from ${levelName(from)} to ${levelName(to)}`,
      help: "raise to DISPATCH_LEVEL, and lower to the level that KeRaiseIrql returned",
      raceHelp: SHARED_LEVEL,
      explains: ["return-level", "level-too-low", "dispatch-flag"],
    },
    "below-entry": {
      text: ({ level, entryLevel }) =>
        `The IRQL is lowered to ${levelName(level)}, though the caller was at ${levelName(entryLevel)}`,
      help: "keep the level that KeRaiseIrql returns, and lower to that",
      raceHelp: SHARED_LEVEL,
      explains: ["return-level"],
    },
    "lowered-under-lock": {
      text: ({ callee }) => `${callee} lowers the IRQL below DISPATCH_LEVEL while a spin lock is held`,
      note: "The holder can now be interrupted by code that wants the same lock, which then spins for ever.",
      help: ({ callee }) =>
        callee === "KeLowerIrql"
          ? "release the lock first"
          : "release locks in the reverse of the order in which they were taken",
      explains: ["level-too-low", "return-level", "below-entry"],
    },
    "paged-memory": {
      text: ({ role, access, level }) =>
        `This memory is from paged pool, and the ${role} handler ${access} it at ${levelName(level)}`,
      note: ({ where }) =>
        `${where ? `That is at ${where}. ` : ""}If the page is on the disk at that moment, the system stops.`,
      help: "allocate it from non-paged pool",
      isShared: true,
    },
    "pageable-raised": {
      text: ({ caller, level }) => `${caller} is pageable, and goes on at ${levelName(level)} after this call`,
      note: "If its code is on the disk at that moment, the system stops.",
      help: ({ caller }) =>
        `take ${caller} out of the PAGE section, or move the work under the lock to a function that is not in it`,
      group: ({ caller }) => `pageable ${caller}`,
      isShared: true,
    },
    "long-stall": {
      text: ({ microseconds }) =>
        `The processor is stalled for ${microseconds} microseconds, and NDIS allows ${MAX_STALL}`,
      note: "Nothing else can run on it in that time.",
      help: "leave the work to a timer, or sleep where the IRQL allows it",
    },
    "return-level": {
      text: ({ level, entryLevel, role }) =>
        `The ${role} handler is called at ${levelName(entryLevel)} and returns at ${levelName(level)}`,
      help: "on every path, undo KeRaiseIrql with KeLowerIrql, and release locks in the reverse of the order in which they were taken",
      raceHelp: SHARED_LEVEL,
      group: "return",
    },
  },
  check: (handler) =>
    certain(handler, (path) => [...path.events.flatMap((event) => judge(event, path)), ...judgeReturn(path, handler)]),
};
