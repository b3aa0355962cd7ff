import { edited, ruleTable, STEPS } from "../support/handlers.js";

const PASSIVE_HELPER = "/** @_IRQL_requires_ PASSIVE_LEVEL */ function log() { NdisMSleep(1); }";

ruleTable("irql", {
  valid: {
    "a sleep in a comment": { before: "/* NdisMSleep(1); */" },
    "a sleep behind a test kept in a variable": {
      before: "const low = KeGetCurrentIrql() < DISPATCH_LEVEL;",
      forward: `if (low) NdisMSleep(1); ${STEPS.forward}`,
    },
    "a helper that is never called": { top: PASSIVE_HELPER },
  },
  invalid: {
    "a sleep through an alias and a callback": [
      { before: "const nap = NdisMSleep; [1].forEach((time) => nap(time));" },
      "level-too-high",
      "nap(time)",
      true,
    ],
    "a sleep under the lock, after a test outside it": [
      { before: "const low = KeGetCurrentIrql() < DISPATCH_LEVEL;", unlock: `if (low) NdisMSleep(1); ${STEPS.unlock}` },
      "level-too-high",
      "NdisMSleep(1)",
      true,
    ],
    "a sleep in a namespace": [
      {
        top: "const TAG = Symbol(); namespace Util { export function nap() { NdisMSleep(1); } }",
        before: "Util.nap();",
      },
      "level-too-high",
      "NdisMSleep(1)",
      true,
    ],
    "a sleep in a table": [
      { before: "for (const [, run] of Object.entries({ nap: () => NdisMSleep(1) })) run();" },
      "level-too-high",
      "NdisMSleep(1)",
      true,
    ],
    "a wait at APC_LEVEL": [
      { before: "if (KeGetCurrentIrql() < DISPATCH_LEVEL) NdisWaitEvent(NdisInitializeEvent(), 1);" },
      "level-too-high",
      "NdisWaitEvent(NdisInitializeEvent(), 1)",
      true,
    ],
    "a tagged helper, and not what it calls": [
      { top: PASSIVE_HELPER, before: "log();" },
      "level-too-high",
      "log()",
      true,
    ],
    "a sleep that only a long queue takes": [
      { keep: `if (all.length > 50) NdisMSleep(1); ${STEPS.keep}` },
      "level-too-high",
      "NdisMSleep(1)",
    ],
    "a Dpr lock": [
      { lock: "NdisDprAcquireSpinLock(filter.Lock);", unlock: "NdisDprReleaseSpinLock(filter.Lock);" },
      "level-too-low",
      "NdisDprAcquireSpinLock(filter.Lock)",
      true,
    ],
    "the dispatch flag": [
      { complete: "NdisFSendNetBufferListsComplete(filter.FilterHandle, nbl, 1);" },
      "dispatch-flag",
      "1",
      true,
    ],
    "a raise that is not undone": [
      { before: "KeRaiseIrql(DISPATCH_LEVEL);" },
      "return-level",
      "KeRaiseIrql(DISPATCH_LEVEL)",
      true,
    ],
    "a raise to a lower level": [
      { before: "KeLowerIrql(KeRaiseIrql(APC_LEVEL));" },
      "wrong-direction",
      "KeRaiseIrql(APC_LEVEL)",
      true,
    ],
    "a drop that is undone": [
      { before: "const old = KeGetCurrentIrql(); KeLowerIrql(PASSIVE_LEVEL); KeRaiseIrql(old);" },
      "below-entry",
      "KeLowerIrql(PASSIVE_LEVEL)",
      true,
    ],
    "a Dpr lock in the send path": [
      edited(
        "filters/shaper.ts",
        [
          "NdisAcquireSpinLock(module.lock);\n  for (const nbl of unchain",
          "NdisDprAcquireSpinLock(module.lock);\n  for (const nbl of unchain",
        ],
        ["NdisReleaseSpinLock(module.lock);\n  NdisSetTimer", "NdisDprReleaseSpinLock(module.lock);\n  NdisSetTimer"],
      ),
      "level-too-low",
      "NdisDprAcquireSpinLock(module.lock)",
    ],
  },
});
