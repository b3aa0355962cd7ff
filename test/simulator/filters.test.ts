// A whole filter's queue is learnt from what the code does, and its other handlers are raced too.
import { describe, expect, it } from "vitest";
import { filter, PARTS } from "../support/filters.js";
import { check, textAt } from "../support/handlers.js";

const kinds = ({ findings }) => findings.map(({ messageId }) => messageId);

describe.for([
  ["an array", {}, "m.queue.push(nbl)"],
  [
    "an array that is replaced",
    { put: "m.queue = [...m.queue, nbl];", takeAll: "[m.queue, (m.queue = [])][0]!" },
    "m.queue = [...m.queue, nbl]",
  ],
  [
    "a set",
    {
      queue: "new Set<NET_BUFFER_LIST>()",
      put: "m.queue.add(nbl);",
      takeAll: "[...m.queue].filter((nbl) => m.queue.delete(nbl))",
    },
    "m.queue.add(nbl)",
  ],
  [
    "a chain",
    {
      queue: "null as PNET_BUFFER_LIST",
      put: "nbl.Next = m.queue; m.queue = nbl;",
      takeAll: "[split(m.queue).reverse(), (m.queue = null)][0]!",
    },
    "m.queue = nbl",
  ],
  [
    "a variable",
    {
      top: "let held: { m: object; nbl: NET_BUFFER_LIST }[] = [];",
      put: "held = held.concat({ m, nbl });",
      takeAll: "[held.filter((e) => e.m === m).map((e) => e.nbl), (held = held.filter((e) => e.m !== m)) && null][0]!",
    },
    "held = held.concat({ m, nbl })",
  ],
  [
    "a private field",
    {
      top: "class Box { #all: NET_BUFFER_LIST[] = []; add(nbl: NET_BUFFER_LIST) { this.#all.push(nbl); } take() { return this.#all.splice(0); } }",
      queue: "new Box()",
      put: "m.queue.add(nbl);",
      takeAll: "m.queue.take()",
    },
    "this.#all.push(nbl)",
  ],
])("a queue that is %s", ([, shape, write]) => {
  it("conforms when it is changed under the lock", async () => {
    expect(await check(filter(shape))).toMatchObject({ verdict: "pass", findings: [] });
  });

  it("may not be added to without it", async () => {
    const code = filter({ ...shape, hold: "put(m, nbl); NdisSetTimerObject(m.timer, 10);" });
    const { findings } = await check(code);
    expect(findings.map((finding) => [finding.messageId, textAt(code, finding)])).toEqual([["unlocked-change", write]]);
  });

  it.for(["tick", "pause"])("may not be emptied without it, in the %s", async (part) => {
    const code = filter({ ...shape, [part]: PARTS[part].replace("locked(m, () => takeAll(m))", "takeAll(m)") });
    expect(kinds(await check(code))).toEqual(["unlocked-change"]);
  });
});

it("lets a counter be changed without the lock, and a queue be cleared so in a restart or a detach", async () => {
  const code = filter({
    fields: "sent: 0,",
    send: `m.sent++; ${PARTS.send}`,
    before: "locked(m, () => DbgPrint(m.sent));",
    restart: `m.queue = []; ${PARTS.restart}`,
    detach: "m.queue.length = 0;",
  });
  expect(kinds(await check(code))).toEqual([]);
});

it("finds locks that are taken in two orders, and accepts one order", async () => {
  const both = (first, second) =>
    `NdisAcquireSpinLock(m.${first}); NdisAcquireSpinLock(m.${second}); NdisReleaseSpinLock(m.${second}); NdisReleaseSpinLock(m.${first});`;
  const withCancel = (before) =>
    filter({ fields: "other: NdisAllocateSpinLock(),", send: both("lock", "other") + PARTS.send, before });
  expect(kinds(await check(withCancel(both("lock", "other"))))).toEqual([]);
  expect(kinds(await check(withCancel(both("other", "lock"))))).toEqual(["two-orders"]);
});

it("says what a wait that cannot end is for", async () => {
  const code = filter({
    fields: "never: NdisInitializeEvent(),",
    paused: `NdisWaitEvent(m.never, 0); ${PARTS.paused}`,
  });
  const { findings } = await check(code);
  expect(findings.map((finding) => [finding.rule, textAt(code, finding), finding.message])).toEqual([
    ["termination", "NdisWaitEvent(m.never, 0)", expect.stringMatching(/event/)],
  ]);
});
