import type { Event, LevelCall, Path } from "../src/results/events.js";
import { levelName, MAX_STALL } from "../src/results/faults.js";
import { DISPATCH_LEVEL } from "../src/shim/ndis.js";
import { certain, eventsOf, type Observation, type Rule } from "./rule.js";

const SHARED_LEVEL =
  "this is a race: another processor overwrites the level that was saved. Keep it in a local variable, or store it only once the lock is held";

function isAllowed({ irql, allowed }: LevelCall): boolean {
  return irql >= allowed.min && irql <= allowed.max;
}

function judge(event: Event, { entry }: Path): Observation[] {
  // Under a helper or a lock that was itself entered at a wrong level, further wrong levels are no news.
  if (event.type === "call" && !isAllowed(event) && event.inside.every(isAllowed)) {
    const { at, name, irql: level, allowed } = event;
    const isHigh = level > allowed.max;
    return [
      {
        kind: isHigh ? "level-too-high" : "level-too-low",
        at,
        facts: { name, level, limit: isHigh ? allowed.max : allowed.min, detail: allowed.isPageable && "pageable" },
      },
    ];
  }
  if (event.type === "call-out" && event.dispatchFlag && event.irql < DISPATCH_LEVEL) {
    return [{ kind: "dispatch-flag", at: event.dispatchFlag, facts: { name: event.name, level: event.irql } }];
  }
  if (event.type === "stall" && event.microseconds > MAX_STALL)
    return [{ kind: "long-stall", at: event.at, facts: { limit: event.microseconds } }];
  if (event.type === "release" && event.lowersUnderLock)
    return [{ kind: "lowered-under-lock", at: event.at, facts: { name: event.name } }];
  if (event.type !== "set-irql") return [];
  const { at, name, from, to, locks } = event;
  if (name === "KeRaiseIrql" ? to < from : to > from)
    return [{ kind: "wrong-direction", at, facts: { name, level: to, limit: from } }];
  if (to < DISPATCH_LEVEL && locks > 0) return [{ kind: "lowered-under-lock", at, facts: { name } }];
  return to < entry.irql ? [{ kind: "below-entry", at, facts: { level: to, limit: entry.irql } }] : [];
}

export const irql: Rule<"irql"> = {
  id: "irql",
  severity: "error",
  criterion: "safety",
  summary: "Call functions only at the levels that they allow, and return at the level of entry.",
  page: {
    checks:
      "Each function of the shim, and each helper with an IRQL tag, is called at a level that its tag allows. The dispatch-level flag is set only at DISPATCH_LEVEL. The handler never goes below the level at which it was called or lowers it under a lock, and returns at that level. No stall is longer than 50 microseconds.",
    why: "The handler may be called at PASSIVE_LEVEL or at DISPATCH_LEVEL, and must be right at both. At DISPATCH_LEVEL, waiting or touching pageable code stops the system. Below it, a Dpr lock does not keep the processor, and deadlocks.",
    wrong: "NdisDprAcquireSpinLock(filter.Lock);\n…\nNdisDprReleaseSpinLock(filter.Lock);",
    right: "NdisAcquireSpinLock(filter.Lock);\n…\nNdisReleaseSpinLock(filter.Lock);",
  },
  messages: {
    "level-too-high": {
      text: ({ name, level, limit }) =>
        `${name} is called at ${levelName(level)}, but allows ${levelName(limit)} at most`,
      help: ({ name, level = 0, detail }) => {
        if (level > DISPATCH_LEVEL) return "do not raise the IRQL above DISPATCH_LEVEL";
        if (detail)
          return `code that can run at DISPATCH_LEVEL cannot be pageable; take ${name} out of the PAGE section`;
        if (name === "PAGED_CODE") return "code that can run at DISPATCH_LEVEL cannot be pageable; remove PAGED_CODE()";
        return "remove the call, or make it only when KeGetCurrentIrql() is low enough; a spin lock always raises to DISPATCH_LEVEL";
      },
      group: ({ level = 0 }) => (level > DISPATCH_LEVEL ? "raised too high" : undefined),
    },
    "level-too-low": {
      text: ({ name, level, limit }) => `${name} is called at ${levelName(level)}, but needs ${levelName(limit)}`,
      help: ({ name }) =>
        name?.startsWith("NdisDpr")
          ? "use NdisAcquireSpinLock and NdisReleaseSpinLock, which work at any level up to DISPATCH_LEVEL"
          : name?.includes("DpcLevel")
            ? "use the function without DpcLevel in its name, which works at any level up to DISPATCH_LEVEL"
            : "call it while holding the lock, or correct its tag",
    },
    "dispatch-flag": {
      text: ({ name, level }) => `${name} is told that the IRQL is DISPATCH_LEVEL, but it is ${levelName(level)}`,
      help: "pass 0, which is right at any level: the flag only saves NDIS a little work",
      raceHelp: SHARED_LEVEL,
    },
    "wrong-direction": {
      text: ({ name, level, limit }) => `${name} is asked to go from ${levelName(limit)} to ${levelName(level)}`,
      help: "raise to DISPATCH_LEVEL, and lower to the level that KeRaiseIrql returned",
      raceHelp: SHARED_LEVEL,
      explains: ["return-level", "level-too-low", "dispatch-flag"],
    },
    "below-entry": {
      text: ({ level, limit }) =>
        `The IRQL is lowered to ${levelName(level)}, though the caller was at ${levelName(limit)}`,
      help: "keep the level that KeRaiseIrql returns, and lower to that",
      raceHelp: SHARED_LEVEL,
      explains: ["return-level"],
    },
    "lowered-under-lock": {
      text: ({ name }) => `${name} lowers the IRQL below DISPATCH_LEVEL while a spin lock is held`,
      note: "The holder can now be interrupted by code that wants the same lock, which then spins for ever.",
      help: ({ name }) =>
        name === "KeLowerIrql"
          ? "release the lock first"
          : "release locks in the reverse of the order in which they were taken",
      explains: ["level-too-low", "return-level", "below-entry"],
    },
    "long-stall": {
      text: ({ limit }) => `The processor is stalled for ${limit} microseconds, and NDIS allows ${MAX_STALL}`,
      note: "Nothing else can run on it in that time.",
      help: "leave the work to a timer, or sleep where the IRQL allows it",
    },
    "return-level": {
      text: ({ level, limit, role = "cancel" }) =>
        `The ${role} handler is called at ${levelName(limit)} and returns at ${levelName(level)}`,
      help: "on every path, undo KeRaiseIrql with KeLowerIrql, and release locks in the reverse of the order in which they were taken",
      raceHelp: SHARED_LEVEL,
      group: "return",
    },
  },
  check: (handler) =>
    certain(handler, (path) => {
      const found = path.events.flatMap((event) => judge(event, path));
      const { exit, entry } = path;
      if (!exit || exit.locks.length > 0 || exit.irql === entry.irql) return found;
      const raise = eventsOf(path, "set-irql").findLast(({ name }) => name === "KeRaiseIrql");
      return [
        ...found,
        { kind: "return-level", at: raise?.at ?? handler.at, facts: { level: exit.irql, limit: entry.irql } },
      ];
    }),
};
