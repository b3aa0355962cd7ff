import { edited, ruleTable, STEPS } from "../support/handlers.js";

const REMOVE = "RemoveHeadQueue(filter.SendQueue)";
const bare = (statement) => statement.slice(0, -1);

ruleTable("spin-lock", {
  valid: {
    "a look at Head without the lock": { before: `if (!filter.SendQueue.Head) { ${STEPS.forward} return; }` },
    "a release in a helper": {
      top: "const drop = (filter: FILTER_MODULE) => NdisReleaseSpinLock(filter.Lock);",
      unlock: "drop(filter);",
    },
  },
  invalid: {
    "no lock": [{ lock: "", unlock: "" }, "unlocked", REMOVE, true],
    "no acquire": [{ lock: "" }, "unlocked", REMOVE, true],
    "a lock of its own": [
      {
        top: "const mine = NdisAllocateSpinLock();",
        lock: "NdisAcquireSpinLock(mine);",
        unlock: "NdisReleaseSpinLock(mine);",
      },
      "unlocked",
      REMOVE,
      true,
    ],
    "a look into the first list": [
      { before: "DbgPrint(filter.SendQueue.Head?.Status);" },
      "unlocked",
      "filter.SendQueue.Head?.Status",
      true,
    ],
    "a touch after the release": [
      { unlock: `${STEPS.unlock} DbgPrint(filter.SendQueue.Tail?.Next);` },
      "after-release",
      "filter.SendQueue.Tail?.Next",
      true,
    ],
    "a Tail that is set after the release": [
      edited("conforming/namespace-and-sentinel.ts", [
        /module.SendQueue.Tail = last;\n.*/,
        "ndis.NdisReleaseSpinLock(module.Lock); module.SendQueue.Tail = last;",
      ]),
      "unlocked",
      "module.SendQueue.Tail = last",
      true,
    ],
    "no release": [{ unlock: "" }, "held-at-return", bare(STEPS.lock), true],
    "two acquires": [{ lock: STEPS.lock.repeat(2) }, "taken-twice", bare(STEPS.lock), true],
    "two releases": [{ unlock: STEPS.unlock.repeat(2) }, "not-held", bare(STEPS.unlock), true],
    "the other variant": [{ lock: "NdisDprAcquireSpinLock(filter.Lock);" }, "wrong-variant", bare(STEPS.unlock), true],
    "a release at the very end": [
      { unlock: "", forward: STEPS.forward + STEPS.unlock },
      "call-under-lock",
      bare(STEPS.forward),
      true,
    ],
    "a whole filter's cancel without its lock": [
      edited(
        "filters/shaper.ts",
        ["  NdisAcquireSpinLock(module.lock);\n  for (const queue", "  for (const queue"],
        ["  NdisReleaseSpinLock(module.lock);\n  for (const nbl of cancelled", "  for (const nbl of cancelled"],
      ),
      "unlocked",
      "NDIS_GET_NET_BUFFER_LIST_CANCEL_ID(queue[i]!)",
    ],
  },
});
