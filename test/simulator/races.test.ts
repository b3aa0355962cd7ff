import { describe, expect, it } from "vitest";
import { check, edited, handler, STEPS } from "../support/handlers.js";

const RESUMES = "races/race-resumes-after-unlock.ts";
const brief = ({ findings }) => findings.map(({ rule, replay }) => `${rule} ${replay}`);

describe("races", () => {
  it("finds one that takes two interruptions", async () => {
    // It trusts its pointers if the queue has kept its length, which a send and a take together do.
    const code = edited(
      RESUMES,
      [
        "const queue = filter.SendQueue;",
        "const queue = filter.SendQueue; const length = () => { let n = 0; for (let l = queue.Head; l; l = l.Next) n++; return n; };",
      ],
      ["if (!next) queue.Tail = previous;", "if (!next) queue.Tail = previous; const before = length();"],
      [/nbl = next;\n {2}}\n/, "nbl = next; if (length() !== before) { previous = null; nbl = queue.Head; }\n}\n"],
    );
    expect(brief(await check(code))).toEqual([
      expect.stringMatching(/^(nbl-ownership|unlink-matches) 1\.m[mo]\.p-a2.-a2.$/),
    ]);
  });

  it.for([
    [
      "fills",
      "const wasEmpty = IsQueueEmpty(filter.SendQueue);",
      "if (wasEmpty) filter.SendQueue.Head = filter.SendQueue.Tail = null;",
      /1\.p-a1[mo]$/,
    ],
    [
      "empties",
      "const hadOne = !IsQueueEmpty(filter.SendQueue);",
      "if (hadOne) DbgPrint(filter.SendQueue.Head!.Status);",
      /^crash 1\.[mo]\.p-a1.$/,
    ],
  ])("finds code that trusts a peek, when the queue %s", async ([, before, use, finding]) => {
    expect(brief(await check({ before, lock: STEPS.lock + use }))).toEqual([expect.stringMatching(finding)]);
  });

  it("finds an ID kept in a shared variable", async () => {
    const code = handler({
      top: "let wanted: PVOID = null;",
      before: "wanted = CancelId;",
      test: "NDIS_GET_NET_BUFFER_LIST_CANCEL_ID(nbl) === wanted",
    });
    expect(brief(await check(code))).toEqual(["unlink-matches 1.m.p-a1e"]);
  });

  it.for([
    ["a function", "(scratch as any)"],
    ["the context", "(filter as any)"],
    ["globalThis", "(globalThis as any)"],
  ])("finds scratch state kept on %s", async ([, owner]) => {
    const code = handler({
      top: "function scratch() {}",
      before: `${owner}.id = CancelId;`,
      forward: `NdisFCancelSendNetBufferLists(filter.FilterHandle, ${owner}.id);`,
    });
    expect(brief(await check(code))).toEqual(["forward-cancel 1.p-a1e"]);
  });

  it("finds one that only DISPATCH_LEVEL has", async () => {
    const code = edited(
      RESUMES,
      ["import {", "import { KeGetCurrentIrql,"],
      ["const queue", "const high = KeGetCurrentIrql() > 1; const queue"],
      [/nbl = next;\n {2}}\n/, "nbl = next; if (!high) { previous = null; nbl = queue.Head; }\n}\n"],
    );
    expect(brief(await check(code))).toEqual(["nbl-ownership 1.mm.d-a2t"]);
  });

  it("finds a whole filter that filters a copy of its queue between two holds", async () => {
    const code = edited("filters/shaper.ts", [
      /for \(const queue of module.queues\) {[^]*?\n {2}}\n/,
      `const isMatch = (nbl: NET_BUFFER_LIST) => NDIS_GET_NET_BUFFER_LIST_CANCEL_ID(nbl) === CancelId;
      cancelled.push(...module.queues.flat().filter(isMatch));
      const kept = module.queues.map((queue) => queue.filter((nbl) => !isMatch(nbl)));
      NdisReleaseSpinLock(module.lock); NdisAcquireSpinLock(module.lock);
      module.queues = kept;\n`,
    ]);
    expect(brief(await check(code, { rules: { "life-cycle": "off" } }))).toEqual([
      expect.stringMatching(/^unlink-matches 1\.p-[ar]\d[mo]$/),
    ]);
  });

  it("keeps each scenario's top-level state fresh", async () => {
    const code = handler({
      top: "const seen = new Set<unknown>(); const born = Date.now(), luck = Math.random();",
      before: 'if (seen.add(filter).size > 2 || born !== 1704067200001 || luck >= 1) throw new Error("stale");',
    });
    expect(brief(await check(code))).toEqual([]);
  });
});

