// The guided search, on sizes and styles that no fixture has.
import { describe, expect, it } from "vitest";
import { replay } from "../../src/index.js";
import { filter, PARTS } from "../support/filters.js";
import { check, edited, handler, STEPS, textAt } from "../support/handlers.js";
import { project } from "../support/project.js";

const brief = ({ findings }) => findings.map(({ rule, replay: token }) => `${rule} ${token}`);
const skipsForwardIf = (condition, top = "") => ({ top, forward: `if (!(${condition})) ${STEPS.forward}` });

describe("a lone handler's fault is found at", () => {
  it.for([
    ["exactly 23 matches", skipsForwardIf("matches.length === 23"), "1.m23.p"],
    ["exactly 137 lists", skipsForwardIf("all.length === 137"), /^1\.[mo]137\.p$/],
    [
      "a number that is worked out",
      skipsForwardIf("matches.length * 3 === LIMIT", "const LIMIT = 7 * 9 * 2;"),
      "1.m42.p",
    ],
    ["a remainder", skipsForwardIf("matches.length > 0 && matches.length % 53 === 0"), "1.m53.p"],
    ["a mask", skipsForwardIf("matches.length > 0 && (matches.length & 63) === 0"), "1.m64.p"],
    ["a bigint", skipsForwardIf("BigInt(matches.length) === 77n"), "1.m77.p"],
    ["a case", { forward: `switch (matches.length) { case 19: break; default: ${STEPS.forward} }` }, "1.m19.p"],
    ["more lists than the long queue has", skipsForwardIf("all.length > 2048"), /^1\.[mo]2049\.p$/],
    ["two counts at once", skipsForwardIf("matches.length === 9 && all.length === 21"), /^1\.(o12m9|m9o12)\.p$/],
    ["the 41st call", skipsForwardIf("++calls === 41", "let calls = 0;"), "1.p.g1r41"],
    ["the end of a countdown", skipsForwardIf("--left === 0", "let left = 150;"), "1.p.g1r150"],
    ["a size and a level", skipsForwardIf("matches.length === 12 && KeGetCurrentIrql() === DISPATCH_LEVEL"), "1.m12.d"],
  ])("%s", async ([, changes, token]) => {
    const code = handler(changes);
    const { findings } = await check(code);
    expect(findings.map(({ rule }) => rule)).toEqual(["forward-cancel"]);
    expect(findings[0].replay).toEqual(typeof token === "string" ? token : expect.stringMatching(token));
    const again = await replay("a.ts", findings[0].replay, { cwd: project({ "a.ts": code }).root });
    expect(again.verdict).toBe("fail");
  });
});

describe("a whole filter's fault is found", () => {
  const ring = (size, index) => ({
    queue: `{ slots: [] as NET_BUFFER_LIST[], head: 0, count: 0 }`,
    put: `m.queue.slots[(m.queue.head + m.queue.count++) % ${size}] = nbl;`,
    takeAll: `drain(m.queue)`,
    top: `function drain(ring: Module["queue"]): NET_BUFFER_LIST[] {
      const lists = Array.from({ length: ring.count }, (_, i) => ring.slots[${index}]!);
      ring.head = (ring.head + ring.count) % ${size};
      ring.count = 0;
      return lists;
    }`,
    send: PARTS.send.replace(
      "else",
      `else if (m.queue.count === ${size}) giveBack(m, [nbl], NDIS_STATUS_RESOURCES); else`,
    ),
  });

  it.for([13, 100])("when a ring of %i has wrapped, and not in one that wraps well", async (size) => {
    expect(brief(await check(filter(ring(size, `(ring.head + i) % ${size}`))))).toEqual([]);
    expect((await check(filter(ring(size, "ring.head + i")))).verdict).toBe("fail");
  });

  it("at the fifth restart", async () => {
    const code = filter({
      fields: "starts: 0,",
      restart: `m.starts++; ${PARTS.restart}`,
      before: "if (m.starts > 5) NdisMSleep(1);",
    });
    expect(brief(await check(code))).toEqual(["irql 1.z.g1r5.d"]);
  });

  it("when a detach takes away what the other module uses", async () => {
    const code = filter({
      top: "let shared: { cancels: number } | null = { cancels: 0 };",
      before: "shared!.cancels++;",
      detach: "shared = null;",
    });
    expect(brief(await check(code))).toEqual(["crash 1.q.x.p"]);
  });
});

describe("what was not reached", () => {
  it("is counted, and listed", async () => {
    const code = handler({ before: "if (CancelId === 5n) DbgPrint(5);" });
    const [{ branches }] = (await check(code)).handlers;
    expect(branches.total - branches.run).toBe(1);
    expect(branches.missed.map((branch) => [branch.kind, textAt(code, branch)])).toEqual([["then", "DbgPrint(5);"]]);
  });

  it("is noted when it lies too far out", async () => {
    const { verdict, notes } = await check(skipsForwardIf("all.length === 50_000"));
    expect([verdict, notes]).toEqual(["pass", [expect.stringMatching(/after about 50000 lists or calls/)]]);
  });

  it("is noted when the budget is spent, with the findings so far", async () => {
    const { verdict, notes, findings } = await check({
      status: "",
      forward: `if (all.length > 6) for (let i = 0; i < 190_000; i++); ${STEPS.forward}`,
    });
    expect([verdict, findings.map(({ rule }) => rule)]).toEqual(["fail", ["complete-aborted"]]);
    expect(notes).toEqual([expect.stringMatching(/spent its budget/)]);
  });
});

it("runs a scenario at a second level only if the level could matter", async () => {
  const count = async (changes) => (await check(changes)).handlers[0].scenarios;
  expect(await count({ before: "DbgPrint(KeGetCurrentIrql());" })).toBeGreaterThan(1.9 * (await count({})));
});

it("frees what the code hung on its context, from one scenario to the next", async () => {
  const before = "(filter as { scratch?: unknown }).scratch ??= new Uint8Array(2_000_000);";
  expect(await check({ before })).toMatchObject({ verdict: "pass", findings: [] });
});

it("shows a short queue for a fault that a long one has too", async () => {
  const counting = edited(
    "attempts/head-kept.ts",
    ["nbl = next;", "nbl = next; DbgPrint(Date.now());"],
    ["import {", "import { DbgPrint,"],
  );
  expect(brief(await check(counting))).toEqual(["unlink-matches 1.m.p"]);
});

it("does not take the cost of its own log for code that never ends", async () => {
  const neverUnlinks = edited("conforming/restarts-from-head.ts", [/if \(previous\) previous[^]*?Head = next;/, ""]);
  expect(brief(await check(neverUnlinks))).toEqual(["unlink-matches 1.mm.p"]);
});
