import { edited, ruleTable } from "../support/handlers.js";

const GET = "NDIS_GET_NET_BUFFER_LIST_CANCEL_ID(nbl)";

ruleTable("match-cancel-id", {
  valid: {
    "a comparison as text": { test: `String(${GET}) === String(CancelId)` },
    "a comparison as unsigned 64-bit numbers": { test: `BigInt.asUintN(64, ${GET} ?? 0n) === CancelId` },
    "another slot of NetBufferListInfo": {
      status: "DbgPrint(nbl.NetBufferListInfo[0]); nbl.Status = NDIS_STATUS_SEND_ABORTED;",
    },
  },
  invalid: {
    "a read of the slot by number": [
      { test: "nbl.NetBufferListInfo[5] === CancelId" },
      "direct-read",
      "nbl.NetBufferListInfo[5]",
      true,
    ],
    "a read through a method": [
      { test: "nbl.NetBufferListInfo.includes(CancelId)" },
      "direct-read",
      "nbl.NetBufferListInfo.includes(CancelId)",
    ],
    "aborting everything": [{ test: "CancelId" }, "never-read", "Cancel", true],
    "aborting nothing": [{ test: "!CancelId" }, "never-read", "Cancel", true],
    "a comparison with null": [{ test: `${GET} !== null` }, "never-compared", GET, true],
    "an inverted comparison": [{ test: `${GET} !== CancelId` }, "aborts-other", GET],
    "a comparison as doubles": [{ test: `Number(${GET}) === Number(CancelId)` }, "partial-compare", GET],
    "a mask over the top byte": [{ test: `((${GET} ?? 0n) ^ CancelId!) % 2n ** 56n === 0n` }, "partial-compare", GET],
    "taking no ID for a match": [{ test: `(${GET} ?? CancelId) === CancelId` }, "aborts-unmarked", GET],
    "one queue for all modules": [
      edited(
        "filters/window.ts",
        ["waiting: emptyList()", "waiting: shared"],
        ["const Attach", "const shared = emptyList();\nconst Attach"],
        [/NdisFSendNetBufferLists\(module.handle/, "NdisFSendNetBufferLists(owners.get(nbl)!"],
        ["const WINDOW", "const owners = new Map<object, object>();\nconst WINDOW"],
        ["insertTail(module.waiting, nbl);", "{ owners.set(nbl, module.handle); insertTail(module.waiting, nbl); }"],
        [
          /giveBack\(module, NDIS_STATUS_PAUSED, \(\) => true\)/,
          "giveBack(module, NDIS_STATUS_PAUSED, (nbl) => owners.get(nbl) === module.handle)",
        ],
      ),
      "aborts-other-module",
      GET,
    ],
  },
});