describe("separate mistakes", () => {
  it("are all reported, each once", async () => {
    const code = handler({
      before: "NdisMSleep(1);",
      keep: "",
      status: "nbl.Status = STATUS_CANCELLED;",
      forward: "",
      unlock: STEPS.unlock.repeat(2),
    });
    const { findings } = await check(code);
    expect(findings.map(({ rule }) => rule).sort()).toEqual([
      "complete-aborted",
      "forward-cancel",
      "irql",
      "spin-lock",
      "unlink-matches",
    ]);
  });

  it("include a race behind a fault that is turned off", async () => {
    const code = edited(RESUMES, ["import {", "import { NdisMSleep,"], ["const queue", "NdisMSleep(1); const queue"]);
    expect(brief(await check(code, { rules: { irql: "off" } }))).toEqual(["nbl-ownership 1.mm.p-a2t"]);
  });
});

describe("a whole filter", () => {
  it.for([
    [
      "a DriverEntry that fails",
      [/=>\n {2}NdisFRegister/, "=> 0xc0000001 || NdisFRegister"],
      /DriverEntry returned NDIS_STATUS_FAILURE/,
    ],
    [
      "a DriverEntry that does not register",
      [/=>\n {2}NdisFRegister/, "=> Number(DriverObject) ? 0 : 0 && NdisFRegister"],
      /without calling NdisFRegisterFilterDriver/,
    ],
    [
      "an attach that fails",
      ["NdisFSetAttributes(handle, { handle })", "0xc000009a"],
      /attach handler of module 1 returned NDIS_STATUS_RESOURCES/,
    ],
    ["an attach that sets no context", ["NdisFSetAttributes(handle, { handle })", "0"], /NdisFSetAttributes/],
    ["no DriverEntry", ["export const DriverEntry", "const Unused"], /context type of its own.*Export one/],
    ["a handler that nothing registers", [/CancelSendNetBufferListsHandler.*/, ""], /does not register it/],
  ])("with %s cannot be checked", async ([, change, message]) => {
    expect(await check(edited("filters/pass-through.ts", change))).toMatchObject({
      verdict: "error",
      problem: { kind: "setup", message: expect.stringMatching(message) },
    });
  });

  it("is blamed in its complete path for completing there under a lock", async () => {
    const code = edited("filters/window.ts", [
      "  NdisReleaseSpinLock(module.lock);\n  NdisFSendNetBufferListsComplete(module.handle, chain, flags);",
      "  NdisFSendNetBufferListsComplete(module.handle, chain, flags);\n  NdisReleaseSpinLock(module.lock);",
    ]);
    const { findings } = await check(code);
    expect(findings.map(({ rule, line }) => [rule, code.split("\n")[line - 1].trim()])).toEqual([
      ["spin-lock", "NdisFSendNetBufferListsComplete(module.handle, chain, flags);"],
    ]);
  });

  it("shows the deadlock of a forward under the lock", async () => {
    const forward = "NdisFCancelSendNetBufferLists(module.handle, CancelId);";
    const code = edited("filters/window.ts", [
      forward,
      `NdisAcquireSpinLock(module.lock); ${forward} NdisReleaseSpinLock(module.lock);`,
    ]);
    const { findings } = await check(code, { traces: true });
    expect(findings[0].trace.at(-1).text).toMatch(/^deadlock/);
  });
});
