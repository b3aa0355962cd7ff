// Faults that are each placed where one of the search's shortcuts might hide them.
import { readdirSync } from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { checkFiles } from "../../src/index.js";
import { NO_SHORTCUTS, SHORTCUTS } from "../../src/simulator/search/shortcuts/shortcuts.js";
import { brief, checkOne, CLANG, lone, PARTS } from "../support/c.js";
import { readPage } from "../support/docs.js";
import { check, handler, STEPS } from "../support/handlers.js";
import { project, ROOT } from "../support/project.js";

const rulesOf = ({ findings }) => findings.map(({ rule }) => rule);

it("every shortcut has its argument above it, is used, and is off in an exhaustive search", () => {
  const sourceOf = (folder) =>
    readdirSync(path.join(ROOT, folder))
      .filter((name) => name.endsWith(".ts"))
      .map((name) => readPage(`${folder}/${name}`))
      .join("");
  const shortcuts = sourceOf("src/simulator/search/shortcuts");
  const search = sourceOf("src/simulator/search");
  for (const name of Object.keys(SHORTCUTS)) {
    expect(shortcuts).toContain(` */\nexport function ${name}(`);
    expect(search).toContain(`hortcuts.${name}(`);
    expect(NO_SHORTCUTS[name]()).toBe(false);
  }
});

it("an exhaustive search runs the levels and the races that the usual one leaves out", async () => {
  const [usual, exhaustive] = [await check({}), await check({}, { exhaustive: true })];
  expect([usual.verdict, exhaustive.verdict]).toEqual(["pass", "pass"]);
  expect(exhaustive.handlers[0].scenarios).toBeGreaterThan(10 * usual.handlers[0].scenarios);
});

describe("a fault in the 30th call is found when the count is kept on", () => {
  const BOX = "{ calls?: number }";
  const counts = (box) => `const box: ${BOX} = ${box}; box.calls = (box.calls ?? 0) + 1;`;
  const forward = `if (box.calls !== 30) ${STEPS.forward}`;

  it.for([
    ["a function, by an alias", "function helper() {}", counts(`helper as ${BOX}`)],
    ["the handler itself", "", counts(`Cancel as ${BOX}`)],
    [
      "a function, by Object.assign",
      "function helper() {}",
      `const box = Object.assign(helper, { calls: (Reflect.get(helper, "calls") ?? 0) + 1 });`,
    ],
    ["an enum", "enum Kinds { One }", counts(`Kinds as ${BOX}`)],
    ["a class, by this", "class Store { static self(): object { return this; } }", counts("Store.self()")],
    ["a class, by an instance", "class Store {}", counts("new Store().constructor as object")],
    ["a prototype", "class Store {}", counts("Object.getPrototypeOf(new Store())")],
    ["a function of another file", 'import { helper } from "./helper";', counts(`helper as ${BOX}`)],
    ["the context", "", counts("filter as object")],
    ["the context's queue", "", counts("filter.SendQueue as object")],
    ["the context's lock", "", counts("filter.Lock as object")],
    ["the context's handle", "", counts("filter.FilterHandle as object")],
  ])("%s", async ([, top, before]) => {
    const { root } = project({ "a.ts": handler({ top, before, forward }), "helper.ts": "export function helper() {}" });
    const { results } = await checkFiles(["a.ts"], { cwd: root });
    expect(rulesOf(results[0])).toEqual(["forward-cancel"]);
  });
});

describe.skipIf(!CLANG)("a fault at DISPATCH_LEVEL alone is found when the level comes from", () => {
  it.for([
    ["the field of the lock", {}, "m->Lock.OldIrql"],
    ["a copy of the lock", { acquire: `${PARTS.acquire} NDIS_SPIN_LOCK copy = m->Lock;` }, "copy.OldIrql"],
    ["the bytes of the lock", {}, "((PUCHAR)&m->Lock)[sizeof(KSPIN_LOCK)]"],
    [
      "a copy of its bytes",
      { acquire: `${PARTS.acquire} UCHAR bytes[16]; NdisMoveMemory(bytes, &m->Lock, sizeof bytes);` },
      "bytes[sizeof(KSPIN_LOCK)]",
    ],
    [
      "another lock",
      {
        before:
          "KSPIN_LOCK own; KIRQL old; KeInitializeSpinLock(&own); KeAcquireSpinLock(&own, &old); KeReleaseSpinLock(&own, old);",
      },
      "old",
    ],
    ["a raise", { before: "KIRQL old; KeRaiseIrql(DISPATCH_LEVEL, &old); KeLowerIrql(old);" }, "old"],
  ])("%s", async ([, changes, level]) => {
    const match = `${PARTS.match} && ${level} != DISPATCH_LEVEL`;
    expect(brief(await checkOne(lone({ ...changes, match })))).toBe("fail left-queued");
  });
});

it.skipIf(!CLANG)("a saved level that is read after the release is raced by a cancel at another level", async () => {
  const flags = "m->Lock.OldIrql == DISPATCH_LEVEL ? NDIS_SEND_COMPLETE_FLAGS_DISPATCH_LEVEL : 0";
  const complete = `if (chain) NdisFSendNetBufferListsComplete(m->FilterHandle, chain, ${flags});`;
  expect((await checkOne(lone({ complete }))).findings).toMatchObject([{ rule: "irql", replay: "1.m.p-r1j" }]);
});

it.skipIf(!CLANG)("a fault in the 30th call is found when C keeps the count in the padding of the lock", async () => {
  const forward = `if (++((PUCHAR)&m->Lock)[12] != 30) ${PARTS.forward}`;
  expect(rulesOf(await checkOne(lone({ forward })))).toEqual(["forward-cancel"]);
});

it.skipIf(!CLANG)("an ID that once found nothing in a queue is tried again after a new send", async () => {
  const match = `CancelId != Missed && ${PARTS.match}`;
  const tail = `${PARTS.tail} if (!chain && last) Missed = CancelId;`;
  const { findings } = await checkOne(lone({ top: "static PVOID Missed;", match, tail }));
  expect(findings).toMatchObject([{ rule: "unlink-matches", replay: "1.o.p.m.p" }]);
});

it.skipIf(!CLANG).for([3, 40])("a fault at APC_LEVEL alone is found when it needs %i matches", async (count) => {
  const before = "int count = 0; KIRQL level = KeGetCurrentIrql();";
  const status = `${PARTS.status} count++;`;
  const forward = `if (count < ${count} || level != APC_LEVEL) ${PARTS.forward}`;
  const { findings } = await checkOne(lone({ before, status, forward }));
  expect(findings).toMatchObject([{ rule: "forward-cancel", replay: `1.m${count}.a` }]);
});
